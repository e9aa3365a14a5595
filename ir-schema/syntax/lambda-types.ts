// Names a type that has a lambda's in it, such as `Parser<(lambda)>`. Code can reach one only by `decltype` of what gives it.
//
// clang prints all instances of a lambda alike. So the IR has a class with a made-up name for each such type, and a
// probe whose answer must mention the type mentions an empty class of that name.

import { createHash } from "node:crypto";
import type { Declaration } from "../declarations.js";
import type { Type } from "../types.js";

const MADE_UP_NAME = /(?:::)?\b(bindline_lambda_[\da-f]{12})\b/g;
const SPELLING = "::bindline::bare<decltype(";

/** `symbol` is the type's mangled name. */
export const madeUpName = (symbol: string) =>
  `bindline_lambda_${createHash("sha256").update(symbol).digest("hex").slice(0, 12)}`;

/** The type of an expression, without its reference and its `const`. */
export const typeOfExpression = (expression: string) => `${SPELLING}${expression})>`;

/** Whether a type or a declaration is one of these classes. */
export const isLambdaClass = (each: Type | Declaration) =>
  each.kind === "record" && each.cxx?.startsWith(SPELLING) === true;

export const replaceMadeUpNames = (code: string, spell: (name: string) => string) =>
  code.replace(MADE_UP_NAME, (_, name) => spell(name));

/** What must precede a probe with such names in it. */
export function standInLines(code: string): string[] {
  return [...new Set(Array.from(code.matchAll(MADE_UP_NAME), ([, name]) => `struct ${name} {};`))];
}
