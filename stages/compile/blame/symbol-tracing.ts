// Traces a missing symbol to the bindings that need it.

import { readFileSync } from "node:fs";
import pLimit from "p-limit";
import { append } from "../../../ir-schema/collections.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { Subject } from "../../system/build-recipe.js";
import { basename } from "../../system/platform/paths.js";
import { run } from "../../system/process.js";
import { allFinished, jobCount } from "../../system/run-options.js";
import type { Build } from "../build-tools.js";
import { lackingSymbol, undefinedIn } from "../link/missing-symbols.js";
import type { CompiledObject } from "../objects/compiler-runs.js";
import { type Culprit, SubjectFinder } from "./culprits.js";
import { demangled } from "./demangling.js";
import { type Use, type Uses, usesInAssembly } from "./listings.js";

const COPY_OR_MOVE = /^constructor:(.+)::[^:]+\((const )?\1 &&?\)$/;

/** Without optimization each call is still a call, so its callers can be followed. */
function listing({ compiler, folder, options }: Build, words: readonly string[], input?: string) {
  // Where clang selects instructions for a whole function at once, as on ARM, an address loses its line.
  const byLine = compiler.isClang ? ["-fno-global-isel"] : [];
  return run([...compiler.command, ...words, ...byLine, "-O0", "-w", "-S", "-o", "-"], options, { cwd: folder, input });
}

/** Follows the users of each missing symbol. `blame` names the bindings of a use, and whether to stop there. */
function followUsers(
  uses: Uses,
  symbols: ReadonlySet<string>,
  blame: (use: Use) => { subjects: readonly Subject[]; last: boolean },
): Culprit[] {
  const culprits: Culprit[] = [];
  for (const symbol of symbols) {
    const detail = `it needs ${symbol}, which no linked library defines`;
    const reached = new Set([symbol]);
    for (const used of reached) {
      for (const use of uses.get(used) ?? []) {
        const { subjects, last } = blame(use);
        for (const { id, part } of subjects) culprits.push({ id, part, reason: "missing-symbol", detail });
        if (!last) reached.add(use.user);
      }
    }
  }
  return culprits;
}

/** What all the functions in the headers use, and which of that is missing. Undefined if that cannot be told. */
async function listHeaders(build: Build, includes: readonly string[]) {
  const everyFunction = build.compiler.isClang ? "-femit-all-decls" : "-fkeep-inline-functions";
  const { ok, output } = await listing(build, [...build.flags, everyFunction, "-x", "c++", "-"], includes.join("\n"));
  if (!ok) return undefined;
  const missing = await undefinedIn(build, "inline", output);
  if (missing instanceof BindlineError) return undefined;
  return { uses: usesInAssembly(output.toString("latin1"), [], build.format), missing };
}

/**
 * Finds the inline functions that call something missing, from the headers alone. It spares compiling the bindings
 * twice; whatever it cannot tell, `traceUndefined` finds later.
 */
export async function findMissingBehindInline(build: Build): Promise<Culprit[]> {
  const { includes, symbols } = build.recipe;
  const listed = includes && (await listHeaders(build, includes));
  if (!listed) return [];
  const bySymbol = new Map<string, Subject[]>();
  for (const each of symbols) append(bySymbol, each.symbol, each);
  const blame = ({ user }: Use) => ({ subjects: bySymbol.get(user) ?? [], last: false });
  return followUsers(listed.uses, listed.missing, blame);
}

/** Finds the generated lines that need a missing symbol through inline code or a virtual table. */
export async function traceUndefined(
  build: Build,
  symbols: ReadonlySet<string>,
  objects: readonly CompiledObject[],
): Promise<Culprit[]> {
  // A member that a class template declares and never defines needs no search.
  const called = build.recipe.symbols.filter(({ symbol }) => symbols.has(symbol));
  if (called.length > 0) return called.map(lackingSymbol);
  const sources = build.recipe.sources.filter((source) => !source.endsWith(".c")).map((path) => basename(path));
  const finder = new SubjectFinder(build);
  const blame = (use: Use) => {
    const subject = finder.at(use);
    return { subjects: subject ? [subject] : [], last: subject !== undefined };
  };
  const pool = pLimit(jobCount(build.options));
  const needsOne = ({ path }: CompiledObject) => [...symbols].some((symbol) => readFileSync(path).includes(symbol));
  const again = await allFinished(objects.filter(needsOne).flatMap(({ words }) => (words ? [words()] : [])));
  const listings = await allFinished(again.map((words) => pool(listing, build, [...words, "-g1"])));
  const culprits = listings.flatMap(({ output }) =>
    followUsers(usesInAssembly(output.toString("latin1"), sources, build.format), symbols, blame),
  );
  // Whatever returns an object refers to its copy and move constructors, but only while those are bound.
  const copying = culprits.filter(({ id }) => COPY_OR_MOVE.test(id));
  if (culprits.length > 0) return copying.length > 0 ? copying : culprits;
  throw new BindlineError(
    `the headers themselves need symbols that no linked library defines; add the library with -l: ${(await demangled([...symbols].slice(0, 5), build.options)).join(", ")}`,
  );
}
