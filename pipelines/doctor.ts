// Looks for the tools that bindline needs.

import { existsSync } from "node:fs";
import { BindlineError } from "../ir-schema/errors.js";
import { parseSetup } from "../stages/dump/inputs/parse-setup.js";
import type { BindingLibrary } from "../stages/system/build-recipe.js";
import { cacheFolder } from "../stages/system/cache-folder.js";
import { systemInstall } from "../stages/system/platform/host.js";
import { join } from "../stages/system/platform/paths.js";
import { run } from "../stages/system/process.js";
import type { RunOptions } from "../stages/system/run-options.js";
import { findBindingLibrary, REQUIREMENTS } from "../stages/system/toolchain/binding-libraries.js";
import { type Clang, findClang, INSTALL_CLANG } from "../stages/system/toolchain/clang.js";
import { findCompiler } from "../stages/system/toolchain/compiler.js";
import { CUDA_WHEELS, findCudaToolkit } from "../stages/system/toolchain/cuda.js";
import { findProgram } from "../stages/system/toolchain/programs.js";
import { findPython, pipInstall } from "../stages/system/toolchain/python.js";

export interface Finding {
  readonly name: string;
  /** Absent if it was not found. */
  readonly found?: string;
  readonly neededFor: string;
  readonly install: string;
  /** The default target cannot be built without it. */
  readonly essential?: boolean;
}

async function unlessMissing<T>(search: Promise<T>): Promise<T | undefined> {
  return search.catch((error) => {
    if (error instanceof BindlineError) return undefined;
    throw error;
  });
}

async function canParseCuda(clang: Clang, options: RunOptions): Promise<boolean> {
  const { preprocessFlags } = await parseSetup(clang, "cuda", ["-std=c++17"], {}, undefined, options);
  const input = "__device__ float2 f(float x) { return make_float2(sqrtf(x), float(threadIdx.x)); }\n";
  return (await run([...clang.command, ...preprocessFlags, "-fsyntax-only", "-"], options, { input })).ok;
}

/** What bindline finds on this machine, and how to install what it does not. */
export async function examine(options: RunOptions): Promise<Finding[]> {
  const [clang, compiler, python, toolkit] = await Promise.all([
    unlessMissing(findClang(options)),
    unlessMissing(findCompiler(options)),
    unlessMissing(findPython(options)),
    unlessMissing(findCudaToolkit(options)),
  ]);
  const version =
    clang && (await run([...clang.command, "--version"], options)).output.toString().match(/clang version (\S+)/)?.[1];
  const input = "#include <new>\n";
  const compiles =
    compiler && (await run([...compiler.command, "-x", "c++", "-fsyntax-only", "-"], options, { input })).ok;
  const parsesCuda = clang && toolkit && (await unlessMissing(canParseCuda(clang, options)));
  const pip = (packages: string) => (python ? pipInstall(python, packages) : `python3 -m pip install ${packages}`);
  const installed = (name: string) => python?.packages[name]?.version;
  const library = (name: BindingLibrary): Finding => {
    const found = python && findBindingLibrary(name, python);
    const untested = found?.untested ? ` (${found.untested})` : "";
    return {
      name,
      found: found && !found.untested ? installed(name) : undefined,
      neededFor: name + untested,
      install: pip(REQUIREMENTS[name]),
    };
  };
  return [
    {
      name: "clang",
      found: version && `${version} (${clang?.path})`,
      neededFor: "reading headers",
      install: `${systemInstall("clang")}, or ${INSTALL_CLANG}`,
      essential: true,
    },
    {
      name: "C++ library",
      found: compiles ? `that of ${compiler.command[0]}, for ${compiler.triple}` : undefined,
      neededFor: "compiling",
      install: systemInstall("g++"),
      essential: true,
    },
    {
      name: "Python",
      found: python && `${python.version} (${python.executable})`,
      neededFor: "compiling",
      install: systemInstall("python3"),
      essential: true,
    },
    {
      name: "Python.h",
      found: python && existsSync(join(python.include, "Python.h")) ? python.include : undefined,
      neededFor: "pybind11",
      install: systemInstall("python3-dev"),
      essential: true,
    },
    { ...library("pybind11"), essential: true },
    library("nanobind"),
    { name: "numpy", found: installed("numpy"), neededFor: "arrays", install: pip("numpy") },
    { name: "numba", found: installed("numba"), neededFor: "numba", install: pip("numba") },
    { name: "numba-cuda", found: installed("numba_cuda"), neededFor: "numba-cuda", install: pip(CUDA_WHEELS) },
    {
      name: "CUDA toolkit",
      found: parsesCuda ? toolkit?.root : undefined,
      neededFor: toolkit ? `CUDA headers, which clang cannot parse with ${toolkit.root}` : "CUDA headers",
      install: pip(toolkit?.lacks ?? CUDA_WHEELS),
    },
    ...(toolkit?.lacks && parsesCuda
      ? [
          {
            name: "nvcc's headers",
            neededFor: "headers that use CUDA's rarer intrinsics",
            install: pip(toolkit.lacks),
          },
        ]
      : []),
    {
      name: "pkg-config",
      found: findProgram("pkg-config"),
      neededFor: "--pkg-config",
      install: systemInstall("pkg-config"),
    },
    { name: "cache", found: cacheFolder(), neededFor: "", install: "" },
  ];
}

export function printFinding({ name, found, neededFor, install }: Finding): string {
  return found ? `ok       ${name}: ${found}` : `missing  ${name}, for ${neededFor}; run: ${install}`;
}
