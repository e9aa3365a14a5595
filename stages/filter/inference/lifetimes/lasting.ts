// Whether an object that C++ gives to a callback outlives that callback.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import { answer } from "../answer.js";

/** By class id: a function that hands out its objects for the caller to go on using. */
export function handedOut(index: IrIndex): Map<string, Callable> {
  const givers = new Map<string, Callable>();
  for (const callable of index.all.filter(isCallable)) {
    const { result } = callable;
    const target = targetType(result);
    const record = target && index.recordOf(target);
    if (!target || !record) continue;
    // `*this`, and a value that is returned by reference to save a copy, say nothing.
    const isValue =
      result.kind === "reference" &&
      (record === index.ownerOf(callable) ||
        callable.operator !== undefined ||
        (isConst(target) && record.traits?.copyable));
    if (!isValue && !givers.has(record.id)) givers.set(record.id, callable);
  }
  return givers;
}

/** Undefined for a class whose objects a callback is only lent. */
export function inferLasting(
  index: IrIndex,
  record: RecordDeclaration,
  givers: ReadonlyMap<string, Callable>,
): Answer<boolean> | undefined {
  const giver = [record, ...index.ancestors(record)].map(({ id }) => givers.get(id)).find(Boolean);
  return giver && answer(true, "weak", `${giver.qualifiedName} returns the address of one`);
}
