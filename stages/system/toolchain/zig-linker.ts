// Links with the lld inside zig. `zig c++` refuses the flags that find missing symbols, so it only tells its own command.

import { existsSync, writeFileSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { BuildRecipe } from "../build-recipe.js";
import { cacheKey, readCached, writeCached } from "../cache.js";
import { readIfPresent, withTemporaryFolder } from "../files.js";
import { type Flag, flagValues, parseFlags } from "../flags/compiler-flags.js";
import { isAbsolute, join, resolve } from "../platform/paths.js";
import { run } from "../process.js";
import { type RunOptions, step } from "../run-options.js";
import { type Linker, libraryNamed, libraryNotFound, namedFiles } from "./libraries.js";
import { programIdentity } from "./programs.js";
import type { Zig } from "./zig.js";

const PROBE = "bindline-probe";
/** Its output's names, and what bindline chooses for itself: stripping, binding at once, and dropping unused code. */
const OF_THE_PROBE = /^-(o|soname|(OUT|IMPLIB):.*|s|znow|-gc-sections)$/;

/** zig's command for a module of one object, with the start files and the libraries that it builds for the target. */
async function askForCommand(
  { path, target }: Zig,
  libraries: readonly string[],
  options: RunOptions,
): Promise<string[]> {
  return withTemporaryFolder(async (cwd) => {
    writeFileSync(join(cwd, `${PROBE}.cpp`), `int probe${Date.now()}() { return 0; }\n`);
    const words = ["c++", "-target", target, "-O2", "-s", "-shared", "-v", `${PROBE}.cpp`, "-o", `${PROBE}.module`];
    const { ok, stderr } = await run([path, ...words, ...libraries.map((name) => `-l${name}`)], options, { cwd });
    const missing = stderr.match(/unable to find \w+ system library "(.*?)"/)?.[1];
    if (missing) throw new BindlineError(libraryNotFound(missing));
    const line = stderr.split("\n").findLast((each) => /^(ld\.lld|lld-link) /.test(each) && each.includes(PROBE));
    if (!ok || !line) throw new BindlineError(`zig cannot link for ${target}\n${stderr.slice(-2000)}`.trimEnd());
    // It prints paths without quotes. Those in its cache may have spaces, and end in a hash and a file name.
    const parts = line.match(/(?<= |^)(?:[^\s-](?:(?! -).)*?[\\/]o[\\/][0-9a-f]{32}[\\/]\S+|\S+)/g) ?? [];
    const found = parts.flatMap((part) => (existsSync(resolve(cwd, part)) ? [resolve(cwd, part)] : part.split(" ")));
    return found.filter((word, at) => !OF_THE_PROBE.test(word) && !/^-(o|soname)$/.test(found[at - 1] ?? ""));
  });
}

/** The words before a module's objects, and those after them. zig has the `libraries` of Windows itself. */
async function usualCommand(
  zig: Zig,
  libraries: readonly string[],
  options: RunOptions,
): Promise<[string[], string[]]> {
  const key = cacheKey("zig's link", programIdentity(zig.path), zig.target, ...libraries);
  const known: string[] | undefined = JSON.parse(readCached(key)?.toString() ?? "null") ?? undefined;
  const isWhole = known?.every((word) => !isAbsolute(word) || word.includes(PROBE) || existsSync(word));
  const words =
    (isWhole && known) ||
    (await step(options, "build zig's C++ library", () => askForCommand(zig, libraries, options)));
  if (!isWhole) writeCached(key, JSON.stringify(words));
  const place = words.findIndex((word) => word.includes(PROBE));
  return [words.slice(0, place), words.slice(place + 1)];
}

/** What a compiler's driver would hand on to a linker of GNU's kind. */
function forLinker({ name, value }: Flag): string[] {
  if (name === "-Xlinker") return [value];
  if (name) return ["-L", "-l", "-z", "-u"].includes(name) ? [name, value] : [];
  if (value.startsWith("-Wl,")) return value.split(",").slice(1);
  return value.startsWith("-") ? [] : [value];
}

async function assembled({ compiler }: Linker, input: string, options: RunOptions): Promise<string> {
  if (!input.endsWith(".s")) return input;
  const { ok, stderr } = await run([...compiler.command, "-c", input, "-o", `${input}.o`], options);
  if (!ok) throw new BindlineError(stderr);
  return `${input}.o`;
}

/** The command that does what a compiler's driver would with these words. */
export async function zigLinkCommand(
  linker: Linker,
  zig: Zig,
  given: readonly string[],
  output: string,
  options: RunOptions,
): Promise<string[]> {
  const words = await Promise.all(given.map((word) => assembled(linker, word, options)));
  const searched = zig.libraryFolders.map((folder) => `-L${folder}`);
  switch (linker.format.zig.linker) {
    // It is no program of its own, and makes no bundle. Python loads a library just as well.
    case "built-in": {
      const own = words.map((word) => (word === "-bundle" ? "-shared" : word));
      return [zig.path, "c++", "-target", zig.target, "-O2", ...own, ...searched, "-o", output];
    }
    case "ld.lld": {
      const [before, after] = await usualCommand(zig, [], options);
      return [zig.path, ...before, "-o", output, ...parseFlags([...words, ...searched]).flatMap(forLinker), ...after];
    }
    // It takes Microsoft's flags, and does not search for a library.
    case "lld-link": {
      const ofSystem = flagValues("-l", words).filter((name) => !libraryNamed(name, flagValues("-L", words), linker));
      const [before, after] = await usualCommand(zig, ofSystem, options);
      return [zig.path, ...before, "-demangle:no", `-out:${output}`, ...namedFiles(linker, words), ...after];
    }
  }
}

/** Throws if the bindings call C++ in a library whose `std::string` and exceptions are not those of zig's libc++. */
export function requireSameStandardLibrary(recipe: BuildRecipe, libraries: readonly string[]): void {
  if (!recipe.symbols.some(({ symbol, inline }) => !inline && symbol.startsWith("_Z"))) return;
  const isForeign = (bytes: Buffer | undefined) => ["libstdc++", "__cxx11"].some((word) => bytes?.includes(word));
  const foreign = libraries.find((file) => isForeign(readIfPresent(file)));
  if (foreign)
    throw new BindlineError(
      `${foreign} needs the system's C++ standard library, libstdc++, and zig has only libc++; install g++, or name a compiler with --cxx`,
    );
}
