// Links a module, and finds the symbols that nothing defines.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import { cacheKey, readCached, writeCached } from "../system/cache.js";
import { isFile } from "../system/files.js";
import { run } from "../system/process.js";
import { programIdentity } from "../system/toolchain/clang.js";
import { findProgram } from "../system/toolchain/programs.js";
import type { Build } from "./build-tools.js";
import type { Culprit } from "./culprits.js";
import { importedSymbols } from "./dynamic-symbols.js";

const WARN_OF_UNDEFINED = [
  "-Wl,--no-undefined",
  "-Wl,--warn-unresolved-symbols",
  "-Wl,--warn-once",
  "-Wl,--no-demangle",
];
/** Most modules use a small part of the support code. */
const ONLY_WHAT_IS_USED = "-Wl,--gc-sections";
const QUICKER_LINKERS = ["lld", "gold"];
const TO_THE_LINKER = /^(-Wl,|-fuse-ld=|--ld-path=|-flto|-B)/;
const OF_SANITIZERS = /^(__(a|ub|t|l|m)san_|__sanitizer_)/;

/** Those of the names that the interpreter defines. A library's own may start with `Py` too. */
async function inInterpreter({ python, options }: Build, names: readonly string[]): Promise<string[]> {
  const asked = names.filter((name) => /^_?Py/.test(name)).sort();
  if (asked.length === 0) return [];
  const key = cacheKey("in the interpreter", programIdentity(python.executable), python.version, ...asked);
  const known = readCached(key);
  if (known) return known.toString().split(/\s/);
  const code = "import ctypes, sys; print(*(name for name in sys.argv[1:] if hasattr(ctypes.pythonapi, name)))";
  const { ok, output } = await run([python.executable, "-I", "-S", "-c", code, ...asked], options);
  if (ok) writeCached(key, output);
  return ok ? output.toString().split(/\s/) : asked;
}

/** The names that come neither from the interpreter nor from a sanitizer's runtime. */
async function notProvidedLater(build: Build, names: readonly string[]): Promise<string[]> {
  const defined = new Set(await inInterpreter(build, names));
  return names.filter((name) => !defined.has(name) && !OF_SANITIZERS.test(name));
}

function orItsError<T>(linking: Promise<T>): Promise<T | BindlineError> {
  return linking.catch((error) => {
    if (error instanceof BindlineError) return error;
    throw error;
  });
}

/** Links a shared library, and gives what the linker has said. */
async function link(build: Build, inputs: readonly string[], output: string, more: readonly string[]): Promise<string> {
  const { compiler, linkFlags, folder, options } = build;
  const command = [
    ...compiler.command,
    "-shared",
    "-fPIC",
    "-Wl,--trace",
    ...more,
    "-o",
    output,
    ...inputs,
    ...linkFlags,
  ];
  const { ok, output: trace, stderr } = await run(command, options, { cwd: folder });
  if (!ok) {
    const missing = stderr.match(/(?:cannot find|unable to find library) -l([^\s:]+)/)?.[1];
    const errors = stderr.split("\n").filter((line) => !/undefined reference|in function|^$/.test(line));
    throw new BindlineError(
      missing
        ? `library not found: -l ${missing}; install it, or add its folder with -L`
        : `linking failed\n${errors.slice(0, 20).join("\n")}`,
    );
  }
  const read = trace
    .toString()
    .split("\n")
    .map((line) => resolve(folder, line.replace(/\([^/]*\)$/, "")));
  for (const path of new Set(read)) {
    if (inputs.includes(path) || !isFile(path)) continue;
    options.onInput?.(path, "file");
    build.symbols.addInput(path);
  }
  return stderr;
}

/** Links a shared library, and gives the symbols that nothing defines. */
async function linkAndCheck(
  build: Build,
  inputs: readonly string[],
  output: string,
  more: readonly string[] = [],
): Promise<Set<string>> {
  const stderr = await link(build, inputs, output, [...WARN_OF_UNDEFINED, ...more]);
  const warnings = stderr.matchAll(/undefined (?:reference to [`']([^']+)'|symbol: (\S+))/g);
  return new Set(
    await notProvidedLater(
      build,
      Array.from(warnings, (match) => match[1] ?? match[2] ?? ""),
    ),
  );
}

/** A linker that takes half the usual one's time over the support code, unless the user has words for the linker. */
function quickerLinker({ compiler, linkFlags }: Build, output: string): string[] {
  if (!compiler.isClang || [...compiler.command, ...linkFlags].some((word) => TO_THE_LINKER.test(word))) return [];
  const found = QUICKER_LINKERS.find((name) => findProgram(`ld.${name}`));
  // With no soname, gold writes the path of its output, which is a temporary one, into the module.
  return found ? [`-fuse-ld=${found}`, `-Wl,-soname,${basename(output)}`] : [];
}

/**
 * Links without warnings, since for each one, and so for each function of Python's, the linker would search all the
 * support code for a place. Undefined unless that works and the module then tells what it lacks.
 */
async function linkQuickly(build: Build, objects: readonly string[], output: string): Promise<Set<string> | undefined> {
  const said = await orItsError(link(build, objects, output, [ONLY_WHAT_IS_USED, ...quickerLinker(build, output)]));
  if (said instanceof BindlineError) return undefined;
  const imported = importedSymbols(readFileSync(output));
  if (!imported) return undefined;
  const missing = await undefinedAmong(build, await notProvidedLater(build, imported));
  return missing instanceof BindlineError ? undefined : missing;
}

/** Links the module, and gives the symbols that nothing defines. The usual linker has the last word on an error. */
export async function linkModule(build: Build, objects: readonly string[], output: string): Promise<Set<string>> {
  return (await linkQuickly(build, objects, output)) ?? linkAndCheck(build, objects, output, [ONLY_WHAT_IS_USED]);
}

/** The symbols that some assembly needs and no library has. Or the error, if it does not link for another reason. */
export function undefinedIn(
  build: Build,
  name: string,
  assembly: string | Buffer,
): Promise<Set<string> | BindlineError> {
  const source = join(build.scratch, `${name}.s`);
  writeFileSync(source, assembly);
  return orItsError(linkAndCheck(build, [source], join(build.scratch, `${name}.so`)));
}

async function askLinker(build: Build, symbols: readonly string[]): Promise<BindlineError | undefined> {
  const uses = Array.from(new Set(symbols), (symbol) => `.dc.a "${symbol}"\n`).join("");
  const missing = await undefinedIn(build, "symbols", `.section .note.GNU-stack,"",%progbits\n.data\n${uses}`);
  if (missing instanceof BindlineError) return missing;
  build.symbols.addAnswer(symbols, missing);
  return undefined;
}

/** As `undefinedIn`, for a list of symbols. */
export async function undefinedAmong(build: Build, symbols: readonly string[]): Promise<Set<string> | BindlineError> {
  const open = build.symbols.open(symbols);
  return (open.length > 0 && (await askLinker(build, open))) || build.symbols.missing(symbols);
}

/** The culprit for a binding that calls a missing symbol itself. */
export function lackingSymbol({ symbol, id, part }: BuildRecipe["symbols"][number]): Culprit {
  return { id, part, reason: "missing-symbol", detail: `no linked library defines ${symbol}` };
}

/** Asks the linker, before anything is compiled, which declared functions and variables the libraries lack. */
export async function findMissingSymbols(build: Build): Promise<Culprit[]> {
  const needed = build.recipe.symbols.filter(({ inline }) => !inline);
  if (needed.length === 0 && build.linkFlags.length === 0) return [];
  const symbols = needed.map(({ symbol }) => symbol);
  const error = await askLinker(build, symbols);
  // A thread-local variable cannot be referred to this way. The real link then tells.
  if (error?.message.includes("TLS")) return [];
  if (error) throw error;
  const missing = build.symbols.missing(symbols);
  return needed.filter(({ symbol }) => missing.has(symbol)).map(lackingSymbol);
}
