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

/** Those that the flags name, without what lies in a compiler's own folders. */
export function namedLibraries(build: Build): string[] {
  const folders = [...flagValues("-L", build.linkFlags), ...(build.compiler.zig?.libraryFolders ?? [])];
  return parseFlags(build.linkFlags).flatMap(({ name, value }) => {
    if (name === "-l") return libraryNamed(value, folders, build) ?? [];
    return name === undefined && LINKED_FILE.test(value) ? [resolve(build.folder, value)] : [];
  });
}
