// The crossings of what C++ writes to and Python has no object for.

import { parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { isArithmetic } from "../../../../../ir-schema/queries/builtins.js";
import { isStandardString } from "../../../../../ir-schema/queries/standard-types.js";
import { isConst, targetType } from "../../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { Refusal } from "../../../common/outcomes.js";
import { NONE, union } from "../../model/python-types.js";
import { RANK } from "../../values/conversion.js";
import { boxClass } from "../../values/glue.js";
import { convert } from "../../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "../call-spec.js";
import { planResult } from "../results.js";

/** The variable that C++ writes to is not in the signature, and its value is added to the result. */
export function outputCrossing({ planner, binding }: ParameterSite, value: Type): PlannedParameter {
  const result = planResult(planner, value, binding);
  const traits = value.kind === "record" ? planner.index.traitsOf(value) : undefined;
  if (traits && !traits.defaultConstructible)
    throw new Refusal("not-constructible", `${value.spelling} has no default constructor, which out_return needs`);
  return {
    crossing: { kind: "returned", type: value, start: "zero", result: result.crossing },
    output: { type: result.type, holdsPointers: result.access !== undefined },
  };
}

/** Python passes the first value, and the last is added to the result. */
export function inOutCrossing({ planner, parameter, binding }: ParameterSite, value: Type): PlannedParameter {
  const result = planResult(planner, value, binding);
  const { type, rank, array } = convert(planner, value, "in");
  const returned = { kind: "returned", type: value, result: result.crossing } as const;
  if (parameter.type.kind === "pointer" && parameter.default?.value === null)
    return {
      crossing: { ...returned, start: "optional" },
      input: { type: union(type, NONE), rank },
      output: { type: union(convert(planner, value, "out").type, NONE) },
    };
  const image = binding?.shareMemory === false ? "cloned-image" : "shared-image";
  return {
    crossing: { ...returned, start: array === "mat" ? image : "value" },
    input: { type, rank },
    output: { type: result.type, holdsPointers: result.access !== undefined },
  };
}

export function boxedCrossing({ planner, parameter }: ParameterSite, value: Type): PlannedParameter {
  if (!isArithmetic(value) && !isStandardString(value))
    throw new Refusal("unsupported-type", `${value.spelling} cannot be boxed`);
  const { type, box } = boxClass(planner, value, convert(planner, value, "out").type);
  const nullable = parameter.default?.value === null;
  return {
    crossing: { kind: "boxed", box, nullable },
    input: { type: nullable ? union(type, NONE) : type, rank: RANK.object },
    lends: true,
  };
}

/** An OpenCV output takes an array to fill, or `None` for C++ to allocate one. */
export function outputImageCrossing({ planner, binding }: ParameterSite, value: Type): PlannedParameter {
  const result = planResult(planner, value, binding);
  const { type, rank } = convert(planner, value, "in");
  return {
    crossing: { kind: "returned", type: value, start: "output-image", result: result.crossing },
    input: { type: union(type, NONE), rank },
    output: { type: result.type },
  };
}

/** C++ is given an atomic that lives for the call, with Python's value in it. */
export function atomicCrossing({ planner, parameter }: ParameterSite, held: Type): PlannedParameter {
  if (parameterAnswer(parameter, "keptBy"))
    throw new Refusal("unsupported-type", "C++ may keep this atomic, and Python has none that lasts");
  const { type, rank } = convert(planner, held, "in");
  return {
    crossing: { kind: "returned", type: held, start: "atomic", result: { kind: "plain", type: held } },
    input: { type, rank },
    output: isConst(targetType(parameter.type) ?? held) ? undefined : { type },
  };
}
