// Names a type that code may not spell, since it or one of its template arguments is private.
//
// C++ checks no access in an explicit instantiation. One of `bindline::Expose` gives the type a number, by which
// `bindline::hidden` then finds it. templates/shared/hidden-types.hpp has both.

import { createHash } from "node:crypto";
import { globalName } from "./type-spelling.js";

const HIDDEN = /::bindline::hidden<(0x[\da-f]+) \/\* (.*?) \*\/>/g;

/** The comment is for `exposingLines`, and for people. */
export function hiddenSpelling(qualifiedName: string): string {
  const number = createHash("sha256").update(qualifiedName).digest("hex").slice(0, 15);
  return `::bindline::hidden<0x${number} /* ${globalName(qualifiedName)} */>`;
}

export const isHiddenSpelling = (cxx: string | undefined) => cxx?.startsWith("::bindline::hidden<") === true;

/** What must precede code with such spellings in it. */
export function exposingLines(code: string): string[] {
  const lines = Array.from(
    code.matchAll(HIDDEN),
    ([, number, name]) => `template struct ::bindline::Expose<${number}, ${name}>;`,
  );
  return [...new Set(lines)];
}
