import type { Declaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, isConst, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { boundBases } from "./classes.js";
import { allFields, canAllocate, takesKeywords } from "./constructors.js";
import { call, type Expression } from "./cxx-code.js";
import { sizeMethod } from "./operators.js";
import { planOverload } from "./overloads.js";
import type { BoundClass, BoundField, Planner } from "./planner.js";
import { builtin, named, type PyType } from "./python-types.js";
import { givenToPython, objectConversion } from "./value-types.js";

function inherits(planner: Planner, bound: BoundClass, name: string): boolean {
  return (
    bound.scope.functions.has(name) || boundBases(planner, bound.record).some((base) => inherits(planner, base, name))
  );
}

function addCode(
  { record, scope }: BoundClass,
  expression: Expression,
  stub?: (spell: (type: PyType) => string) => string[],
): void {
  scope.entries.push({ kind: "code", statement: { subject: { id: record.id, part: "implicit" }, expression }, stub });
}

/** `begin` and `end` as `__iter__`. They are not bound themselves: C++ iterators run off their end unchecked. */
export function isRangeMethod(planner: Planner, { record }: BoundClass, member: Declaration): boolean {
  const { elementType } = record;
  const isEnd =
    member.kind === "method" && /^c?(begin|end)$/.test(member.name) && member.parameters.length === 0 && !member.static;
  return isEnd && elementType !== undefined && !(attempt(() => givenToPython(planner, elementType)) instanceof Refusal);
}

function bindIteration(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  const ends = record.members.filter((member) => isPublic(member) && isRangeMethod(planner, bound, member));
  const element = record.elementType;
  if (
    !element ||
    ends.length === 0 ||
    ends.some((each) => each.binding?.omitted) ||
    !ends.some((each) => planner.admits(each))
  )
    return;
  const value = bareType(element);
  // A const reference may be to a value inside the iterator, which the next step changes.
  const copies =
    element.kind === "reference" &&
    isConst(element.referent) &&
    planner.index.isCopyable(value) &&
    !planner.index.traitsOf(value)?.polymorphic;
  const type = named("collections.abc", "Iterator", givenToPython(planner, element).type);
  const lambda = {
    parameters: [`${cxxTypeName(record)} &self`],
    result: "py::object",
    body: [`return bindline::iterate<${copies}>(self);`],
  };
  planner.addOverload(scope, "__iter__", "method", {
    declaration: ends[0],
    function: lambda,
    parameters: [],
    result: type,
    extras: [],
    doc: "",
    writesSelf: false,
    outputs: 0,
  });
  for (const each of ends) if (planner.admits(each)) planner.outcomes.bound(each, scope.dotted("__iter__"));
}

function bindLength(planner: Planner, { record, scope }: BoundClass): void {
  const size = sizeMethod(planner, record);
  if (!size || planner.index.ownerOf(size) !== record) return;
  const self = { record, access: size.const ? ("read" as const) : ("write" as const) };
  planner.addOverload(
    scope,
    "__len__",
    "method",
    planOverload(planner, {
      declaration: size,
      parameters: [],
      result: bareType(size.result),
      self,
      invoke: () => "self.size()",
    }),
  );
}

/** A specialization of `std::hash` makes its argument hashable. */
export function bindHash(planner: Planner, declaration: Declaration): void {
  const [argument] =
    declaration.kind === "record" && declaration.specialization?.template === "template:std::hash"
      ? declaration.specialization.arguments
      : [];
  const bound =
    argument?.kind === "type" && argument.type.kind === "record"
      ? planner.classes.get(argument.type.declaration ?? "")
      : undefined;
  if (!bound || declaration.binding?.omitted) return;
  const invoke = () => `std::hash<${cxxTypeName(bound.record)}>()(self)`;
  planner.addOverload(
    bound.scope,
    "__hash__",
    "method",
    planOverload(planner, {
      declaration,
      parameters: [],
      result: builtinType("unsigned long"),
      self: { record: bound.record, access: "read" },
      invoke,
    }),
  );
}

/** Reading it follows no pointer, which in a fresh or foreign object may lead anywhere. */
function isSafeToRead({ field, inUnion }: BoundField): boolean {
  return (
    !inUnion &&
    !typesWithin(field.type).some(
      (each) =>
        each.kind === "pointer" ||
        each.kind === "reference" ||
        (each.kind === "record" && /_ptr$|^std::function$/.test(each.template ?? "")),
    )
  );
}

function isPicklable(planner: Planner, bound: BoundClass, seen: ReadonlySet<BoundClass> = new Set()): boolean {
  const stored = [bound.record, ...planner.index.ancestors(bound.record)].flatMap((record) =>
    planner.index.placedFields(record),
  );
  const fields = allFields(planner, bound);
  const holdsValue = (type: Type) => {
    const inner = type.kind === "record" ? planner.classes.get(type.declaration ?? "") : undefined;
    return inner
      ? seen.has(inner) || inner === bound || isPicklable(planner, inner, new Set([...seen, bound]))
      : !objectConversion(planner, type);
  };
  return (
    takesKeywords(bound) &&
    fields.length === stored.length &&
    fields.every((each) => each.accepts && isSafeToRead(each) && typesWithin(each.field.type).every(holdsValue))
  );
}

function bindRepresentation(planner: Planner, bound: BoundClass): void {
  const fields = allFields(planner, bound);
  const shown = fields.filter(isSafeToRead);
  const names = (list: readonly BoundField[]) => `{${list.map(({ name }) => cxxString(name)).join(", ")}}`;
  if (isPicklable(planner, bound)) addCode(bound, call("bindline::pickle_fields", "scope", names(fields)));
  else if (boundBases(planner, bound.record).some((base) => isPicklable(planner, base)))
    addCode(bound, call("bindline::refuse_pickling", "scope"));
  if (bound.scope.functions.has("__repr__")) return;
  const printsItself = inherits(planner, bound, "__str__") && !bound.record.traits?.aggregate;
  if (printsItself) addCode(bound, call("bindline::repr_from_str", "scope"));
  else if (shown.length > 0) addCode(bound, call("bindline::repr_fields", "scope", names(shown)));
}

/** The dunder methods that no single declaration stands for. */
export function bindProtocols(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  attempt(() => bindIteration(planner, bound));
  attempt(() => bindLength(planner, bound));
  bindRepresentation(planner, bound);
  const copying = record.members.filter((member) => member.kind === "constructor" && member.constructorKind === "copy");
  if (
    record.traits?.copyable &&
    canAllocate(planner, record) &&
    record.binding?.omitted?.part !== "implicit" &&
    !copying.some(({ binding }) => binding?.omitted || binding?.exclude)
  ) {
    const self = (spell: (type: PyType) => string) => spell(scope.type);
    addCode(bound, call(`bindline::copyable<${cxxTypeName(record)}>`, "scope"), (spell) => [
      `def __copy__(self) -> ${self(spell)}: ...`,
      `def __deepcopy__(self, memo: ${spell(builtin("object"))}, /) -> ${self(spell)}: ...`,
    ]);
  } else if (copying.length > 0 && record.traits?.copyable) {
    planner.preamble.add(`template <> struct is_copy_constructible<${cxxTypeName(record)}> : std::false_type {};`);
  }
}

/** Python would iterate by calling `__getitem__` with 0, 1, 2 and so on, and an unchecked one never says stop. */
export function forbidEndlessIteration(planner: Planner, bound: BoundClass): void {
  const subscript = bound.scope.functions.get("__getitem__");
  const checked = subscript?.overloads.some((each) => each.checksIndex);
  if (!subscript || checked || inherits(planner, bound, "__iter__")) return;
  addCode(bound, call("bindline::define", "scope", '"__iter__"', "py::none()"), () => ["__iter__: None"]);
}

/** Python takes the hash from a class that has `==`. For a key with no `std::hash`, only a constant is sure to agree with that. */
export function keepKeyHashable(planner: Planner, { record, scope }: BoundClass): void {
  const family = [record, ...planner.index.ancestors(record)].flatMap(({ id }) => planner.classes.get(id)?.scope ?? []);
  const decider = family.find(({ functions }) => functions.has("__eq__") || functions.has("__hash__"));
  if (!planner.keyClasses.has(record.id) || !decider || decider.functions.has("__hash__")) return;
  const call = { parameters: [], result: builtinType("int"), invoke: () => "((void)self, 0)" };
  planner.addOverload(
    scope,
    "__hash__",
    "method",
    planOverload(planner, { ...call, self: { record, access: "read" } }),
  );
}
