import type { Subject } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";

export interface Lambda {
  readonly parameters: readonly string[];
  readonly result?: string;
  readonly body: readonly string[];
}

export interface Call {
  /** Empty for a braced list. */
  readonly callee: string;
  readonly arguments: readonly Expression[];
}

export type Expression = string | Lambda | Call;

/** One statement of a generated function, with the declaration that it binds. */
export interface Statement {
  readonly subject?: Subject;
  readonly expression: Expression;
}

const LINE_WIDTH = 110;

export function call(callee: string, ...list: (Expression | undefined)[]): Call {
  return { callee, arguments: list.filter((each) => each !== undefined) };
}

/** A braced list, or nothing if it would be empty. */
export function braced(items: readonly (string | undefined)[]): Call | undefined {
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

const indent = (text: string) => text.replace(/^(?=.)/gm, "    ");

export function printExpression(expression: Expression): string {
  if (typeof expression === "string") return expression;
  if ("body" in expression) {
    // As function pointers, bindings with one signature share pybind11's instantiations.
    const head = `+[](${expression.parameters.join(", ")})${expression.result ? ` -> ${expression.result}` : ""}`;
    const oneLine = `${head} { ${expression.body[0]} }`;
    return expression.body.length === 1 && oneLine.length <= LINE_WIDTH
      ? oneLine
      : `${head} {\n${indent(expression.body.join("\n"))}\n}`;
  }
  const list = expression.arguments.map(printExpression);
  const [open, close] = expression.callee === "" ? "{}" : [`${expression.callee}(`, ")"];
  const oneLine = `${open}${list.join(", ")}${close}`;
  if (oneLine.length <= LINE_WIDTH && !oneLine.includes("\n")) return oneLine;
  return expression.callee === ""
    ? `{${list.join(",\n").replaceAll("\n", "\n ")}}`
    : `${open}\n${indent(list.join(",\n"))})`;
}
