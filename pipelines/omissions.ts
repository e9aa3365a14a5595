// Marks in an IR what does not build, and what follows from that.

import type { Declaration, RecordDeclaration } from "../ir-schema/declarations.js";
import type { Ir } from "../ir-schema/ir.js";
import { fieldsOf, nameInC } from "../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../ir-schema/queries/ir-index.js";
import { typesWithin } from "../ir-schema/queries/type-queries.js";
import type { Type } from "../ir-schema/types.js";
import type { Culprit } from "../stages/compile/compile.js";

/** A module that has batches notes its own culprits in this file, since its report is made again with theirs. */
export const LEFT_OUT = "left-out.json";

function writtenConstructors({ members }: RecordDeclaration, kind: "copy" | "move"): Declaration[] {
  return members.filter(
    (each) => each.kind === "constructor" && each.constructorKind === kind && !each.defaulted && !each.deleted,
  );
}

const lacksSymbol = ({ binding }: Declaration) => binding?.omitted?.reason === "missing-symbol";

/** A copy constructor that nothing defines forbids copies, also of the classes that derive from its class or hold one. */
function withdrawCopies(index: IrIndex): void {
  const withdrawn = new Set<RecordDeclaration | undefined>();
  const involves = (type: Type) => typesWithin(type).some((each) => withdrawn.has(index.recordOf(each)));
  const needsMissingCopy = (record: RecordDeclaration) => {
    const written = writtenConstructors(record, "copy");
    if (written.length > 0) return written.every(lacksSymbol);
    const isLost = (type: Type) => involves(type) && !index.isCopyable(type);
    return withdrawn.size > 0 && [...(record.bases ?? []), ...fieldsOf(record)].some(({ type }) => isLost(type));
  };
  const records = index.all.filter((each) => each.kind === "record");
  for (let before = -1; before < withdrawn.size; ) {
    before = withdrawn.size;
    for (const record of records.filter((each) => !withdrawn.has(each) && needsMissingCopy(each))) {
      withdrawn.add(record);
      const moves = writtenConstructors(record, "move").some((each) => !lacksSymbol(each));
      delete record.traits?.copyable;
      if (!moves) delete record.traits?.movable;
    }
  }
}

function linkAsC({ ir, all }: IrIndex): void {
  ir.provenance.linksAsC = true;
  for (const each of all)
    if (each.kind === "function" && each.mangledName) each.mangledName = nameInC(each.mangledName) ?? each.mangledName;
}

/** Marks the culprits in the IR, or mends what has made them so. False if all of them were marked already. */
export function omit(ir: Ir, culprits: readonly Culprit[]): boolean {
  const index = new IrIndex(ir);
  if (culprits.some(({ isOfC }) => isOfC) && !ir.provenance.linksAsC) {
    linkAsC(index);
    return true;
  }
  const extent = (part: Culprit["part"]) => ["overrides", "implicit", undefined].indexOf(part);
  let changed = false;
  for (const { id, reason, detail, part } of culprits) {
    const declaration = index.get(id);
    const earlier = declaration?.binding?.omitted;
    if (!declaration || (earlier && extent(earlier.part) >= extent(part))) continue;
    declaration.binding = { ...declaration.binding, omitted: { reason, detail, ...(part && { part }) } };
    changed = true;
  }
  if (changed) withdrawCopies(index);
  return changed;
}
