// Whether a class's own `operator new` and `operator delete` let Python own its objects.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { fieldsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { atomicValue } from "../../../../ir-schema/queries/standard-types.js";
import { unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { Counting } from "../model/scopes.js";

type Indexed = { readonly index: IrIndex };

/** A class's own operator hides the global one, and may be deleted, private or only for placement. */
export function hidesOperator(index: IrIndex, record: RecordDeclaration, operator: "new" | "delete"): boolean {
  const own = [record, ...index.ancestors(record)]
    .map(({ members }) => members.filter(({ name }) => name === `operator ${operator}`))
    .find((found) => found.length > 0);
  const isUsual = ({ parameters }: Callable) =>
    operator === "delete" || parameters.slice(1).every((extra) => extra.default);
  return own?.every((each) => each.kind !== "method" || !isPublic(each) || each.deleted || !isUsual(each)) ?? false;
}

export function canAllocate({ index }: Indexed, record: RecordDeclaration): boolean {
  return !hidesOperator(index, record, "new") && !hidesOperator(index, record, "delete");
}

/** How an object is deleted where `delete` looks valid and does not compile: with the `global` operator, or `never`. */
export function planDeletion({ index }: Indexed, record: RecordDeclaration): "global" | "never" | undefined {
  if (record.traits?.destructible) return hidesOperator(index, record, "delete") ? "global" : undefined;
  const hidesDestructor = [record, ...index.ancestors(record)].some(({ members }) =>
    members.some((member) => member.kind === "destructor" && (!isPublic(member) || member.deleted)),
  );
  return record.traits && !hidesDestructor ? "never" : undefined;
}

/** Undefined for a class that counts no references. */
export function planCounting({ index }: Indexed, record: RecordDeclaration): Counting | undefined {
  const references = declarationAnswer(record, "references");
  if (!references || record.binding?.omitted) return undefined;
  const { add, drop } = references;
  const lineage = [record, ...index.ancestors(record)];
  const hasMethod = lineage.some(({ members }) => members.some((each) => index.cxxName(each) === add));
  // A method may also come from a base outside the kept files.
  const isFree =
    !hasMethod &&
    (add.startsWith("intrusive_ptr_") || index.all.some((each) => each.kind === "function" && each.name === add));
  const field = lineage.flatMap(fieldsOf).find(({ name }) => name === references.count);
  const owner = field && index.ownerOf(field);
  if (!owner || field.offset === undefined) return { add, drop, isFree };
  return {
    add,
    drop,
    isFree,
    count: { owner, offset: field.offset, type: unqualifiedType(atomicValue(field.type) ?? field.type) },
  };
}
