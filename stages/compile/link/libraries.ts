// Finds the files of the libraries that a module is linked with, as a linker would.

import { isFile } from "../../system/files.js";
import { flagValues, parseFlags } from "../../system/flags/compiler-flags.js";
import { LINKED_FILE } from "../../system/platform/object-formats.js";
import { resolve } from "../../system/platform/paths.js";
import type { Build } from "../build-tools.js";

/** Undefined if it is in none of the folders. */
export function libraryNamed(name: string, folders: readonly string[], { format, folder }: Build): string | undefined {
  return folders.flatMap((each) => format.libraryFiles(name).map((file) => resolve(folder, each, file))).find(isFile);
}

/** The objects and libraries that a linker's words name, without what lies in a compiler's own folders. */
export function namedFiles(build: Build, words: readonly string[]): string[] {
  const folders = [...flagValues("-L", words), ...(build.compiler.zig?.libraryFolders ?? [])];
  return parseFlags(words).flatMap(({ name, value }) => {
    if (name === "-l") return libraryNamed(value, folders, build) ?? [];
    return name === undefined && LINKED_FILE.test(value) ? [resolve(build.folder, value)] : [];
  });
}

export const libraryNotFound = (name: string) => `library not found: -l ${name}; install it, or add its folder with -L`;
