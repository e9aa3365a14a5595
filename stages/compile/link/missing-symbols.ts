// Asks the linker which symbols the libraries lack, without any binding.

import { BindlineError } from "../../../ir-schema/errors.js";
import { nameInC } from "../../../ir-schema/queries/declaration-queries.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { remembered } from "../../system/run-memory.js";
import type { Culprit } from "../blame/culprits.js";
import type { Build } from "../build-tools.js";
import { tryLinking } from "./linking.js";

/** The symbols that some assembly needs and no library has. Or the error, if it does not link for another reason. */
export async function undefinedIn(
  build: Build,
  name: string,
  assembly: string | Buffer,
): Promise<Set<string> | BindlineError> {
  try {
    return (await tryLinking(build, name, assembly)).lacking;
  } catch (error) {
    if (error instanceof BindlineError) return error;
    throw error;
  }
}

/** The culprit for a binding that calls a missing symbol itself. */
export function lackingSymbol({ symbol, id, part }: BuildRecipe["symbols"][number]): Culprit {
  return { id, part, reason: "missing-symbol", detail: `no linked library defines ${symbol}` };
}

function missingAmong(build: Build, name: string, symbols: Iterable<string>): Promise<Set<string> | BindlineError> {
  const uses = Array.from(new Set(symbols), (symbol) => `.dc.a "${build.format.symbolPrefix}${symbol}"\n`).join("");
  return undefinedIn(build, name, `.data\n.balign 8\n${uses}`);
}

/** Whether the libraries have no C++ symbol of the headers, and most under their plain names, which libc lacks. */
async function isLibraryOfC(build: Build, symbols: readonly string[], missing: ReadonlySet<string>): Promise<boolean> {
  const mangled = symbols.filter((symbol) => symbol.startsWith("_Z"));
  const names = mangled.flatMap((symbol) => nameInC(symbol) ?? []);
  const isCandidate = mangled.every((symbol) => missing.has(symbol)) && new Set(names).size === mangled.length;
  if (!isCandidate || names.length === 0 || build.linkFlags.length === 0) return false;
  const [lacked, notOfSystem] = await Promise.all([
    missingAmong(build, "plain-symbols", names),
    missingAmong({ ...build, linkFlags: [] }, "system-symbols", names),
  ]);
  if (lacked instanceof BindlineError || notOfSystem instanceof BindlineError) return false;
  return names.filter((name) => !lacked.has(name) && notOfSystem.has(name)).length > names.length / 2;
}

/** The declared functions and variables that the libraries lack. */
export async function findMissingSymbols(build: Build): Promise<Culprit[]> {
  const needed = build.recipe.symbols.filter(({ inline }) => !inline);
  // It also finds a missing library before anything is compiled, which one build of a run can do for all.
  const isFirst = (await remembered(build.options, ["first link"], async () => build)) === build;
  if (needed.length === 0 && !(isFirst && build.linkFlags.length > 0)) return [];
  const symbols = [...new Set(needed.map(({ symbol }) => symbol))];
  const missing = await missingAmong(build, "symbols", symbols);
  if (!(missing instanceof BindlineError)) {
    const culprits = needed.filter(({ symbol }) => missing.has(symbol)).map(lackingSymbol);
    return (await isLibraryOfC(build, symbols, missing))
      ? culprits.map((each) => ({ ...each, isOfC: true }))
      : culprits;
  }
  // A thread-local variable cannot be referred to this way. The real link then tells.
  if (missing.message.includes("TLS")) return [];
  throw missing;
}
