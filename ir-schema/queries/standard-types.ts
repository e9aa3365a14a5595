import type { Type } from "../types.js";
import { typeArguments } from "./type-queries.js";

/** A raw dump has the standard's typedefs as written. */
const STRING_ALIASES = /^std::(w|u16|u32)?string$/;

export function isStandardString(type: Type): boolean {
  if (type.kind !== "record") return false;
  return (
    STRING_ALIASES.test(type.name) ||
    (type.template === "std::basic_string" && typeArguments(type)[0]?.kind === "builtin")
  );
}

export function isStringView(type: Type): boolean {
  return type.kind === "record" && (type.template === "std::basic_string_view" || type.name === "std::string_view");
}
