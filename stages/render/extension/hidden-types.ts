// The lines by which a module's code can name the private types in its API, and those of lambdas.

import { isCallable, typesOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isNamed, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { exposingLines } from "../../../ir-schema/syntax/hidden-types.js";
import { isLambdaClass } from "../../../ir-schema/syntax/lambda-types.js";

export function exposingLinesOf(index: IrIndex): string[] {
  if (!index.ir.config.Uses) return [];
  // A trampoline overrides private methods too.
  const shown = index.all.filter((each) => each.access !== "private" || (isCallable(each) && each.virtual));
  const types = shown.flatMap(typesOf).flatMap(typesWithin).filter(isNamed);
  return exposingLines([...shown, ...types].map((each) => ("cxx" in each ? each.cxx : "")).join("\n"));
}

/** A container of such objects is spelled with the made-up name. */
export function lambdaAliasesOf({ ir }: IrIndex): string[] {
  return ir.declarations.flatMap((each) =>
    each.kind === "record" && isLambdaClass(each) ? [`using ${each.name} = ${each.cxx};`] : [],
  );
}
