// What the numeric libraries' types have in common as numpy arrays.
import { dtypeName, isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import { templateValues, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { ndarray, type PyType } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { RANK } from "../values/conversion.js";

export function scalarOf(type: Type): Type | undefined {
  const [first] = typeArguments(type);
  return (
    first &&
    (isArithmetic(first) || (first.kind === "record" && first.template === "std::complex") ? first : scalarOf(first))
  );
}

function dimensionsOf(type: Type): string {
  return String(typesWithin(type).flatMap((each) => templateValues(each).slice(0, 2)));
}

export function arrayOf(planner: Planner, type: Type): { type: PyType; rank: number; shape: string } {
  const scalar = scalarOf(type);
  const dtype = scalar && dtypeName(scalar, planner.index.ir.provenance);
  // A list converts to any of them, so the widest comes first.
  return { type: ndarray(dtype), rank: RANK.array + (dtype === "float64" ? 0 : 0.1), shape: dimensionsOf(type) };
}
