// Prints the Python module of a Numba target.
import { basename } from "../../../system/platform/paths.js";
import { moduleNameOf } from "../../common/python-names.js";
import type { RenderContext, RenderedFile } from "../../renderer.js";
import type { NumbaPlan } from "../model/statements.js";
import { PythonCall, printData, Source } from "./python-data.js";
import { type Backend, runtimeSource } from "./runtime-source.js";
import type { ShimPrinter } from "./shims.js";
import { printStatements } from "./statements.js";

/** Numbast's code wants a module's name, and its documentation a whole statement. */
function importLine(entry: string): string {
  return /^(import|from)\s/.test(entry) ? entry : `import ${entry}`;
}

/** `settings` are the keywords of the runtime's module class. */
export function moduleFile(
  context: RenderContext,
  backend: Backend,
  plan: NumbaPlan,
  shims: ShimPrinter,
  settings: PythonCall["named"],
): RenderedFile {
  const { ir } = context.index;
  const { config, provenance } = ir;
  const headers = provenance.headers.map(({ path }) => basename(path)).join(", ");
  const numba = backend === "mlir" ? "from numba_cuda_mlir import numba_cuda as numba" : "import numba";
  const content = context.template("numba/module.py.njk", {
    doc: `Numba ${backend === "cpu" ? "" : "CUDA "}bindings for ${headers}.`,
    imports: [numba, ...(config["Additional Import"] ?? []).map(importLine)],
    runtime: runtimeSource(context, backend),
    moduleClass: { cpu: "CpuModule", cuda: "CudaModule", mlir: "MlirModule" }[backend],
    creation: printData(new PythonCall("_bindline_runtime()", [new Source("globals()")], settings)),
    statements: printStatements(plan, shims).map((statement) => printData(statement)),
    symbols: Object.entries(plan.exported).map(([group, names]) => `${group} = ${printData(names, 80)}`),
  });
  context.report(plan.outcomes);
  const named = context.moduleName === moduleNameOf(ir) ? config["Output Name"] : undefined;
  return {
    path: named?.endsWith(".py") ? named : `${named?.replace(/\.[^.]*$/, "") ?? context.moduleName}.py`,
    content,
  };
}
