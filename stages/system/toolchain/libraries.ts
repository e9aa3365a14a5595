// Finds the files of the libraries that a module is linked with, as a linker would.

import { isFile } from "../files.js";
import { flagValues, parseFlags } from "../flags/compiler-flags.js";
import { LINKED_FILE, type ObjectFormat } from "../platform/object-formats.js";
import { resolve } from "../platform/paths.js";
import type { Compiler } from "./compiler.js";

/** What links, and the folder in which it runs. */
export interface Linker {
  readonly compiler: Compiler;
  readonly format: ObjectFormat;
  readonly folder: string;
}

/** Undefined if it is in none of the folders. */
export function libraryNamed(name: string, folders: readonly string[], { format, folder }: Linker): string | undefined {
  return folders.flatMap((each) => format.libraryFiles(name).map((file) => resolve(folder, each, file))).find(isFile);
}

/** The objects and libraries that a linker's words name, without what lies in a compiler's own folders. */
export function namedFiles(linker: Linker, words: readonly string[]): string[] {
  const folders = [...flagValues("-L", words), ...(linker.compiler.zig?.libraryFolders ?? [])];
  return parseFlags(words).flatMap(({ name, value }) => {
    if (name === "-l") return libraryNamed(value, folders, linker) ?? [];
    return name === undefined && LINKED_FILE.test(value) ? [resolve(linker.folder, value)] : [];
  });
}

export const libraryNotFound = (name: string) => `library not found: -l ${name}; install it, or add its folder with -L`;
