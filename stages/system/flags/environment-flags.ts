// The flags that the environment gives every build. They belong to the machine, so no IR or recipe stores them.

import { existsSync } from "node:fs";
import { condaLibraries } from "../platform/host.js";
import { join, resolve } from "../platform/paths.js";
import { commandWords } from "./command-words.js";
import { mapFlagPaths, withoutWarnings } from "./compiler-flags.js";

function flagsIn(...variables: readonly string[]): string[] {
  const words = variables.flatMap((name) => commandWords(process.env[name] ?? "", name));
  return mapFlagPaths(words, (path) => resolve(path));
}

function ofConda(flag: string, folder: string): string[] {
  const prefix = process.env.CONDA_PREFIX;
  const path = prefix && join(condaLibraries(prefix), folder);
  return path && existsSync(path) ? [flag, path] : [];
}

/** Without the warnings, which are chosen for code that people write. */
export function environmentFlags(): string[] {
  return withoutWarnings([...flagsIn("CPPFLAGS", "CXXFLAGS"), ...ofConda("-isystem", "include")]);
}

export function environmentLinkFlags(): string[] {
  return [...flagsIn("CXXFLAGS", "LDFLAGS"), ...ofConda("-L", "lib")];
}
