// Finds nanobind's headers and source, and says whether their version will do.

import { dirname, join, resolve } from "node:path";
import { readIfPresent } from "../files.js";
import type { PythonEnvironment } from "./python.js";

export const nanobindRequirement = '"nanobind>=3.1,<3.2"';

export interface Nanobind {
  /** The folder with `include`, `src` and `ext`. */
  readonly root: string;
  readonly version: string;
  /** How it stands to the tested version, which its `library.hpp` names too. */
  readonly age: "unusable" | "tested" | "newer";
}

function versionIn(root: string): Nanobind | undefined {
  const text = readIfPresent(join(root, "include/nanobind/nanobind.h"))?.toString() ?? "";
  const parts = ["MAJOR", "MINOR", "PATCH"].map((part) => text.match(`define NB_VERSION_${part} (\\d+)`)?.[1]);
  const [major, minor = 0] = parts.map(Number);
  if (!major) return undefined;
  const age = minor > 1 ? "newer" : "tested";
  return { root, version: parts.join("."), age: major === 3 && minor >= 1 ? age : "unusable" };
}

/** A project's own copy, whose `include` is one of its include folders, or else the Python's. */
export function findNanobind(
  python: PythonEnvironment,
  folders: readonly string[] = [],
  from = ".",
): Nanobind | undefined {
  const installed = python.packages.nanobind?.folder;
  const own = folders.map((folder) => dirname(resolve(from, folder))).filter((root) => !/^\/usr(\/local)?$/.test(root));
  return [...own, ...(installed ? [installed] : [])].map(versionIn).find(Boolean);
}

/** What to tell the user of one that is not tested. */
export function untestedNanobind({ version, root }: Nanobind): string {
  return `the nanobind in ${root} is ${version}, and the tested version is 3.1`;
}
