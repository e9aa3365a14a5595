import { BindlineError } from "../../../ir-schema/errors.js";
import { bareType, typeArguments } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { pythonIdentifier } from "../common/python-names.js";
import { call } from "./cxx-code.js";
import { PyScope } from "./plan-model.js";
import type { Planner } from "./planner.js";
import { ANY, builtin, named, type PyType } from "./python-types.js";
import { convert } from "./value-types.js";

type Spell = (type: PyType) => string;

/** pybind11 adds `count`, `remove` and `in` only for elements that can be compared. */
function isComparable(planner: Planner, type: Type): boolean {
  if (type.kind !== "record") return true;
  const record = planner.index.recordOf(type);
  if (!record) return typeArguments(type).every((each) => isComparable(planner, each));
  const lineage = [record, ...planner.index.ancestors(record)];
  return planner.index.all.some(
    (each) =>
      "operator" in each &&
      each.operator === "==" &&
      lineage.some(
        (one) =>
          one === planner.index.ownerOf(each) ||
          (one.qualifiedName === bareType(each.parameters[0]?.type ?? type).spelling && each.kind === "function"),
      ),
  );
}

function vectorStub(spell: Spell, self: string, element: string, comparable: boolean): string[] {
  const [int, slice, bool, iterable] = [
    builtin("int"),
    builtin("slice"),
    builtin("bool"),
    named("collections.abc", "Iterable"),
  ].map(spell);
  const overload = `@${spell(named("typing", "overload"))}`;
  const searching = [
    `def count(self, x: ${element}) -> ${int}: ...`,
    `def remove(self, x: ${element}) -> None: ...`,
    `def __contains__(self, x: ${element}, /) -> ${bool}: ...`,
  ];
  return [
    `def __init__(self, elements: ${iterable}[${element}] = ..., /) -> None: ...`,
    `def append(self, x: ${element}) -> None: ...`,
    "def clear(self) -> None: ...",
    `def extend(self, L: ${iterable}[${element}]) -> None: ...`,
    `def insert(self, i: ${int}, x: ${element}) -> None: ...`,
    `def pop(self, i: ${int} = ...) -> ${element}: ...`,
    ...[
      overload,
      `def __getitem__(self, index: ${int}, /) -> ${element}: ...`,
      overload,
      `def __getitem__(self, index: ${slice}, /) -> ${self}: ...`,
    ],
    `def __setitem__(self, index: ${int}, value: ${element}, /) -> None: ...`,
    `def __delitem__(self, index: ${int} | ${slice}, /) -> None: ...`,
    ...(comparable ? searching : []),
  ];
}

function mapStub(spell: Spell, key: string, value: string): string[] {
  const iterable = spell(named("collections.abc", "Iterable"));
  return [
    "def __init__(self) -> None: ...",
    `def keys(self) -> ${iterable}[${key}]: ...`,
    `def values(self) -> ${iterable}[${value}]: ...`,
    `def items(self) -> ${iterable}[${spell(builtin("tuple"))}[${key}, ${value}]]: ...`,
    `def __getitem__(self, key: ${key}, /) -> ${value}: ...`,
    `def __setitem__(self, key: ${key}, value: ${value}, /) -> None: ...`,
    `def __delitem__(self, key: ${key}, /) -> None: ...`,
    `def __contains__(self, key: ${spell(builtin("object"))}, /) -> ${spell(builtin("bool"))}: ...`,
  ];
}

/** Names the opaque containers, so that other types can refer to them. */
export function nameContainers(planner: Planner): void {
  for (const { type, name } of planner.index.ir.opaqueContainers ?? []) {
    planner.containers.set(
      type.spelling,
      new PyScope("class", planner.claimFree(planner.root, pythonIdentifier(name)), planner.root),
    );
  }
}

/** Binds them, after the classes that they hold. */
export function registerContainers(planner: Planner): void {
  for (const { type, local = true } of planner.index.ir.opaqueContainers ?? []) {
    const scope = planner.containers.get(type.spelling) as PyScope;
    const isVector = type.kind === "record" && type.template === "std::vector";
    const parts = typeArguments(type).slice(0, isVector ? 1 : 2);
    const converted = attempt(() => parts.map((each) => convert(planner, each, "out").type));
    if (converted instanceof Refusal)
      throw new BindlineError(`Opaque Containers: cannot bind ${type.spelling}: ${converted.message}`);
    const [first = ANY, second = ANY] = converted;
    const cxx = cxxSpelling(type);
    const stub = (spell: Spell) => [
      ...(isVector
        ? vectorStub(
            spell,
            spell(scope.type),
            spell(first),
            parts.every((each) => isComparable(planner, each)),
          )
        : mapStub(spell, spell(first), spell(second))),
      `def __iter__(self) -> ${spell(named("collections.abc", "Iterator", first))}: ...`,
      `def __len__(self) -> ${spell(builtin("int"))}: ...`,
      `def __bool__(self) -> ${spell(builtin("bool"))}: ...`,
    ];
    scope.entries.push({ kind: "code", stub });
    planner.root.entries.push({ kind: "scope", scope });
    // pybind11 puts the classes of a map's views beside it.
    const views = isVector
      ? []
      : ["KeysView", "ValuesView", "ItemsView"].filter((name) => !planner.root.names.has(name));
    for (const name of views) planner.addAttribute(planner.root, { name, form: "variable", type: ANY, doc: "" });
    planner.includes.add("<pybind11/stl_bind.h>");
    planner.preamble.add(`template <> struct type_caster<${cxx}> : type_caster_base<${cxx}> {};`);
    const bind = call(
      `py::bind_${isVector ? "vector" : "map"}<${cxx}, py::smart_holder>`,
      "scope",
      cxxString(scope.name),
      `py::module_local(${local})`,
    );
    const fromLists = isVector
      ? ["py::list", "py::tuple"].map((source) => ({
          expression: call(`py::implicitly_convertible<${source}, ${cxx}>`),
        }))
      : [];
    planner.registrations.push({
      scope: planner.root,
      statements: [{ expression: local ? call("bindline::keep_to_this_module", bind) : bind }, ...fromLists],
    });
  }
}
