// What a module is built with, and the flags for its libraries.

import type { BuildRecipe } from "../system/build-recipe.js";
import { realPath } from "../system/files.js";
import { amongDefaults, flagsFor, flagValues, LATE_TEMPLATES, LENIENT_BOOST } from "../system/flags/compiler-flags.js";
import { type ObjectFormat, SHARED_LIBRARY } from "../system/platform/object-formats.js";
import { dirname, hasFolder, isAbsolute, relative, resolve } from "../system/platform/paths.js";
import type { RunOptions } from "../system/run-options.js";
import type { Compiler } from "../system/toolchain/compiler.js";
import { findCudaToolkit } from "../system/toolchain/cuda.js";
import { pkgConfig } from "../system/toolchain/pkg-config.js";
import type { PythonEnvironment } from "../system/toolchain/python.js";

/** What one module is built with. Every command runs in `folder`. */
export interface Build {
  readonly folder: string;
  readonly scratch: string;
  readonly recipe: BuildRecipe;
  readonly compiler: Compiler;
  readonly format: ObjectFormat;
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

/** A header that was read as CUDA may include the toolkit's. */
export async function toolkitFlags({ language }: BuildRecipe, options: RunOptions): Promise<string[]> {
  const toolkit = language === "cuda" ? await findCudaToolkit(options) : undefined;
  return toolkit?.includes.flatMap((folder) => ["-isystem", folder]) ?? [];
}

/** The libraries and the flags for linking, with a run-time path to each folder that they name. */
export async function linkFlagsFor(
  recipe: BuildRecipe,
  folder: string,
  format: ObjectFormat,
  options: RunOptions,
  defaults: readonly string[] = [],
): Promise<string[]> {
  const own = [
    ...flagsFor("link", recipe.flags),
    ...recipe.libraryPaths.map((path) => `-L${path}`),
    ...recipe.libraries.map((each) => (hasFolder(each) ? each : `-l${each}`)),
    ...(await pkgConfig("--libs", recipe.packages, options)),
  ];
  const words = amongDefaults(own, flagsFor("link", defaults));
  const sharedFiles = words.filter((word) => !word.startsWith("-") && SHARED_LIBRARY.test(word));
  const searched = [...flagValues("-L", words), ...sharedFiles.map(dirname)];
  const home = realPath(folder);
  for (const path of searched) options.onInput?.(resolve(home, path), "folder");
  if (format.ownFolder === undefined) return words;
  // Both ways, so that the module finds a library that moves with it and one that stays where it is.
  const places = searched.flatMap((path) => [
    `${format.ownFolder}/${isAbsolute(path) ? relative(home, path) : path}`,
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
  return isClang ? [...LENIENT_BOOST, ...(lateTemplates ? [LATE_TEMPLATES] : [])] : [];
}
