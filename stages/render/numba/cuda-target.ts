// The targets `numba-cuda` and `numba-cuda-mlir`.

import { BindlineError } from "../../../ir-schema/errors.js";
import { flagValues, includeFolders, parseFlags } from "../../system/flags/compiler-flags.js";
import { isAbsolute, join } from "../../system/platform/paths.js";
import type { Renderer } from "../renderer.js";
import { CUDA } from "./model/statements.js";
import { planNumba } from "./plan/plan.js";
import { moduleFile } from "./print/module-file.js";
import { Source } from "./print/python-data.js";
import { ShimPrinter } from "./print/shims.js";

const DEFAULT_ARCH = "sm_80";

/** NVRTC refuses a header that also declares host code, which no shim calls. */
const ALLOW_HOST_CODE = [
  "no_host_in_jit",
  "unannotated_function_in_jit",
  "unannotated_variable_in_jit",
  "unannotated_static_data_member_in_jit",
]
  .map((name) => `#pragma nv_diag_suppress ${name}\n`)
  .join("");

/** NVRTC is given no flags, so the macros are defined in the source. */
function macroLines(flags: readonly string[]): string {
  const lines = parseFlags(flags).flatMap(({ name, value }) => {
    if (name === "-U") return [`#undef ${value}\n`];
    return name === "-D" ? [`#define ${value.includes("=") ? value.replace("=", " ") : `${value} 1`}\n`] : [];
  });
  return lines.join("");
}

/** NVRTC has C++17 and C++20. */
function nvrtcStandard(flags: readonly string[]): string {
  return /\+\+2/.test(flagValues("-std=", flags).at(-1) ?? "") ? "c++20" : "c++17";
}

/** The documentation of Numbast shows a bare path here, and its code wants an expression. */
function includeOverride(text: string): Source | string {
  return /^[\w\-./]+\.(h|hh|hpp|hxx|cuh|cu)$|^<.*>$/.test(text) ? text : new Source(text);
}

export const cudaRenderer =
  (backend: "cuda" | "mlir"): Renderer =>
  (ir, context) => {
    const { config, provenance } = ir;
    if (provenance.language !== "cuda" && !provenance.absent) {
      throw new BindlineError(
        "numba-cuda needs headers that were read as CUDA; dump them with --language cuda, or set `GPU Arch`",
      );
    }
    const variables = config["Module Link Variables Used"] ?? [];
    if (variables.length > 0 && backend !== "mlir")
      throw new BindlineError(
        "Module Link Variables Used: it needs the target numba-cuda-mlir, or `MLIR Backend: true`",
      );
    const plan = planNumba(context.index, context.moduleName, CUDA);
    for (const { name, location } of provenance.hostOnly ?? []) {
      const message = `NVRTC has no ${name}, so no kernel that uses these bindings will link; put the code that uses it under #ifndef __CUDACC_RTC__`;
      context.warn({ severity: "warning", code: "cannot-link", message, location });
    }
    const override = config["Shim Include Override"];
    const entries = provenance.headers.map(({ include, folder }) => {
      if (folder === undefined) return `<${include}>`;
      return join(isAbsolute(folder) ? folder : context.fromOutput(folder), include);
    });
    const callback = (text: string | undefined) => (text === undefined ? undefined : new Source(text));
    const settings = {
      arch: config["GPU Arch"]?.[0] ?? DEFAULT_ARCH,
      before: ALLOW_HOST_CODE + macroLines(provenance.flags),
      headers: override === undefined ? entries : [includeOverride(override)],
      after: context.file("numba/device-support.hpp"),
      folders: includeFolders(provenance.flags).map(context.fromOutput),
      link: (config["Link Files"] ?? []).map(context.fromOutput),
      standard: nvrtcStandard(provenance.flags),
      shim_folder: config["Shim Folder"],
      separate_registry: config["Use Separate Registry"],
      setup: callback(config["Module Callbacks"]?.setup),
      teardown: callback(config["Module Callbacks"]?.teardown),
      variables_used: variables.length > 0 ? variables : undefined,
    };
    return [moduleFile(context, backend, plan, new ShimPrinter(context.index, context.moduleName, CUDA), settings)];
  };
