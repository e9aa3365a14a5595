// Lets a C struct stand for another whose fields it repeats.

import { append } from "../../../../ir-schema/collections.js";
import type { FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { fieldsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { BoundClass, Planner } from "../planner.js";
import { isPlainStruct } from "./c-structs.js";

const LEAST_SHARED_FIELDS = 3;

function startsWith(record: RecordDeclaration, head: RecordDeclaration): boolean {
  const own = fieldsOf(record);
  // Each struct has its own copy of an unnamed type.
  const typeOf = ({ type }: FieldDeclaration, owner: RecordDeclaration) =>
    type.spelling.replace(`${owner.qualifiedName}::`, "");
  const isSame = (field: FieldDeclaration, other?: FieldDeclaration) =>
    other?.name === field.name && other.offset === field.offset && typeOf(other, record) === typeOf(field, head);
  return own.length > fieldsOf(head).length && fieldsOf(head).every((field, at) => isSame(field, own[at]));
}

/**
 * C derives one struct from another by repeating its fields, and casts the pointers. A struct is taken for such a base
 * if it has a pointer or an enum among several fields, and functions take it by pointer only.
 */
export function bindRepeatedHeads(planner: Planner, classes: readonly BoundClass[]): void {
  const { index } = planner;
  const isOfC = (record: RecordDeclaration) =>
    isPlainStruct(planner, record) && record.tag !== "union" && !index.parentOf(record) && !record.binding?.omitted;
  const taken = index.all.flatMap((each) => (each.kind === "function" ? each.parameters : []));
  const takenAs = (isPointer: boolean) =>
    new Set(
      taken.flatMap(({ type }) =>
        (type.kind === "pointer") === isPointer ? [index.recordOf(targetType(type) ?? type)] : [],
      ),
    );
  const [byPointer, otherwise] = [takenAs(true), takenAs(false)];
  const structs = classes.filter(({ record }) => isOfC(record));
  const bases = structs
    .map(({ record }) => record)
    .filter(
      (record) => byPointer.has(record) && !otherwise.has(record) && fieldsOf(record).length >= LEAST_SHARED_FIELDS,
    )
    .filter((record) => fieldsOf(record).some(({ type }) => type.kind === "pointer" || type.kind === "enum"));
  const start = (record: RecordDeclaration) =>
    String(
      fieldsOf(record)
        .slice(0, LEAST_SHARED_FIELDS)
        .map(({ name }) => name),
    );
  const byStart = new Map<string, RecordDeclaration[]>();
  for (const base of bases) append(byStart, start(base), base);
  for (const { record, scope } of structs) {
    const heads = byStart.get(start(record))?.filter((head) => startsWith(record, head)) ?? [];
    const subject = { id: record.id, part: "implicit" as const };
    if (heads.length > 0) scope.entries.push({ kind: "protocol", protocol: { kind: "starts-as", heads }, subject });
  }
}
