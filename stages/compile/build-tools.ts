// Finds the compiler and the libraries that a module is built with.
import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import { realPath } from "../system/files.js";
import { commandWords } from "../system/flags/command-words.js";
import { flagsFor, flagValues, LATE_TEMPLATES } from "../system/flags/compiler-flags.js";
import { run } from "../system/process.js";
import type { RunOptions } from "../system/run-options.js";
import { findClang, programIdentity } from "../system/toolchain/clang.js";
import { findCudaToolkit } from "../system/toolchain/cuda.js";
import { pkgConfig } from "../system/toolchain/pkg-config.js";
import { findProgram } from "../system/toolchain/programs.js";
import type { PythonEnvironment } from "../system/toolchain/python.js";
import { isZigClang } from "../system/toolchain/zig-clang.js";

export interface Compiler {
  /** The program, with what makes it compile and link C++. */
  readonly command: readonly string[];
  readonly isClang: boolean;
  readonly identity: string;
}

/** What one module is built with. Every command runs in `folder`. */
export interface Build {
  readonly folder: string;
  readonly scratch: string;
  readonly recipe: BuildRecipe;
  readonly compiler: Compiler;
  /** For compiling a source. */
  readonly flags: readonly string[];
  /** For linking. They follow the objects. */
  readonly linkFlags: readonly string[];
  /** The source of a binding library that is not only headers. */
  readonly library?: { readonly source: string; readonly flags: readonly string[]; readonly identity: string };
  /** The interpreter that will load the module. */
  readonly python: PythonEnvironment;
  readonly options: RunOptions;
}

/** The C++ driver of a clang. */
export function clangAsCompiler(clang: string): Compiler {
  // Launchers know the compiler by its name.
  const sibling = join(dirname(clang), basename(clang).replace(/^clang(?!\+)/, "clang++"));
  const same = existsSync(sibling) && realPath(sibling) === realPath(clang);
  return { command: same ? [sibling] : [clang, "--driver-mode=g++"], isClang: true, identity: programIdentity(clang) };
}

/** `--cxx`, then `CXX`, then the clang that reads the headers. That of `ziglang` cannot link, so `c++` stands for it. */
export async function findCompiler(options: RunOptions): Promise<Compiler> {
  const [given, ...rest] = options.cxx === undefined ? commandWords(process.env.CXX ?? "", "CXX") : [options.cxx];
  const clang = given === undefined ? await findClang(options) : undefined;
  if (clang && !isZigClang(clang)) return clangAsCompiler(clang);
  const name = given ?? "c++";
  const path = findProgram(name);
  if (!path && clang)
    throw new BindlineError(
      "there is no C++ compiler on PATH; install one (sudo apt-get install g++), or name it with --cxx",
    );
  if (!path)
    throw new BindlineError(
      `compiler not found: ${options.cxx ? "--cxx" : "CXX"} names ${name}, which is not a program`,
    );
  options.onInput?.(path, "file");
  const version = (await run([path, ...rest, "--version"], options)).output.toString();
  return {
    command: [path, ...rest],
    isClang: version.includes("clang"),
    identity: [programIdentity(path), ...rest, version].join(" "),
  };
}

/** A header that was read as CUDA may include the toolkit's. */
export async function toolkitFlags({ language }: BuildRecipe, options: RunOptions): Promise<string[]> {
  const toolkit = language === "cuda" ? await findCudaToolkit(options) : undefined;
  return toolkit?.includes.flatMap((folder) => ["-isystem", folder]) ?? [];
}

/** The libraries and the flags for linking, with a run-time path to each folder that they name. */
export async function linkFlagsFor(recipe: BuildRecipe, folder: string, options: RunOptions): Promise<string[]> {
  const isPath = (library: string) => library.includes("/");
  const words = [
    ...flagsFor("link", recipe.flags),
    ...recipe.libraryPaths.map((path) => `-L${path}`),
    ...recipe.libraries.map((each) => (isPath(each) ? each : `-l${each}`)),
    ...(await pkgConfig("--libs", recipe.packages, options)),
  ];
  const sharedFiles = words.filter((word) => /^[^-].*\.so[\d.]*$/.test(word));
  const searched = [...flagValues("-L", words), ...sharedFiles.map(dirname)];
  const home = realPath(folder);
  for (const path of searched) options.onInput?.(resolve(home, path), "folder");
  // Both ways, so that the module finds a library that moves with it and one that stays where it is.
  const places = searched.flatMap((path) => [
    `$ORIGIN/${isAbsolute(path) ? relative(home, path) : path}`,
    resolve(home, path),
  ]);
  return [...words, ...[...new Set(places)].flatMap((place) => ["-Xlinker", "-rpath", "-Xlinker", place])];
}

/** A C source is given the flags for C++, without those that only C++ has. */
export function flagsForSource(flags: readonly string[], source: string): string[] {
  if (!source.endsWith(".c")) return [...flags];
  return [...flags.filter((flag) => !/^-(std=|ftemplate-|fvisibility-inlines|Drestrict=)/.test(flag)), "-x", "c", "-w"];
}

/** What this compiler needs to accept the headers, beyond the user's flags. */
export function dialectFlags({ lateTemplates }: BuildRecipe, { isClang }: { isClang: boolean }): string[] {
  return lateTemplates && isClang ? [LATE_TEMPLATES] : [];
}
