// Eigen's types as Python values.
import { isConst, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { RecordType, Type } from "../../../../ir-schema/types.js";
import { named } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import type { Conversion, Direction } from "../values/conversion.js";
import { arrayOf, scalarOf } from "./arrays.js";

/** Whether it is a matrix or an array that holds its own elements. */
export function isEigenMatrix(type: Type | undefined): boolean {
  return type?.kind === "record" && /^Eigen::(Matrix|Array)$/.test(type.template ?? "");
}

/** Whether it only points to a matrix's elements. */
export function isEigenView(type: Type): boolean {
  return type.kind === "record" && /^Eigen::(Map|Ref)$/.test(type.template ?? "");
}

/** Whether it is, or is built from, any of Eigen's types. */
export function mentionsEigen(type: Type): boolean {
  return type.spelling.includes("Eigen::");
}

/** Eigen's dense matrices and arrays, references to them, and the matrices in its rotations and transforms. */
export function eigenConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  // Where Eigen itself is bound, a use makes a class of it. The binding library's casters would take over the others too.
  const template = planner.index.get(`template:${type.template}`);
  if (planner.hasUses && template?.kind === "template" && !template.foreign) return undefined;
  const [inner] = typeArguments(type);
  const isView =
    isEigenMatrix(inner) && (type.template === "Eigen::Ref" || (type.template === "Eigen::Map" && direction === "out"));
  const isGeometric = /^Eigen::(Quaternion|Transform)$/.test(type.template ?? "");
  if (!(isEigenMatrix(type) || isView || isGeometric) || !scalarOf(type)) return undefined;
  planner.features.add("eigen");
  if (isGeometric) planner.features.add("eigen-geometry");
  const array = arrayOf(planner, type);
  const copies = direction === "in" && (!isView || (inner !== undefined && isConst(inner)));
  return {
    ...array,
    type: copies ? named("numpy.typing", "ArrayLike") : array.type,
    array: isView ? undefined : "eigen",
  };
}
