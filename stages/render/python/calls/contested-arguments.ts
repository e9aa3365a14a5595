// Keeps an overload from taking a value that a later one suits better.

import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isConst, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Call, Effect } from "../model/calls.js";
import type { Overload, PyParameter } from "../model/entries.js";
import { optionsOf } from "../model/python-types.js";
import { withEffects } from "./effects.js";

/** The names of the types that a callback is given. Undefined for a parameter that takes no callable. */
function callbackNames(parameter: PyParameter | undefined): string[] | undefined {
  const callable =
    parameter && optionsOf(parameter.type).find((each) => each.kind === "name" && each.name === "Callable");
  const list = callable?.kind === "name" ? callable.arguments[0] : undefined;
  if (list?.kind !== "list") return undefined;
  return list.items
    .map((item) => optionsOf(item)[0])
    .map((each) => (each?.kind === "name" ? each.name.replace(/.*\./, "") : ""));
}

function callableEffects({ parameters }: Overload, later: readonly Overload[], body: Call): Effect[] {
  const first = body.self ? 1 : 0;
  const isChosenBySignature = ({ name }: PyParameter) =>
    body.arguments.some((each) => each.name === name && parameterAnswer(each.parameter, "bySignature") !== false);
  const takesTheRest = (rival: Overload) =>
    parameters.filter((each) => !each.default).length <= rival.parameters.length &&
    rival.parameters.every((each, position) => {
      const own = parameters[position];
      return own ? own.key === each.key || (callbackNames(own) && callbackNames(each)) : each.default;
    });
  return parameters.flatMap((parameter, position): Effect[] => {
    const own = isChosenBySignature(parameter) ? callbackNames(parameter) : undefined;
    const rivals = own
      ? later
          .filter(takesTheRest)
          .map((each) => callbackNames(each.parameters[position]))
          .filter((names) => names !== undefined)
      : [];
    const differing = rivals.filter((names) => String(names) !== String(own) || names.length !== own?.length);
    return own && differing.length > 0
      ? [{ kind: "callable", callback: first + position, own, rivals: differing }]
      : [];
  });
}

/**
 * Of `add(T *)` and `add(const T &)`, the first may delete what it is given. As in C++, an object goes to the second,
 * and only a pointer from the library to the first.
 */
function ownedEffects(index: IrIndex, { declaration, body }: Overload, all: readonly Overload[]): Effect[] {
  const owner = declaration && index.ownerOf(declaration);
  const tidiesUp = owner?.members.some((each) => each.kind === "destructor" && !each.defaulted);
  if (!tidiesUp || body.kind !== "call" || body.arguments.some((each) => each.crossing.kind === "returned")) return [];
  const types = body.arguments.map(({ parameter }) => parameter.type);
  const hasTwin = (wanted: readonly Type[]) =>
    all.some(
      (each) =>
        each.body.kind === "call" &&
        String(each.body.arguments.map(({ parameter }) => parameter.type.spelling)) ===
          String(wanted.map(({ spelling }) => spelling)),
    );
  return body.arguments.flatMap(({ parameter }, position): Effect[] => {
    const pointee = parameter.type.kind === "pointer" ? parameter.type.pointee : undefined;
    const mayAdopt = pointee?.kind === "record" && !isConst(pointee) && parameterAnswer(parameter, "keptBy") === "self";
    const isCopiedElsewhere = mayAdopt && hasTwin(types.with(position, referenceTo(withConst(pointee))));
    return isCopiedElsewhere && !parameterAnswer(parameter, "taken")
      ? [{ kind: "leaves-owned", left: position + 1 }]
      : [];
  });
}

/** The overloads, which are in the order in which they are tried, with the effects that make each decline. */
export function yieldContested(index: IrIndex, overloads: readonly Overload[]): Overload[] {
  return overloads.map((overload, position) => {
    const { body } = overload;
    return body.kind === "call"
      ? withEffects(overload, [
          ...callableEffects(overload, overloads.slice(position + 1), body),
          ...ownedEffects(index, overload, overloads.slice(position + 1)),
        ])
      : overload;
  });
}
