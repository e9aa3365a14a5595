// Prints the Python module of a Numba target.
import { basename } from "node:path";
import type { Ir } from "../../../ir-schema/ir.js";
import { moduleNameOf } from "../common/python-names.js";
import type { RenderContext, RenderedFile } from "../renderer.js";
import type { NumbaPlanner } from "./numba-planner.js";
import { type PythonCall, printData } from "./python-data.js";
import { runtimeSource } from "./runtime-source.js";

/** Numbast's code wants a module's name, and its documentation a whole statement. */
function importLine(entry: string): string {
  return /^(import|from)\s/.test(entry) ? entry : `import ${entry}`;
}

export function moduleFile(ir: Ir, context: RenderContext, plan: NumbaPlanner, creation: PythonCall): RenderedFile {
  const { config, provenance } = ir;
  const headers = provenance.headers.map(({ path }) => basename(path)).join(", ");
  const content = context.template("numba/module.py.njk", {
    doc: `Numba ${plan.target === "cuda" ? "CUDA " : ""}bindings for ${headers}.`,
    imports: ["import numba", ...(config["Additional Import"] ?? []).map(importLine)],
    runtime: runtimeSource(context, plan.target),
    moduleClass: plan.target === "cuda" ? "CudaModule" : "CpuModule",
    creation: printData(creation),
    statements: [...plan.prelude.values(), ...plan.statements].map((statement) => printData(statement)),
    symbols: Object.entries(plan.exported).map(([group, names]) => `${group} = ${printData(names, 80)}`),
  });
  context.report(plan.outcomes);
  for (const warning of plan.warnings) context.warn(warning);
  const named = context.moduleName === moduleNameOf(ir) ? config["Output Name"] : undefined;
  return {
    path: named?.endsWith(".py") ? named : `${named?.replace(/\.[^.]*$/, "") ?? context.moduleName}.py`,
    content,
  };
}
