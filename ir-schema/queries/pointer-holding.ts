// Which types hold pointers, and so can outlive what they point to.

import type { RecordDeclaration } from "../declarations.js";
import { flattenArguments } from "../syntax/type-spelling.js";
import type { Type } from "../types.js";
import { declarationAnswer } from "./answers.js";
import { isVoid } from "./builtins.js";
import { declaredType, fieldsOf } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";
import { isStandardString, isStringView } from "./standard-types.js";
import { isConst, targetType, typeArguments, typesWithin, unqualifiedType } from "./type-queries.js";

const VIEW_TEMPLATE = /^std::(reference_wrapper|span)$|^(std|__gnu_cxx|__gnu_debug)::.*iter|^Eigen::(Ref|Map|Block)$/i;

/** A type of the standard library or of Eigen that is a pointer in all but name. */
function isStandardView(type: Type): boolean {
  if (type.kind !== "record" || (type.declaration && type.name.startsWith("Eigen::"))) return false;
  return isStringView(type) || VIEW_TEMPLATE.test(type.template ?? "");
}

/** Whether a value of the type is a pointer or a view, or is a standard container of them. Functions do not count. */
export function carriesPointers(type: Type): boolean {
  if (type.kind === "array") return carriesPointers(type.element);
  if (type.kind !== "record") return (targetType(type)?.kind ?? "function") !== "function";
  return isStandardView(type) || (!type.declaration && typeArguments(type).some(carriesPointers));
}

/** Whether objects of the class point to memory that they may not own. */
export function pointsOutward(
  index: IrIndex,
  record: RecordDeclaration | undefined,
  seen = new Set<RecordDeclaration>(),
): boolean {
  if (!record || seen.has(record)) return false;
  if (declarationAnswer(record, "borrows")) return true;
  seen.add(record);
  const points = (type: Type): boolean => {
    if (type.kind === "array") return points(type.element);
    if (type.kind !== "record") return targetType(type) !== undefined;
    if (isStandardView(type)) return true;
    return type.declaration ? pointsOutward(index, index.recordOf(type), seen) : typeArguments(type).some(points);
  };
  return [...fieldsOf(record), ...(record.bases ?? [])].some(({ type }) => points(type));
}

/** The types of the data in a class and its bases, and in what those hold by value or own. */
export function heldTypes(index: IrIndex, record: RecordDeclaration): readonly Type[] {
  const known = index.heldTypes.get(record);
  if (known) return known;
  const found: Type[] = [];
  const seen = new Set<RecordDeclaration>();
  const addType = (type: Type): void => {
    if (type.kind !== "array") found.push(type);
    const inner = index.recordOf(type);
    if (type.kind === "array") addType(type.element);
    else if (inner) addClass(inner);
    else if (type.kind === "record") typeArguments(type).forEach(addType);
  };
  const addClass = (each: RecordDeclaration): void => {
    if (seen.has(each)) return;
    seen.add(each);
    for (const member of each.members)
      if (member.kind === "field" || (member.kind === "variable" && !isConst(member.type))) addType(member.type);
    for (const base of each.bases ?? []) addType(base.type);
  };
  addClass(record);
  index.heldTypes.set(record, found);
  return found;
}

/** What the pointers in a class lead to. */
export function pointeesOf(index: IrIndex, record: RecordDeclaration): Type[] {
  return heldTypes(index, record).flatMap((type) => {
    const target = isStandardView(type) ? typeArguments(type)[0] : targetType(type);
    return target && target.kind !== "function" ? [target] : [];
  });
}

/** Whether there may be more to an object of the class than its header shows. */
export function hidesState(record: RecordDeclaration): boolean {
  return declarationAnswer(record, "hidesState") === true;
}

/** Whether an object of the class has anywhere to store a pointer. */
export function mayKeep(index: IrIndex, record: RecordDeclaration): boolean {
  return pointeesOf(index, record).length > 0 || hidesState(record);
}

/** Whether one of the class's pointers can lead to a value of the type, or into it. */
export function mayPointTo(index: IrIndex, record: RecordDeclaration, type: Type): boolean {
  const isBytes = (each: Type) =>
    isVoid(each) ||
    isStandardString(each) ||
    isStringView(each) ||
    /\b(char|byte)$/.test(unqualifiedType(each).spelling);
  const given = index.recordOf(type);
  const family = [
    unqualifiedType(type),
    ...(given ? index.ancestors(given).map(declaredType) : []),
    ...(given ? [] : typeArguments(type)),
  ];
  return pointeesOf(index, record).some(
    (pointee) =>
      family.some(({ spelling }) => spelling === unqualifiedType(pointee).spelling) ||
      (isBytes(pointee) && isBytes(type)) ||
      (isVoid(pointee) && type.kind === "builtin"),
  );
}

/** Whether objects of the class hold or own objects of the other. */
export function holdsClass(index: IrIndex, record: RecordDeclaration, other: RecordDeclaration): boolean {
  return heldTypes(index, record).some((type) => index.recordOf(type) === other);
}

/** Whether a keeper has a place for a pointer that a source holds. With `hidden`, that may be one which its header does not show. */
export function hasPlaceFor(
  index: IrIndex,
  keepers: readonly RecordDeclaration[],
  sources: readonly RecordDeclaration[],
  hidden: boolean,
): boolean {
  return keepers.some((keeper) =>
    sources.some(
      (source) =>
        (hidden && hidesState(keeper)) ||
        holdsClass(index, keeper, source) ||
        pointeesOf(index, source).some((pointee) => mayPointTo(index, keeper, pointee)),
    ),
  );
}

/** Whether the class holds an iterator or a view that can point into a string or a container, or is made for one. */
export function mayViewInto(index: IrIndex, record: RecordDeclaration, container: Type): boolean {
  const [element] = typeArguments(container);
  const leadsThere = (view: Type) =>
    typesWithin(view).some((each) => unqualifiedType(each).spelling === element?.spelling);
  const given = flattenArguments(record.specialization?.arguments ?? []).flatMap((each) =>
    each.kind === "type" ? each.type : [],
  );
  return [...given.filter(carriesPointers), ...heldTypes(index, record).filter(isStandardView)].some(leadsThere);
}
