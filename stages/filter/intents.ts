// Applies what rules say about parameters.

import type { Intent, ParameterRule } from "../../ir-schema/bindings.js";
import type { Intents } from "../../ir-schema/config.js";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import type { Callable, Declaration, Parameter } from "../../ir-schema/declarations.js";
import { isTextWithLength, LIBRARY, referencedParameter } from "../../ir-schema/queries/answers.js";
import { builtinClass, isArithmetic, isInteger } from "../../ir-schema/queries/builtins.js";
import { displayName, functionsOf } from "../../ir-schema/queries/declaration-queries.js";
import { isStandardString } from "../../ir-schema/queries/standard-types.js";
import { builtinType, isConst, targetType, typesWithin } from "../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { formObjection, resolvedStrings } from "./api/parameter-rules.js";
import type { Filtering } from "./filtering.js";
import { canCount } from "./inference/pointers/count-evidence.js";
import { looksLikeCount } from "./inference/pointers/counts.js";
import type { Matcher } from "./matching.js";

function canBox({ type }: Parameter): boolean {
  const target = targetType(type);
  const isText = type.kind === "pointer" && target !== undefined && builtinClass(target) === "character";
  return target !== undefined && !isConst(target) && !isText && (isArithmetic(target) || isStandardString(target));
}

/** Whether a rule's word stands for the object of a call, or for one of its parameters. */
export function isKnownObject(callable: Callable, reference: string): boolean {
  const hasSelf = callable.kind !== "function" && !callable.static;
  return (reference === "self" && hasSelf) || referencedParameter(callable.parameters, reference) !== undefined;
}

/** Why a parameter cannot have the answers that a rule gives. */
function answerObjection(callable: Callable, parameter: Parameter, rule: ParameterRule): string | undefined {
  const { parameters } = callable;
  const { count, times, keptBy, text, textLengths, intent } = rule;
  const integers = parameters.filter(intent === "array" ? (each) => isInteger(each.type) : canCount);
  const next = intent === "array" && !rule.shape ? String(parameters.indexOf(parameter) + 1) : undefined;
  const stray = [count || next, ...(times ?? [])].find(
    (each) => typeof each === "string" && !integers.includes(referencedParameter(parameters, each) as Parameter),
  );
  if (stray !== undefined)
    return `has no integer count parameter${didYouMean(
      stray === next ? "" : String(stray),
      integers.map(({ name }) => name),
    )}`;
  if (keptBy && keptBy !== LIBRARY && !isKnownObject(callable, keptBy))
    return `cannot be kept by "${keptBy}"${didYouMean(keptBy, ["self", LIBRARY, ...parameters.map(({ name }) => name)])}`;
  if (text && builtinClass(targetType(parameter.type) ?? builtinType("void")) !== "character")
    return `is no pointer to characters (${parameter.type.spelling}), so it cannot be text`;
  if (rule.taken && targetType(parameter.type)?.kind !== "record")
    return `is no pointer to an object (${parameter.type.spelling}), so it cannot be taken over`;
  const given = typesWithin(parameter.type).find((each) => each.kind === "function")?.parameters ?? [];
  const wrong = textLengths?.find((pair) => !isTextWithLength(given, pair));
  return (
    wrong &&
    `is no callback with a text or pointer at position ${wrong.text} and an integer at position ${wrong.length}`
  );
}

/** Why a parameter cannot have an intent. */
function intentObjection(parameter: Parameter, { intent, shape }: ParameterRule): string | undefined {
  const { type } = parameter;
  const target = targetType(type);
  if (intent === undefined || intent === "in") return undefined;
  if (!target) return `is passed by value (${type.spelling}), so only "in" is valid`;
  if (intent === "array")
    return type.kind === "pointer" && (isArithmetic(target) || target.kind === "dependent" || shape)
      ? undefined
      : `is no pointer to numbers (${type.spelling}), so "array" is not valid; did you mean "in"?`;
  if (isConst(target)) return `refers to const data (${type.spelling}), so only "in" is valid`;
  return intent === "boxed" && !canBox(parameter)
    ? `is no number, bool or string (${type.spelling}), so it cannot be boxed; did you mean "inout_return"?`
    : undefined;
}

function objection(callable: Callable, parameter: Parameter, rule: ParameterRule): string | undefined {
  return intentObjection(parameter, rule) ?? answerObjection(callable, parameter, rule);
}

/** The functions among some declarations, with the patterns of function templates. */
export function callablesOf(declarations: readonly Declaration[]): Callable[] {
  return declarations.flatMap(functionsOf);
}

/** `count: rows * cols * 3` is a count and its factors. A number in a product is no position. */
function withProductSplit(rule: ParameterRule): ParameterRule {
  const factors = rule.count ? rule.count.split("*").map((each) => each.trim()) : [];
  const [count, ...times] = factors.toSorted((a, b) => Number(/^\d/.test(a)) - Number(/^\d/.test(b)));
  return times.length > 0
    ? { ...rule, count, times: times.map((each) => (/^\d+$/.test(each) ? Number(each) : each)) }
    : rule;
}

/** Gives each intent to the overloads that can have it. It is an error if none can. */
export function applyIntents(
  filtering: Filtering,
  callables: readonly Callable[],
  intents: Intents,
  path: ConfigPath,
): void {
  const { index } = filtering;
  // JavaScript lists integer keys first, so a name wins over an index.
  for (const [key, given] of Object.entries(intents)) {
    const binding: ParameterRule = typeof given === "string" ? { intent: given } : withProductSplit(given);
    const found = callables.flatMap((callable) => {
      const parameter = referencedParameter(callable.parameters, key);
      if (!parameter) return [];
      const problem = objection(callable, parameter, binding) ?? formObjection(index, callable, parameter, binding);
      return [{ callable, parameter, problem }];
    });
    const [first] = found;
    if (!first) {
      const names = callables.flatMap(({ parameters }) => parameters.map(({ name }) => name));
      throw filtering.error(
        [...path, key],
        `${callables[0]?.qualifiedName} has no parameter "${key}"${didYouMean(key, names)}`,
      );
    }
    if (found.every(({ problem }) => problem))
      throw filtering.error([...path, key], `parameter "${key}" of ${displayName(first.callable)} ${first.problem}`);
    for (const { parameter } of found.filter(({ problem }) => !problem)) {
      const strings = binding.strings && { strings: resolvedStrings(index, parameter.type, binding.strings) };
      parameter.binding = { ...parameter.binding, ...binding, ...strings };
    }
  }
}

/** Gives an intent to every parameter that suits it. Returns whether any did. */
export function applyWhereSuited(callables: readonly Callable[], intent: Intent & ("boxed" | "array")): boolean {
  const suited = callables.flatMap((callable) =>
    callable.parameters.filter((parameter, position) => {
      const counted = parameter.type.kind === "pointer" && looksLikeCount(callable.parameters[position + 1]);
      if (intent === "boxed") return canBox(parameter) && !counted && parameter.arrayLength === undefined;
      const isText = builtinClass(targetType(parameter.type) ?? parameter.type) === "character";
      return counted && !isText && !objection(callable, parameter, { intent });
    }),
  );
  for (const parameter of suited) parameter.binding = { ...parameter.binding, intent };
  return suited.length > 0;
}

/** The methods of that name in class templates, from which a kernel makes specializations of its own. */
export function inPatterns({ index }: Filtering, qualified: string): Callable[] {
  const isMeant = (full: string) => full === qualified || (qualified.includes("::") && full.endsWith(`::${qualified}`));
  return index.all.flatMap((each) =>
    each.kind === "template" && each.pattern.kind === "record"
      ? callablesOf(each.pattern.members.filter(({ name }) => isMeant(`${each.qualifiedName}::${name}`)))
      : [],
  );
}

/** `Function Argument Intents`, whose keys are a function's name or `Struct.method`. */
export function applyNamedIntents(filtering: Filtering, matcher: Matcher): void {
  for (const [name, intents] of Object.entries(filtering.config["Function Argument Intents"] ?? {})) {
    const path = ["Function Argument Intents", name];
    const qualified = name.replaceAll(".", "::");
    const { all } = filtering.index;
    const exact = callablesOf(matcher.declarations(qualified, path));
    const inNamespace = (each: Declaration) =>
      (qualified.includes("::") || !filtering.index.ownerOf(each)) &&
      matcher.namesOf(each).some((full) => full.endsWith(`::${qualified}`));
    const found = [
      ...(exact.length > 0 ? exact : callablesOf(all.filter(inNamespace))),
      ...inPatterns(filtering, qualified),
    ];
    if (found.length > 0) applyIntents(filtering, found, intents, path);
    else
      filtering.warnUnmatched(
        path,
        name,
        callablesOf(all).map(({ qualifiedName }) => qualifiedName),
      );
  }
}
