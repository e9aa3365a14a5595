// What the name of a number says about the pointer whose elements it may count.

import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { nameWords } from "../name-words.js";

const MEASURE_WORD =
  /^(n|nb|num|number|nr|total|argc|cnt|count|len|length|size|sz|bytes?|nbytes|nchars|cap|capacity|items|nmemb|nelem|elements)$/;
/** These add nothing to a measure: `max_len`, `buf_size`, `mNumItems`. */
const FILLER =
  /^(max|min|of|m|i|u|p|the|in|out|input|output|s|str|string|text|data|buf|buff|buffer|chars?|ptr|msg|message|payload|array|list|items|elements)$/;
/** Text of this kind is known by its name, and ends in a zero. */
const LABEL =
  /(name|path|file|dir|url|uri|label|tag|id|title|word|topic|event|type|kind|func|function|host|category|what)$/;
const GLUED = /^(?:(?<before>[a-z\d]+?)(?<suffix>len|length|size|count|sz|cnt)|(?<prefix>num|n)(?<after>[a-z]{2,}s))$/;

export interface CountName {
  /** The words that say what kind of measure it is. */
  readonly measures: readonly string[];
  /** The other words, which say what is measured. */
  readonly subject: readonly string[];
}

/** Undefined for a name that is no measure. */
export function readCountName(name: string): CountName | undefined {
  const words = nameWords(name).flatMap((word) => {
    const { before, suffix, prefix, after } = (MEASURE_WORD.test(word) ? undefined : GLUED.exec(word)?.groups) ?? {};
    const parts = [before, suffix, prefix, after].filter((each) => each !== undefined);
    return parts.length > 0 ? parts : [word];
  });
  // Alone, `items` is the measure. In `n_items` it is what is measured.
  const plain = words.filter((word) => MEASURE_WORD.test(word) && !/^(items|elements)$/.test(word));
  const measures = plain.length > 0 ? plain : words.filter((word) => MEASURE_WORD.test(word));
  return measures.length > 0 ? { measures, subject: words.filter((word) => !measures.includes(word)) } : undefined;
}

/** A name without the marks of its type or of its number: `ppVertices` and `vertex` are both `vert`. */
function stem(words: readonly string[]): string {
  const own = words.length > 1 ? words.filter((word) => !/^(m|p+|z|psz|sz|lp|ptr|max|of)$/.test(word)) : words;
  return own.join("").replace(/(?<=..)(ices|ies|es|ex|s|e|y)$/, "");
}

/** Whether the count names the pointer itself, as `content_len` does `content`. */
export function namesPointer({ subject }: CountName, pointer: string): boolean {
  return subject.length > 0 && stem(subject) !== "" && stem(subject) === stem(nameWords(pointer));
}

/** Whether it is a bare measure such as `len`, or one of the same thing in other words, as `nargs` is of `argv`. */
export function fitsPointer({ subject }: CountName, pointer: string): boolean {
  const own = stem(nameWords(pointer));
  return subject.every(
    (word) => FILLER.test(word) || nameWords(pointer).includes(word) || own.startsWith(stem([word])),
  );
}

export function isLength({ measures }: CountName): boolean {
  return measures.some((word) => /^len/.test(word));
}

/** A size may be in bytes or in elements. */
export function isSize({ measures }: CountName): boolean {
  return measures.some((word) => /^(size|sz|n?bytes?|cap|capacity)$/.test(word));
}

export function isLabel(name: string): boolean {
  return LABEL.test(nameWords(name).at(-1) ?? "");
}

export function isPlural(name: string): boolean {
  return /[^su]s$|list$|array$|^argv$/i.test(name) && name !== "this";
}

/** Whether a number that stands beside a pointer says exactly how many elements to read. */
export function tellsExtent(number: string, pointer: string, element: Type): boolean {
  const count = readCountName(number);
  const isBytes = isVoid(element) || /\bchar$/.test(unqualifiedType(element).spelling);
  if (!count || (isSize(count) && !isBytes)) return false;
  if (namesPointer(count, pointer)) return true;
  if (!fitsPointer(count, pointer)) return false;
  if (!isBytes) return element.kind !== "record" || isPlural(pointer) || /^(data|p|ptr)$/.test(pointer);
  const isBareLength = isLength(count) && count.subject.length === 0;
  if (isBareLength) return true;
  if (isLabel(pointer)) return false;
  // A `count` beside text may count something else, unless the text has a name such as `data`.
  const isTally = count.measures.every((word) => /^(count|cnt|total|num|number|nr)$/.test(word));
  return !isTally || FILLER.test(pointer);
}
