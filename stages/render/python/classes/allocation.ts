// Whether a class's own `operator new` and `operator delete` let Python own its objects.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import type { Planner } from "../planner.js";

/** A class's own operator hides the global one, and may be deleted, private or only for placement. */
export function hidesOperator(index: IrIndex, record: RecordDeclaration, operator: "new" | "delete"): boolean {
  const own = [record, ...index.ancestors(record)]
    .map(({ members }) => members.filter(({ name }) => name === `operator ${operator}`))
    .find((found) => found.length > 0);
  const isUsual = ({ parameters }: Callable) =>
    operator === "delete" || parameters.slice(1).every((extra) => extra.default);
  return own?.every((each) => each.kind !== "method" || !isPublic(each) || each.deleted || !isUsual(each)) ?? false;
}

export function canAllocate({ index }: Planner, record: RecordDeclaration): boolean {
  return !hidesOperator(index, record, "new") && !hidesOperator(index, record, "delete");
}

/** How an object is deleted where `delete` looks valid and does not compile: with the `global` operator, or `never`. */
export function planDeletion({ index }: Planner, record: RecordDeclaration): "global" | "never" | undefined {
  if (record.traits?.destructible) return hidesOperator(index, record, "delete") ? "global" : undefined;
  const hidesDestructor = [record, ...index.ancestors(record)].some(({ members }) =>
    members.some((member) => member.kind === "destructor" && (!isPublic(member) || member.deleted)),
  );
  return record.traits && !hidesDestructor ? "never" : undefined;
}
