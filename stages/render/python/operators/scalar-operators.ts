// What C++ lets an object do because it converts to a number or a pointer.

import type { Base, Callable } from "../../../../ir-schema/declarations.js";
import { isImplicit } from "../../../../ir-schema/queries/answers.js";
import { builtinClass, isArithmetic, isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { optionalValue, ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt } from "../../common/outcomes.js";
import { planOverload } from "../calls/overloads.js";
import { addProtocol, inherits } from "../members/protocols.js";
import type { BoundClass, Planner } from "../planner.js";

const USUAL = ["eq", "ne", "lt", "le", "gt", "ge", "add", "radd", "sub", "rsub", "mul", "rmul"];
/** Python divides integers in another way than C++. */
const NUMBERS = [
  { method: "__bool__", takes: (type: Type) => builtinClass(type) === "bool", operators: ["eq", "ne", "add", "radd"] },
  { method: "__int__", takes: isInteger, operators: [...USUAL, "and", "rand", "or", "ror"] },
  { method: "__float__", takes: isArithmetic, operators: [...USUAL, "truediv", "rtruediv"] },
];

/** Undefined if the class converts to several, among which C++ could not choose. */
function scalarConversion({ index, screening }: Planner, { record }: BoundClass): Callable | undefined {
  const isScalar = ({ result }: Callable) =>
    isArithmetic(bareType(result)) || ["pointer", "member-pointer"].includes(bareType(result).kind);
  const all = [record, ...index.ancestors(record)]
    .flatMap(({ members }) => members)
    .filter((each) => each.kind === "conversion")
    .filter((each) => isImplicit(each) && isScalar(each));
  const [first] = all;
  if (!first || index.ownerOf(first) !== record) return undefined;
  const isAlone = all.every(({ result }) => bareType(result).spelling === bareType(first.result).spelling);
  const usable = all.filter((each) => isPublic(each) && !screening.objection(each));
  return isAlone ? (usable.find((each) => each.const) ?? usable[0]) : undefined;
}

/** Without a `conversion`, that of a standard base does it. */
function bindTruth(planner: Planner, { record, scope }: BoundClass, conversion?: Callable): void {
  const overload = planOverload(planner, {
    invocation: { kind: "truth" },
    parameters: [],
    result: builtinType("bool"),
    self: { record, access: conversion && !conversion.const ? "write" : "read" },
  });
  const subject = conversion ? { id: conversion.id } : { id: record.id, part: "implicit" as const };
  planner.addOverload(scope, "__bool__", "method", { ...overload, subject });
  if (conversion && !conversion.virtual) planner.needSymbol(conversion);
}

function derivesFromHolder({ record }: BoundClass): boolean {
  const isHolder = (base: Base) => isPublic(base) && (optionalValue(base.type) || ownershipOf(base.type));
  return !record.binding?.omitted && (record.bases ?? []).some(isHolder);
}

/** It must come after the class's other methods. */
export function bindScalarOperators(planner: Planner, bound: BoundClass): void {
  const conversion = scalarConversion(planner, bound);
  const has = (name: string) => inherits(planner, bound, name);
  if ((conversion || derivesFromHolder(bound)) && !has("__bool__") && !has("__len__"))
    attempt(() => bindTruth(planner, bound, conversion));
  if (!conversion) return;
  const number = NUMBERS.find(({ takes }) => takes(bareType(conversion.result)));
  if (!number || !bound.scope.functions.has(number.method)) return;
  const isHashed = number.method !== "__bool__" && !has("__eq__") && !has("__hash__");
  const operators = [...number.operators, ...(isHashed ? ["hash"] : [])].map((name) => `__${name}__`);
  addProtocol(bound, {
    kind: "number",
    number: number.method,
    operators,
    added: operators.filter((name) => !has(name)),
  });
}
