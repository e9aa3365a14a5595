// The functions of a large module, which are compiled when a program first needs them.

import { dirname } from "node:path";
import type { Ir } from "../../ir-schema/ir.js";
import { type Culprit, compileBatches } from "../../stages/compile/compile.js";
import { type Report, reportFileName } from "../../stages/render/common/report.js";
import { isBindingLibrary } from "../../stages/system/build-recipe.js";
import { storeAmongModules } from "../../stages/system/cache.js";
import { storedIrPath } from "../../stages/system/output-folder.js";
import type { RunMemory } from "../../stages/system/run-memory.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import { LEFT_OUT, omit } from "../omissions.js";
import { defaultTargets, renderOutputs } from "../render-to-folder.js";
import { moduleIn, readBeside } from "./loaded-modules.js";

export interface BatchRequest {
  /** Null asks for the report, which is sure only once all batches have been compiled. */
  readonly batch: number | null;
  /** The module's file, and then those that have been loaded for it. */
  readonly loaded: readonly string[];
}

type Options = RunOptions & { readonly memory: RunMemory };

async function finalReport(file: string, options: Options): Promise<Report> {
  const { culprits } = await compileBatches([file], undefined, options);
  const first = await readBeside<Report>(file, reportFileName(moduleIn(file)), options);
  if (culprits.length === 0) return first;
  const ir = await readBeside<Ir>(file, storedIrPath(moduleIn(file)));
  omit(ir, [...(await readBeside<Culprit[]>(file, LEFT_OUT)), ...culprits]);
  const targets = defaultTargets(ir).filter(isBindingLibrary);
  return (await renderOutputs(ir, targets, dirname(file), { ...options, bindsOnUse: true }, ir)).reports[0] ?? first;
}

/** Gives the file of a batch, or that of the report. */
export async function cachedBatch({ batch, loaded }: BatchRequest, options: Options): Promise<string> {
  if (batch === null)
    return storeAmongModules("report.json", JSON.stringify(await finalReport(loaded[0] ?? "", options)));
  return storeAmongModules(`batch_${batch}.so`, (await compileBatches(loaded, batch, options)).library);
}
