// The C++ values that a CPU shim converts from and to what Numba can lay out.

import { isArithmetic } from "../../../ir-schema/queries/builtins.js";
import { isStandardString, isStringView } from "../../../ir-schema/queries/standard-types.js";
import { isConst, templateValues, typeArguments, unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { RecordType, Type } from "../../../ir-schema/types.js";
import { isEigenMatrix } from "../python/libraries/eigen.js";
import { cType, isRemapped, objectOf } from "./c-types.js";
import type { NumbaPlanner } from "./numba-planner.js";
import { type Data, Tuple } from "./python-data.js";

export interface Converted {
  readonly spec: Data;
  /** The type of the slot. */
  readonly cxx: string;
  /** The C++ value for the one in a slot. */
  argument(slot: string): string;
  /** What a slot holds for a C++ value. Absent if one cannot be returned. */
  result?(value: string): string;
}

const VIEW = "bindline::View";

function sequence(planner: NumbaPlanner, type: RecordType, element: Type): Converted | undefined {
  const [extent] = templateValues(type);
  if (objectOf(planner, element) || element.spelling === "bool") return undefined;
  const isRead = type.template === "std::vector" || isConst(element);
  const cxx = cxxSpelling(type);
  const isNumber = isArithmetic(element) || element.spelling.includes("std::complex<");
  return {
    spec: new Tuple([
      "sequence",
      cType(planner, unqualifiedType(element)),
      isRead,
      Number.isSafeInteger(extent) && (extent ?? -1) >= 0 ? (extent ?? null) : null,
    ]),
    cxx: VIEW,
    argument: (slot) => `bindline::range_from<${cxx}, ${cxxSpelling(element)}>(${slot})`,
    result: isNumber ? (value) => `bindline::view_of<${cxx}>(${value})` : undefined,
  };
}

function throughMembers(type: Type, spec: Data, cxx: string): Converted {
  return {
    spec,
    cxx,
    argument: (slot) => `(${slot}).to<${cxxSpelling(type)}>()`,
    result: (value) => `${cxx}::from(${value})`,
  };
}

/** Undefined for a type that lies in its slot as it is, or that does not cross. */
export function convertedValue(planner: NumbaPlanner, type: Type): Converted | undefined {
  if (
    planner.target !== "cpu" ||
    type.kind !== "record" ||
    planner.records.has(type.declaration ?? "") ||
    isRemapped(planner, type.name)
  )
    return undefined;
  const [element] = typeArguments(type);
  if (!element) return undefined;
  const cxx = cxxSpelling(type);
  if ((isStandardString(type) || isStringView(type)) && element.spelling === "char")
    return {
      spec: "text",
      cxx: VIEW,
      argument: (slot) => `bindline::text_from<${cxx}>(${slot})`,
      result: (value) => `bindline::view_of<std::string>(std::string(${value}))`,
    };
  if (type.template === "std::vector" || type.template === "std::span") return sequence(planner, type, element);
  if (type.template === "std::optional" && !objectOf(planner, element))
    return throughMembers(
      type,
      new Tuple(["optional", cType(planner, element)]),
      `bindline::Maybe<${cxxSpelling(element)}>`,
    );
  const [rows = 0, columns = 0] = templateValues(type);
  if (!isEigenMatrix(type) || rows < 1 || columns < 1) return undefined;
  const shape = rows === 1 || columns === 1 ? [rows * columns] : [rows, columns];
  return throughMembers(
    type,
    new Tuple(["matrix", cType(planner, element), ...shape]),
    `bindline::Cells<${cxxSpelling(element)}, ${rows}, ${columns}>`,
  );
}
