// What a view on a C struct can do as the pointer that it stands for.

import type { Declaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { isCallable, typesOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { targetType, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { BoundClass, Planner } from "../planner.js";

/** Whether objects of the class lie side by side in arrays, and are copied byte by byte. */
export function isPlainStruct(planner: Planner, record: RecordDeclaration | undefined): record is RecordDeclaration {
  return Boolean(
    record?.traits?.triviallyCopyable &&
      record.traits.aggregate &&
      planner.classes.has(record.id) &&
      !record.bases?.length,
  );
}

/** Whether a view on one is also the pointer to an array of them. */
export function isIndexable(planner: Planner, record: RecordDeclaration | undefined): boolean {
  return (
    isPlainStruct(planner, record) && !record.members.some((member) => "operator" in member && member.operator === "[]")
  );
}

/** Through any number of pointers. */
function structBehind(index: IrIndex, type: Type): RecordDeclaration | undefined {
  const inner = type.kind === "array" ? type.element : type;
  if (inner.kind !== "pointer") return undefined;
  return index.recordOf(inner.pointee) ?? structBehind(index, inner.pointee);
}

/** The classes that Python may be given a pointer to. */
function pointedTo({ index }: Planner): Set<RecordDeclaration | undefined> {
  const given = index.all.flatMap((each) => {
    const inCallbacks = typesOf(each)
      .flatMap(typesWithin)
      .flatMap((type) => (type.kind === "function" ? type.parameters : []));
    const outputs = isCallable(each)
      ? [each.result, ...each.parameters.flatMap(({ type }) => targetType(type) ?? [])]
      : [];
    return [...inCallbacks, ...outputs, ...(each.kind === "field" || each.kind === "variable" ? [each.type] : [])];
  });
  return new Set(given.map((type) => structBehind(index, type)));
}

/** The classes that C's kind of function or struct takes a pointer to. */
function takenByPointer({ index }: Planner): Set<RecordDeclaration | undefined> {
  const isOfC = (each: Declaration) => !index.parentOf((each.kind === "field" && index.ownerOf(each)) || each);
  const taken = index.all.filter(isOfC).flatMap((each) => {
    if (each.kind === "field") return [each.type];
    return each.kind === "function" ? each.parameters.map(({ type }) => type) : [];
  });
  return new Set(taken.map((type) => structBehind(index, type)));
}

/** Lets pointers to structs be indexed and be made from lists, and lets `with` free those that Python is to free. */
export function bindPointerProtocols(planner: Planner, classes: readonly BoundClass[]): void {
  const [pointed, taken] = [pointedTo(planner), takenByPointer(planner)];
  const bases = new Set(classes.flatMap(({ record }) => planner.index.ancestors(record)));
  const hasCallbackCounts = planner.index.all.some(
    (each) => isCallable(each) && each.parameters.some((one) => parameterAnswer(one, "textLengths")),
  );
  for (const { record, scope } of classes) {
    const subject = { id: record.id, part: "implicit" as const };
    if (record.binding?.omitted) continue;
    if (planner.freed.has(record) && !scope.names.has("__enter__"))
      scope.entries.push({ kind: "protocol", protocol: { kind: "closable" }, subject });
    if (taken.has(record) && isPlainStruct(planner, record))
      scope.entries.push({ kind: "protocol", protocol: { kind: "from-list" }, subject });
    const isContainer = ["__getitem__", "__setitem__", "__len__", "__iter__", "__bool__"].some((name) =>
      scope.names.has(name),
    );
    if (!pointed.has(record) || !isPlainStruct(planner, record) || isContainer || bases.has(record)) continue;
    scope.entries.push({
      kind: "protocol",
      protocol: { kind: "indexable", counted: hasCallbackCounts || planner.counted.has(record) },
      subject,
    });
  }
}

/** Lets a C struct stand for the others whose fields it starts with. */
export function bindRepeatedHeads(planner: Planner, classes: readonly BoundClass[]): void {
  const structs = classes.filter(({ record }) => isPlainStruct(planner, record) && !record.binding?.omitted);
  const byName = new Map(structs.map(({ record }) => [record.qualifiedName, record]));
  for (const { record, scope } of structs) {
    const heads = (declarationAnswer(record, "startsAs") ?? []).flatMap((name) => byName.get(name) ?? []);
    const subject = { id: record.id, part: "implicit" as const };
    if (heads.length > 0) scope.entries.push({ kind: "protocol", protocol: { kind: "starts-as", heads }, subject });
  }
}
