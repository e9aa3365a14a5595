// Which values Python gets a view on, in place of a copy.

import { isConst, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { ResultCrossing } from "../model/crossing.js";
import type { Planner } from "../planner.js";
import { objectConversion } from "./objects.js";

const CONTAINER = /^std::(vector|deque|list|valarray|array|(unordered_)?(set|map))$/;
/** These are viewed only for the objects and containers in them. */
const HOLDER = /^std::(optional|variant|pair|tuple|unique_ptr)$/;

export function isContainer(planner: Planner, type: Type): boolean {
  return type.kind === "record" && CONTAINER.test(type.template ?? "") && !objectConversion(planner, type);
}

/** Whether a field of the type reads as a view, or as the very objects that it holds. */
export function isViewed(planner: Planner, type: Type): boolean {
  if (planner.plain || type.kind !== "record" || type.volatile || objectConversion(planner, type)) return false;
  // A handle is read as a copy, which finds its Python object.
  if (typesWithin(type).some((each) => planner.index.recordOf(each)?.binding?.identity)) return false;
  const hasIdentity = (each: Type) => !isConst(each) && (objectConversion(planner, each) || isViewed(planner, each));
  const parts = typeArguments(type);
  const isHolder = HOLDER.test(type.template ?? "") && parts.every(({ kind }) => kind !== "reference");
  return isContainer(planner, type) || (isHolder && parts.some(hasIdentity));
}

/** Notes the classes of the elements, which the runtime must be able to tell apart. */
export function noteElements(planner: Planner, container: Type): void {
  for (const each of typesWithin(container)) {
    const record = planner.index.recordOf(each);
    if (record) planner.laidOut.add(record);
  }
}

export function containerCrossing(
  planner: Planner,
  type: Type,
  of: "field" | "result",
  writable: boolean,
): ResultCrossing {
  noteElements(planner, type);
  return { kind: "container", type, of, writable };
}
