// Which overloads a binding library takes with no lambda, and what it must be told of their parameters.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { isArithmetic, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { bareType, isConst, isNamed, targetType, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import { hasAddress } from "../../common/overload-sets.js";
import { hasEffect } from "../calls/effects.js";
import type { Argument, Body, Call } from "../model/calls.js";
import type { Direct, Overload, PyParameter } from "../model/entries.js";
import { NONE, optionsOf } from "../model/python-types.js";
import type { PyScope } from "../model/scopes.js";
import type { Abilities } from "./abilities.js";

const BINARY = /^([-+*/%&|^<>]|<<|>>|[=!<>]=)$/;
const UNARY = /^[-+~]$/;

/** Whether the library can pass each argument on as it is. */
function passesOn({ arguments: list, effects }: Call, callable?: Callable): boolean {
  const isAsDeclared = ({ crossing, default: given, parameter }: Argument) =>
    given?.kind !== "late" &&
    ((crossing.kind === "value" && bareType(parameter.type).spelling === crossing.type.spelling) ||
      (crossing.kind === "text" && !crossing.isViewed) ||
      (crossing.kind === "object" && !crossing.isHandle && crossing.passed !== "temporary"));
  const actsInside = effects.some(({ kind }) => kind === "keeps" || kind === "result");
  return list.length === (callable?.parameters.length ?? list.length) && list.every(isAsDeclared) && !actsInside;
}

/** A reference to a converted value is copied by the library too. */
function returnsOwn({ result }: Call, { result: declared }: Callable): boolean {
  if (result.kind !== "plain" || result.isHandle) return result.kind === "none" && isVoid(declared);
  const isConverted = !(isNamed(result.type) && result.type.declaration) && result.type.kind !== "pointer";
  const isCopied = isConverted && declared.kind === "reference" && !declared.rvalue;
  return (isCopied ? bareType(declared) : unqualifiedType(declared)).spelling === result.type.spelling;
}

/** Whether a lambda that returns the call's value, and nothing else, needs no type for its result. */
export function deducesResult(call: Call): boolean {
  const { invocation, result, arguments: list } = call;
  const isAlone = list.every(({ crossing }) => !["returned", "written", "fixed-list"].includes(crossing.kind));
  const callable = invocation.kind === "call" && isAlone ? invocation.callable : undefined;
  return (
    result.kind === "plain" && result.type.kind !== "reference" && callable !== undefined && returnsOwn(call, callable)
  );
}

/** The library's own code names such an operator, and so must find it through the operands. */
function asOperator(index: IrIndex, call: Call): Direct | undefined {
  const {
    invocation,
    self,
    result,
    arguments: [other, ...more],
  } = call;
  const isOwn = invocation.kind === "call" || (invocation.kind === "operand" && !invocation.converts);
  const callable = isOwn && !invocation.callable.deduced ? invocation.callable : undefined;
  const symbol = callable?.operator;
  if (!callable || !symbol || self?.access !== "read" || more.length > 0) return undefined;
  const isFound =
    callable.kind === "method" ||
    "hiddenFriend" in callable ||
    index.parentOf(callable) === index.parentOf(self.record);
  const givesValue = result.kind === "plain" && !targetType(result.type) && returnsOwn(call, callable);
  if (!isFound || !givesValue || !passesOn(call)) return undefined;
  if (!other) return UNARY.test(symbol) ? { kind: "operator", symbol, operands: ["self"] } : undefined;
  const declared = other.parameter.type;
  const type = bareType(declared);
  const isRead = isConst(targetType(declared) ?? type) || declared.kind !== "reference";
  // The operand is written `double()`, which takes one word.
  const isNumber = isArithmetic(type) && !type.spelling.includes(" ");
  const operand = index.recordOf(type) === self.record ? "self" : type;
  if (!BINARY.test(symbol) || !isRead || !(operand === "self" || isNumber)) return undefined;
  const isReflected = invocation.kind === "operand" && invocation.position === 1;
  return { kind: "operator", symbol, operands: isReflected ? [operand, "self"] : ["self", operand] };
}

/** `inexact` are the names that a template has too, from which no overload can be picked by its parameters. */
export function directForm(
  index: IrIndex,
  plain: Abilities,
  name: string,
  { body }: Overload,
  inexact: ReadonlySet<string>,
): Direct | undefined {
  if (body.kind !== "call") return undefined;
  const { invocation } = body;
  if (invocation.kind === "construct") {
    const isDeclared = invocation.declared || invocation.isCopy || body.arguments.length === 0;
    // The library's own constructor would look for a placement form in the class.
    const lineage = [invocation.record, ...index.ancestors(invocation.record)];
    if (plain.constructsInPlace && lineage.some(({ members }) => members.some(({ name }) => name === "operator new")))
      return undefined;
    return isDeclared && passesOn(body, invocation.declared) ? { kind: "constructor" } : undefined;
  }
  const operator = name.startsWith("__") ? asOperator(index, body) : undefined;
  if (operator || invocation.kind !== "call" || invocation.route !== "direct") return operator;
  const { callable, owner } = invocation;
  const isNameable = index.ownerOf(callable) === owner && hasAddress(callable) && !callable.specialization;
  return isNameable && !inexact.has(callable.qualifiedName) && passesOn(body, callable) && returnsOwn(body, callable)
    ? { kind: "address", callable }
    : undefined;
}

export function conversionSource(overload: Overload): Overload["convertsFrom"] {
  const crossing =
    overload.body.kind === "call" && hasEffect(overload, "converts") ? overload.body.arguments[0]?.crossing : undefined;
  if (crossing?.kind === "text") return "text";
  const isTyped = crossing?.kind === "value" || (crossing?.kind === "object" && !crossing.isHandle);
  return isTyped ? unqualifiedType(targetType(crossing.type) ?? crossing.type) : undefined;
}

/** Gives an iteration the policy for its elements. One that the iterator gives by value is moved. */
export function withPolicy(body: Body): Body {
  if (body.kind !== "iteration") return body;
  const usual = body.record.elementType?.kind === "record" ? "move" : "reference_internal";
  return { ...body, policy: body.copies ? "copy" : usual };
}

/** A property of an object has the policy `reference_internal` with no word of it. */
export function withoutUsualPolicy(body: Body): Body {
  if (!("effects" in body)) return body;
  return {
    ...body,
    effects: body.effects.filter((each) => each.kind !== "policy" || each.policy !== "reference_internal"),
  };
}

/** Says of a parameter what the library would not assume. */
export function annotated(plain: Abilities, parameter: PyParameter, argument: Argument | undefined): PyParameter {
  const { type, default: given, noConvert, reluctant } = parameter;
  const isMemory = argument?.crossing.kind === "buffer" || argument?.crossing.kind === "span";
  const takes = optionsOf(type).includes(NONE) && !argument?.refusesNull;
  const isByDefault = given?.kind === "late" || (given?.kind === "constant" && given.constant.kind === "null");
  const isAssumed =
    !plain.asksForNone && (argument?.parameter.type.kind === "pointer" || argument?.refusesNull || isMemory);
  const isTold = !isByDefault && (plain.asksForNone ? takes : isAssumed && !takes);
  const isStrict = noConvert || reluctant !== undefined || (isMemory && plain.convertsArrays);
  return { ...parameter, takesNone: isTold ? takes : undefined, noConvert: isStrict };
}

/** A constructor that is inherited keeps its access, and one that copies or converts is not inherited at all. */
export function forwardedConstructors({ functions, overrides }: PyScope): Callable[] | undefined {
  const made = (functions.get("__init__")?.overloads ?? []).flatMap(({ body }) =>
    body.kind === "call" && body.invocation.kind === "construct" ? body.invocation : [],
  );
  const copies = made.some(
    ({ declared, isCopy, conversion, factory }) =>
      isCopy ||
      conversion ||
      factory ||
      (declared?.kind === "constructor" && /copy|move/.test(declared.constructorKind)),
  );
  const hidden = made.flatMap(({ declared }) =>
    declared && !isPublic(declared) && declared.parameters.length > 0 ? declared : [],
  );
  return overrides && (copies || hidden.length > 0) ? [...new Set(hidden)] : undefined;
}
