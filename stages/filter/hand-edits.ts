// Keeps what a person has written into an IR from being overwritten by the config.

import { functionsOf } from "../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";

type Editable = { binding?: object };

/** Notes every binding that the IR has now. The result puts their settings back over any that came later. */
export function rememberEdits(index: IrIndex): () => void {
  const parts = index.all.flatMap((each): Editable[] => {
    if (each.kind === "enum") return [each, ...each.enumerators];
    return [each, ...functionsOf(each).flatMap((callable) => [callable, ...callable.parameters])];
  });
  const edits = parts.filter(({ binding }) => binding).map((part) => [part, structuredClone(part.binding)] as const);
  return () => {
    for (const [part, edit] of edits) part.binding = { ...part.binding, ...edit };
  };
}
