// The classes whose objects are larger than their base's, where a C++ object lies inside its Python one.

import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Plan } from "../python/model/plan-model.js";
import { type PyScope, scopesWithin } from "../python/model/scopes.js";

const POINTER = 8;

/** Python refuses a class that derives from two of these, and PEP 800 has a stub say so. */
export function disjointClasses({ root, definitions }: Plan): Set<PyScope> {
  const classes = new Map(definitions.flatMap((each) => (each.kind === "class" ? [[each.record, each]] : [])));
  const ownSize = (record: RecordDeclaration) => {
    const { size = 0, align = 1 } = record.layout ?? {};
    // A trampoline has one pointer more.
    const held = classes.get(record)?.scope.overrides ? size + Math.max(align, POINTER) : size;
    return Math.ceil((held + Math.max(align - POINTER, 0)) / POINTER);
  };
  const baseSize = (record: RecordDeclaration): number =>
    Math.max(0, ...(classes.get(record)?.bases ?? []).flatMap((base) => [ownSize(base), baseSize(base)]));
  const isLarger = ({ record, bases }: PyScope) => bases.length === 0 || (record && ownSize(record) > baseSize(record));
  return new Set(scopesWithin(root).filter((scope) => scope.kind === "class" && isLarger(scope)));
}
