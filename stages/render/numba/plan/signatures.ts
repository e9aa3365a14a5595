// Plans one overload for Numba.

import type { Declaration, Parameter } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, isSurelyKept, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isCallable, patternOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  targetType,
  typeArguments,
  unqualifiedType,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Subject } from "../../../system/build-recipe.js";
import { docstringOf } from "../../common/docstrings.js";
import { pythonLiteral } from "../../common/literals.js";
import { isPostfix } from "../../common/operators.js";
import { attempt, concerning, Refusal } from "../../common/outcomes.js";
import { parameterNames } from "../../common/python-names.js";
import type { Argument, Crossing, Invocation, Overload, Result, Slot } from "../model/calls.js";
import { canBeReturned, convertedValue } from "./converted-values.js";
import { crossingOf, isWritableReference, leastLength } from "./crossings.js";
import type { NumbaPlanner } from "./planner.js";
import { classKey, numbaType, objectOf, requireSpellable } from "./types.js";

export interface Signature {
  readonly subject: Subject;
  readonly name: string;
  readonly declaration?: Declaration;
  /** For a method, the first is the object. */
  readonly parameters: readonly Parameter[];
  readonly result: Type;
  readonly invocation: Invocation;
  readonly isImplicit?: boolean;
  /** It is reached by its template's name, so the arguments must have the types that were deduced. */
  readonly deduced?: boolean;
  /** Its result is a field or an element of its object. */
  readonly givesPart?: boolean;
}

export const isOutput = ({ mode }: Crossing) => mode === "out" || mode === "inout";
export const isHidden = ({ mode }: Crossing) => mode === "out" || mode === "count";

function defaultOf({ default: given, type }: Parameter, crossing: Crossing): Argument["default"] {
  if (!given || isHidden(crossing)) return undefined;
  const { kind } = bareType(type);
  const isNumber = given.value === null ? kind !== "record" : kind === "builtin" || kind === "enum";
  return given.value !== undefined && crossing.mode === "in" && isNumber
    ? { constant: pythonLiteral(given.value, bareType(type)) }
    : "by C++";
}

/** `text` says how a pointer to `char` is used, if it may be a `str`. */
function slotOf(planner: NumbaPlanner, held: Type, text?: "parameter" | "copy" | "result"): Slot {
  const isText =
    text && planner.abilities.hasHeap && isCString(held) && (text === "copy") !== isConst(targetType(held) ?? held);
  return {
    type: isText ? { kind: "c-string", use: text } : numbaType(planner, held),
    held,
    size: objectOf(planner, held) ? undefined : planner.index.layoutOf(held)?.size,
  };
}

/** Throws a refusal if the parameter cannot cross. */
function parameterSlot(
  planner: NumbaPlanner,
  { declaration }: Signature,
  parameter: Parameter,
  crossing: Crossing,
): Slot {
  const [{ type }, { held, mode }] = [parameter, crossing];
  requireSpellable(planner, type);
  const [object, converted] = [objectOf(planner, held), convertedValue(planner, held)];
  if (object && isOutput(crossing))
    throw new Refusal("unsupported-type", "only values can be returned through a parameter");
  const isWritten = mode !== "in" || isWritableReference(type);
  if (converted && isWritten && !(isOutput(crossing) && canBeReturned(converted)))
    throw new Refusal("unsupported-type", `${held.spelling} is copied, so C++ cannot write to it`);
  if (converted?.kind === "holder" && !converted.isShared)
    throw new Refusal("unsupported-type", "jitted code cannot give an object up to a unique_ptr");
  // A field would go on pointing to the bytes of a string after those are gone.
  const takesText = mode === "in" && declaration !== undefined && isCallable(declaration);
  const isCopied = !isConst(targetType(held) ?? held) && parameterAnswer(parameter, "text") && !isSurelyKept(parameter);
  const use = isCopied ? "copy" : "parameter";
  if (converted) return { type: converted, held };
  return slotOf(planner, held, takesText ? use : undefined);
}

/** The parameters whose types a template's arguments were deduced from. */
function deducedPositions({ index }: NumbaPlanner, { declaration, parameters, deduced }: Signature): number[] {
  const template = deduced && declaration ? index.templateOf(declaration) : undefined;
  const pattern = template && patternOf(template);
  if (!pattern || !isCallable(pattern)) return [];
  const first = Number(parameters.some((each) => "isObject" in each));
  return pattern.parameters.flatMap(({ type }, position) =>
    bareType(type).kind === "dependent" ? [first + position] : [],
  );
}

/** Throws a refusal if the result cannot cross. */
export function planResult(planner: NumbaPlanner, type: Type, isPart = false): Result | undefined {
  if (isVoid(type)) return undefined;
  requireSpellable(planner, type);
  const held = bareType(type);
  const object = objectOf(planner, targetType(type) ?? type);
  if (held.kind === "array") throw new Refusal("unsupported-type", "a reference to an array cannot be returned");
  const [pointee] = /^std::(shared|unique)_ptr</.test(held.spelling) ? typeArguments(held) : [];
  const pointedTo = pointee && convertedValue(planner, unqualifiedType(pointee));
  if (pointedTo && canBeReturned(pointedTo))
    return { ...(planResult(planner, unqualifiedType(pointee), true) as Result), isPointedTo: true };
  const converted = convertedValue(planner, held);
  if (converted?.kind === "holder" && !converted.isShared && type.kind === "reference")
    throw new Refusal("unsupported-type", "its unique_ptr goes on owning the object");
  if (converted && canBeReturned(converted))
    return { type: converted.kind === "sequence" && isPart ? { ...converted, isCopiedPart: true } : converted, held };
  if (!object) return slotOf(planner, held, "result");
  const given = type.kind === "pointer" || type.kind === "reference" ? type.kind : "owned";
  if (given === "owned" && !object.record.traits?.destructible)
    throw new Refusal(
      "not-constructible",
      `${object.record.qualifiedName} cannot be destroyed, so Numba cannot own an object of it`,
    );
  return { type: { kind: "declared", declaration: object.record }, held, object: given };
}

/** Whether a call's object, its result or the library may point to the argument afterwards. */
function isKept({ invocation, declaration, parameters, result }: Signature, parameter: Parameter): boolean {
  if (invocation.kind === "aggregate") return targetType(parameter.type) !== undefined;
  const isReturned = (each: Parameter) => each !== parameter && parameterAnswer(each, "role") === "output";
  const givesPointer = !["builtin", "enum"].includes(result.kind) || parameters.some(isReturned);
  const sources = (givesPointer && declaration ? declarationAnswer(declaration, "pointsInto") : undefined) ?? [];
  return Boolean(parameterAnswer(parameter, "keptBy")) || sources.includes(parameter.name);
}

function planArguments(planner: NumbaPlanner, signature: Signature): Argument[] {
  const { parameters } = signature;
  const [names, exact] = [parameterNames(signature), deducedPositions(planner, signature)];
  const isStruct = (type: Type) => type.kind === "record" && planner.records.has(classKey(type));
  const planned: Argument[] = [];
  for (const [position, parameter] of parameters.entries()) {
    const [name = "", { type }] = [names[position], parameter];
    const crossing = crossingOf(parameters, position, isStruct);
    const slot = attempt(() =>
      concerning(`parameter ${name}`, () => parameterSlot(planner, signature, parameter, crossing)),
    );
    // What Numba cannot pass is no obstacle if C++ has defaults from there on.
    if (slot instanceof Refusal && parameters.slice(position).every((each) => each.default)) break;
    if (slot instanceof Refusal) throw slot;
    const traits = objectOf(planner, crossing.held)?.record.traits;
    if (traits && type.kind !== "reference" && !traits.copyable)
      throw new Refusal("not-copyable", `${type.spelling} is passed by value and cannot be copied`);
    planned.push({
      ...crossing,
      ...slot,
      name,
      parameter,
      default: defaultOf(parameter, crossing),
      isCopiedFirst: type.kind === "reference" && type.rvalue === true && traits?.copyable === true,
      isExact: exact.includes(position),
      isKept: planner.abilities.hasHeap && isKept(signature, parameter),
      leastLength: planner.abilities.raises ? leastLength(parameters, parameter) : undefined,
    });
  }
  const lastHidden = planned.findLastIndex(isHidden);
  return planned.map((each, at) =>
    each.default === "by C++" && at < lastHidden ? { ...each, default: undefined } : each,
  );
}

/** Throws a refusal if C++ could not tell the callee from another with so many arguments. */
function requireReachable(planner: NumbaPlanner, invocation: Invocation, count: number): void {
  if (invocation.kind === "assign") requireReachable(planner, invocation.target, count - 1);
  if (invocation.kind !== "call" && invocation.kind !== "construct") return;
  if (!invocation.callable || "infix" in invocation.callable) return;
  const hasObject = invocation.kind === "call" && invocation.hasObject;
  planner.overloadSets.requireReachable(
    invocation.callable,
    count - Number(hasObject) + Number(isPostfix(invocation.callable)),
  );
}

/** Throws a refusal if a parameter or the result cannot cross. */
export function planOverload(planner: NumbaPlanner, signature: Signature): Overload {
  const { declaration, subject, name, invocation, isImplicit = false } = signature;
  const list = planArguments(planner, signature);
  const result = concerning("its result", () => planResult(planner, signature.result, signature.givesPart));
  const counts = [...list.flatMap((each, position) => (each.default === "by C++" ? [position] : [])), list.length];
  for (const count of counts) requireReachable(planner, invocation, count);
  const template = declaration && planner.index.templateOf(declaration);
  return {
    kind: "overload",
    subject,
    name,
    invocation,
    arguments: list,
    counts,
    result,
    isImplicit,
    isCooperative: declaration?.binding?.cooperative ?? template?.binding?.cooperative,
    entries: declaration ? (planner.entries.get(declaration.id) ?? []) : [],
    doc: declaration ? docstringOf(declaration, template) : "",
  };
}
