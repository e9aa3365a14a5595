// The dialect of the target `plain-pybind11`.

import { cxxString } from "../common/literals.js";
import { PYBIND11_STUBS } from "../pybind11/stub-dialect.js";
import { hasZero } from "../pyi/enum-classes.js";
import type { Dialect } from "./dialect.js";

const CONTAINERS =
  "vector deque list valarray array set unordered_set map unordered_map optional variant monostate nullopt_t";
const BUILT_IN = "string string_view wide-text pair tuple reference_wrapper shared_ptr unique_ptr";
const INCLUDES = {
  ...Object.fromEntries(CONTAINERS.split(" ").map((each) => [each, "stl.h"])),
  function: "functional.h",
  complex: "complex.h",
  "chrono::duration": "chrono.h",
  "chrono::time_point": "chrono.h",
  "filesystem::path": "stl/filesystem.h",
};

const inMacro = (type: string) => (type.includes(",") ? `PYBIND11_TYPE(${type})` : type);

export const PLAIN_PYBIND11: Dialect = {
  library: "pybind11",
  ns: "py",
  abilities: {
    fullTarget: "pybind11",
    converts: new Set([...BUILT_IN.split(" "), ...Object.keys(INCLUDES)]),
    hasAnyBases: true,
    hasHolders: true,
    copiesText: true,
    takesNullText: true,
    keepsOverrideResults: true,
    compilesCopies: false,
    asksForNone: false,
    convertsArrays: false,
    // In 3.1.0, `keep_alive<0, N>` crashes a call whose arguments do not fit.
    tiesResults: false,
    constructsInPlace: false,
    dropsHash: true,
  },
  stubs: { ...PYBIND11_STUBS, hasEnumClasses: true },
  includes: {
    ...INCLUDES,
    eigen: "eigen.h",
    operators: "operators.h",
    eval: "eval.h",
    "bound-vector": "stl_bind.h",
    "bound-map": "stl_bind.h",
    "array-view": "numpy.h",
  },
  words: {
    moduleMacro: "PYBIND11_MODULE",
    opaqueMacro: "PYBIND11_MAKE_OPAQUE",
    import: "py::module_::import",
    borrow: "py::reinterpret_borrow",
    policy: "py::return_value_policy",
    exception: "py::register_exception",
    reference: "std::ref",
  },
  definers: { field: ["def_readonly", "def_readwrite"], property: ["def_property_readonly", "def_property"] },
  namesStars: false,
  buffer: () => "glue::Buffer",
  accessor: (_, lambda, extras) => ({
    lambda: extras.length > 0 ? `py::cpp_function(${[lambda, ...extras].join(", ")})` : lambda,
    extras: [],
  }),
  holder: (kind, type) => (kind === "shared" ? `std::shared_ptr<${type}>` : `std::unique_ptr<${type}, py::nodelete>`),
  enumeration: (entry, type, takesIntegers) => ({
    extras: ["py::arithmetic()"],
    after: [
      ...(hasZero(entry) ? [`.def("__bool__", [](${type} self) { return static_cast<bool>(self); })`] : []),
      // Bits that are combined are an `int`.
      ...(takesIntegers || entry.base === "IntFlag" ? [`py::implicitly_convertible<py::int_, ${type}>()`] : []),
    ],
  }),
  iterator: (_, policy) => `py::make_iterator<${policy}>(self.begin(), self.end())`,
  trampoline: (base) => `using ${base}::${base.replace(/^(?:\w*::)*(\w+).*/s, "$1")};`,
  override({ result, base, name, pythonName, values, isPure }) {
    const renamed = name === pythonName ? [] : [cxxString(pythonName)];
    const macro = `PYBIND11_OVERRIDE${isPure ? "_PURE" : ""}${renamed.length > 0 ? "_NAME" : ""}`;
    return `${macro}(${[inMacro(result), base, ...renamed, name, values.join(", ")].join(", ")});`;
  },
};
