// What a function's comment says about its parameters and its result.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { PHRASE } from "../../../../ir-schema/vocabulary.js";

/** The text of its `@param`, without the marks around the names in it. */
export function remarkOn({ doc }: Callable, { name }: Parameter): string {
  const text = doc?.parameters && Object.hasOwn(doc.parameters, name) ? doc.parameters[name] : undefined;
  return text?.replace(/[@\\][pac] |[`@*"]|<\/?\w+>|^- /g, "") ?? "";
}

export function commentedDirection(callable: Callable, parameter: Parameter): "in" | "out" | "in-out" | undefined {
  const tags = Array.from(callable.doc?.text.matchAll(/[@\\]param\s*\[([\w, ]*)\]\s*\*?(\w+)/g) ?? []);
  const tag = tags.find(([, , name]) => name === parameter.name)?.[1]?.toLowerCase() ?? "";
  if (tag.includes("out")) return tag.includes("in") ? "in-out" : "out";
  if (tag.includes("in")) return "in";
  const remark = remarkOn(callable, parameter);
  if (PHRASE.inOut.test(remark)) return "in-out";
  return PHRASE.output.test(remark) ? "out" : undefined;
}

function mentions(phrase: string, text: string, { name }: Parameter): boolean {
  // Most remarks lack the name, and a pattern is slow to make.
  return /^\w+$/.test(name) && text.includes(name) && new RegExp(phrase.replace("NAME", name), "i").test(text);
}

/** The remark which says that the number counts what the pointer leads to. */
export function commentedCount(callable: Callable, pointer: Parameter, number: Parameter): string | undefined {
  const [ofPointer, ofNumber] = [remarkOn(callable, pointer), remarkOn(callable, number)];
  if (PHRASE.inBits.test(ofNumber)) return undefined;
  if (mentions(PHRASE.measures, ofNumber, pointer)) return ofNumber;
  return mentions(PHRASE.measuredBy, ofPointer, number) ? ofPointer : undefined;
}

export function saysNullable(callable: Callable, pointer: Parameter): boolean {
  const remark = remarkOn(callable, pointer);
  return PHRASE.nullable.test(remark) && !PHRASE.notNullable.test(remark);
}

/** The word that follows "must be freed with" and the like. */
export function commentedFreeFunction({ doc }: Callable): string | undefined {
  return doc?.text.replace(/\s+/g, " ").match(PHRASE.freedWith)?.[1];
}
