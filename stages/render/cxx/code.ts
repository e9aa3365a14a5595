// Pieces of C++ text, and how they are laid out in lines.
import type { Subject } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";

export interface Lambda {
  readonly parameters: readonly string[];
  readonly result?: string;
  readonly body: readonly string[];
}

export interface CallText {
  /** Empty for a braced list. */
  readonly callee: string;
  readonly arguments: readonly Expression[];
  /** As a statement, it stands only where this macro is defined. */
  readonly ifDefined?: string;
}

export type Expression = string | Lambda | CallText;

/** One statement of a generated function, with the declaration that it binds. */
export interface Statement {
  readonly subject?: Subject;
  /** Roughly what it costs to compile, in bound functions. */
  readonly weight: number;
  readonly expression: Expression;
}

const LINE_WIDTH = 116;

/** A call, without the arguments that are undefined. */
export function call(callee: string, ...list: (Expression | undefined)[]): CallText {
  return { callee, arguments: list.filter((each) => each !== undefined) };
}

/** A braced list, or nothing if it would be empty. */
export function braced(items: readonly (Expression | undefined)[]): CallText | undefined {
  const given = items.filter((each) => each !== undefined);
  return given.length > 0 ? { callee: "", arguments: given } : undefined;
}

/** A docstring as adjacent literals, one for each line. */
export function docLiteral(text: string): string {
  return text
    .split(/(?<=\n)/)
    .map(cxxString)
    .join("\n");
}

/** The same as a last argument, which is left out when it is empty. */
export function optionalDoc(text: string): string | undefined {
  return text === "" ? undefined : docLiteral(text);
}

/** `type name`, spaced as one writes it. */
export function declared(type: string, name: string): string {
  return `${type}${/[*&]$/.test(type) ? "" : " "}${name}`;
}

/** A lambda from the config. An empty line in it would end the statement for the tracing of errors. */
export function configCode(code: string): string {
  return code.trim().replace(/\n\s*\n/g, "\n");
}

const indent = (text: string) => text.replace(/^(?=.)/gm, "    ");

/**
 * Joins items with commas, starting at `column`. An item goes on the line before it if its own first line fits there,
 * and otherwise starts a line that begins with `margin`.
 */
function flowed(items: readonly string[], column: number, margin: string): string {
  let text = "";
  for (const item of items) {
    const used = text.includes("\n") ? text.length - text.lastIndexOf("\n") : column + text.length;
    // The body of a lambda hangs below its head. Other lines must stand below each other.
    const [head = "", ...rest] = item.split("\n");
    const stays = used + head.length + 2 <= LINE_WIDTH && (rest.length === 0 || head.endsWith(" {"));
    if (text === "") text = stays ? item : item.replaceAll("\n", `\n${margin}`);
    else text += stays ? `, ${item}` : `,\n${item.replace(/^(?=.)/gm, margin)}`;
  }
  return text;
}

/** The text, on one line if it fits. */
export function printExpression(expression: Expression): string {
  if (typeof expression === "string") return expression;
  if ("body" in expression) {
    // As function pointers, bindings with one signature share their template instantiations.
    const head = `+[](${expression.parameters.join(", ")})${expression.result ? ` -> ${expression.result}` : ""}`;
    const oneLine = `${head} { ${expression.body[0]} }`;
    return expression.body.length === 1 && oneLine.length <= LINE_WIDTH
      ? oneLine
      : `${head} {\n${indent(expression.body.join("\n"))}\n}`;
  }
  const list = expression.arguments.map(printExpression);
  const [open, close] = expression.callee === "" ? ["{", "}"] : [`${expression.callee}(`, ")"];
  const oneLine = `${open}${list.join(", ")}${close}`;
  if (oneLine.length <= LINE_WIDTH && !oneLine.includes("\n")) return oneLine;
  return expression.callee === "" ? `{${flowed(list, 1, " ")}}` : `${open}${flowed(list, open.length, "    ")})`;
}
