// Node's functions for paths, with results that have forward slashes on every system.

import { readdirSync } from "node:fs";
import path from "node:path";
import { withSlashes } from "./host.js";

export const { basename, delimiter, extname, isAbsolute, parse, posix } = path;
export const dirname = (of: string) => withSlashes(path.dirname(of));
export const normalize = (given: string) => withSlashes(path.normalize(given));
export const join = (...parts: string[]) => withSlashes(path.join(...parts));
export const resolve = (...parts: string[]) => withSlashes(path.resolve(...parts));
export const relative = (from: string, to: string) => withSlashes(path.relative(from, to));

/** Whether it is a path, and not only a name to search for. */
export const hasFolder = (name: string) => withSlashes(name).includes("/");

/** The files and folders at any depth, as paths from `folder`. */
export function pathsBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).map(withSlashes);
}
