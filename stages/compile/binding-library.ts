// What building against pybind11 or nanobind adds to a compiler's work.

import { existsSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import { flagValues, includeFolders } from "../system/flags/compiler-flags.js";
import { systemInstall } from "../system/platform/host.js";
import { stableSuffixFor } from "../system/platform/object-formats.js";
import { dirname, join } from "../system/platform/paths.js";
import type { RunOptions } from "../system/run-options.js";
import { ALLOW_UNTESTED, EXPORTS_RUNTIME, RUNTIME_IS_LINKED } from "../system/runtime-parts.js";
import { type FoundLibrary, findBindingLibrary, REQUIREMENTS } from "../system/toolchain/binding-libraries.js";
import { type PythonEnvironment, pipInstall } from "../system/toolchain/python.js";
import type { Build } from "./build-tools.js";

interface Needs {
  readonly flags: readonly string[];
  readonly library?: Build["library"];
}

function nanobindNeeds({ include, version }: FoundLibrary, python: PythonEnvironment, recipe: BuildRecipe): Needs {
  if (recipe.stableAbi && Number(python.version.split(".")[1]) < 12)
    throw new BindlineError(`the stable ABI needs Python 3.12 or later, and ${python.executable} is ${python.version}`);
  const root = dirname(include);
  return {
    flags: recipe.stableAbi ? ["-DPy_LIMITED_API=0x030C0000"] : [],
    library: {
      source: join(root, "src/nb_combined.cpp"),
      flags: ["-fno-strict-aliasing", "-fvisibility=hidden", "-isystem", join(root, "ext/robin_map/include")],
      identity: `${root} ${version} ${python.include} ${python.version}`,
    },
  };
}

/** Throws if the library or Python's headers are missing. */
export function bindingLibraryNeeds(
  python: PythonEnvironment,
  folder: string,
  recipe: BuildRecipe,
  options: RunOptions,
): Needs {
  const name = recipe.kind === "nanobind" ? "nanobind" : "pybind11";
  const found = findBindingLibrary(name, python, includeFolders(recipe.flags), folder);
  const install = `run: ${pipInstall(python, REQUIREMENTS[name])}`;
  if (!found) throw new BindlineError(`${python.executable} has no ${name}; ${install}`);
  const isAllowed = flagValues("-D", recipe.flags).some((macro) => macro.split("=")[0] === ALLOW_UNTESTED);
  const untested = recipe.isPlain ? undefined : found.untested;
  if (recipe.isPlain && found.tooOld) throw new BindlineError(`${found.tooOld}; ${install}`);
  if (untested && !found.isUsable) throw new BindlineError(`${untested}; ${install}`);
  if (untested && !isAllowed) throw new BindlineError(`${untested}; ${install}, or try it with --allow-untested`);
  if (untested) options.onDiagnostic?.({ severity: "warning", code: `untested-${name}`, message: untested });
  const needs = name === "nanobind" ? nanobindNeeds(found, python, recipe) : { flags: [] };
  if (!existsSync(join(python.include, "Python.h")))
    throw new BindlineError(`Python.h is not in ${python.include}; run: ${systemInstall("python3-dev", "python")}`);
  const macros = [RUNTIME_IS_LINKED, ...(recipe.batches ? [EXPORTS_RUNTIME] : [])];
  return {
    ...needs,
    flags: [
      ...macros.map((name) => `-D${name}`),
      "-isystem",
      found.include,
      ...needs.flags,
      "-isystem",
      python.include,
    ],
  };
}

/** The name of an extension module's file. */
export function extensionFileName({ module, stableAbi }: BuildRecipe, python: PythonEnvironment): string {
  return module + (stableAbi ? stableSuffixFor(python.extensionSuffix) : python.extensionSuffix);
}
