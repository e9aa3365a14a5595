// Finds the CUDA toolkit.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { BindlineError } from "../../../ir-schema/errors.js";
import { realPath } from "../files.js";
import type { RunOptions } from "../run-options.js";
import { findProgram, namesIn } from "./programs.js";
import { findPython } from "./python.js";

export const CUDA_WHEELS = '"numba-cuda[cu13]" "cuda-toolkit[crt,nvcc,cccl]==13.0.*"';

export interface CudaToolkit {
  readonly root: string;
  readonly includes: readonly string[];
}

function toolkitAt(root: string | undefined): CudaToolkit | undefined {
  if (!root || !existsSync(join(root, "include/cuda_runtime.h"))) return undefined;
  return { root, includes: [join(root, "include"), join(root, "include/cccl")].filter((folder) => existsSync(folder)) };
}

/** `CUDA_HOME`, then the toolkit of the `nvcc` on PATH, then the CUDA wheels of `--python`. */
export async function findCudaToolkit(options: RunOptions): Promise<CudaToolkit | undefined> {
  const home = process.env.CUDA_HOME;
  if (home && !toolkitAt(home)) throw new BindlineError(`CUDA_HOME is ${home}, which has no include/cuda_runtime.h`);
  const nvcc = findProgram("nvcc");
  const installed = toolkitAt(home) ?? toolkitAt(nvcc && dirname(dirname(realPath(nvcc))));
  if (installed) return installed;
  const wheels = (await findPython(options)).sitePackages.flatMap((site) => {
    const names = namesIn(join(site, "nvidia")).filter((name) => /^cu\d+$/.test(name));
    return names
      .sort()
      .reverse()
      .map((name) => join(site, "nvidia", name));
  });
  return wheels.map(toolkitAt).find(Boolean);
}

export async function requireCudaToolkit(options: RunOptions): Promise<CudaToolkit> {
  const toolkit = await findCudaToolkit(options);
  if (toolkit) return toolkit;
  throw new BindlineError(
    `no CUDA toolkit found; set CUDA_HOME, put nvcc on PATH, or run: python3 -m pip install ${CUDA_WHEELS}`,
  );
}
