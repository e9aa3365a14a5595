// Reads the Python types that a config spells.

import { ANY, NONE, named, type PyType, union, verbatim } from "./python-types.js";
import type { PyScope } from "./scopes.js";

const TOKEN = /"[^"]*"|'[^']*'|\.\.\.|[\w.-]+|\S/g;

/** A class is told from its module by its capital, or else is the last part. */
export function splitDotted(dotted: string): { module: string; name: string } {
  const parts = dotted.split(".");
  const capital = parts.findIndex((part, at) => at > 0 && /^[A-Z]/.test(part));
  const start = capital < 0 ? parts.length - 1 : capital;
  return { module: parts.slice(0, start).join("."), name: parts.slice(start).join(".") };
}

/** A name with no module is one of `own`, which is the generated module, or else is built in. */
export function readAnnotation(text: string, own: PyScope): PyType {
  const tokens = text.match(TOKEN) ?? [];
  const list = (): PyType[] => {
    const items: PyType[] = [];
    while (tokens.length > 0 && tokens[0] !== "]") {
      items.push(options());
      if (tokens[0] === ",") tokens.shift();
    }
    tokens.shift();
    return items;
  };
  const one = (): PyType => {
    const word = tokens.shift() ?? "";
    if (word === "[") return { kind: "list", items: list() };
    if (word === "None" || !/^[A-Za-z_]/.test(word)) return word === "None" ? NONE : verbatim(word);
    const { module, name } = splitDotted(word);
    const isOwn = module === "" && (own.names.has(name) || /^[A-Z]/.test(name));
    return named(
      isOwn ? own.module : module || "builtins",
      name,
      ...(tokens[0] === "[" && tokens.shift() ? list() : []),
    );
  };
  const options = (): PyType => {
    const first = one();
    return tokens[0] === "|" && tokens.shift() ? union(first, options()) : first;
  };
  return tokens.length > 0 ? options() : ANY;
}
