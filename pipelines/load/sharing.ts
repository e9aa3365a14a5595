// How a module comes by the variables of those that were loaded before it.

import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { formatLocation, needsSingleUnit } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { storedIrPath } from "../../stages/system/output-folder.js";
import { remembered } from "../../stages/system/run-memory.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import { findCompiler } from "../../stages/system/toolchain/compiler.js";
import { moduleIn, readBeside } from "./loaded-modules.js";

/** Whether its headers have variables that are not inline. */
export const hasState = (ir: Ir) => new IrIndex(ir).all.some(needsSingleUnit);

/** Only with clang can a module be kept from constructing an earlier one's variable again, and destroying it twice. */
async function requireSharable(ir: Ir, options: RunOptions): Promise<void> {
  if ((await findCompiler(options)).isClang) return;
  const index = new IrIndex(ir);
  for (const each of index.all) {
    if (each.kind !== "variable" || !each.singleUnit || each.type.kind !== "record") continue;
    const isInternal = /^_Z(L|N.*(L\d+\w+E$|_GLOBAL__N_))/.test(each.mangledName ?? "");
    if (!isInternal && !index.recordOf(each.type)?.traits?.triviallyDestructible)
      throw new BindlineError(
        `${each.qualifiedName} would be constructed a second time; declare it inline, or build with clang`,
        formatLocation(each.location),
      );
  }
}

/** Whether the module in this file has such variables. Throws if a later one cannot share them. */
export function offersState(file: string, options: RunOptions): Promise<boolean> {
  return remembered(options, ["state", file], async () => {
    const ir = await readBeside<Ir>(file, storedIrPath(moduleIn(file)), options);
    if (!hasState(ir)) return false;
    await requireSharable(ir, options);
    return true;
  });
}
