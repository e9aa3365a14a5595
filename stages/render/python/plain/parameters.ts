// How a parameter crosses with no runtime.

import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { dtypeName, isArithmetic, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape, isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { ParameterSite, PlannedParameter } from "../calls/call-spec.js";
import type { Crossing, LengthCheck } from "../model/crossing.js";
import { builtin, NONE, named, ndarray, union } from "../model/python-types.js";
import { RANK } from "../values/conversion.js";
import { requireRuntime } from "./abilities.js";
import { isHandle } from "./values.js";

/** A buffer of just this type of number, and no list, text or `Ref`. */
export function plainBuffer(
  { planner, parameter }: ParameterSite,
  element: Type,
  check?: LengthCheck,
): PlannedParameter {
  const { type } = parameter;
  const isFlat = targetType(type)?.kind !== "array" || type.kind === "reference";
  if (
    !(isArithmetic(element) || isVoid(element)) ||
    element.volatile ||
    !isFlat ||
    /long double|wchar_t|char\d/.test(element.spelling)
  )
    requireRuntime(planner, type.spelling);
  if (isCString(type) && !isConst(element) && parameterAnswer(parameter, "text"))
    requireRuntime(planner, "text for a char *");
  const buffer = named("_typeshed", isConst(element) ? "ReadableBuffer" : "WriteableBuffer");
  const isOptional = type.kind === "pointer" && parameterAnswer(parameter, "nullable") !== false;
  return {
    crossing: { kind: "buffer", element, check },
    input: {
      type: union(buffer, ndarray(undefined), ...(isOptional ? [NONE] : [])),
      rank: RANK.buffer + (isVoid(element) ? 0.3 : 0) + (isConst(element) ? 0.1 : 0),
      key: dtypeName(element, planner.index.ir.provenance),
    },
    lends: true,
  };
}

/** A count that is only a guess is not held against text, which ends in a zero. */
export function plainText({ planner, parameter, counted }: ParameterSite): PlannedParameter {
  if (!isCString(parameter.type)) requireRuntime(planner, parameter.type.spelling);
  const check = counted?.kind === "argument" && counted.isGuess ? undefined : counted;
  const allowsNone =
    parameterAnswer(parameter, "nullable") ??
    (planner.plain?.takesNullText || parameter.default?.value === null || planner.hasCFunctions);
  const type = union(builtin("str"), ...(check ? [builtin("bytes")] : []), ...(allowsNone ? [NONE] : []));
  const isViewed = check !== undefined || (allowsNone && !planner.plain?.takesNullText);
  return { crossing: { kind: "text", check, isViewed }, input: { type, rank: RANK.text }, lends: true };
}

/** What a crossing is, if only the runtime has it. */
function lacking(crossing: Crossing, type: Type): string | undefined {
  switch (crossing.kind) {
    case "value":
    case "optional":
    case "buffer":
    case "span":
    case "text":
    case "object-list":
      return undefined;
    case "object":
      return crossing.passed === "moved" ? "moving from a Python object" : undefined;
    case "returned":
      return ["zero", "value"].includes(crossing.start) ? undefined : `this output, a ${type.spelling},`;
    case "fixed-list":
      return type.kind === "pointer" && arrayShape(crossing.array).shape.length === 1 ? undefined : type.spelling;
    case "length":
      return crossing.arrays.length === 1 ? undefined : "one length for several arrays";
    case "callback":
    case "formatting-callback":
    case "function-address":
      return "a C callback";
    case "user-data":
      return "user data";
    default:
      return type.spelling;
  }
}

/** Throws a refusal for a parameter that needs the runtime. */
export function asPlainParameter({ planner, parameter }: ParameterSite, planned: PlannedParameter): PlannedParameter {
  const { crossing } = planned;
  const what = planner.plain && lacking(crossing, parameter.type);
  if (what) requireRuntime(planner, what);
  if (!planner.plain || crossing.kind !== "object" || !isHandle(planner, targetType(crossing.type))) return planned;
  if (crossing.type.kind !== "pointer") requireRuntime(planner, "a reference to a handle");
  return { ...planned, crossing: { ...crossing, isHandle: true } };
}
