// The C++ values that a shim converts from and to what Numba can lay out.

import { isStandardString, isStringView, ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import {
  isConst,
  pointerTo,
  templateValues,
  typeArguments,
  unqualifiedType,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { isEigenMatrix } from "../../python/libraries/eigen.js";
import type { ConvertedType } from "../model/types.js";
import type { NumbaPlanner } from "./planner.js";
import { classKey, isRemapped, numbaType, objectOf } from "./types.js";

/** Undefined for a type that lies in its slot as it is, or that does not cross. */
export function convertedValue(planner: NumbaPlanner, type: Type): ConvertedType | undefined {
  if (!planner.abilities.hasHeap) return undefined;
  if (type.kind === "builtin" && type.name === "long double" && !isRemapped(planner, type.name))
    return { kind: "wide", type };
  if (type.kind !== "record") return undefined;
  const [elementType] = typeArguments(type);
  if (!elementType || planner.records.has(classKey(type)) || isRemapped(planner, type.name)) return undefined;
  if ((isStandardString(type) || isStringView(type)) && elementType.spelling === "char") return { kind: "text", type };
  if (type.template === "std::function" && elementType.kind === "function")
    return { kind: "functor", type, elementType, element: numbaType(planner, pointerTo(elementType)) };
  const [held, ownership] = [objectOf(planner, elementType), ownershipOf(type)];
  if (held && ownership && type.template?.endsWith(`std::${ownership}_ptr`))
    return { kind: "holder", type, declaration: held.record, isShared: ownership === "shared" };
  if (typeArguments(type).some((each) => objectOf(planner, each))) return undefined;
  if (type.template === "std::tuple") {
    const partTypes = typeArguments(type);
    return { kind: "tuple", type, partTypes, parts: partTypes.map((each) => numbaType(planner, each)) };
  }
  const holding = () => ({ type, elementType, element: numbaType(planner, unqualifiedType(elementType)) });
  const [first = -1, second = 0] = templateValues(type);
  if ((type.template === "std::vector" || type.template === "std::span") && elementType.spelling !== "bool") {
    const extent = Number.isSafeInteger(first) && first >= 0 ? first : undefined;
    return { kind: "sequence", ...holding(), isConst: type.template === "std::vector" || isConst(elementType), extent };
  }
  if (type.template === "std::optional") return { kind: "optional", ...holding() };
  const isFixed = isEigenMatrix(type) && first >= 1 && second >= 1;
  return isFixed ? { kind: "matrix", ...holding(), rows: first, columns: second } : undefined;
}

/** A sequence becomes an array, which holds numbers or structs. */
export function canBeReturned(converted: ConvertedType): boolean {
  if (converted.kind !== "sequence") return converted.kind !== "functor";
  const { element } = converted;
  return element.kind === "number" || (element.kind === "declared" && element.declaration.kind === "record");
}
