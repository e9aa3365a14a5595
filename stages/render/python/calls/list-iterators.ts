// What may point into the copy of a Python list that a call's iterators walk.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { mayPointTo } from "../../../../ir-schema/queries/pointer-holding.js";
import { bareType, standInRole, targetType, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import type { Effect } from "../model/calls.js";
import type { Planner } from "../planner.js";
import type { CallSpec, PlannedResult } from "./call-spec.js";
import { planResult } from "./results.js";

function elementsWalkedBy({ parameters }: CallSpec): Type[] {
  return parameters
    .map(({ type }) => bareType(type))
    .filter((type) => type.kind === "record" && standInRole(type) === "ListIterator")
    .flatMap((type) => typeArguments(type).slice(0, 1));
}

/** A result that refers to anything but another argument is copied, since the list's copy ends with the call. */
export function outsideListCopy(planner: Planner, spec: CallSpec, result: Type): PlannedResult | undefined {
  const target = targetType(result);
  if (!target || elementsWalkedBy(spec).length === 0) return undefined;
  const { spelling } = bareType(target);
  const isGiven = spec.parameters.some(({ type }) => type.kind === "reference" && bareType(type).spelling === spelling);
  const own = spec.self ? [spec.self.record, ...planner.index.ancestors(spec.self.record)] : [];
  if (isGiven || own.some(({ qualifiedName }) => qualifiedName === spelling)) return undefined;
  if (result.kind === "reference" && planner.index.isCopyable(bareType(target)))
    return planResult(planner, bareType(target));
  throw new Refusal("unsupported-type", "it may point into the copy of a list, which ends with the call");
}

/** An object that can point to an element keeps the copy. */
export function listEffects({ index }: Planner, spec: CallSpec, { crossing }: PlannedResult): Effect[] {
  const { self } = spec;
  const made = crossing.kind === "plain" || crossing.kind === "pinned" ? index.recordOf(crossing.type) : undefined;
  const mayKeep = (record: RecordDeclaration | undefined) =>
    record && elementsWalkedBy(spec).some((each) => mayPointTo(index, record, each));
  const keepers = [
    ...(mayKeep(made) ? ["result" as const] : []),
    ...(self?.access !== "read" && mayKeep(self?.record) ? [0] : []),
  ];
  return keepers.map((keeper) => ({ kind: "keeps", keeper, how: "kept", kept: [] }));
}
