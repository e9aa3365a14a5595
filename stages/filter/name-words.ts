import type { Parameter } from "../../ir-schema/declarations.js";
import { isInteger } from "../../ir-schema/queries/builtins.js";

/** The lower-case words of a name in any style. */
export function nameWords(name: string): string[] {
  return snakeCase(name).split("_").filter(Boolean);
}

export function snakeCase(name: string): string {
  return name
    .replace(/([^_])([A-Z][a-z]+)/g, "$1_$2")
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase();
}

/** Whether a parameter is, by its name, the number of elements behind the pointer before it. */
export function looksLikeCount(parameter: Parameter | undefined): boolean {
  const isCountWord = (word: string) => /^(n|nb|num|total|argc|cnt|nbytes|[a-z]*(count|size|len|length))$/.test(word);
  return parameter !== undefined && isInteger(parameter.type) && nameWords(parameter.name).some(isCountWord);
}
