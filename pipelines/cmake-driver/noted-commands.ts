// Notes the flags that CMake compiles and links a module with.

import { forcedAsText, withoutPrecompiled } from "../../stages/dump/inputs/compile-commands.js";
import { readIfPresent, writeFiles } from "../../stages/system/files.js";
import { expandResponseFiles } from "../../stages/system/flags/command-words.js";
import { libraryFlags, mapFlagPaths, visibleFlags } from "../../stages/system/flags/compiler-flags.js";
import { join, resolve } from "../../stages/system/platform/paths.js";

type Kind = "compile" | "link";

/** Keeps the flags of the command that builds the empty source, or that links it. */
export function noteCommand(notes: string, kind: Kind, command: readonly string[]): void {
  // A build tool may delete its response files once the command has run.
  const words = expandResponseFiles(command, {});
  if (kind === "compile" && !words.some((word) => resolve(word) === resolve(notes, "empty.cpp"))) return;
  const flags = kind === "link" ? libraryFlags(words) : visibleFlags(withoutPrecompiled(words));
  const content = JSON.stringify(forcedAsText(mapFlagPaths(flags, (path) => resolve(path))));
  writeFiles([{ path: join(notes, `${kind}.json`), content }]);
}

export function notedFlags(notes: string, kind: Kind): string[] {
  return JSON.parse(readIfPresent(join(notes, `${kind}.json`))?.toString() ?? "[]");
}
