// The form of a call that takes arrays for its numbers.

import { canBroadcast, isNumberInput, numberDtype } from "../../../../ir-schema/queries/array-types.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { Refusal } from "../../common/outcomes.js";
import type { Argument, Call, Effect } from "../model/calls.js";
import type { Overload, PyParameter } from "../model/entries.js";
import { NONE, named, ndarray } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { RANK } from "../values/conversion.js";
import type { CallSpec } from "./call-spec.js";

const isBroadcast = (each: Argument) =>
  each.crossing.kind === "value" && isNumberInput(each.parameter.type) && each.default?.kind !== "late";

/** Any other argument is given again for each element, so nothing may be moved from it. */
function forEachElement(each: Argument): Argument {
  const { crossing, parameter } = each;
  if (isBroadcast(each))
    return { ...each, retained: false, crossing: { kind: "broadcast", element: bareType(parameter.type) } };
  const isByValue = crossing.kind === "value" && parameter.type.kind !== "reference";
  return isByValue ? { ...each, crossing: { ...crossing, passed: "constant" } } : each;
}

/** A function lets other calls run meanwhile, and a method waits its turn as usual. */
function scheduling({ binding, self }: CallSpec, effects: readonly Effect[]): Effect[] {
  const isSettled = effects.some(({ kind }) => kind === "keeps-gil" || kind === "releases-gil");
  return isSettled || self || binding?.member ? [] : [{ kind: "releases-gil" }];
}

export function planBroadcastForm(planner: Planner, spec: CallSpec, whole: Overload<Call>): Overload<Call>[] {
  const { declaration, binding } = spec;
  const { body } = whole;
  if (!binding?.broadcast || !declaration || !isCallable(declaration) || !canBroadcast(declaration)) return [];
  const list = body.arguments.map(forEachElement);
  const arrays = list.flatMap(({ crossing }, position) => (crossing.kind === "broadcast" ? [position] : []));
  const isUsedUp = ({ crossing }: Argument) => "passed" in crossing && crossing.passed === "moved";
  if (whole.outputs > 0 || arrays.length === 0 || list.some(isUsedUp)) {
    const why = "it is not broadcast, since it has outputs, moves from an argument, or leaves its numbers to C++";
    planner.outcomes.bindsInPart(declaration, new Refusal("unsupported-type", why));
    return [];
  }
  planner.features.add("arrays");
  const element = bareType(declaration.result);
  const asArray = (each: PyParameter): PyParameter =>
    list.some(({ name, crossing }) => name === each.name && crossing.kind === "broadcast")
      ? {
          ...each,
          type: named("numpy.typing", "ArrayLike"),
          rank: RANK.array + each.rank / 100,
          key: `many ${each.key}`,
          numbers: undefined,
        }
      : { ...each };
  // A stub has one form for all overloads that take arrays.
  const isAlone = !planner.index.all.some(
    (each) => each !== declaration && each.qualifiedName === declaration.qualifiedName,
  );
  const invocation = { kind: "broadcast", target: body.invocation, arrays, element } as const;
  const effects = body.effects.filter(({ kind }) => kind !== "takes-characters");
  return [
    {
      ...whole,
      declaration: undefined,
      parameters: whole.parameters.map(asArray),
      result: isVoid(element) ? NONE : ndarray(isAlone ? numberDtype(planner.index, element) : undefined),
      doc: "This form broadcasts over arrays.",
      body: {
        ...body,
        invocation,
        arguments: list,
        result: isVoid(element) ? body.result : { kind: "grid", element },
        effects: [...effects, ...scheduling(spec, effects), { kind: "further-form" }],
      },
    },
  ];
}
