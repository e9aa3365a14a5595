// What building against pybind11 or nanobind adds to a compiler's work.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import { includeFolders } from "../system/flags/compiler-flags.js";
import type { RunOptions } from "../system/run-options.js";
import { findNanobind, nanobindRequirement, untestedNanobind } from "../system/toolchain/nanobind.js";
import { findPybind11, pybind11Requirement, untestedPybind11 } from "../system/toolchain/pybind11.js";
import { type PythonEnvironment, pipInstall } from "../system/toolchain/python.js";
import type { Build } from "./build-tools.js";

interface Needs {
  readonly flags: readonly string[];
  readonly library?: Build["library"];
}

type Finder = (python: PythonEnvironment, folder: string, recipe: BuildRecipe, options: RunOptions) => Needs;

const pybind11Needs: Finder = (python, folder, recipe, options) => {
  const pybind11 = findPybind11(python, includeFolders(recipe.flags), folder);
  const install = `run: ${pipInstall(python, pybind11Requirement)}`;
  if (!pybind11) throw new BindlineError(`${python.executable} has no pybind11; ${install}`);
  const message = `${untestedPybind11(pybind11)}; ${install}`;
  if (pybind11.age === "older") throw new BindlineError(message);
  if (pybind11.age === "newer") options.onDiagnostic?.({ severity: "warning", code: "untested-pybind11", message });
  return { flags: ["-isystem", pybind11.include] };
};

const nanobindNeeds: Finder = (python, folder, recipe, options) => {
  const nanobind = findNanobind(python, includeFolders(recipe.flags), folder);
  const install = `run: ${pipInstall(python, nanobindRequirement)}`;
  if (!nanobind) throw new BindlineError(`${python.executable} has no nanobind; ${install}`);
  const message = `${untestedNanobind(nanobind)}; ${install}`;
  if (nanobind.age === "unusable") throw new BindlineError(message);
  if (nanobind.age === "newer") options.onDiagnostic?.({ severity: "warning", code: "untested-nanobind", message });
  if (recipe.stableAbi && Number(python.version.split(".")[1]) < 12)
    throw new BindlineError(`the stable ABI needs Python 3.12 or later, and ${python.executable} is ${python.version}`);
  const { root, version } = nanobind;
  return {
    flags: ["-isystem", join(root, "include"), ...(recipe.stableAbi ? ["-DPy_LIMITED_API=0x030C0000"] : [])],
    library: {
      source: join(root, "src/nb_combined.cpp"),
      flags: ["-fno-strict-aliasing", "-fvisibility=hidden", "-isystem", join(root, "ext/robin_map/include")],
      identity: `${root} ${version} ${python.include} ${python.version}`,
    },
  };
};

/** Throws if the library or Python's headers are missing. */
export const bindingLibraryNeeds: Finder = (python, folder, recipe, options) => {
  const needs = (recipe.kind === "nanobind" ? nanobindNeeds : pybind11Needs)(python, folder, recipe, options);
  if (!existsSync(join(python.include, "Python.h")))
    throw new BindlineError(`Python.h is not in ${python.include}; run: sudo apt-get install python3-dev`);
  return { ...needs, flags: [...needs.flags, "-isystem", python.include] };
};

/** The name of an extension module's file. */
export function extensionFileName({ module, stableAbi }: BuildRecipe, python: PythonEnvironment): string {
  return module + (stableAbi ? ".abi3.so" : python.extensionSuffix);
}
