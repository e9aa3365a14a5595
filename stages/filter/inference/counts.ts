// Which count belongs to which pointer, and what it counts.
import type { Parameter } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { counterOf, parameterReference } from "../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst } from "../../../ir-schema/queries/type-queries.js";
import { nameWords } from "../name-words.js";
import { answer, type ParameterSite } from "./answer.js";

const COUNT_WORD = /^(n|nb|num|total|argc|cnt|nbytes|[a-z]*(count|size|len|length))$/;
const LENGTH_WORD = /len|size|bytes/;

/** Whether a parameter is, by its name, a number of elements. */
export function looksLikeCount(parameter: Parameter | undefined): parameter is Parameter {
  return (
    parameter !== undefined &&
    isInteger(parameter.type) &&
    nameWords(parameter.name).some((word) => COUNT_WORD.test(word))
  );
}

/** The parameter that holds the number of elements behind a pointer, if anything says so. */
export function inferCount({ callable: { parameters }, parameter }: ParameterSite): Answer<string> | undefined {
  const next = parameters[parameters.indexOf(parameter) + 1];
  if (parameter.type.kind !== "pointer" || parameter.binding?.intent === "array") return undefined;
  if (parameter.type.pointee.kind === "function" || !looksLikeCount(next) || next.default) return undefined;
  // `find(text, n)` may well count something else than characters.
  const isText = isCString(parameter.type) && isConst(parameter.type.pointee);
  if (isText && !nameWords(next.name).some((word) => LENGTH_WORD.test(word))) return undefined;
  return answer(parameterReference(parameters, next), "name", `"${next.name}" follows it and is named like a count`);
}

/** A size may be in bytes or in elements. Taking it for bytes refuses only what is too much either way. */
export function inferUnit({ callable, parameter }: ParameterSite): Answer<"bytes"> | undefined {
  const counter = counterOf(callable.parameters, parameter);
  const isSize = counter !== undefined && nameWords(counter.name).some((word) => /(size|bytes)$/.test(word));
  return isSize ? answer("bytes", "name", `"${counter.name}" is named like a size`) : undefined;
}
