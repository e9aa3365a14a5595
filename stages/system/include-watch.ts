// Which files and folders must be watched for new headers.

import { LITERAL } from "../../ir-schema/syntax/cxx-tokens.js";
import { isWithin, readIfPresent } from "./files.js";
import { isOfSystemPackage } from "./platform/host.js";
import { dirname, join, relative, resolve } from "./platform/paths.js";
import type { RunOptions } from "./run-options.js";
import { decodeSource, detectEncoding } from "./text-encoding.js";

/** From what a preprocessor says with `-v`. */
export function searchedFolders(messages: string): string[] {
  const listed = messages.match(/search starts here:\n([\s\S]*)End of search list/)?.[1]?.match(/^ .*/gm) ?? [];
  return listed.map((line) => line.slice(1));
}

/** The same, and then the folders that do not exist yet. */
export function searchPathIn(messages: string): string[] {
  const missing = messages.matchAll(/^ignoring nonexistent directory "(.*)"$/gm);
  return [...searchedFolders(messages), ...Array.from(missing, (match) => match[1] ?? "")];
}

/** The folders in which a new file could hide one of `files` from an `#include`. */
function shadowingFolders(files: readonly string[], searchPath: readonly string[]): string[] {
  const roots = searchPath.map((folder) => resolve(folder));
  const holders = [...new Set(files.map((file) => resolve(dirname(file))))];
  const below = new Set(
    holders.flatMap((holder) => roots.filter((root) => isWithin(root, holder)).map((root) => relative(root, holder))),
  );
  // A quoted include looks beside the including file first. System headers use angle brackets.
  const starts = [...roots, ...holders.filter((holder) => !isOfSystemPackage(holder))];
  return [...new Set([...holders, ...starts.flatMap((start) => ["", ...below].map((way) => join(start, way)))])];
}

const COMMENT = new RegExp(String.raw`${LITERAL}|(?<comment>//.*|/\*[^]*?\*/)`, "g");
const PROBE =
  /(?<!\b(?:defined\s*\(?|ifn?def|define|undef)\s*)\b__has_(?:include(?:_next)?|embed)\b(?:\s*\(\s*[<"](.*?)[>"])?/g;

/** The names that a text asks `__has_include` about. One that a macro gives is undefined. */
function probedNames(text: string): (string | undefined)[] {
  const joined = text.replaceAll("\\\n", "");
  if (!/__has_(include|embed)/.test(joined)) return [];
  const code = joined.replace(COMMENT, (whole) => (whole.startsWith("/") ? " " : whole));
  return Array.from(code.matchAll(PROBE), (match) => match[1]);
}

/** Few files ask, and decoding them all would take longer than reading them. */
function probedIn(bytes: Buffer): (string | undefined)[] {
  const mayAsk = detectEncoding(bytes) !== "utf-8" || bytes.includes("__has_i") || bytes.includes("__has_e");
  return mayAsk ? probedNames(decodeSource(bytes)) : [];
}

/** Tells `options` of the files that a preprocessor has read, and of the places where a new one would matter. */
export function watchIncludes(
  files: readonly string[],
  searchPath: readonly string[],
  flags: readonly string[],
  { onInput, onUnknownInput }: RunOptions,
): void {
  if (!onInput) return;
  for (const folder of shadowingFolders(files, searchPath)) onInput(folder, "folder");
  if (flags.some((flag) => probedNames(flag).length > 0)) onUnknownInput?.();
  for (const file of files) {
    onInput(file, "file");
    for (const name of probedIn(readIfPresent(file) ?? Buffer.alloc(0))) {
      if (name === undefined) onUnknownInput?.();
      else for (const start of [dirname(file), ...searchPath]) onInput(dirname(resolve(start, name)), "folder");
    }
  }
}
