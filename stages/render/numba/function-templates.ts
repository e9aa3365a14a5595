// Plans the functions whose parameters' types are settled when a kernel compiles.

import type { Callable, Declaration, Parameter } from "../../../ir-schema/declarations.js";
import { isCallable, patternOf, signatureOf, takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import { referenceTo, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { docstringOf } from "../common/docstrings.js";
import { concerning, Refusal } from "../common/outcomes.js";
import { parameterNames } from "../common/python-names.js";
import { cType } from "./c-types.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { type Data, dictionary } from "./python-data.js";
import { crossingOf, selfParameter } from "./signatures.js";

/** A pack takes up to this many arguments. */
const LONGEST_PACK = 8;

/** The keywords of the runtime's `FunctionTemplate`. */
export type Described = Record<string, Data | undefined>;

/** A `$` in a C++ name is no placeholder. */
const escaped = (text: string) => text.replaceAll("$", "$$$$");

function parameterData(
  planner: NumbaPlanner,
  parameters: readonly Parameter[],
  position: number,
  name: string,
  isPacked: boolean,
): Data {
  const parameter = parameters[position] as Parameter;
  const crossing = crossingOf(parameters, position, (type) => type.kind === "record" || type.kind === "dependent");
  const { held, mode } = crossing;
  const isDependent = typesWithin(held).some(({ kind }) => kind === "dependent");
  // Parameters written alike have one type, which a literal or an output takes from the others.
  const shared = !isPacked && held.kind === "dependent" ? held.spelling.replace(/^const /, "") : `#${position}`;
  const value = crossing.argument(`a${position}`);
  return dictionary({
    name,
    type: isDependent ? undefined : concerning(`parameter ${name}`, () => cType(planner, held)),
    cxx: isDependent ? undefined : cxxSpelling(held),
    mode: mode === "in" ? undefined : mode,
    default: parameter.default && "by C++",
    pattern: isDependent ? shared : undefined,
    value:
      "isObject" in parameter ? undefined : (held.spelling.includes("(&)[") && `bindline::elements(${value})`) || value,
  });
}

function calleeOf(callable: Callable, isTemplate: boolean, owner: string | undefined): string {
  const brackets = isTemplate ? "<$ARGUMENTS>" : "";
  if (owner === undefined) return escaped(globalName(callable.qualifiedName)) + brackets;
  if (callable.kind === "constructor") return `bindline::same<${owner}>`;
  if (callable.operator === "()") return "(*a0)";
  const name = `${isTemplate ? "template " : ""}${escaped(callable.name)}${brackets}`;
  return callable.static ? `${owner}::${name}` : `a0->${name}`;
}

/** The object of a method, whose type comes with the call. */
function objectParameter(isConstant: boolean | undefined): Parameter & { isObject: true } {
  const self: Type = { kind: "dependent", spelling: "Self", const: isConstant };
  return { isObject: true, name: "self", type: referenceTo(self) };
}

/** A function template, or a member of a class template. `owner` spells its class. */
export function planTemplate(
  planner: NumbaPlanner,
  declaration: Declaration,
  owner?: string,
  record?: BoundRecord,
): Described {
  const pattern = patternOf(declaration);
  const isNamed =
    isCallable(pattern) &&
    pattern.kind !== "conversion" &&
    (pattern.operator === undefined || (owner === "$SELF" && pattern.operator === "()"));
  if (!isCallable(pattern) || !isNamed || pattern.variadic)
    throw new Refusal(
      "uninstantiated-template",
      "only a named function, method or constructor is deduced when a kernel compiles",
    );
  const self = record ? selfParameter(record, !pattern.const) : objectParameter(pattern.const);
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
    signature: `${own ? `<${own.join(", ")}>` : ""}${signatureOf(pattern)}`,
    names: own ?? [],
    parameters: parameterNames({ parameters }).map((name, position) =>
      parameterData(planner, parameters, position, name, pack !== undefined),
    ),
    call: `${calleeOf(pattern, own !== undefined, owner)}($VALUES)`,
    cooperative: declaration.binding?.cooperative,
    doc: (owner !== "$SELF" && docstringOf(declaration)) || undefined,
  };
}
