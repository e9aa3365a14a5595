// Has clang expand macros, so that the reader sees what each one stands for.
import { macroPlaceholder } from "../../../ir-schema/queries/declaration-queries.js";
import { cacheKey, readCached, writeCached } from "../../system/cache.js";
import { run } from "../../system/process.js";
import type { ClangSession } from "../clang-session.js";
import { defineLine, isBalanced, macroClosure } from "./macros.js";
import type { MacroDefinition } from "./preprocess.js";

const MARKER = "__bindline_macro";
const LONGEST = 4000;
/** These differ from run to run, or act on the compiler. */
const UNSTEADY = /\b(_Pragma|__(DATE|TIME|TIMESTAMP|COUNTER)__)\b/;

/** It is cached by itself, since most edits of a header leave its macros as they are. */
async function preprocessed(input: string, { setup, options }: ClangSession): Promise<string> {
  const flags = ["-x", setup.language === "c" ? "c" : "c++", "-E", "-P", "-undef", "-w", "-ferror-limit=0", "-"];
  const key = cacheKey("macros", setup.clang.identity, ...flags, input);
  const known = readCached(key);
  if (known) return known.toString();
  const { ok, output } = await run([...setup.clang.command, ...flags], options, { input });
  if (ok) writeCached(key, output);
  return output.toString();
}

/** The expansion of each kept macro that is more than a literal. */
export async function expandMacros(
  definitions: ReadonlyMap<string, MacroDefinition>,
  kept: ReadonlySet<string>,
  session: ClangSession,
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const wanted = [...definitions.values()].filter(
    ({ name, text, parameters, location }) =>
      kept.has(location.file) &&
      (parameters ? text !== "" : /(?<![\w.])[A-Za-z_]|[{,]/.test(text.replace(/"(\\.|[^"\\])*"/g, ""))) &&
      !parameters?.some((each) => each.endsWith("...")) &&
      macroClosure([name], definitions).every((each) => isBalanced(each) && !UNSTEADY.test(each.text)),
  );
  if (wanted.length === 0) return found;
  const uses = wanted.map(
    ({ name, parameters }) =>
      `${MARKER} ${name}${parameters ? `(${parameters.map((_, position) => macroPlaceholder(position))})` : ""}`,
  );
  const input = `${[...Array.from(definitions.values(), defineLine), ...uses].join("\n")}\n`;
  const expansions = (await preprocessed(input, session)).split(MARKER).slice(1);
  if (expansions.length !== wanted.length) return found;
  for (const [position, macro] of wanted.entries()) {
    const text = expansions[position]?.trim().replace(/\s*\n\s*/g, " ") ?? "";
    if (text.length <= LONGEST) found.set(macro.name, text);
  }
  return found;
}
