// Which C structs stand for another, whose fields they repeat.

import { append } from "../../../../ir-schema/collections.js";
import type { FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { fieldsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { answer, wordIn } from "../answer.js";

const LEAST_SHARED_FIELDS = 3;

/** The structs that others may start with, by the names of their first fields. */
export type Heads = ReadonlyMap<string, readonly RecordDeclaration[]>;

function isOfC({ traits, bases, tag, name, qualifiedName }: RecordDeclaration): boolean {
  const isPlain = traits?.triviallyCopyable === true && traits.aggregate === true && !bases?.length;
  return isPlain && tag !== "union" && !qualifiedName.endsWith(`::${name}`);
}

function firstNames(record: RecordDeclaration): string {
  return String(
    fieldsOf(record)
      .slice(0, LEAST_SHARED_FIELDS)
      .map(({ name }) => name),
  );
}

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
export function repeatedHeads(index: IrIndex): Heads {
  const taken = index.all.flatMap((each) => (each.kind === "function" ? each.parameters : [])).map(({ type }) => type);
  const classesOf = (types: typeof taken) =>
    new Set(types.flatMap((type) => index.recordOf(targetType(type) ?? type) ?? []));
  const otherwise = classesOf(taken.filter(({ kind }) => kind !== "pointer"));
  const heads = new Map<string, RecordDeclaration[]>();
  for (const record of classesOf(taken.filter(({ kind }) => kind === "pointer"))) {
    const fields = fieldsOf(record);
    const isTagged = fields.some(({ type }) => type.kind === "pointer" || type.kind === "enum");
    if (isOfC(record) && !otherwise.has(record) && fields.length >= LEAST_SHARED_FIELDS && isTagged)
      append(heads, firstNames(record), record);
  }
  return heads;
}

/** The struct in its first field, if that is named like a base, and those that this has so. */
function embeddedBases(index: IrIndex, record: RecordDeclaration): RecordDeclaration[] {
  const [first] = isOfC(record) ? fieldsOf(record) : [];
  const base = first && wordIn(first, CLASS.base) ? index.recordOf(first.type) : undefined;
  return base && isOfC(base) ? [base, ...embeddedBases(index, base)] : [];
}

export function inferStartsAs(index: IrIndex, record: RecordDeclaration, heads: Heads): Answer<string[]> | undefined {
  const embedded = embeddedBases(index, record).map(({ qualifiedName }) => qualifiedName);
  const found = (isOfC(record) && heads.get(firstNames(record))?.filter((head) => startsWith(record, head))) || [];
  const names = found.map(({ qualifiedName }) => qualifiedName);
  if (names.length === 0 && embedded.length > 0)
    return answer(embedded, "name", "its first field is named like a base");
  return names.length > 0
    ? answer([...names, ...embedded], "weak", "it repeats those fields, as C does in place of a base")
    : undefined;
}
