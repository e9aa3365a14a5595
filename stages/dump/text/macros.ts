// Picks the macros that may be part of the interface.
import type { Macro } from "../../../ir-schema/dump.js";
import { isIdentifier, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { SourceFiles } from "../annotate/annotate.js";
import type { MacroDefinition } from "./preprocess.js";

type Definitions = ReadonlyMap<string, MacroDefinition>;

/** A probe that expanded to these could take its neighbours down, or answer differently each time. */
const UNSAFE =
  /^([{};]|_Pragma|__(DATE|TIME|TIMESTAMP|COUNTER|LINE|FILE|FILE_NAME|BASE_FILE|func|FUNCTION|PRETTY_FUNCTION)__)$/;

/** The definitions that expanding the named macros needs. */
export function macroClosure(names: Iterable<string>, definitions: Definitions): MacroDefinition[] {
  const needed = new Set<MacroDefinition>();
  const add = (name: string) => {
    const definition = definitions.get(name);
    if (definition) needed.add(definition);
  };
  for (const name of names) add(name);
  for (const { text } of needed) {
    const tokens = tokenize(text).map((token) => token.text);
    tokens.filter(isIdentifier).forEach(add);
    // Pasting makes names that no text shows.
    if (!text.includes("##")) continue;
    const stems = tokens.filter((token, index) => token.length > 2 && tokens[index + 1] === "#");
    for (const name of definitions.keys()) if (stems.some((stem) => name.startsWith(stem))) add(name);
  }
  return [...needed];
}

/** A macro whose brackets or quotes do not close would swallow the next. */
export function isBalanced({ text }: MacroDefinition): boolean {
  let depth = 0;
  for (const token of tokenize(text)) {
    depth += Number(token.text === "(" || token.text === "[") - Number(token.text === ")" || token.text === "]");
    if (depth < 0 || token.text === '"' || token.text === "'") return false;
  }
  return depth === 0;
}

function isSafe(definition: MacroDefinition): boolean {
  return isBalanced(definition) && !tokenize(definition.text).some(({ text }) => UNSAFE.test(text));
}

export function defineLine({ name, parameters, text }: MacroDefinition): string {
  return `#define ${name}${parameters ? `(${parameters})` : ""} ${text}`;
}

/** The kept files' macros, but for those that are only defined or not. */
export function keptMacros(
  definitions: Definitions,
  kept: ReadonlySet<string>,
  files: SourceFiles,
  expansions: ReadonlyMap<string, string>,
): Macro[] {
  const wanted = [...definitions.values()].filter(
    ({ location, parameters, text }) => kept.has(location.file) && (parameters || text !== ""),
  );
  return wanted.map(({ name, text, parameters, location }) => ({
    name,
    text,
    parameters,
    unsafe: (!parameters && (text === name || !macroClosure([name], definitions).every(isSafe))) || undefined,
    location: files.exact(location, name),
    ...files
      .get(location.file)
      .claim(
        { firstLine: location.line, lastLine: location.line, endLine: location.line, column: 0, nextColumn: undefined },
        false,
      ),
    expansion: expansions.get(name),
  }));
}
