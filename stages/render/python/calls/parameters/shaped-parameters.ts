// The crossings of arrays that a rule gives a shape, and of the parameters that hold their extents.

import type { Parameter } from "../../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { numberDtype } from "../../../../../ir-schema/queries/array-types.js";
import { isStandardComplex } from "../../../../../ir-schema/queries/standard-types.js";
import { isConst, unqualifiedType } from "../../../../../ir-schema/queries/type-queries.js";
import { Refusal } from "../../../common/outcomes.js";
import type { Shape } from "../../model/crossing.js";
import { NONE, named, ndarray, union } from "../../model/python-types.js";
import type { Planner } from "../../planner.js";
import { RANK } from "../../values/conversion.js";
import type { PlannedParameter } from "../call-spec.js";

const isNewArray = ({ binding }: Parameter) => binding?.intent === "out_return";
const mayBeNone = (each: Parameter) => each.default?.value === null || parameterAnswer(each, "nullable") === true;

function shapeOf(parameters: readonly Parameter[], { binding }: Parameter): Shape {
  const extents = (binding?.shape ?? []).map((each) => {
    if (typeof each === "number") return { constant: each };
    const position = parameters.findIndex(({ name }) => name === each);
    if (position < 0) throw new Refusal("unsupported-type", `its shape needs "${each}", which the call is not given`);
    return { position };
  });
  return { extents, isFortran: binding?.order === "F" };
}

/** An extent is left out of the signature if an array with the intent `array` has it. */
function extentCrossing(parameters: readonly Parameter[], { name }: Parameter): PlannedParameter | undefined {
  const holders = parameters.filter(({ binding }) => binding?.intent === "array" && binding.shape?.includes(name));
  const holder = holders.find((each) => !mayBeNone(each)) ?? holders[0];
  const axis = holder?.binding?.shape?.indexOf(name) ?? 0;
  return holder && { crossing: { kind: "extent", array: parameters.indexOf(holder), axis } };
}

/** Undefined for a parameter that has no shape, and is taken from none. */
export function shapedCrossing(
  planner: Planner,
  parameters: readonly Parameter[],
  parameter: Parameter,
): PlannedParameter | undefined {
  const { type, binding } = parameter;
  if (type.kind !== "pointer" || !binding?.shape) return extentCrossing(parameters, parameter);
  const element = type.pointee;
  planner.features.add("arrays");
  if (isStandardComplex(element)) planner.features.add("complex");
  const [shape, dtype] = [shapeOf(parameters, parameter), numberDtype(planner.index, element)];
  if (isNewArray(parameter))
    return {
      crossing: { kind: "new-array", element: unqualifiedType(element), shape },
      output: { type: ndarray(dtype) },
    };
  const allowsNone = mayBeNone(parameter);
  const array = isConst(element) ? named("numpy.typing", "ArrayLike") : ndarray(dtype);
  return {
    crossing: { kind: "shaped", element, shape, allowsNone },
    input: {
      type: allowsNone ? union(array, NONE) : array,
      rank: RANK.array + (dtype === "float64" ? 0 : 0.1),
      key: `${dtype} ${binding.shape.length}`,
      hint: `of shape ${binding.shape.join(" x ")}`,
    },
    lends: true,
  };
}
