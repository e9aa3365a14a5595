// Which count belongs to which pointer parameter, and what it counts.
import type { Parameter } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { counterOf, parameterReference } from "../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst, targetType } from "../../../ir-schema/queries/type-queries.js";
import { nameWords } from "../name-words.js";
import { answer, type ParameterSite } from "./answer.js";
import {
  type CountName,
  fitsPointer,
  isLabel,
  isLength,
  isPlural,
  isSize,
  namesPointer,
  readCountName,
} from "./count-names.js";

const COUNT_WORD = /^(n|nb|num|total|argc|cnt|nbytes|[a-z]*(count|size|len|length))$/;

/** Whether a parameter is, by its name, a number of elements. */
export function looksLikeCount(parameter: Parameter | undefined): parameter is Parameter {
  return (
    parameter !== undefined &&
    isInteger(parameter.type) &&
    nameWords(parameter.name).some((word) => COUNT_WORD.test(word))
  );
}

function countNameOf(parameter: Parameter | undefined): CountName | undefined {
  return parameter && isInteger(parameter.type) && !parameter.default ? readCountName(parameter.name) : undefined;
}

function isMemory({ type }: Parameter): boolean {
  return type.kind === "pointer" && type.pointee.kind !== "function";
}

function suitsFollowing({ name, type }: Parameter, count: CountName): boolean {
  const target = targetType(type) ?? type;
  // `find(text, n)` may well count something else than characters.
  if (isCString(type) && isConst(target))
    return (isLength(count) || isSize(count)) && fitsPointer(count, name) && (isLength(count) || !isLabel(name));
  if (target.kind === "record") return isPlural(name);
  // `block_size` may be the size of anything, but a number of things is that of the array before it.
  return fitsPointer(count, name) || !(isLength(count) || isSize(count));
}

/** The parameter that holds the number of elements behind a pointer, if anything says so. */
export function inferCount({ callable: { parameters }, parameter }: ParameterSite): Answer<string> | undefined {
  if (!isMemory(parameter) || parameter.binding?.intent === "array") return undefined;
  const position = parameters.indexOf(parameter);
  const target = targetType(parameter.type);
  const pointers = parameters.filter(isMemory);
  const namedBy = (counter: Parameter | undefined) => {
    const count = countNameOf(counter);
    return count && pointers.find(({ name }) => namesPointer(count, name));
  };
  const found = (counter: Parameter, because: string) =>
    answer(parameterReference(parameters, counter), "name", `"${counter.name}" ${because}`);
  const [previous, next] = [parameters[position - 1], parameters[position + 1]];
  const [before, after] = [countNameOf(previous), countNameOf(next)];
  // Any count after a `T **` makes it a list.
  const isList = target?.kind === "pointer" && looksLikeCount(next) && !next.default;
  if (next && (isList || (after && (namedBy(next) ?? parameter) === parameter && suitsFollowing(parameter, after))))
    return found(next, "follows it and is named like a count");
  const isOne = (target?.kind === "record" || target?.kind === "pointer") && !isPlural(parameter.name);
  const named = isOne ? undefined : parameters.find((each) => namedBy(each) === parameter);
  if (named) return found(named, "is named after it");
  const earlier = parameters[position - 2];
  // A bare `n` before a pointer is often the size of a problem, and one after another pointer belongs to that.
  const precedes =
    before &&
    !namedBy(previous) &&
    !isLength(before) &&
    !isSize(before) &&
    previous?.name.toLowerCase() !== "n" &&
    fitsPointer(before, parameter.name);
  const isFree = !earlier || !isMemory(earlier) || counterOf(parameters, earlier) !== previous;
  return previous && precedes && isFree && isPlural(parameter.name)
    ? found(previous, "precedes it and is named like a count")
    : undefined;
}

/** A size may be in bytes or in elements. Taking it for bytes refuses only what is too much either way. */
export function inferUnit({ callable, parameter }: ParameterSite): Answer<"bytes"> | undefined {
  const counter = counterOf(callable.parameters, parameter);
  const count = counter && readCountName(counter.name);
  return counter && count && isSize(count)
    ? answer("bytes", "name", `"${counter.name}" is named like a size`)
    : undefined;
}
