// Finds the compiler that builds a module.

import { existsSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import { realPath } from "../files.js";
import { commandWords } from "../flags/command-words.js";
import { flagValues, meaningOfText, systemFlags } from "../flags/compiler-flags.js";
import { HOST_TRIPLE } from "../platform/host.js";
import { basename, dirname, join } from "../platform/paths.js";
import { run } from "../process.js";
import { foundOnce } from "../run-memory.js";
import type { RunOptions } from "../run-options.js";
import { type Clang, findClang } from "./clang.js";
import { flagsForView, viewOf } from "./compiler-view.js";
import { findProgram, programIdentity } from "./programs.js";
import { findZig, type Zig, zigAsClang, zigFor } from "./zig.js";

export interface Compiler {
  /** The program, with what makes it compile and link C++. */
  readonly command: readonly string[];
  readonly isClang: boolean;
  readonly identity: string;
  readonly triple: string;
  /** What clang needs to read headers as this compiler does. */
  readonly readingFlags: readonly string[];
  /** Present if the command cannot link, and zig's linker does. */
  readonly zig?: Zig;
}

/** The C++ driver of a clang. */
export function cxxDriver({ path, command }: Clang): string[] {
  // Launchers know the compiler by its name.
  const sibling = join(dirname(path), basename(path).replace(/^clang(?!\+)/, "clang++"));
  const isSame = sibling !== path && existsSync(sibling) && realPath(sibling) === realPath(path);
  return isSame ? [sibling] : [...command, "--driver-mode=g++"];
}

async function clangAsCompiler(clang: Clang, flags: readonly string[], options: RunOptions): Promise<Compiler> {
  const command = cxxDriver(clang);
  const triple = (await run([...command, ...flags, "-dumpmachine"], options)).output.toString().trim();
  return { command, isClang: true, identity: clang.identity, triple, readingFlags: [] };
}

async function zigAsCompiler(flags: readonly string[], options: RunOptions): Promise<Compiler> {
  const path = await findZig(options);
  if (!path) throw new BindlineError('zig is missing; run: pip install "bindline[clang]"');
  options.onInput?.(path, "file");
  const { zig, view } = await zigFor(path, flagValues("--target=", flags).at(-1) ?? HOST_TRIPLE, options);
  const readingFlags = flagsForView(view);
  // Not every step has a use for the folders.
  const command = [...zigAsClang(path), "--driver-mode=g++", "-Qunused-arguments", ...readingFlags];
  const identity = [programIdentity(path), ...readingFlags].join(" ");
  return { command, isClang: true, identity, triple: view.triple, readingFlags, zig };
}

async function namedCompiler(words: readonly string[], flags: readonly string[], options: RunOptions) {
  const [name = "", ...rest] = words;
  if (name === "zig" && rest.length === 0) return zigAsCompiler(flags, options);
  const path = findProgram(name);
  const source = options.cxx ? "--cxx" : "CXX";
  if (!path) throw new BindlineError(`compiler not found: ${source} names ${name}, which is not a program`);
  options.onInput?.(path, "file");
  const view = await viewOf([path, ...rest, ...flags], options);
  return {
    command: [path, ...rest],
    isClang: view?.isClang ?? false,
    identity: [programIdentity(path), ...rest, view?.version].join(" "),
    triple: view?.triple ?? HOST_TRIPLE,
    readingFlags: view ? [...flagsForView(view), ...meaningOfText(rest)] : [],
  };
}

async function usualCompiler(flags: readonly string[], options: RunOptions): Promise<Compiler> {
  const clang = await findClang(options);
  if (!clang.isOfZig) return clangAsCompiler(clang, flags, options);
  const isNative = flagValues("--target=", flags).length === 0;
  return namedCompiler([isNative && findProgram("c++") ? "c++" : "zig"], flags, options);
}

function givenCompiler({ cxx }: RunOptions): string[] {
  return cxx === undefined ? commandWords(process.env.CXX ?? "", "CXX") : [cxx];
}

/**
 * `--cxx`, then `CXX`, then the clang that reads the headers. If that is zig's, `c++` comes before it, since the system's
 * C++ libraries were built with that one's standard library. Of the user's `flags`, those count that choose a system.
 */
export async function findCompiler(options: RunOptions, flags: readonly string[] = []): Promise<Compiler> {
  const [given, chosen] = [givenCompiler(options), systemFlags(flags)];
  return foundOnce(options, ["compiler", given, chosen], () =>
    given.length > 0 ? namedCompiler(given, chosen, options) : usualCompiler(chosen, options),
  );
}

/** What makes a clang read headers as the compiler will. Reading needs no compiler, so one that is missing adds nothing. */
export async function readingFlagsFor(clang: Clang, flags: readonly string[], options: RunOptions) {
  if (givenCompiler(options).length === 0 && !clang.isOfZig) return [];
  try {
    return (await findCompiler(options, flags)).readingFlags;
  } catch (error) {
    if (error instanceof BindlineError) return [];
    throw error;
  }
}
