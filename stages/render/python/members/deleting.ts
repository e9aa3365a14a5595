// Offers `delete` in a module whose library hands out objects by raw pointer.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { functionsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Planner } from "../planner.js";

/** The types of its result, and of what it may write through its parameters. */
function givenBy({ result, parameters }: Callable): Type[] {
  return [result, ...parameters.flatMap(({ type }) => targetType(type) ?? [])];
}

export function bindDelete(planner: Planner): void {
  const { index, root, classes } = planner;
  // A plain struct is more likely to come from `malloc`.
  const mayBeNew = (type: Type) => {
    const record = type.kind === "pointer" ? index.recordOf(type.pointee) : undefined;
    return record && classes.has(record.id) && record.traits?.destructible && !record.traits.triviallyCopyable;
  };
  if (!index.all.flatMap(functionsOf).flatMap(givenBy).some(mayBeNew)) return;
  root.entries.push({ kind: "protocol", protocol: { kind: "delete", name: planner.claimFree(root, "delete") } });
}
