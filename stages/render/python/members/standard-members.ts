// Makes safe the members that a class has from a standard container.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { optionalValue } from "../../../../ir-schema/queries/standard-types.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import type { CallSpec, PlannedResult } from "../calls/call-spec.js";
import type { Planner } from "../planner.js";
import { isContainer, noteElements } from "../values/containers.js";
import { objectConversion } from "../values/objects.js";
import { convert } from "../values/value-types.js";

const NEEDS_ELEMENTS = /^(front|back|top|pop(_back|_front)?|value|operator\*)$/;
const PLACES: ReadonlyMap<string, "argument" | "first" | "last"> = new Map([
  ["operator[]", "argument"],
  ["at", "argument"],
  ["front", "first"],
  ["back", "last"],
]);

/** An object in the container is held as one in a field is, so that it follows when the container changes. */
function elementResult(planner: Planner, method: Callable, container: Type): PlannedResult | undefined {
  const at = PLACES.get(planner.index.cxxName(method));
  const element = targetType(method.result);
  const object = element && objectConversion(planner, element);
  if (!at || !element || !object || !isContainer(planner, container)) return undefined;
  if (attempt(() => convert(planner, container, "out")) instanceof Refusal) return undefined;
  noteElements(planner, container);
  const writable = planner.index.isAssignable(container) && !object.moveOnly;
  return { crossing: { kind: "element", container, at, writable }, type: object.type };
}

export function asStandardMember(planner: Planner, method: Callable, container: Type, spec: CallSpec): CallSpec {
  const { invocation } = spec;
  const name = planner.index.cxxName(method);
  // A smart pointer's `->` gives null where an optional's is undefined.
  const needsElements = NEEDS_ELEMENTS.test(name) || (name === "operator->" && optionalValue(container) !== undefined);
  return {
    ...spec,
    invocation: needsElements ? { kind: "non-empty", target: invocation, container } : invocation,
    result: elementResult(planner, method, container) ?? spec.result,
  };
}
