// Asks a compiler how it sees headers, and says the same to clang.

import { commandWords } from "../flags/command-words.js";
import { searchedFolders } from "../include-watch.js";
import { resolve } from "../platform/paths.js";
import { run } from "../process.js";
import type { RunOptions } from "../run-options.js";
import { isCompilersOwn, isOfCxxLibrary } from "./standard-folders.js";

export interface CompilerView {
  readonly isClang: boolean;
  readonly version: string;
  readonly triple: string;
  readonly searchPath: readonly string[];
  /** The `-D` flags that its driver, or a script around that, adds. */
  readonly macros: readonly string[];
}

/** Undefined for a program that does not take these flags as g++ and clang do. */
export async function viewOf(command: readonly string[], options: RunOptions): Promise<CompilerView | undefined> {
  const { ok, stderr } = await run([...command, "-E", "-v", "-x", "c++", "-"], options);
  const triple = stderr.match(/^Target: (\S+)/m)?.[1];
  const version = stderr.match(/^.*\b(?:clang|gcc) version .*/m)?.[0];
  if (!ok || !triple || !version) return undefined;
  const inner = commandWords(stderr.match(/^ .*(?: -cc1|cc1plus\S*) (.*)/m)?.[1] ?? "", "what the compiler runs");
  return {
    isClang: version.includes("clang"),
    version,
    triple,
    searchPath: searchedFolders(stderr).map((folder) => resolve(folder)),
    macros: inner.flatMap((word, at) => (inner[at - 1] === "-D" ? [`-D${word}`] : [])),
  };
}

const FRAMEWORKS = " (framework directory)";

/** With these, clang has the view's target and folders, and keeps its own in the place of the compiler's. */
export function flagsForView({ triple, searchPath, macros }: CompilerView): string[] {
  const firstOwn = searchPath.findIndex((folder) => isCompilersOwn(folder) || isOfCxxLibrary(folder));
  const folders = searchPath.flatMap((folder, at) => {
    if (isCompilersOwn(folder)) return [];
    if (folder.endsWith(FRAMEWORKS)) return ["-iframework", folder.slice(0, -FRAMEWORKS.length)];
    if (isOfCxxLibrary(folder)) return ["-stdlib++-isystem", folder];
    return [at < firstOwn ? "-isystem" : "-idirafter", folder];
  });
  return [`--target=${triple}`, "-nostdlibinc", ...folders, ...macros];
}
