// The members of a large module, which are compiled when a program first needs them.

import type { Ir } from "../../ir-schema/ir.js";
import { type Culprit, compileBatches, type RenderWithout } from "../../stages/compile/compile.js";
import { type Report, reportFileName } from "../../stages/render/common/report.js";
import { type BuildRecipe, isBindingLibrary } from "../../stages/system/build-recipe.js";
import { storeAmongModules } from "../../stages/system/cache.js";
import { once } from "../../stages/system/once.js";
import { storedIrPath } from "../../stages/system/output-folder.js";
import { ANY_LIBRARY } from "../../stages/system/platform/object-formats.js";
import { dirname } from "../../stages/system/platform/paths.js";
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

/** The IR that a loaded module was compiled from. */
async function compiledIr(file: string): Promise<Ir> {
  const ir = await readBeside<Ir>(file, storedIrPath(moduleIn(file)));
  omit(ir, await readBeside<Culprit[]>(file, LEFT_OUT));
  return ir;
}

function renderLoaded(file: string, ir: Ir, options: Options, recipe?: BuildRecipe) {
  const own = { ...options, bindsOnUse: true, moduleName: moduleIn(file), batches: recipe?.batches?.contents };
  return renderOutputs(ir, defaultTargets(ir).filter(isBindingLibrary), dirname(file), own, ir);
}

/** A culprit may be only a part, such as one override, so the rest is planned again. */
function renderingWithout(file: string, options: Options): RenderWithout {
  const compiled = once(() => compiledIr(file));
  return async (culprits, recipe) => {
    const ir = await compiled();
    if (!omit(ir, culprits)) return undefined;
    const { outputs } = await renderLoaded(file, ir, options, recipe);
    return new Map(outputs[0]?.files.map(({ path, content }) => [path, content.toString()]));
  };
}

async function finalReport(file: string, options: Options): Promise<Report> {
  const { culprits } = await compileBatches([file], undefined, renderingWithout(file, options), options);
  const first = await readBeside<Report>(file, reportFileName(moduleIn(file)), options);
  if (culprits.length === 0) return first;
  const ir = await compiledIr(file);
  omit(ir, culprits);
  return (await renderLoaded(file, ir, options)).reports[0] ?? first;
}

/** Gives the file of a batch, or that of the report. */
export async function cachedBatch({ batch, loaded }: BatchRequest, options: Options): Promise<string> {
  const [file = ""] = loaded;
  if (batch === null) return storeAmongModules("report.json", JSON.stringify(await finalReport(file, options)));
  const { library } = await compileBatches(loaded, batch, renderingWithout(file, options), options);
  return storeAmongModules(`batch_${batch}${ANY_LIBRARY}`, library);
}
