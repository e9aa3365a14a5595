// Renders an IR from any stage: what `filter` has not done to it yet is done first.
import type { Ir } from "../ir-schema/ir.js";
import { completeFiltering } from "../stages/filter/filter.js";
import { type Rendered, type RenderOptions, renderTarget } from "../stages/render/render.js";

import { programRenderer } from "./renderer-programs.js";
/** Renders one target. `memo` lets several targets of one IR share their plan. Nothing is written. */
export async function render(
  target: string,
  ir: Ir,
  options: RenderOptions = {},
  memo = new Map<string, unknown>(),
): Promise<Rendered> {
  if (!memo.has("ir")) memo.set("ir", completeFiltering(ir, options));
  return renderTarget(target, memo.get("ir") as Ir, (path) => programRenderer(path, options), options, memo);
}
