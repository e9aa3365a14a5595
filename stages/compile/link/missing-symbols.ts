// Asks the linker which symbols the libraries lack, without any binding.

import { join } from "node:path";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { remembered } from "../../system/run-memory.js";
import type { Culprit } from "../blame/culprits.js";
import type { Build } from "../build-tools.js";
import { link, NO_EXECUTABLE_STACK, writeAssembly } from "./linking.js";

/** The symbols that some assembly needs and no library has. Or the error, if it does not link for another reason. */
export async function undefinedIn(
  build: Build,
  name: string,
  assembly: string | Buffer,
): Promise<Set<string> | BindlineError> {
  const source = writeAssembly(build, name, assembly);
  try {
    return (await link(build, [source], join(build.scratch, `${name}.so`))).lacking;
  } catch (error) {
    if (error instanceof BindlineError) return error;
    throw error;
  }
}

/** The culprit for a binding that calls a missing symbol itself. */
export function lackingSymbol({ symbol, id, part }: BuildRecipe["symbols"][number]): Culprit {
  return { id, part, reason: "missing-symbol", detail: `no linked library defines ${symbol}` };
}

/** The declared functions and variables that the libraries lack. */
export async function findMissingSymbols(build: Build): Promise<Culprit[]> {
  const needed = build.recipe.symbols.filter(({ inline }) => !inline);
  // It also finds a missing library before anything is compiled, which one build of a run can do for all.
  const isFirst = (await remembered(build.options, ["first link"], async () => build)) === build;
  if (needed.length === 0 && !(isFirst && build.linkFlags.length > 0)) return [];
  const uses = Array.from(new Set(needed.map(({ symbol }) => symbol)), (symbol) => `.dc.a "${symbol}"\n`).join("");
  const missing = await undefinedIn(build, "symbols", `${NO_EXECUTABLE_STACK}.data\n${uses}`);
  if (!(missing instanceof BindlineError)) return needed.filter(({ symbol }) => missing.has(symbol)).map(lackingSymbol);
  // A thread-local variable cannot be referred to this way. The real link then tells.
  if (missing.message.includes("TLS")) return [];
  throw missing;
}
