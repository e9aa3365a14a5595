// Which default arguments Python has, and who evaluates them.

import type { Parameter } from "../../../../ir-schema/declarations.js";
import { isStandardString, isStringView } from "../../../../ir-schema/queries/standard-types.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import type { Argument, Default } from "../model/calls.js";
import type { Crossing } from "../model/crossing.js";
import { NONE, type PyType, verbatim } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { planConstant } from "../values/constants.js";
import type { Passed } from "./call-spec.js";

/** The others use their variable before or after the call, and a late default leaves that empty. */
const MAY_BE_LATE: ReadonlySet<Crossing["kind"]> = new Set([
  ...(["value", "optional", "image", "object", "boxed", "buffer", "span"] as const),
  ...(["text", "wide-text", "callback", "stream", "array", "user-data", "file", "function-address"] as const),
  "formatting-callback",
]);

function takesNone(type: PyType): boolean {
  return type === NONE || (type.kind === "union" && type.options.includes(NONE));
}

function lateDefault(planner: Planner, { type, default: given }: Parameter): Default & { kind: "late" } {
  if (given?.value !== undefined) return { kind: "late", value: planConstant(planner, given.value, type).constant };
  return {
    kind: "late",
    value: given?.expression === undefined ? undefined : { kind: "expression", code: given.expression },
  };
}

/** Each parameter's default. `canEndAt` says whether a C++ call with so many arguments reaches the function. */
export function planDefaults(
  planner: Planner,
  passed: readonly Passed[],
  canEndAt: (count: number) => boolean,
): (Default | undefined)[] {
  // After an argument that C++ may not be given, it must be told whether the later ones were.
  let afterOmittable = false;
  const defaults = passed.map(({ crossing, input, parameter }, position): Default | undefined => {
    if (!input || !parameter.default) return undefined;
    const { value, expression } = parameter.default;
    const isConstant = value !== undefined && (value !== null || takesNone(input.type));
    if (isConstant && !afterOmittable)
      return { kind: "constant", constant: planConstant(planner, value, parameter.type).constant };
    if (!MAY_BE_LATE.has(crossing.kind)) return undefined;
    const late = lateDefault(planner, parameter);
    if (!late.value && !canEndAt(position)) return undefined;
    afterOmittable ||= !isConstant && expression === undefined;
    return late;
  });
  // Python allows no required parameter after one with a default.
  const lastRequired = passed.findLastIndex(({ input }, position) => input && !defaults[position]);
  return defaults.map((each, position) => (position < lastRequired ? undefined : each));
}

/** A default as a stub shows it. */
export function shownDefault(planner: Planner, { type, default: given }: Parameter, planned: Default): PyType {
  if (planned.kind === "constant" && given?.value !== undefined) return planConstant(planner, given.value, type).python;
  const isText = isStandardString(bareType(type)) || isStringView(bareType(type));
  return verbatim(isText && given && /^"[^"\\]*"$/.test(given.text) ? given.text : "...");
}

/** Each number of arguments that C++ may be called with. */
export function argumentCounts(list: readonly Argument[]): number[] {
  const shorter = list.flatMap((each, position) =>
    each.default?.kind === "late" && !each.default.value ? [position] : [],
  );
  return [...shorter, list.length];
}
