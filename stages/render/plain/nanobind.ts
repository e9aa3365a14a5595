// The dialect of the target `plain-nanobind`.

import { cxxString } from "../common/literals.js";
import type { Dialect } from "./dialect.js";

const OWN_HEADERS =
  "string string_view vector list array set unordered_set map unordered_map optional variant pair tuple function complex shared_ptr unique_ptr";
const INCLUDES = {
  ...Object.fromEntries(OWN_HEADERS.split(" ").map((each) => [each, `stl/${each}.h`])),
  monostate: "stl/variant.h",
  "chrono::duration": "stl/chrono.h",
  "chrono::time_point": "stl/chrono.h",
  "filesystem::path": "stl/filesystem.h",
};

export const PLAIN_NANOBIND: Dialect = {
  library: "nanobind",
  ns: "nb",
  abilities: {
    fullTarget: "nanobind",
    converts: new Set(Object.keys(INCLUDES)),
    hasAnyBases: false,
    hasHolders: false,
    copiesText: false,
    takesNullText: false,
    keepsOverrideResults: false,
    compilesCopies: true,
    asksForNone: true,
    convertsArrays: true,
    tiesResults: true,
    constructsInPlace: true,
    dropsHash: false,
  },
  stubs: {
    metaclass: "_NanobindType",
    mapViews: [],
    enumAttribute: "__nb_enum__",
    hasFunctionObjects: true,
    embedsObjects: true,
  },
  includes: {
    ...INCLUDES,
    eigen: "eigen/dense.h",
    operators: "operators.h",
    eval: "eval.h",
    "bound-vector": "stl/bind_vector.h",
    "bound-map": "stl/bind_map.h",
    "array-view": "ndarray.h",
    buffers: "ndarray.h",
    text: "ndarray.h",
    iterator: "make_iterator.h",
    trampoline: "trampoline.h",
  },
  words: {
    moduleMacro: "NB_MODULE",
    opaqueMacro: "NB_MAKE_OPAQUE",
    import: "nb::module_::import_",
    borrow: "nb::borrow",
    policy: "nb::rv_policy",
    exception: "nb::exception",
    reference: "glue::Reference",
  },
  definers: { field: ["def_ro", "def_rw"], property: ["def_prop_ro", "def_prop_rw"] },
  namesStars: true,
  leakSwitch: "nb::set_leak_warnings(false)",
  buffer: (element, isConst) => `glue::Buffer<${[element, isConst ? "nb::ro" : ""].filter(Boolean).join(", ")}>`,
  accessor: (role, lambda, extras) => ({ lambda, extras: extras.map((each) => `nb::for_${role}(${each})`) }),
  holder: () => "",
  enumeration: ({ base }) => ({
    extras: ["nb::is_arithmetic()", ...(base === "IntFlag" ? ["nb::is_flag()"] : [])],
    after: [],
  }),
  iterator: (type, policy) =>
    `nb::make_iterator<${policy}>(nb::type<${type}>(), "_Iterator", glue::walk(self), nullptr)`,
  trampoline: (base, count) => `GLUE_TRAMPOLINE(${base}, ${count});`,
  override({ result, base, name, pythonName, values, isPure, isNameable, isUnbound }) {
    const list = values.join(", ");
    // The macros name the method in the base, even a pure one.
    if (!isNameable)
      return `nb::gil_scoped_acquire gil; return nb::cast<${result}>(nb::find<${base}>(*this).attr(${cxxString(pythonName)})(${list}));`;
    const renamed = name === pythonName ? [] : [cxxString(pythonName)];
    // The macro fails for a name that neither the subclass nor the bound class has.
    const guard = `if (!glue::has_method<${base}>(*this, ${cxxString(pythonName)})) return ${base}::${name}(${list}); `;
    return `${isUnbound && !isPure ? guard : ""}NB_OVERRIDE${isPure ? "_PURE" : ""}${renamed.length > 0 ? "_NAME" : ""}(${[...renamed, name, list].join(", ")});`;
  },
};
