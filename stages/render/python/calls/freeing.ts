// The effects of a function whose result Python frees, and of the function that frees it.

import type { Declaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, freeFunctionParameter } from "../../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Effect } from "../model/calls.js";
import type { Planner } from "../planner.js";
import type { CallSpec } from "./call-spec.js";

function isFreeFunction({ index, freeFunctions }: Planner, declaration: Declaration | undefined): boolean {
  return (
    declaration !== undefined &&
    isCallable(declaration) &&
    !index.ownerOf(declaration) &&
    freeFunctions.has(declaration.qualifiedName)
  );
}

export function freeingEffects(planner: Planner, spec: CallSpec): Effect[] {
  const { declaration, parameters } = spec;
  const frees: Effect[] = isFreeFunction(planner, declaration) && parameters.length === 1 ? [{ kind: "frees" }] : [];
  const name = declarationAnswer(spec, "freedBy");
  const takes = name ? freeFunctionParameter(planner.index, name) : undefined;
  if (!name || !takes || !declaration || "crossing" in spec.result) return frees;
  for (const type of [spec.result, ...parameters.flatMap((each) => targetType(each.type) ?? [])]) {
    const record = planner.index.recordOf(targetType(type));
    if (record) planner.freed.add(record);
  }
  for (const used of planner.index.all)
    if (used.qualifiedName === name) planner.needSymbol(used, { id: declaration.id });
  return [...frees, { kind: "freed-by", name, takes }];
}
