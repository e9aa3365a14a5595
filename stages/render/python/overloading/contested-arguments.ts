// Keeps an overload from taking a value that a later one suits better.

import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { withEffects } from "../calls/effects.js";
import type { Call, Effect } from "../model/calls.js";
import type { Overload, PyParameter } from "../model/entries.js";
import { optionsOf } from "../model/python-types.js";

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

function callableEffects({ parameters, declaration }: Overload, later: readonly Overload[], body: Call): Effect[] {
  const first = body.self || declaration?.binding?.member?.as === "method" ? 1 : 0;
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

/** The overloads, which are in the order in which they are tried, with the effects that make each decline. */
export function yieldContested(overloads: readonly Overload[]): Overload[] {
  return overloads.map((overload, position) => {
    const { body } = overload;
    return body.kind === "call"
      ? withEffects(overload, callableEffects(overload, overloads.slice(position + 1), body))
      : overload;
  });
}
