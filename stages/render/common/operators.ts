// Which Python operator a C++ operator is.
import type { Callable } from "../../../ir-schema/declarations.js";

const ARITHMETIC = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "truediv",
  "%": "mod",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "lshift",
  ">>": "rshift",
};
const COMPARISONS = {
  "==": ["eq", "eq"],
  "!=": ["ne", "ne"],
  "<": ["lt", "gt"],
  "<=": ["le", "ge"],
  ">": ["gt", "lt"],
  ">=": ["ge", "le"],
};

/** An operator that Python has too, by its name in the `operator` module. */
export interface PythonOperator {
  readonly name: string;
  readonly form: "unary" | "binary" | "comparison" | "in-place" | "call" | "subscript";
  /** The name with the operands swapped. */
  readonly reflected?: string;
}

export const BINARY_OPERATORS: ReadonlyMap<string, PythonOperator> = new Map([
  ...Object.entries(ARITHMETIC).flatMap(([symbol, name]): [string, PythonOperator][] => [
    [symbol, { name, form: "binary", reflected: `r${name}` }],
    [`${symbol}=`, { name: `i${name}`, form: "in-place" }],
  ]),
  ...Object.entries(COMPARISONS).map(([symbol, [name = "", reflected]]): [string, PythonOperator] => [
    symbol,
    { name, form: "comparison", reflected },
  ]),
]);
const UNARY: Readonly<Record<string, string>> = { "+": "pos", "-": "neg", "~": "invert" };
/** Python has no form of these, so they become methods. The key's digit is the number of operands. */
const METHOD_NAMES: Readonly<Record<string, string>> = {
  "=2": "assign",
  "++1": "increment",
  "--1": "decrement",
  "++2": "post_increment",
  "--2": "post_decrement",
  "*1": "dereference",
  "->1": "arrow",
  "!1": "logical_not",
  "&&2": "logical_and",
  "||2": "logical_or",
};

function operandCount(callable: Callable): number {
  return callable.parameters.length + Number(callable.kind === "method");
}

/** Undefined for an operator that Python lacks. */
export function pythonOperator(callable: Callable): PythonOperator | undefined {
  const symbol = callable.operator ?? "";
  if (symbol === "()") return { name: "call", form: "call" };
  if (symbol === "[]") return { name: "getitem", form: "subscript" };
  if (operandCount(callable) === 2) return BINARY_OPERATORS.get(symbol);
  const unary = UNARY[symbol];
  return unary === undefined ? undefined : { name: unary, form: "unary" };
}

/** The name of the method that stands for an operator which Python lacks. */
export function operatorMethodName(callable: Callable): string | undefined {
  return METHOD_NAMES[`${callable.operator}${operandCount(callable)}`];
}

/** `x++` has an `int` parameter only to differ from `++x`. */
export function isPostfix(callable: Callable): boolean {
  return operatorMethodName(callable)?.startsWith("post_") ?? false;
}
