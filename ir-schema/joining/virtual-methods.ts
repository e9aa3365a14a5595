// Marks the methods that override without saying so.
import type { Callable, RecordDeclaration } from "../declarations.js";
import { signatureOf } from "../queries/declaration-queries.js";
import type { IrIndex } from "../queries/ir-index.js";

/** clang marks a method as virtual only where the header says so. One that overrides is virtual all the same. */
export function markOverriders(index: IrIndex): void {
  const slots = new Map<RecordDeclaration, ReadonlySet<string>>();
  const slotOf = (method: Callable) => (method.kind === "destructor" ? "~" : method.name + signatureOf(method));
  const virtualSlots = (record: RecordDeclaration): ReadonlySet<string> => {
    const known = slots.get(record);
    if (known) return known;
    const own = new Set<string>();
    slots.set(record, own);
    for (const base of (record.bases ?? []).flatMap(({ type }) => index.recordOf(type) ?? [])) {
      for (const slot of virtualSlots(base)) own.add(slot);
    }
    for (const member of record.members) {
      if (member.kind !== "method" && member.kind !== "conversion" && member.kind !== "destructor") continue;
      if (own.has(slotOf(member))) member.virtual = true;
      if (member.virtual) own.add(slotOf(member));
    }
    return own;
  };
  for (const declaration of index.all) if (declaration.kind === "record") virtualSlots(declaration);
}
