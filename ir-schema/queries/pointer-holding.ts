// Which types hold pointers, and so can outlive what they point to.

import type { RecordDeclaration } from "../declarations.js";
import type { Type } from "../types.js";
import { fieldsOf } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";
import { isStringView } from "./standard-types.js";
import { targetType, typeArguments } from "./type-queries.js";

/** A standard type that is a pointer in all but name. */
function isStandardView(type: Type): boolean {
  return (
    type.kind === "record" &&
    (isStringView(type) || /^std::(reference_wrapper|span)$|iterator/i.test(type.template ?? ""))
  );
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
  seen.add(record);
  const points = (type: Type): boolean => {
    if (type.kind === "array") return points(type.element);
    if (type.kind !== "record") return targetType(type) !== undefined;
    if (isStandardView(type)) return true;
    return type.declaration ? pointsOutward(index, index.recordOf(type), seen) : typeArguments(type).some(points);
  };
  return [...fieldsOf(record), ...(record.bases ?? [])].some(({ type }) => points(type));
}
