// Makes `__has_builtin` see, in a run of the preprocessor alone, what it sees while clang parses.

import { readIfPresent } from "../../system/files.js";
import { isOfCxxLibrary } from "../../system/toolchain/standard-folders.js";
import { countLines, type Segment } from "../text/segments.js";

/** When a library names a struct as one of clang's type traits, the parser makes that keyword an identifier. */
const REVERTING = /\bstruct __((?:is|make|remove|add|decay|underlying)_?\w*)\b/g;

/** For each file that tests for such a builtin after its keyword is gone: its text with a test that fails. */
export function withRevertedKeywords(segments: readonly Segment[]): Map<string, string> {
  const reverted = new Set<string>();
  const tests = new Map<string, { line: number; names: string[] }[]>();
  for (const { file, marker, text } of segments) {
    const known = tests.get(file) ?? [];
    const isOfStandard = file.startsWith("<") || isOfCxxLibrary(file);
    if (!isOfStandard && reverted.size > (known.at(-1)?.names.length ?? 0))
      tests.set(file, [...known, { line: Number(marker.match(/\d+/)?.[0]), names: [...reverted] }]);
    for (const [, name = ""] of text.matchAll(REVERTING)) reverted.add(name);
  }
  return new Map(
    [...tests].flatMap(([file, stages]) => {
      const text = readIfPresent(file)?.toString("latin1") ?? "";
      // A library's own macro may paste the underscores on.
      const changed = text.replace(/builtin\w*\s*\(\s*(?:__)?(\w+)\s*\)/gi, (test, name: string, at: number) => {
        const isGone = stages.some(
          ({ line, names }) => names.includes(name) && line <= countLines(text.slice(0, at)) + 1,
        );
        return isGone ? test.replace(new RegExp(`${name}(?=\\s*\\)$)`), "_".repeat(name.length)) : test;
      });
      return changed === text ? [] : [[file, changed] as const];
    }),
  );
}
