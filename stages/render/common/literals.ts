// Escapes text for C++ and for Python.
import type { Value } from "../../../ir-schema/declarations.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import type { Type } from "../../../ir-schema/types.js";

const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r" };
// Besides quotes: control characters, line separators, and the bidirectional controls that compilers warn about.
const SPECIAL = /["\\\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufeff]/gu;

const octal = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

/** The text as a C++ string literal. */
export function cxxString(text: string): string {
  // Two question marks could start a trigraph.
  return `"${text.replace(SPECIAL, (each) => ESCAPES[each] ?? octal(Buffer.from(each))).replace(/\?(?=\?)/g, "?\\")}"`;
}

export function cxxBytes(bytes: readonly number[]): string {
  return `"${octal(bytes)}"`;
}

const pythonEscape = (each: string) => ESCAPES[each] ?? `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** The text as a Python string literal. */
export function pythonString(text: string): string {
  return `"${text.replace(SPECIAL, pythonEscape)}"`;
}

/** A triple-quoted string that keeps its lines. */
export function pythonDocstring(text: string): string {
  return `"""${text.replace(SPECIAL, (each) => (each === "\n" || each === '"' ? each : pythonEscape(each))).replace(/"(?=""|$)/g, '\\"')}"""`;
}

/** Text as the lines of a `#` comment. */
export function pythonComment(text: string): string[] {
  // A tool would read `type:` as an annotation.
  return text
    .split(/\r\n|[\n\r\f\v\0]/)
    .map((line) => `# ${line.replace(/^\s*(type|mypy|fmt|ruff):/, "$1 :")}`.trimEnd());
}

const NON_FINITE: Record<string, string> = {
  inf: 'float("inf")',
  "-inf": 'float("-inf")',
  nan: 'float("nan")',
  "-0": "-0.0",
};

/** A number as a floating-point literal of C++ and of Python. */
export function floatText(value: number): string {
  return /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
}

/** A constant as Python source. A character or enumerator is its number. */
export function pythonLiteral(value: Value, type: Type): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `b${cxxBytes(value)}`;
  if (builtinClass(type) === "float")
    return typeof value === "number" ? floatText(value) : (NON_FINITE[value] ?? value);
  return type.kind === "builtin" || type.kind === "enum" ? String(value) : pythonString(String(value));
}
