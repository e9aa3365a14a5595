// Which folders must be watched for new headers.
import { dirname, join, relative, resolve } from "node:path";
import { isWithin } from "./files.js";

/** The folders in which a new file could hide one of `files` from an `#include`. */
export function shadowingFolders(files: readonly string[], searchPath: readonly string[]): string[] {
  const roots = searchPath.map((folder) => resolve(folder));
  const holders = [...new Set(files.map((file) => resolve(dirname(file))))];
  const below = new Set(
    holders.flatMap((holder) => roots.filter((root) => isWithin(root, holder)).map((root) => relative(root, holder))),
  );
  // A quoted include looks beside the including file first. System headers use angle brackets.
  const starts = [...roots, ...holders.filter((holder) => !holder.startsWith("/usr/"))];
  return [...new Set([...holders, ...starts.flatMap((start) => ["", ...below].map((way) => join(start, way)))])];
}
