// Asks the compiler whether a call is valid, and makes a declaration of one that is.

import type { Callable, Parameter } from "../../../ir-schema/declarations.js";
import { isArithmetic } from "../../../ir-schema/queries/builtins.js";
import { signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, globalName, infixText } from "../../../ir-schema/syntax/type-spelling.js";
import { parseType } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";
import { literalValue } from "../declarations/constants.js";
import { closureOf, constructorKind } from "../declarations/read-callable.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, probeScope } from "../symbols/entities.js";
import { isResolved, siteOf, type TypeSite, unknown } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { BARE_LAMBDA, holdsLambda, nameLambdaType, splitLambdaResult, withRealTypes } from "../uses/lambda-classes.js";

const NAMES_NOTHING =
  /^(use of undeclared identifier|unknown type name|no template named|.* is a (private|protected) member of)/;
const UNNAMEABLE = "its types hold that of a lambda, which no code can name";
const LITERAL_DEFAULT = /^(true|false|nullptr|-?\d+)$/;

/** A call to try. Its declaration is `model` with other types. */
export interface Trial {
  /** The template or using-declaration that the call reaches. */
  readonly entity: Entity;
  readonly model: Callable;
  /** The class whose using-declaration makes the template public. */
  readonly through?: Entity;
  /** As written in the entity's scope. */
  readonly types: readonly string[];
  /** The types are as written in the global scope, where no name of a namespace hides one of theirs. */
  readonly isGlobal?: boolean;
  /** A program makes the call, and so reaches the classes that it takes and returns. */
  readonly isUse?: boolean;
}

/** The call as generated code makes it. With `<>` after the name, only a template can answer it. */
function callText({ entity, model, through = entity.parent }: Trial, types: readonly string[], brackets = ""): string {
  const operands = types.map((type) => `__bindline::value<${withRealTypes(type, entity)}>()`);
  if (model.kind === "function" && model.infix) return infixText(model.operator ?? "", operands);
  const assigned = model.assigns ? ` = ${operands.pop()}` : "";
  const values = operands.join(", ");
  const owner = through ? cxxName(through) : "";
  // Braces refuse an ordinary constructor that would narrow the value.
  if (model.kind === "constructor")
    return `::new (__bindline::place{}) ${owner}${brackets ? `{${values}}` : `(${values})`}`;
  if (entity.friendOf || (model.kind === "function" && model.hiddenFriend)) return `${entity.name}(${values})`;
  if (model.kind === "function") return `${globalName(entity.qualifiedName)}${brackets}(${values})`;
  const object = `__bindline::value<${model.const ? "const " : ""}${owner} ${model.refQualifier ?? "&"}>()`;
  // A check stands in a template, where the object's type is dependent.
  const hasArguments = entity.name.endsWith(">") && model.operator === undefined && model.kind !== "conversion";
  return `${object}.${hasArguments ? "template " : ""}${entity.name}${brackets}(${values})${assigned}`;
}

function withType(reading: Reading, model: Parameter | undefined, type: Type): Parameter {
  const { name = "", default: given, attributes } = model ?? {};
  if (!given || !LITERAL_DEFAULT.test(given.text)) return withoutDefaults({ name, type, default: given, attributes });
  const value = bareType(type).kind === "record" ? undefined : literalValue(given.text, bareType(type), reading);
  return {
    name,
    type,
    default: { text: given.text, ...(value === undefined ? { expression: given.text } : { value }) },
  };
}

/** The call's type as a function's, or null if C++ has no such call. */
export function askSignature({ probes }: Reading, trial: Trial): string | null | undefined {
  const { entity, types } = trial;
  const isInherited = !entity.pattern;
  const wanted = trial.model.assigns
    ? `decltype((void)(${callText(trial, types)}))`
    : `decltype((void)${callText(trial, types, isInherited ? "" : " <>")}, ${callText(trial, types)})`;
  return probes.type(trial.isGlobal ? GLOBAL : probeScope(siteOf(entity).scope), `${wanted} (${types.join(", ")})`);
}

/** What the compiler says of a call that has no type. Undefined while that question is open. */
export function whyInvalid({ probes }: Reading, trial: Trial): string | undefined {
  const problem = probes.check("void", `(void)(${callText(trial, trial.types)});`);
  return problem === "" ? "C++ has no such call" : problem;
}

/** Whether `enable_if` has removed the template, and the call has reached another by converting a number. */
function reachesAnother({ probes }: Reading, trial: Trial): boolean {
  const { entity, model, types } = trial;
  const exact = types.map((type, position) => {
    const declared = model.parameters[position]?.type;
    return declared && isArithmetic(declared) ? `__bindline::exactly<${bareType(declared).spelling}>` : type;
  });
  if (!entity.pattern || String(exact) === String(types)) return false;
  const call = callText(trial, exact, model.kind === "constructor" ? "" : " <>");
  return probes.aside(() => probes.type(probeScope(siteOf(entity).scope), `decltype((void)${call})`)) === null;
}

/** The compiler's error, the empty string if the call compiles, or undefined while that question is open. */
function checkBody({ probes }: Reading, trial: Trial, parameters: readonly Type[]): string | undefined {
  const spelled = parameters.map((each) => cxxSpelling(each));
  const required = trial.model.parameters.findIndex((each) => each.default);
  const lists = required >= 0 && required < spelled.length ? [spelled, spelled.slice(0, required)] : [spelled];
  return probes.check("void", lists.map((list) => `(void)(${callText(trial, list)});`).join(" "));
}

/** A lambda with one signature becomes a function, and anything else with a lambda in its type an object. */
function lambdaResult(
  reading: Reading,
  call: string,
  printed: string,
  site: TypeSite,
): Pick<Callable, "result" | "closure"> | undefined {
  const { misses } = reading.probes;
  const closure = printed === BARE_LAMBDA ? closureOf(reading, call, site) : undefined;
  if (closure) return { closure, result: unknown("(lambda)") };
  const named = reading.probes.misses === misses && nameLambdaType(reading, call, printed);
  return named ? { result: reading.types.fromCanonical(named, site) } : undefined;
}

/** The declaration of a valid call, the reason why it is not valid, or undefined while a question is open. */
export function tryCall(reading: Reading, trial: Trial): Callable | string | undefined {
  const { entity, model } = trial;
  const site: TypeSite = { ...siteOf(entity), depth: 1, need: "used", reach: trial.isUse ? "object" : undefined };
  const whole = askSignature(reading, trial);
  // No code can spell a lambda's type, so the call's other types are read without it.
  const { result: unnamed, rest: answer } = whole && trial.isUse ? splitLambdaResult(whole) : { rest: whole };
  if (trial.isUse && answer && holdsLambda(answer)) return UNNAMEABLE;
  if (reachesAnother(reading, trial)) return "C++ has no such call";
  if (!answer) return answer === null ? "C++ has no such call" : undefined;

  // The body is checked first, so that a call which does not compile instantiates no class.
  const unresolved = parseType(answer, ({ text }) => ({ kind: "record", name: text, spelling: text }));
  if (unresolved.kind !== "function") return "bindline does not model its types";
  let problem = checkBody(reading, trial, unresolved.parameters);
  // clang prints private classes, and an explicit specialization's arguments as they are written.
  if (problem && NAMES_NOTHING.test(problem)) {
    const resolved = unresolved.parameters.map(({ spelling }) => reading.types.fromCanonical(spelling, site));
    problem = resolved.every(isResolved) ? checkBody(reading, trial, resolved) : undefined;
  }
  if (problem !== "") return problem;

  const signature = reading.types.fromCanonical(answer, site);
  if (signature.kind !== "function" || !isResolved(signature)) return undefined;
  const { misses } = reading.probes;
  const givesLambda = unnamed !== undefined && model.kind !== "constructor";
  const spelled = () => signature.parameters.map((each) => cxxSpelling(each));
  const lambda = givesLambda ? lambdaResult(reading, callText(trial, spelled()), unnamed, site) : undefined;
  if (reading.probes.misses > misses) return undefined;
  if (givesLambda && !lambda) return UNNAMEABLE;
  const { doc: _doc, access: _access, explicitObject: _object, noexcept: _noexcept, ...rest } = model;
  const call: Callable = {
    ...rest,
    result: model.kind === "constructor" ? builtinType("void") : signature.result,
    parameters: signature.parameters.map((type, position) => withType(reading, model.parameters[position], type)),
    deduced: true,
    ...lambda,
    ...(model.kind === "function" && entity.friendOf && { hiddenFriend: true }),
  };
  if (call.kind === "constructor")
    call.constructorKind = constructorKind(call.parameters, entity.parent ?? entity, call.explicit === true);
  return { ...call, id: `call:${call.qualifiedName}${signatureOf(call)}` };
}
