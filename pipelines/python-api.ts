// Reads the API of a Python module, or of its stubs.

import { existsSync, statSync } from "node:fs";
import { BindlineError } from "../ir-schema/errors.js";
import { packagePath } from "../ir-schema/package-root.js";
import type { PythonApi } from "../stages/inspect/python-diff.js";
import { run } from "../stages/system/process.js";
import type { RunOptions } from "../stages/system/run-options.js";
import { findPython } from "../stages/system/toolchain/python.js";

/** Whether it is a stub, a module's file or folder, or a name to import, and so no IR. */
export function namesPythonApi(given: string): boolean {
  if (/\.(pyi?|so)$/.test(given)) return true;
  return existsSync(given) ? statSync(given).isDirectory() : /^\w+(\.\w+)*$/.test(given) && !given.endsWith(".json");
}

/** A module is imported, which runs its code. */
export async function readPythonApi(given: string, options: RunOptions): Promise<PythonApi> {
  if (/[/]|\.(pyi?|so)$/.test(given) && !existsSync(given)) throw new BindlineError("no such file", given);
  const { executable } = await findPython(options);
  const { ok, output, stderr } = await run(
    [executable, packagePath("templates/probes/describe_api.py"), given],
    options,
  );
  if (!ok)
    throw new BindlineError(`it cannot be read as a module or a stub: ${stderr.trim().split("\n").at(-1)}`, given);
  return JSON.parse(
    output
      .toString()
      .split("\n")
      .findLast((line) => line.startsWith("{")) ?? "{}",
  );
}
