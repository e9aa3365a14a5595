// Gives a class the members of what its `operator->` leads to.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { BoundClass, Planner } from "../planner.js";

/** The class's own, or else its nearest base's, with its name in Python. */
function arrowOf(
  { index, classes }: Planner,
  record: RecordDeclaration,
): { name: string; method: Callable } | undefined {
  const entries = [record, ...index.ancestors(record)].flatMap(({ id }) => [
    ...(classes.get(id)?.scope.functions.values() ?? []),
  ]);
  for (const { name, overloads } of entries) {
    for (const { declaration } of overloads)
      if (declaration?.kind === "method" && declaration.operator === "->") return { name, method: declaration };
  }
  return undefined;
}

/** C++ applies `->` again until it has a pointer. */
function targetOf(planner: Planner, { result }: Callable, seen: Set<RecordDeclaration>): RecordDeclaration | undefined {
  const type = bareType(result);
  if (type.kind === "pointer") return planner.index.recordOf(type.pointee);
  if (ownershipOf(type)) return planner.index.recordOf(typeArguments(type)[0]);
  const holder = planner.index.recordOf(type);
  const next = holder && !seen.has(holder) ? arrowOf(planner, holder) : undefined;
  return holder && next && targetOf(planner, next.method, seen.add(holder));
}

export function bindForwarding(planner: Planner, { record, scope }: BoundClass): void {
  const arrow = arrowOf(planner, record);
  const target = arrow && scope.functions.has(arrow.name) && targetOf(planner, arrow.method, new Set([record]));
  if (target && target !== record && planner.classes.has(target.id))
    scope.entries.push({ kind: "protocol", protocol: { kind: "forwarding", arrow: arrow.name, target } });
}
