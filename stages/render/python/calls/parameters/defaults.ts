// Which default arguments Python has, and who evaluates them.

import type { DefaultValue, Scalar } from "../../../../../ir-schema/bindings.js";
import type { Parameter } from "../../../../../ir-schema/declarations.js";
import { BindlineError } from "../../../../../ir-schema/errors.js";
import { builtinClass } from "../../../../../ir-schema/queries/builtins.js";
import { isStandardString, isStringView } from "../../../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType } from "../../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { pythonLiteral, pythonString } from "../../../common/literals.js";
import type { Argument, Default } from "../../model/calls.js";
import type { Crossing } from "../../model/crossing.js";
import { NONE, type PyType, verbatim } from "../../model/python-types.js";
import type { Planner } from "../../planner.js";
import { planConstant } from "../../values/constants.js";
import type { Passed } from "../call-spec.js";

/** The others use their variable before or after the call, and a late default leaves that empty. */
const MAY_BE_LATE: ReadonlySet<Crossing["kind"]> = new Set([
  ...(["value", "optional", "image", "object", "boxed", "buffer", "span"] as const),
  ...(["text", "wide-text", "callback", "stream", "array", "user-data", "file", "function-address"] as const),
  ...(["formatting-callback", "named", "shaped"] as const),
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

function literalOf(value: Scalar | null, type: Type): string {
  if (typeof value === "string") return pythonString(value);
  return pythonLiteral(value, builtinClass(type) === "float" ? type : builtinType("long"));
}

/** The name of an enumerator stands for that, unless it is one of the parameter's strings. */
function ruleDefault(planner: Planner, { type: declared, binding }: Parameter, value: DefaultValue): Default {
  const type = bareType(declared);
  const isOwnString = typeof binding?.strings === "object" && Object.hasOwn(binding.strings, String(value));
  const enumerator = isOwnString
    ? undefined
    : planner.index.enumOf(type)?.enumerators.find(({ name }) => name === value);
  if (enumerator?.value !== undefined)
    return { kind: "constant", constant: planConstant(planner, enumerator.value, type).constant };
  if (Array.isArray(value))
    return { kind: "python", source: `[${value.map((each) => literalOf(each, type)).join(", ")}]`, isLiteral: true };
  if (typeof value === "object" && value !== null) return { kind: "python", source: value.python, isLiteral: false };
  return { kind: "python", source: literalOf(value, type), isLiteral: true };
}

const hasRuleDefault = ({ parameter, input }: Passed) =>
  input !== undefined && parameter.binding?.default !== undefined;

/** Each parameter's default. `canEndAt` says whether a C++ call with so many arguments reaches the function. */
export function planDefaults(
  planner: Planner,
  passed: readonly Passed[],
  canEndAt: (count: number) => boolean,
): (Default | undefined)[] {
  // After an argument that C++ may not be given, it must be told whether the later ones were.
  let afterOmittable = false;
  const defaults = passed.map(({ crossing, input, parameter }, position): Default | undefined => {
    const ruled = parameter.binding?.default;
    if (input && ruled !== undefined) return ruleDefault(planner, parameter, ruled);
    if (!input || !parameter.default) return undefined;
    const { value, expression } = parameter.default;
    const isConstant = value !== undefined && (value !== null || takesNone(input.type));
    // Its Python class is not there until hand-written code has run.
    const isOfOthers = planner.leftToLibrary.has(bareType(parameter.type).spelling);
    if (isConstant && !afterOmittable && (value === null || !isOfOthers))
      return { kind: "constant", constant: planConstant(planner, value, parameter.type).constant };
    if (!MAY_BE_LATE.has(crossing.kind)) return undefined;
    const late = lateDefault(planner, parameter);
    // With no runtime `None` stands for such a default, so it must be no value of the parameter.
    if (planner.plain && (takesNone(input.type) || !["value", "object"].includes(crossing.kind))) return undefined;
    // Only the last can be left to C++, since no later one could then be told from a missing one.
    if (planner.plain && !late.value && position < passed.length - 1) return undefined;
    // A call that ended here would drop a later default of the config's.
    if (!late.value && (!canEndAt(position) || passed.slice(position).some(hasRuleDefault))) return undefined;
    afterOmittable ||= !isConstant && expression === undefined;
    return late;
  });
  // Python allows no required parameter after one with a default.
  const lastRequired = passed.findLastIndex(({ input, stars }, position) => input && !stars && !defaults[position]);
  const lost = passed.slice(0, Math.max(lastRequired, 0)).find(hasRuleDefault);
  if (lost)
    throw new BindlineError(
      `the parameter "${lost.name}" cannot have a default, since "${passed[lastRequired]?.name}" after it has none; give that one too`,
    );
  return defaults.map((each, position) => (position < lastRequired ? undefined : each));
}

/** A default as a stub shows it. */
export function shownDefault(planner: Planner, { type, default: given }: Parameter, planned: Default): PyType {
  if (planned.kind === "python")
    return verbatim(planned.isLiteral && !planned.source.startsWith("[") ? planned.source : "...");
  if (planned.kind === "constant" && planned.constant.kind === "enumerator")
    return planConstant(planner, planned.constant.value, type).python;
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
