// What the name of a number says about the pointer whose elements it may count.

import type { Evidence } from "../../../../ir-schema/meaning.js";
import type { Type } from "../../../../ir-schema/types.js";
import { NUMBER, POINTER } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { isBytes, isLabel, isPlural } from "./pointer-names.js";

const GLUED = [
  new RegExp(String.raw`^([a-z\d]+?)(${NUMBER.gluedSuffix})$`),
  new RegExp(String.raw`^(${NUMBER.gluedPrefix})([a-z\d]+)$`),
  /^(n)(\d)$/,
];

export interface CountName {
  /** The words that say what kind of measure it is. */
  readonly measures: readonly string[];
  /** The other words, which say what is measured. */
  readonly subject: readonly string[];
}

function isMeasure(word: string): boolean {
  return NUMBER.tally.test(word) || NUMBER.length.test(word) || NUMBER.size.test(word);
}

function unglued(word: string): string[] {
  if (isMeasure(word) || NUMBER.unglued.test(word)) return [word];
  return GLUED.map((each) => each.exec(word)?.slice(1)).find(Boolean) ?? [word];
}

/** Undefined for a name that is no measure. */
export function readCountName(name: string): CountName | undefined {
  const words = nameWords(name).flatMap(unglued);
  const plain = words.filter((word) => isMeasure(word) && !NUMBER.thing.test(word));
  const measures = plain.length > 0 ? plain : words.filter(isMeasure);
  return measures.length > 0 ? { measures, subject: words.filter((word) => !measures.includes(word)) } : undefined;
}

/** A name without the marks of its type or of its number: `ppVertices` and `vertex` are both `vert`. */
function stem(words: readonly string[]): string {
  const own = words.filter((word) => !POINTER.mark.test(word));
  return (own.length > 0 ? own : words.slice(0, 1)).join("").replace(/(?<=..)(ices|ies|es|ex|s|e|y)$/, "");
}

/** Whether the count names the pointer itself, as `content_len` does `content`. */
export function namesPointer({ subject }: CountName, pointer: string): boolean {
  const own = stem(subject);
  // The mark may be glued on, as in `pmatch`.
  return (
    subject.length > 0 && own !== "" && [own, ...(own.length > 2 ? [`p${own}`] : [])].includes(stem(nameWords(pointer)))
  );
}

/** Whether it has a word of the pointer's name, or the start of one, as `nargs` has of `argv`. */
export function hintsAtPointer({ subject }: CountName, pointer: string): boolean {
  const own = nameWords(pointer);
  const stems = [stem(own), ...own.map((word) => stem([word]))];
  return subject.some(
    (word) => own.includes(word) || (word.length > 1 && stems.some((each) => each.startsWith(stem([word])))),
  );
}

/** Whether it is a bare measure such as `len`, or one of the same thing in other words. */
export function fitsPointer({ measures, subject }: CountName, pointer: string): boolean {
  return subject.every((word) => NUMBER.filler.test(word) || hintsAtPointer({ measures, subject: [word] }, pointer));
}

export function isLength({ measures }: CountName): boolean {
  return measures.some((word) => NUMBER.length.test(word));
}

/** A size may be in bytes or in elements. */
export function isSize({ measures }: CountName): boolean {
  return measures.some((word) => NUMBER.size.test(word));
}

/** Whether it is a number of things, and no length or size. */
export function isTally(count: CountName): boolean {
  return !isLength(count) && !isSize(count);
}

/** How well a number that stands beside a pointer says exactly how many elements to read. Undefined if it does not. */
export function extentEvidence(number: string, pointer: string, element: Type): Evidence | undefined {
  const count = readCountName(number);
  if (!count || (isSize(count) && !isBytes(element))) return undefined;
  const isOneStruct = element.kind === "record" && !isPlural(pointer) && !POINTER.bare.test(pointer);
  // The length of one struct is in bytes.
  if (namesPointer(count, pointer)) return isOneStruct && isLength(count) ? "weak" : "name";
  if (!fitsPointer(count, pointer)) return undefined;
  if (!isBytes(element)) return isOneStruct ? undefined : "name";
  if (isLength(count) && count.subject.length === 0) return "name";
  if (isLabel(pointer)) return "weak";
  // A `count` beside text may count something else, unless the text has a name such as `data`.
  const isAlwaysTally = count.measures.every((word) => NUMBER.tally.test(word) && word !== "n" && !/chars/.test(word));
  return isAlwaysTally && !POINTER.bytes.test(pointer) ? "weak" : "name";
}
