// Iteration, length, hashing, copying, pickling and `repr`.

import type { Callable, Declaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { isRangeEnd } from "../../../../ir-schema/queries/container-methods.js";
import { isCallable, isPublic, typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, isConst, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import { isLambdaClass } from "../../../../ir-schema/syntax/lambda-types.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { planOverload } from "../calls/overloads.js";
import { boundBases } from "../classes/classes.js";
import type { Overload, Protocol } from "../model/entries.js";
import { named, type PyType } from "../model/python-types.js";
import { sizeMethod } from "../operators/subscripts.js";
import type { BoundClass, BoundField, Planner } from "../planner.js";
import { objectConversion } from "../values/objects.js";
import { givenToPython } from "../values/value-types.js";
import { allFields, takesKeywords } from "./constructors.js";
import { copyConstructorsOf, mayCopy } from "./copying.js";

export function inherits(planner: Planner, bound: BoundClass, name: string): boolean {
  const lineage = [bound.record, ...planner.index.ancestors(bound.record)];
  return lineage.some(({ id }) => planner.classes.get(id)?.scope.functions.has(name));
}

export function addProtocol({ record, scope }: BoundClass, protocol: Protocol): void {
  scope.entries.push({ kind: "protocol", protocol, subject: { id: record.id, part: "implicit" } });
}

/** An object that an iterator makes is constructed in its wrapper, and so need not be movable. */
function elementInPython(planner: Planner, element: Type): PyType {
  const isNew = planner.index.traitsOf(element)?.destructible && element.kind === "record";
  return (isNew ? objectConversion(planner, element)?.type : undefined) ?? givenToPython(planner, element).type;
}

/** `begin` and `end` as `__iter__`. As a rule they are not bound themselves, since their iterators are not checked. */
export function isRangeMethod(planner: Planner, { record }: BoundClass, member: Declaration): boolean {
  const { elementType } = record;
  return (
    isRangeEnd(member) &&
    elementType !== undefined &&
    !(attempt(() => elementInPython(planner, elementType)) instanceof Refusal)
  );
}

const isUse = ({ deduced, inheritedFrom }: Callable) => deduced && !inheritedFrom;

/** Whether `begin` or `end` gives an iterator that is of use beside `__iter__`: a standard one, one with methods, or a position. */
export function givesCursor(planner: Planner, { record }: BoundClass, member: Declaration): boolean {
  if (!isCallable(member)) return false;
  if (isUse(member) || planner.index.iteratedType(bareType(member.result))) return true;
  const cursor = planner.index.recordOf(bareType(member.result));
  if (!cursor || !planner.classes.has(cursor.id)) return false;
  const membersOf = (own: RecordDeclaration) =>
    [own, ...planner.index.ancestors(own)].flatMap(({ members }) =>
      members.filter(isPublic).filter((each) => each.kind === "method"),
    );
  const ends = membersOf(record)
    .filter(isRangeEnd)
    .map(({ result }) => bareType(result).spelling);
  const usesPosition = (method: Callable) =>
    !isRangeEnd(method) &&
    typesOf(method)
      .flatMap(typesWithin)
      .some(({ spelling }) => ends.includes(spelling));
  return (
    membersOf(cursor).some((each) => each.operator === undefined && !each.static) ||
    membersOf(record).some(usesPosition)
  );
}

function bindIteration(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  const ends = record.members.filter((member) => isPublic(member) && isRangeEnd(member) && !isUse(member));
  // They may be templates, or a private base's.
  const others = record.members.filter(
    (each) => each.name === "begin" && (each.kind === "template" || each.kind === "using"),
  );
  const element = record.elementType;
  const isAdmitted =
    isLambdaClass(record) ||
    ends.some((each) => planner.admits(each)) ||
    others.some((each) => !planner.screening.objection(each));
  if (!element || !isAdmitted || [...ends, ...others].some((each) => each.binding?.omitted)) return;
  const value = bareType(element);
  // A const reference may be to a value inside the iterator, which the next step changes.
  const copies =
    element.kind === "reference" &&
    isConst(element.referent) &&
    planner.index.isCopyable(value) &&
    !planner.index.traitsOf(value)?.polymorphic;
  const type = named("collections.abc", "Iterator", elementInPython(planner, element));
  planner.addOverload(scope, "__iter__", "method", {
    declaration: ends[0],
    subject: { id: (ends[0] ?? others[0] ?? record).id },
    body: { kind: "iteration", record, copies },
    parameters: [],
    result: type,
    doc: "",
    outputs: 0,
  });
  for (const each of ends) if (planner.admits(each)) planner.outcomes.bound(each, scope.dotted("__iter__"));
}

/** Without this, `in` would compare a key with the entries of a map. */
function bindMembership(planner: Planner, { record, scope }: BoundClass): void {
  const count = scope.functions
    .get("count")
    ?.overloads.map(({ declaration }) => declaration)
    .find((each) => each && "inheritedFrom" in each);
  if (!count || !isCallable(count)) return;
  const overload = planOverload(planner, {
    invocation: { kind: "call", callable: count, route: "direct", owner: record },
    parameters: count.parameters,
    result: builtinType("bool"),
    self: { record, access: "read" },
  });
  planner.addOverload(scope, "__contains__", "method", { ...overload, subject: { id: count.id } });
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
      invocation: { kind: "size" },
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
  planner.addOverload(
    bound.scope,
    "__hash__",
    "method",
    planOverload(planner, {
      declaration,
      parameters: [],
      result: builtinType("unsigned long"),
      self: { record: bound.record, access: "read" },
      invocation: { kind: "hash" },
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

function isPicklable(planner: Planner, bound: BoundClass): boolean {
  const { index, classes } = planner;
  const holdsOnlyFields = (own: BoundClass) => {
    const lineage = [own.record, ...index.ancestors(own.record)];
    const hasForeignBase = lineage.some(({ bases = [] }) =>
      bases.some(({ type }) => !index.recordOf(type) && (index.layoutOf(type)?.size ?? 0) > 1),
    );
    const fields = allFields(planner, own);
    return (
      takesKeywords(own) &&
      !hasForeignBase &&
      fields.length === lineage.flatMap((record) => index.placedFields(record)).length &&
      fields.every((each) => each.accepts && isSafeToRead(each))
    );
  };
  const reached = new Set([bound]);
  for (const each of reached) {
    if (!holdsOnlyFields(each)) return false;
    for (const type of allFields(planner, each).flatMap(({ field }) => typesWithin(field.type))) {
      const inner = classes.get(index.recordOf(type)?.id ?? "");
      if (inner) reached.add(inner);
      else if (objectConversion(planner, type)) return false;
    }
  }
  return true;
}

function bindRepresentation(planner: Planner, bound: BoundClass): void {
  const fields = allFields(planner, bound);
  const shown = fields.filter(isSafeToRead);
  const names = (list: readonly BoundField[]) => list.map(({ name }) => name);
  const { functions } = bound.scope;
  if (functions.has("__getstate__") || functions.has("__reduce__")) {
    if (!functions.has("__reduce__")) addProtocol(bound, { kind: "pickle-state" });
  } else if (isPicklable(planner, bound)) addProtocol(bound, { kind: "pickle", fields: names(fields) });
  else if (boundBases(planner, bound.record).some((base) => isPicklable(planner, base)))
    addProtocol(bound, { kind: "no-pickle" });
  if (bound.scope.functions.has("__repr__")) return;
  const printsItself = inherits(planner, bound, "__str__") && !bound.record.traits?.aggregate;
  if (printsItself) addProtocol(bound, { kind: "repr-of-str" });
  else if (shown.length > 0) addProtocol(bound, { kind: "repr-of-fields", fields: names(shown) });
}

/** The dunder methods that no single declaration stands for. */
export function bindProtocols(planner: Planner, bound: BoundClass): void {
  const { record } = bound;
  attempt(() => bindIteration(planner, bound));
  attempt(() => bindLength(planner, bound));
  attempt(() => bindMembership(planner, bound));
  bindRepresentation(planner, bound);
  if (mayCopy(planner, record)) addProtocol(bound, { kind: "copy" });
  else if (copyConstructorsOf(record).length > 0) planner.uncopyable.add(record);
}

/** Python would iterate by calling `__getitem__` with 0, 1, 2 and so on, and an unchecked one never says stop. */
export function forbidEndlessIteration(planner: Planner, bound: BoundClass): void {
  const subscript = bound.scope.functions.get("__getitem__");
  const checked = subscript?.overloads.some(
    ({ body }) => body.kind === "call" && body.invocation.kind === "checked-subscript",
  );
  if (!subscript || checked || inherits(planner, bound, "__iter__")) return;
  addProtocol(bound, { kind: "no-iteration" });
}

/** Python takes the hash from a class that has `==`. For a key with no `std::hash`, only a constant is sure to agree with that. */
export function keepKeyHashable(planner: Planner, { record, scope }: BoundClass): void {
  const family = [record, ...planner.index.ancestors(record)].flatMap(({ id }) => planner.classes.get(id)?.scope ?? []);
  const decider = family.find(({ functions }) => functions.has("__eq__") || functions.has("__hash__"));
  // An `==` that only the compiler finds does not cost the class its place in a dict.
  const isDeclared = ({ declaration }: Overload) => declaration !== undefined && !("deduced" in declaration);
  const isKey =
    planner.keyClasses.has(record.id) || scope.functions.get("__eq__")?.overloads.some(isDeclared) === false;
  if (!isKey || !decider || decider.functions.has("__hash__")) return;
  const call = { parameters: [], result: builtinType("int"), invocation: { kind: "constant-hash" as const } };
  planner.addOverload(
    scope,
    "__hash__",
    "method",
    planOverload(planner, { ...call, self: { record, access: "read" } }),
  );
}
