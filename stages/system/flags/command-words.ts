// Turns command lines and response files into words.

import { split } from "shlex";
import { BindlineError } from "../../../ir-schema/errors.js";
import { readIfPresent } from "../files.js";
import { withPosixEscapes } from "../platform/host.js";
import { resolve } from "../platform/paths.js";
import type { RunOptions } from "../run-options.js";
import { decodeSource } from "../text-encoding.js";

/** Splits a command line as a shell would, with no expansion. `source` names it in a message. */
export function commandWords(text: string, source: string): string[] {
  try {
    return split(withPosixEscapes(text));
  } catch (error) {
    throw new BindlineError(`cannot split ${source} into words: ${(error as Error).message}`);
  }
}

/** Puts the words of each `@file` in its place. As for a compiler, a relative one starts at `folder`, even if nested. */
export function expandResponseFiles(words: readonly string[], options: RunOptions, folder = "."): string[] {
  const expand = (word: string, open: readonly string[]): string[] => {
    if (!word.startsWith("@")) return [word];
    const path = resolve(folder, word.slice(1));
    const bytes = readIfPresent(path);
    if (!bytes) throw new BindlineError(`cannot read the response file ${word.slice(1)}: no such file`);
    if (open.includes(path)) throw new BindlineError(`the response file ${word.slice(1)} names itself`);
    options.onInput?.(path, "file");
    return commandWords(decodeSource(bytes), word.slice(1)).flatMap((each) => expand(each, [...open, path]));
  };
  // The linker's own `@file`, and macOS's `@rpath`, are not the compiler's.
  return words.flatMap((word, index) => (words[index - 1] === "-Xlinker" ? [word] : expand(word, [])));
}
