// Lists the changes from one IR to another.
import type { Ir } from "../../ir-schema/ir.js";
import { type ApiChange, apiChanges } from "../../ir-schema/queries/api-changes.js";

export type { ApiChange };

/** The changes to the interface and the layouts from one IR to another. */
export function diff(before: Ir, after: Ir): ApiChange[] {
  return apiChanges(before.declarations, after.declarations);
}

export function printChange({ breaking, subject, message }: ApiChange): string {
  return `${breaking ? "breaking" : "compatible"}: ${subject}: ${message}`;
}
