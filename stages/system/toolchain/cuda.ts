// Finds the CUDA toolkit.

import { existsSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import { packagePath } from "../../../ir-schema/package-root.js";
import { readIfPresent, realPath } from "../files.js";
import { dirname, join } from "../platform/paths.js";
import type { RunOptions } from "../run-options.js";
import { findProgram, namesIn } from "./programs.js";
import { findPython } from "./python.js";

export const CUDA_WHEELS = '"numba-cuda[cu13]"';
/** What clang needs of a toolkit and wheels may lack: a `bin` folder, a version, and the compiler's own headers. */
export const STAND_INS = packagePath("templates/probes/cuda-stand-ins");

export interface CudaToolkit {
  readonly root: string;
  readonly includes: readonly string[];
  /** The wheel with the compiler's own headers, if stand-ins take their place. */
  readonly lacks?: string;
}

function toolkitAt(root: string | undefined, ...others: string[]): CudaToolkit | undefined {
  if (!root || !existsSync(join(root, "include/cuda_runtime.h"))) return undefined;
  const includes = [join(root, "include"), join(root, "include/cccl"), ...others].filter((folder) =>
    existsSync(folder),
  );
  if (includes.some((folder) => existsSync(join(folder, "crt/host_defines.h")))) return { root, includes };
  const version = Number(
    readIfPresent(join(root, "include/cuda.h"))
      ?.toString()
      .match(/#define CUDA_VERSION (\d+)/)?.[1],
  );
  const [major, minor] = [Math.floor(version / 1000), (version % 1000) / 10];
  const wheel = major === 12 ? "nvidia-cuda-nvcc-cu12" : "nvidia-cuda-crt";
  return {
    root,
    includes: [...includes, join(STAND_INS, "include")],
    lacks: `"${wheel}${major ? `==${major}.${minor}.*` : ""}"`,
  };
}

/** CUDA 13's wheels share one folder, and CUDA 12's have one each. */
function wheelsIn(site: string): CudaToolkit | undefined {
  const folder = (...parts: string[]) => join(site, "nvidia", ...parts);
  const shared = namesIn(folder())
    .filter((name) => /^cu\d+$/.test(name))
    .sort()
    .reverse();
  return (
    shared.map((name) => toolkitAt(folder(name))).find(Boolean) ??
    toolkitAt(folder("cuda_runtime"), folder("cuda_nvcc/include"), folder("cuda_cccl/include"))
  );
}

/** `CUDA_HOME`, then the toolkit of the `nvcc` on PATH, then the CUDA wheels of `--python`. */
export async function findCudaToolkit(options: RunOptions): Promise<CudaToolkit | undefined> {
  const home = process.env.CUDA_HOME;
  if (home && !toolkitAt(home)) throw new BindlineError(`CUDA_HOME is ${home}, which has no include/cuda_runtime.h`);
  const nvcc = findProgram("nvcc");
  const installed = toolkitAt(home) ?? toolkitAt(nvcc && dirname(dirname(realPath(nvcc))));
  if (installed) return installed;
  return (await findPython(options)).sitePackages.map(wheelsIn).find(Boolean);
}

/** clang takes a folder for a toolkit only if it has `bin`. */
export function rootForClang({ root }: CudaToolkit): string {
  return existsSync(join(root, "bin")) ? root : STAND_INS;
}

export async function requireCudaToolkit(options: RunOptions): Promise<CudaToolkit> {
  const toolkit = await findCudaToolkit(options);
  if (toolkit) return toolkit;
  throw new BindlineError(
    `no CUDA toolkit found; set CUDA_HOME, put nvcc on PATH, or run: python3 -m pip install ${CUDA_WHEELS}`,
  );
}
