// Finds and describes the Python to build for.
import { BindlineError } from "../../../ir-schema/errors.js";
import { packagePath } from "../../../ir-schema/package-root.js";
import { DEFAULT_PYTHON } from "../platform/host.js";
import { run } from "../process.js";
import { foundOnce } from "../run-memory.js";
import type { RunOptions } from "../run-options.js";
import { findProgram } from "./programs.js";

export interface PythonEnvironment {
  readonly executable: string;
  readonly version: string;
  readonly include: string;
  readonly extensionSuffix: string;
  /** Where an extension module must be linked with the interpreter: its library, and that for the stable ABI. */
  readonly importLibraries?: readonly [string, string];
  readonly sitePackages: readonly string[];
  /** The installed ones of the packages that bindline uses. */
  readonly packages: Readonly<Record<string, { readonly version: string; readonly folder: string } | undefined>>;
}

async function describePython(name: string, options: RunOptions): Promise<PythonEnvironment> {
  const path = findProgram(name);
  if (!path) throw new BindlineError(`Python not found: ${name} is not a program; name one with --python`);
  const { ok, output, stderr } = await run([path, packagePath("templates/probes/describe_python.py")], options);
  if (!ok || !output.toString().startsWith("{"))
    throw new BindlineError(`${name} is not a working Python 3\n${stderr}`.trimEnd());
  const python: PythonEnvironment = JSON.parse(output.toString());
  options.onInput?.(path, "file");
  for (const folder of python.sitePackages) options.onInput?.(folder, "folder");
  return python;
}

/** Describes `--python`, then `BINDLINE_PYTHON`, or else the `python3` on PATH. */
export function findPython(options: RunOptions): Promise<PythonEnvironment> {
  const name = options.python ?? (process.env.BINDLINE_PYTHON || DEFAULT_PYTHON);
  return foundOnce(options, ["python", name], () => describePython(name, options));
}

/** The command that installs packages for this Python, for a message. */
export function pipInstall(python: PythonEnvironment, packages: string): string {
  return `${python.executable} -m pip install ${packages}`;
}
