// Keeps a call of a template from taking, by a conversion, the arguments of another call that is not bound.
//
// Deduction converts nothing. With only `integer + fraction` bound, `integer + 1` must not give a fraction.

import type { Declaration } from "../../../../ir-schema/declarations.js";
import { callsOf, isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import { withEffects } from "../calls/effects.js";
import type { Effect } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { Planner } from "../planner.js";

function deducingEffects({ index }: Planner, { declaration, body, parameters }: Overload): Effect[] {
  const template = declaration && index.templateOf(declaration);
  const pattern = template?.kind === "template" ? template.pattern : undefined;
  if (body.kind !== "call" || !declaration || !isCallable(declaration) || !pattern || !isCallable(pattern)) return [];
  return body.arguments.flatMap(({ name, parameter, crossing }): Effect[] => {
    const written = pattern.parameters[declaration.parameters.indexOf(parameter)]?.type;
    const isDeduced = written && typesWithin(written).some(({ kind }) => kind === "dependent");
    const position = parameters.findIndex((each) => each.name === name) + Number(body.self !== undefined);
    return isDeduced && crossing.kind === "object" ? [{ kind: "deduces", deduced: position }] : [];
  });
}

/** Gives the overloads of one function back, with their effects. It is made once all calls have their outcomes. */
export function restrainingDeduced(planner: Planner): (overloads: readonly Overload[]) => Overload[] {
  const { index, outcomes } = planner;
  const wasSearchCut = index.ir.diagnostics.some(({ code }) => code === "deduced-calls");
  const isCutOff = (call: Declaration) => {
    const outcome = outcomes.get(call);
    return outcome?.status === "skipped" && outcome.reason === "instantiation-limit";
  };
  const incomplete = new Set(
    index.all.filter((each) => callsOf(each).some(isCutOff)).map((each) => each.qualifiedName),
  );
  const mayTakeOthers = ({ declaration }: Overload) =>
    declaration && "deduced" in declaration && (wasSearchCut || incomplete.has(declaration.qualifiedName));
  return (overloads) =>
    overloads.map((each) => (mayTakeOthers(each) ? withEffects(each, deducingEffects(planner, each)) : each));
}
