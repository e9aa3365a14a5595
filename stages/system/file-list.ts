// Matches paths with the entries of `File List`.
import { createRequire } from "node:module";
import { realPath } from "./files.js";
import { isAbsolute, resolve } from "./platform/paths.js";

/** Tests paths against one entry of `File List`: a path, or a glob. A relative one also matches a path's end. */
export function fileMatcher(pattern: string): (file: string) => boolean {
  const real = realPath(pattern);
  const exact = (file: string) => realPath(file) === real || file.endsWith(`/${pattern}`);
  if (!/[*?[{]/.test(pattern)) return exact;
  const picomatch: typeof import("picomatch") = createRequire(import.meta.url)("picomatch");
  const glob = picomatch(
    isAbsolute(pattern) || pattern.startsWith("..") ? resolve(pattern) : `**/${pattern.replace(/^\.\//, "")}`,
    { dot: true },
  );
  return (file) => exact(file) || glob(resolve(file)) || glob(realPath(file));
}
