// Finds pybind11's headers, and says whether their version will do.

import { join, resolve } from "node:path";
import { readIfPresent } from "../files.js";
import type { PythonEnvironment } from "./python.js";

export const pybind11Requirement = '"pybind11>=3,<3.2"';

export interface Pybind11 {
  readonly include: string;
  readonly version: string;
  /** How it stands to the tested versions, which its `library.hpp` names too. */
  readonly age: "older" | "tested" | "newer";
}

function versionIn(include: string): Pybind11 | undefined {
  const text = readIfPresent(join(include, "pybind11/detail/common.h"))?.toString() ?? "";
  const [major, minor] = ["MAJOR", "MINOR"].map((part) =>
    Number(text.match(`define PYBIND11_VERSION_${part} (\\d+)`)?.[1]),
  );
  if (!major || minor === undefined) return undefined;
  const age = major > 3 || minor > 1 ? "newer" : "tested";
  return { include, version: `${major}.${minor}`, age: major < 3 ? "older" : age };
}

/** A project's own copy in one of its include folders, or else the Python's. */
export function findPybind11(
  python: PythonEnvironment,
  folders: readonly string[] = [],
  from = ".",
): Pybind11 | undefined {
  const installed = python.packages.pybind11?.folder;
  // The system's folder may be named for the sake of any library.
  const own = folders
    .map((folder) => resolve(from, folder))
    .filter((folder) => !/^\/usr(\/local)?\/include$/.test(folder));
  return [...own, ...(installed ? [join(installed, "include")] : [])].map(versionIn).find(Boolean);
}

/** What to tell the user of one that is not tested. */
export function untestedPybind11({ version, include, age }: Pybind11): string {
  return `the pybind11 in ${include} is ${version}, which is ${age} than the tested 3.0 and 3.1`;
}
