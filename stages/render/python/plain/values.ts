// The values that a binding library converts by itself.

import { builtinClass } from "../../../../ir-schema/queries/builtins.js";
import {
  isCString,
  isStandardString,
  isStringView,
  ownershipOf,
} from "../../../../ir-schema/queries/standard-types.js";
import {
  isConst,
  isNamed,
  targetType,
  typeArguments,
  typesWithin,
} from "../../../../ir-schema/queries/type-queries.js";
import { isHiddenSpelling } from "../../../../ir-schema/syntax/hidden-types.js";
import { isLambdaClass } from "../../../../ir-schema/syntax/lambda-types.js";
import type { FunctionType, RecordType, Type } from "../../../../ir-schema/types.js";
import type { Planner } from "../planner.js";
import type { Direction } from "../values/conversion.js";
import { requireRuntime } from "./abilities.js";

export const isHandle = ({ handles }: Planner, type: Type | undefined) =>
  type !== undefined && isNamed(type) && handles.has(type.name);

const boundRecord = ({ classes }: Planner, type: Type | undefined) =>
  type?.kind === "record" ? classes.get(type.declaration ?? "")?.record : undefined;

/** What `Abilities.converts` calls a standard type. */
function standardName(type: RecordType): string {
  const isText = isStandardString(type) || isStringView(type);
  const [character, ...custom] = typeArguments(type);
  if (isText && custom.length > 0) return type.name;
  if (isText && character && character.spelling !== "char") return "wide-text";
  return (type.template ?? type.name).replace(/^std::(basic_)?/, "");
}

function requireSmartPointer(planner: Planner, type: RecordType, direction: Direction): void {
  const [pointee, deleter] = typeArguments(type);
  const record = boundRecord(planner, pointee);
  const isShared = ownershipOf(type) === "shared";
  if (!isShared && direction === "in") requireRuntime(planner, "giving an object up to a unique_ptr");
  if (!record || deleter || (pointee && isConst(pointee) && !isShared)) requireRuntime(planner, type.spelling);
  if (record && planner.plain?.hasHolders && isShared !== (planner.plainClasses?.holderOf(record) === "shared"))
    requireRuntime(planner, `${type.spelling}, beside the class's own holder,`);
  if (record && direction === "out") planner.plainClasses?.requireGivable(record, true);
}

/** Throws a refusal if the library has no caster for the outermost part of the type. */
export function requirePlainValue(planner: Planner, type: Type, direction: Direction): void {
  const { plain } = planner;
  if (!plain) return;
  const family = builtinClass(type);
  const isWide = family === "character" && type.kind === "builtin" && type.name !== "char";
  const isOdd =
    family === "complex" || type.spelling.endsWith("__int128") || (isWide && !plain.converts.has("wide-text"));
  const isUnboundEnum =
    type.kind === "enum" &&
    !planner.enums.has(type.declaration ?? "") &&
    !planner.index.ir.boundElsewhere?.some(({ name }) => name === type.name);
  if (isOdd || isUnboundEnum) requireRuntime(planner, type.spelling);
  if (isHandle(planner, targetType(type))) requireRuntime(planner, "a handle inside another value");
  const record = boundRecord(planner, targetType(type) ?? type);
  if (record && direction === "out") planner.plainClasses?.requireGivable(record, targetType(type) !== undefined);
  if (type.kind !== "record" || record || planner.containers.has(type.name) || !type.name.startsWith("std::")) return;
  if (!plain.converts.has(standardName(type))) requireRuntime(planner, type.spelling);
  if (ownershipOf(type)) requireSmartPointer(planner, type, direction);
  planner.converted.add(standardName(type));
}

/** Only the runtime can name a private type, or a lambda's. */
export function requirePlainName(planner: Planner, type: Type): void {
  if (typesWithin(type).some((each) => isNamed(each) && isHiddenSpelling(each.cxx)))
    requireRuntime(planner, `${type.spelling}, which is not public,`);
  if (typesWithin(type).some(isLambdaClass)) requireRuntime(planner, "the type of a lambda");
}

/**
 * Throws a refusal unless the library can make this call into Python. An override is given its objects by reference, and
 * any other callable a copy.
 */
export function requirePlainCallback(
  planner: Planner,
  { parameters, result }: FunctionType,
  isOverride: boolean,
): void {
  if (!planner.plain) return;
  for (const type of parameters) {
    const target = targetType(type);
    const record = boundRecord(planner, target);
    const isCopied = type.kind === "reference" && (type.rvalue || isConst(type.referent));
    const staysWhole = isCopied && record?.traits?.copyable && !record.traits.polymorphic;
    const isRight = record
      ? type.kind === "pointer" || (isOverride && !(type.kind === "reference" && type.rvalue)) || staysWhole
      : !target || isCopied || (isCString(type) && isConst(target));
    if (!isRight) requireRuntime(planner, `a call into Python with a ${type.spelling}`);
  }
  const lasts = !targetType(result) || boundRecord(planner, targetType(result));
  if (
    isStringView(result) ||
    !(lasts || (isOverride && planner.plain.keepsOverrideResults && isConst(targetType(result) ?? result)))
  )
    requireRuntime(planner, `a call into Python that returns a ${result.spelling}`);
}
