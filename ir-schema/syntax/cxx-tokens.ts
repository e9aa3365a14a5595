// Splits C++ text into tokens and groups.

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A string or character literal. A quote after a digit is a digit separator, which `NUMBER` takes first. */
export const LITERAL = String.raw`(?:u8|[uUL])?(?:R"(?<delimiter>[^\s()\\]{0,16})\([^]*?\)\k<delimiter>"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])+')`;
export const NUMBER = String.raw`\.?\d(?:[eEpP][+-]|'?[\w.])*`;
export const IDENTIFIER = String.raw`[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*`;
/** What clang prints in place of a name. The path in it may hold any character. */
const UNNAMED = String.raw`\((?:anonymous|unnamed) (?:namespace|struct|union|class)\)|\((?:unnamed|anonymous|lambda)(?: \w+)? at [^]*?:\d+:\d+\)`;

const TOKEN = new RegExp([UNNAMED, LITERAL, NUMBER, IDENTIFIER, String.raw`::|\.\.\.|&&|->|[=!]=|\S`].join("|"), "g");
const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER}$`);

/** Splits C++ text that has no comments. `<` and `>` are always tokens of their own. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  // `matchAll` would copy the expression for each of the many short texts.
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text))
    tokens.push({ text: match[0], start: match.index, end: TOKEN.lastIndex });
  return tokens;
}

export function isIdentifier(text: string | undefined): boolean {
  return text !== undefined && WHOLE_IDENTIFIER.test(text);
}

const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<", ">"],
]);

/** Whether a `<` opens template arguments. clang puts spaces round a comparison or a shift. */
function opensArguments(tokens: readonly Token[], index: number): boolean {
  const [before, own, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (!before || !own || !isIdentifier(before.text)) return false;
  return before.end === own.start || (after?.start === own.end && after.text !== "<" && after.text !== "=");
}

/** The index after the token at `index`, or after its closing bracket if it opens one. */
export function skipGroup(tokens: readonly Token[], index: number): number {
  const expected: string[] = [];
  let at = index;
  do {
    const text = tokens[at]?.text ?? "";
    const closer = CLOSERS.get(text);
    // Inside parentheses an angle bracket may be an operator, and cannot end the group anyway.
    const counts = text !== "<" || at === index || (expected.at(-1) === ">" && opensArguments(tokens, at));
    if (closer && counts) expected.push(closer);
    else if (text === expected.at(-1) && !(text === ">" && isComparison(tokens, at))) expected.pop();
    at += 1;
  } while (expected.length > 0 && at < tokens.length);
  return at;
}

function isComparison(tokens: readonly Token[], index: number): boolean {
  const [before, own, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  return after?.text === "=" && after.start === own?.end && before?.end !== own.start;
}

/** The index of the first token from `from` that satisfies `wanted` outside all brackets, or the number of tokens. */
export function findOutside(tokens: readonly Token[], wanted: (text: string) => boolean, from = 0): number {
  let at = from;
  while (at < tokens.length && !wanted(tokens[at]?.text ?? "")) {
    at = tokens[at]?.text === "<" && !opensArguments(tokens, at) ? at + 1 : skipGroup(tokens, at);
  }
  return at;
}

/** Splits text at the commas outside all brackets. */
export function splitList(text: string): string[] {
  const tokens = tokenize(text);
  const parts: string[] = [];
  for (let from = 0; from < tokens.length; ) {
    const to = findOutside(tokens, (each) => each === ",", from);
    parts.push(to > from ? text.slice(tokens[from]?.start, tokens[to - 1]?.end) : "");
    from = to + 1;
  }
  return parts;
}

const SIMPLE_ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", a: "\x07", b: "\b", f: "\f", v: "\v" };

/** Undoes the escapes in a string that clang printed. One character of the input and the result is one byte. */
export function unescapeBytes(text: string): string {
  return text.replace(/\\([0-7]{1,3}|x[0-9a-fA-F]{1,2}|.)/g, (_, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCharCode(Number.parseInt(code, 8));
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    return SIMPLE_ESCAPES[code] ?? code;
  });
}

/** An `#include` line. A name has no escapes, so one with a quote needs angle brackets. */
export function includeLine(name: string, angled: boolean): string {
  return (angled && !name.includes(">")) || name.includes('"') ? `#include <${name}>` : `#include "${name}"`;
}
