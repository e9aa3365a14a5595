// For the target numba: the module for one more call or class, which leaves out the functions that the first has.

import type { Ir } from "../../ir-schema/ir.js";
import { callsOf, isCallable } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { storedIrPath } from "../../stages/system/output-folder.js";
import type { GenerateOptions } from "../generate.js";
import { cachedModule } from "./cached-module.js";
import { moduleIn, readBeside } from "./loaded-modules.js";

export interface EntryRequest {
  /** As an entry of `Instantiate`. */
  readonly entry: string;
  /** The file of the first module, whose variables it shares. */
  readonly beside: string;
}

/** A new class keeps the methods of its bases, since those decide whether it is a container. */
function excludeKnown(ir: Ir, first: IrIndex, entry: string): void {
  const index = new IrIndex(ir);
  const newClasses = index.all.filter((each) => each.kind === "record").filter(({ id }) => !first.get(id));
  const bases = new Set(newClasses.flatMap((each) => index.ancestors(each)));
  for (const each of index.all.flatMap((declaration) => [declaration, ...callsOf(declaration)])) {
    const owner = index.ownerOf(each);
    const hasShim = isCallable(each) || each.kind === "variable" || each.kind === "macro";
    const isNeeded = each.id === ir.instantiated?.[entry] || (owner && bases.has(owner));
    if (hasShim && first.get(each.id) && !isNeeded) each.binding = { ...each.binding, exclude: true };
  }
}

export async function cachedEntry(headers: readonly string[], given: GenerateOptions, { entry, beside }: EntryRequest) {
  const first = new IrIndex(await readBeside<Ir>(beside, storedIrPath(moduleIn(beside)), given));
  const config = {
    ...given.config,
    Instantiate: [...(given.config?.Instantiate ?? []), entry],
    "Max Deduced Calls": 0,
  };
  return cachedModule(headers, { ...given, config, onDiagnostic: undefined }, [beside], (ir) =>
    excludeKnown(ir, first, entry),
  );
}
