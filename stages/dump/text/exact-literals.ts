// Rewrites the literals that would not survive being decoded or put on one line.
import { isUtf8 } from "node:buffer";
import { LITERAL, NUMBER } from "../../../ir-schema/syntax/cxx-tokens.js";

const LITERALS = new RegExp(`${NUMBER}|${LITERAL}`, "g");
const RAW = /^(\w*)R"([^(]*)\(([\s\S]*)\)\2"$/;

const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;

/** In `bytes`, one character is one byte. Raw line ends, and bytes that are no UTF-8, become escapes. */
export function withExactLiterals(bytes: string): string {
  if (!/R"|[\x80-\xff]/.test(bytes)) return bytes;
  return bytes.replace(LITERALS, (literal) => {
    const isText = isUtf8(Buffer.from(literal, "latin1"));
    const [, prefix, , raw] = literal.match(RAW) ?? [];
    if (isText && !raw?.includes("\n")) return literal;
    const ordinary =
      raw === undefined ? literal : `${prefix}"${raw.replaceAll("\r\n", "\n").replace(/["\\\n\r?]/g, octal)}"`;
    return isText ? ordinary : ordinary.replace(/[\x80-\xff]/g, octal);
  });
}
