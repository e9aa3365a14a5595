// Finds pybind11's or nanobind's headers, and says whether their version will do.

import type { BindingLibrary } from "../build-recipe.js";
import { readIfPresent } from "../files.js";
import { SHARED_FOLDERS } from "../platform/host.js";
import { join, resolve } from "../platform/paths.js";
import type { PythonEnvironment } from "./python.js";

/** Each backend's `prelude.hpp` names the tested versions too. `oldestPlain` is the first minor version of 2 that plain sources take. */
const LIBRARIES = {
  pybind11: { header: "pybind11/detail/common.h", macro: "PYBIND11_VERSION", minors: [0, 1], oldestPlain: 13 },
  nanobind: { header: "nanobind/nanobind.h", macro: "NB_VERSION", minors: [1], oldestPlain: 2 },
} as const;
const TESTED_MAJOR = 3;

export const REQUIREMENTS = { pybind11: '"pybind11>=3,<3.2"', nanobind: '"nanobind>=3.1,<3.2"' } as const;

export interface FoundLibrary {
  readonly include: string;
  readonly version: string;
  /** False if the runtime cannot even be tried with this version. */
  readonly isUsable: boolean;
  /** What to tell the user if it is not a tested version. */
  readonly untested?: string;
  /** The same if it is too old for plain sources. */
  readonly tooOld?: string;
}

function versionIn(name: BindingLibrary, include: string): FoundLibrary | undefined {
  const { header, macro, minors, oldestPlain } = LIBRARIES[name];
  const text = readIfPresent(join(include, header))?.toString() ?? "";
  const [major = 0, minor = 0, patch = 0] = ["MAJOR", "MINOR", "PATCH"].map((part) =>
    Number(text.match(`define ${macro}_${part} (\\d+)`)?.[1] ?? 0),
  );
  if (major === 0) return undefined;
  const isOlder = major < TESTED_MAJOR || (major === TESTED_MAJOR && minor < minors[0]);
  const isTested = major === TESTED_MAJOR && minors.some((each) => each === minor);
  const tested = minors.map((each) => `${TESTED_MAJOR}.${each}`).join(" and ");
  const untested = `the ${name} in ${include} is ${major}.${minor}, which is ${isOlder ? "older" : "newer"} than the tested ${tested}`;
  return {
    include,
    version: `${major}.${minor}.${patch}`,
    isUsable: !isOlder && (name === "pybind11" || major === TESTED_MAJOR),
    untested: isTested ? undefined : untested,
    tooOld:
      major < 2 || (major === 2 && minor < oldestPlain)
        ? `the ${name} in ${include} is ${major}.${minor}, which is older than 2.${oldestPlain}`
        : undefined,
  };
}

/** A project's own copy in one of its include folders, or else the Python's. */
export function findBindingLibrary(
  name: BindingLibrary,
  python: PythonEnvironment,
  folders: readonly string[] = [],
  from = ".",
): FoundLibrary | undefined {
  const installed = python.packages[name]?.folder;
  // The system's folder may be named for the sake of any library.
  const own = folders.map((each) => resolve(from, each)).filter((each) => !SHARED_FOLDERS.include.includes(each));
  return [...own, ...(installed ? [join(installed, "include")] : [])]
    .map((each) => versionIn(name, each))
    .find(Boolean);
}
