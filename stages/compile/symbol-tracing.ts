// Traces a missing symbol to the bindings that need it.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import pLimit from "p-limit";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Subject } from "../system/build-recipe.js";
import { run } from "../system/process.js";
import { allFinished, jobCount } from "../system/run-options.js";
import type { Build } from "./build-tools.js";
import { type Culprit, SubjectFinder } from "./culprits.js";
import { demangled } from "./demangling.js";
import { lackingSymbol, undefinedIn } from "./linking.js";
import type { CompiledObject } from "./objects.js";

interface Use {
  readonly user: string;
  readonly file: string;
  readonly line: number;
}

/** For each symbol, the functions and tables that refer to it, and from which source line. */
function readUses(assembly: string, sources: readonly string[]): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  const files = new Map<string, string>();
  let place = { user: "", file: "", line: 0 };
  const note = (symbol: string, use: Use) => uses.get(symbol)?.push(use) ?? uses.set(symbol, [use]);
  for (const text of assembly.split("\n")) {
    const label = text.match(/^([A-Za-z_][\w.$]*):/)?.[1];
    const [, directive, number = "", rest = ""] = text.match(/^\s*\.(file|loc)\s+(\d+)\s+(.*)/) ?? [];
    const [, alias, aliased] = text.match(/^\s*(?:\.set\s+)?([A-Za-z_][\w.$]*)\s*[,=]\s*([A-Za-z_][\w.$]*)\s*$/) ?? [];
    if (/^\s*\.section\s+\.debug/.test(text)) place = { user: "", file: "", line: 0 };
    else if (label) place = { user: label, file: "", line: 0 };
    else if (directive === "file") files.set(number, rest.match(/"([^"]*)"(?!.*")/)?.[1] ?? "");
    else if (directive === "loc") {
      // Code that is always inlined counts for the generated line that it is inlined into.
      const file = basename(files.get(number) ?? "");
      if (sources.includes(file)) place = { ...place, file, line: Number.parseInt(rest, 10) || place.line };
    } else if (alias && aliased) note(aliased, { user: alias, file: "", line: 0 });
    else if (place.user && /^\s+(\.(quad|xword|long)\s|[a-z])/.test(text)) {
      for (const symbol of text.replace(/^\s+\S+|#.*/g, "").match(/(?<![%\w.@])[A-Za-z_][\w.$]*/g) ?? [])
        note(symbol, place);
    }
  }
  return uses;
}

/** Without optimization each call is still a call, so its callers can be followed. */
function listing({ compiler, folder, options }: Build, words: readonly string[], input?: string) {
  return run([...compiler.command, ...words, "-O0", "-w", "-S", "-o", "-"], options, { cwd: folder, input });
}

/** Follows the users of each missing symbol. `blame` names the bindings of a use, and whether to stop there. */
function followUsers(
  uses: ReadonlyMap<string, readonly Use[]>,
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

/**
 * Finds the inline functions that call something missing, from the headers alone. It spares compiling the bindings
 * twice; whatever it cannot tell, `traceUndefined` finds later.
 */
export async function findMissingBehindInline(build: Build): Promise<Culprit[]> {
  const { recipe, compiler } = build;
  if (!recipe.includes) return [];
  const everyFunction = compiler.isClang ? "-femit-all-decls" : "-fkeep-inline-functions";
  const { ok, output } = await listing(
    build,
    [...build.flags, everyFunction, "-x", "c++", "-"],
    recipe.includes.join("\n"),
  );
  if (!ok) return [];
  const missing = await undefinedIn(build, "inline", output);
  if (missing instanceof BindlineError) return [];
  const bySymbol = new Map<string, Subject[]>();
  for (const each of recipe.symbols) bySymbol.set(each.symbol, [...(bySymbol.get(each.symbol) ?? []), each]);
  const blame = ({ user }: Use) => ({ subjects: bySymbol.get(user) ?? [], last: false });
  return followUsers(readUses(output.toString("latin1"), []), missing, blame);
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
  const sources = build.recipe.sources.filter((source) => !source.endsWith(".c"));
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
    followUsers(readUses(output.toString("latin1"), sources), symbols, blame),
  );
  if (culprits.length > 0) return culprits;
  throw new BindlineError(
    `the headers themselves need symbols that no linked library defines; add the library with -l: ${(await demangled([...symbols].slice(0, 5), build.options)).join(", ")}`,
  );
}
