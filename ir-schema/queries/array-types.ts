// The types that numpy has a dtype for.

import type { Callable } from "../declarations.js";
import type { Type } from "../types.js";
import { builtinClass, dtypeName, isArithmetic, isVoid } from "./builtins.js";
import { fieldsOf, isPublic } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";
import { isStandardComplex } from "./standard-types.js";
import { bareType, isConst, nonReferenceType, targetType, templateValues, typeArguments } from "./type-queries.js";

export type Dtype =
  | { readonly kind: "number"; readonly name: string }
  | { readonly kind: "array"; readonly element: Dtype; readonly length: number }
  | {
      readonly kind: "struct";
      readonly fields: readonly { readonly name: string; readonly offset: number; readonly dtype: Dtype }[];
      readonly size: number;
    };

const templateOf = (type: Type) => (type.kind === "record" ? type.template : undefined);

/** A real or a complex number. A character is text. */
export function isNumber(type: Type): boolean {
  return (isArithmetic(type) && builtinClass(type) !== "character") || isStandardComplex(type);
}

/** The numbers that a pointer leads to, or that an array or a vector holds. */
export function numberBehind(declared: Type): Type | undefined {
  const type = nonReferenceType(declared);
  const [held] = /^std::(vector|array)$/.test(templateOf(type) ?? "") ? typeArguments(type) : [];
  const element = type.kind === "array" ? type.element : (targetType(type) ?? held);
  return element && (isArithmetic(element) || isStandardComplex(element)) && held?.spelling !== "bool"
    ? element
    : undefined;
}

/** The name of the dtype of a real or complex number, or of an enum. */
export function numberDtype(index: IrIndex, type: Type): string | undefined {
  const [part] = isStandardComplex(type) ? typeArguments(type) : [];
  const name = dtypeName(part ?? index.underlyingOf(type) ?? type, index.ir.provenance);
  return part ? name?.replace(/^float(\d+)/, (_, bits) => `complex${2 * bits}`) : name;
}

function structDtype(index: IrIndex, type: Type): Dtype | undefined {
  const record = index.recordOf(type);
  if (!record?.layout || !record.traits?.triviallyCopyable || record.bases?.length || record.tag === "union")
    return undefined;
  const all = fieldsOf(record);
  const fields = all.flatMap((each) => {
    const dtype = isPublic(each) && !each.bits && each.name ? dtypeOf(index, each.type) : undefined;
    return dtype && each.offset !== undefined
      ? [{ name: each.binding?.name ?? each.name, offset: each.offset, dtype }]
      : [];
  });
  return all.length > 0 && fields.length === all.length
    ? { kind: "struct", fields, size: record.layout.size }
    : undefined;
}

/** For a number, a fixed array of what has a dtype, and a struct that has only such fields. */
export function dtypeOf(index: IrIndex, type: Type): Dtype | undefined {
  const [held] = templateOf(type) === "std::array" ? typeArguments(type) : [];
  const inner = type.kind === "array" ? type.element : held;
  if (inner) {
    const [element, length] = [dtypeOf(index, inner), type.kind === "array" ? type.length : templateValues(type)[0]];
    return element && length ? { kind: "array", element, length } : undefined;
  }
  const name = numberDtype(index, type);
  return name ? { kind: "number", name } : structDtype(index, type);
}

export function sizeOfDtype(dtype: Dtype): number {
  if (dtype.kind === "array") return dtype.length * sizeOfDtype(dtype.element);
  return dtype.kind === "struct" ? dtype.size : Number(dtype.name.match(/\d+/)?.[0] ?? 8) / 8;
}

/** The dtype of the elements, if it is a vector whose memory an array can take over. */
export function vectorDtype(index: IrIndex, type: Type): Dtype | undefined {
  const [element] = templateOf(type) === "std::vector" ? typeArguments(type) : [];
  return element && element.spelling !== "bool" ? dtypeOf(index, element) : undefined;
}

/** Whether it is a number by value, or by const reference. */
export function isNumberInput(type: Type): boolean {
  return isNumber(bareType(type)) && (type.kind !== "reference" || isConst(type.referent));
}

/** Whether it takes a number, and gives one or nothing. */
export function canBroadcast({ kind, parameters, result, variadic }: Callable): boolean {
  const givesNumber = isVoid(result) || isNumber(bareType(result));
  return kind !== "constructor" && !variadic && givesNumber && parameters.some(({ type }) => isNumberInput(type));
}
