// Spells a type as its header does.

import { targetType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";

/** After the stars of `(*)`, or else before the first `[` or `(`. */
const PLACE_OF_NAME = /(?:\([*&](?:[*& ]|const|volatile)*)+|(?=[[(])/;

function hasSuffix(type: Type | undefined): boolean {
  return type !== undefined && (type.kind === "array" || type.kind === "function" || hasSuffix(targetType(type)));
}

/** Spells a type with the header's own names, such as `size_t` and `FILE`. With `name`, declares that name. */
export function headerSpelling(type: Type, name = ""): string {
  const text = type.written ?? type.spelling;
  const place = hasSuffix(type) ? text.match(PLACE_OF_NAME) : null;
  const at = place ? (place.index ?? 0) + place[0].length : text.length;
  const head = text.slice(0, at);
  return `${head}${name !== "" && /[\w>)]$/.test(head) ? " " : ""}${name}${text.slice(at)}`;
}
