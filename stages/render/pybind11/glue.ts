import { isStandardString } from "../../../ir-schema/queries/standard-types.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { NamedType, Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { pythonIdentifier } from "../common/python-names.js";
import { call } from "./cxx-code.js";
import { PyScope } from "./plan-model.js";
import type { Planner } from "./planner.js";
import { builtin, type PyType } from "./python-types.js";

/** The name of bindline's class for addresses. A type of the library's own with this name keeps it. */
const POINTER = "Pointer";

function glueClass(planner: Planner, wanted: string, define: (scope: PyScope) => void): PyScope {
  const known = planner.glue.get(wanted);
  if (known) return known;
  const taken = planner.index.all.some(
    (each) => (each.binding?.name ?? each.name) === wanted && !planner.index.ownerOf(each),
  );
  const scope = new PyScope("class", planner.claimFree(planner.root, taken ? `${wanted}_` : wanted), planner.root);
  planner.glue.set(wanted, scope);
  define(scope);
  return scope;
}

export function pointerClass(planner: Planner): PyType {
  const define = (scope: PyScope) => {
    scope.doc = "An address from C++. Only the library can tell how much lies behind it.";
    scope.entries.push({
      kind: "code",
      stub: (spell) => [
        `def __init__(self, source: ${spell(builtin("object"))}, /) -> None: ...`,
        `def __int__(self) -> ${spell(builtin("int"))}: ...`,
        `def view(self, count: ${spell(builtin("int"))}) -> ${spell(builtin("memoryview"))}:`,
        '    """The first `count` elements, not copied."""',
        `def string(self) -> ${spell(builtin("bytes"))}:`,
        '    """A copy of the bytes before the first zero."""',
      ],
    });
    planner.registrations.unshift({
      scope: planner.root,
      statements: [{ expression: call("bindline::define_pointer", "scope", cxxString(scope.name)) }],
    });
  };
  return glueClass(planner, POINTER, define).type;
}

/** The class for pointers to a type that is incomplete, or declared outside the kept files. */
export function handleClass(planner: Planner, type: NamedType, parent = planner.root, wanted?: string): PyScope {
  const known = planner.handles.get(type.name);
  if (known) return known;
  const base = pointerClass(planner);
  const name = planner.claimFree(parent, wanted ?? pythonIdentifier(type.name.replace(/\W+/g, "_").replace(/_$/, "")));
  const scope = new PyScope("class", name, parent);
  const cxx = cxxSpelling({ ...type, const: false, volatile: false });
  scope.bases = [base];
  scope.doc = "An opaque handle.";
  planner.handles.set(type.name, scope);
  if (wanted === undefined) planner.glue.set(`handle ${type.name}`, scope);
  planner.preamble.add(
    `template <> struct type_caster<${cxx}> : bindline::handle_caster<${cxx}> { static constexpr auto name = const_name(${cxxString(name)}); };`,
  );
  planner.registrations.push({
    scope: parent,
    statements: [
      { expression: call(`bindline::define_handle<${cxx}>`, "scope", cxxString(name), "bindline::module_name(scope)") },
    ],
  });
  return scope;
}

/** `BoxedBool`, `BoxedUnsignedLong`, `BoxedString`: made only when a parameter uses one. */
export function boxClass(planner: Planner, boxed: Type, value: PyType): { type: PyType; cxx: string } {
  const words =
    isStandardString(boxed) && !/wchar_t|char\d/.test(boxed.spelling) ? ["string"] : boxed.spelling.split(/[\W_]+/);
  const name = `Boxed${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}`;
  const define = (scope: PyScope) => {
    scope.doc = "Holds a value that C++ changes.";
    scope.entries.push({
      kind: "code",
      stub: (spell) => [`value: ${spell(value)}`, `def __init__(self, v: ${spell(value)} = ...) -> None: ...`],
    });
    planner.boxes.push({ name, cxx: cxxSpelling(boxed) });
    planner.registrations.push({
      scope: planner.root,
      statements: [{ expression: call(`bindline::define_box<bindline::${name}>`, "scope", cxxString(scope.name)) }],
    });
  };
  return { type: glueClass(planner, name, define).type, cxx: `bindline::${name}` };
}

/** An enum with no Python class crosses as an integer. */
export function useIntegerEnum(planner: Planner, cxx: string): void {
  planner.preamble.add(`template <> struct type_caster<${cxx}> : bindline::integer_enum_caster<${cxx}> {};`);
}
