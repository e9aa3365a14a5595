// Reads from a declaration's text the attributes that clang drops, or whose arguments it does not print.

import type { PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";
import { findOutside, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";

const IN_ATTRIBUTE = String.raw`(?:__attribute__|gnu::|clang::)[^;]*?\b_*`;
const FREE_FUNCTION = new RegExp(String.raw`${IN_ATTRIBUTE}malloc_*\s*\(\s*(\w+)\s*(?:,\s*1\s*)?\)`);
const ACCESS = /\b_*access_*\s*\(\s*(_*(?:read_only|write_only|read_write|none)_*\s*,[\d\s,]+)\)/g;
const COUNTED_BY = new RegExp(String.raw`${IN_ATTRIBUTE}counted_by_*\s*\(\s*(\w+)\s*\)`);

function addAttribute(node: PrunedNode, kind: string, value: string): void {
  node.inner = [...(node.inner ?? []), { kind, value }];
}

/** `text` starts with the function, and may go on past its end, since an attribute can stand after that. */
export function addFunctionAttributes(node: PrunedNode, text: string): void {
  const head = text.match(/^[^;{]*/)?.[0] ?? "";
  if (node.kind === "FunctionDecl") node.freedBy = head.match(FREE_FUNCTION)?.[1];
  for (const [, list = ""] of head.matchAll(ACCESS)) addAttribute(node, "AccessAttr", list.trim());
}

/** For a field or a parameter. `before` is the text before its name, and `after` starts with that. */
export function addCountedBy(node: PrunedNode, before: string, after: string): void {
  // clang makes it a part of the type, in a spelling that it cannot read back.
  node.type &&= node.type.replace(/\s*__(counted|sized)_by(_or_null)?\(.*?\)/, "");
  const tokens = tokenize(after);
  const own = after.slice(0, tokens[findOutside(tokens, (each) => /^[,;)]$/.test(each))]?.start);
  const counter = `${before.replace(/.*,(?![^(]*\))/s, "")} ${own}`.match(COUNTED_BY)?.[1];
  if (counter) addAttribute(node, "CountedByAttr", counter);
}

/** The positions that a `nonnull` lists, or `all`. */
export function nonNullPositions(text: string): string {
  return (
    text
      .match(/\(([\d\s,()]*)\)/)?.[1]
      ?.replace(/[()]/g, "")
      .trim() || "all"
  );
}
