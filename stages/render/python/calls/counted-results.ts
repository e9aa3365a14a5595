// Gives a pointer that C++ returns the count that C++ writes beside it.

import { firmCountedBy, referencedParameter } from "../../../../ir-schema/queries/answers.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { isIndexable } from "../classes/c-structs.js";
import type { Count } from "../model/crossing.js";
import { ANY } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import type { CallSpec, Passed, PlannedResult } from "./call-spec.js";

/** The result with its count. Unchanged if it is no pointer to elements. */
export function withCount(planner: Planner, result: PlannedResult, type: Type, count: Count): PlannedResult {
  const target = type.kind === "pointer" ? type.pointee : undefined;
  const record = planner.index.recordOf(target);
  const isPointer = ["plain", "address", "counted"].includes(result.crossing.kind);
  const isBinary = result.crossing.kind === "address" && isCString(type);
  if (!target || !isPointer || target.volatile || isBinary) return result;
  if (target.kind === "record" && !isIndexable(planner, record)) {
    const isArray = record && planner.classes.has(record.id) && !record.traits?.polymorphic && !record.final;
    return isArray
      ? { ...result, type: ANY, crossing: { kind: "counted", type: unqualifiedType(type), count, isObjects: true } }
      : result;
  }
  if (record) planner.counted.add(record);
  return { ...result, crossing: { kind: "counted", type: unqualifiedType(type), count } };
}

/** Pairs the result and each output with the parameter that its count is written to. Changes `passed`. */
export function applyCounts(planner: Planner, spec: CallSpec, passed: Passed[], result: PlannedResult): PlannedResult {
  const counting = (planned: PlannedResult, type: Type, reference: string | undefined): PlannedResult => {
    const position = passed.findIndex(
      ({ parameter }) => reference && parameter === referencedParameter(spec.parameters, reference),
    );
    const counter = passed[position];
    if (counter?.crossing.kind === "returned" && counter.crossing.start === "zero")
      return withCount(planner, planned, type, { kind: "argument", position, isReturned: true });
    const isLate = counter?.parameter.default !== undefined && counter.parameter.default.value !== null;
    if (counter?.crossing.kind !== "buffer" || isLate || counter.parameter.type.kind !== "pointer") return planned;
    const counted = withCount(planner, planned, type, { kind: "argument", position, isReturned: false });
    if (counted !== planned) passed[position] = { ...counter, crossing: { ...counter.crossing, isLength: true } };
    return counted;
  };
  for (const [position, each] of passed.entries()) {
    const { crossing, parameter, output } = each;
    if (crossing.kind !== "returned" || !output) continue;
    const counted = counting({ crossing: crossing.result, type: output.type }, crossing.type, firmCountedBy(parameter));
    passed[position] = { ...each, crossing: { ...crossing, result: counted.crossing } };
  }
  return "crossing" in spec.result || spec.binding?.returnPolicy
    ? result
    : counting(result, spec.result, firmCountedBy(spec));
}
