// Plans the functions whose parameters' types are settled when a kernel compiles.

import type { Declaration, Parameter } from "../../../../ir-schema/declarations.js";
import { isCallable, patternOf, signatureOf, takesObject } from "../../../../ir-schema/queries/declaration-queries.js";
import { referenceTo, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { docstringOf } from "../../common/docstrings.js";
import { concerning, Refusal } from "../../common/outcomes.js";
import { parameterNames } from "../../common/python-names.js";
import type { Template, TemplateParameter } from "../model/calls.js";
import type { BoundRecord } from "../model/statements.js";
import { crossingOf, selfParameter } from "./crossings.js";
import type { NumbaPlanner } from "./planner.js";
import { numbaType } from "./types.js";

/** A pack takes up to this many arguments. */
const LONGEST_PACK = 8;

function planParameter(
  planner: NumbaPlanner,
  parameters: readonly Parameter[],
  position: number,
  name: string,
  isPacked: boolean,
): TemplateParameter {
  const parameter = parameters[position] as Parameter;
  const crossing = crossingOf(parameters, position, (type) => type.kind === "record" || type.kind === "dependent");
  const { held } = crossing;
  const common = { ...crossing, name, isObject: "isObject" in parameter, hasDefault: parameter.default !== undefined };
  if (!typesWithin(held).some(({ kind }) => kind === "dependent"))
    return { ...common, type: concerning(`parameter ${name}`, () => numbaType(planner, held)) };
  return {
    ...common,
    pattern: !isPacked && held.kind === "dependent" ? held.spelling.replace(/^const /, "") : `#${position}`,
  };
}

/** The object of a method, whose type comes with the call. */
function objectParameter(isConstant: boolean | undefined): Parameter & { isObject: true } {
  const self: Type = { kind: "dependent", spelling: "Self", const: isConstant };
  return { isObject: true, name: "self", type: referenceTo(self) };
}

/** A function template, or a member of a class template, whose specialization is `made` later. */
export function planTemplate(planner: NumbaPlanner, declaration: Declaration, owner?: BoundRecord | "made"): Template {
  const pattern = patternOf(declaration);
  const isNamed =
    isCallable(pattern) &&
    pattern.kind !== "conversion" &&
    (pattern.operator === undefined || (owner === "made" && pattern.operator === "()"));
  if (!isCallable(pattern) || !isNamed || pattern.variadic)
    throw new Refusal(
      "uninstantiated-template",
      "only a named function, method or constructor is deduced when a kernel compiles",
    );
  const self = typeof owner === "object" ? selfParameter(owner, !pattern.const) : objectParameter(pattern.const);
  const last = pattern.parameters.at(-1);
  const pack = last?.type.spelling.endsWith("...")
    ? Array.from({ length: LONGEST_PACK }, () => ({ ...last, default: { text: "" } }))
    : undefined;
  const parameters = [
    ...(takesObject(pattern) ? [self] : []),
    ...(pack ? [...pattern.parameters.slice(0, -1), ...pack] : pattern.parameters),
  ];
  const own = declaration.kind === "template" ? declaration.parameters.map(({ name }) => name) : undefined;
  return {
    kind: "template",
    signature: `${own ? `<${own.join(", ")}>` : ""}${signatureOf(pattern)}`,
    names: own,
    parameters: parameterNames({ parameters }).map((name, position) =>
      planParameter(planner, parameters, position, name, pack !== undefined),
    ),
    callee: { kind: "callable", callable: pattern },
    owner: typeof owner === "object" ? owner.record : owner,
    isCooperative: declaration.binding?.cooperative,
    doc: owner === "made" ? "" : docstringOf(declaration),
  };
}
