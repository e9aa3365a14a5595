// What a method hides in Python of its namesakes in the base classes, though C++ reaches them.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { isPublic, signatureOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { withEffects } from "../calls/effects.js";
import type { Effect } from "../model/calls.js";
import type { FunctionEntry } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

const defaultsOf = ({ parameters }: Callable) => parameters.filter((each) => each.default).length;

/** C++ reaches those through the base that a function returns, while Python is given the most derived class. */
export function hidingEffects({ index, classes }: Planner, method: Callable, owner: BoundClass | undefined): Effect[] {
  if (!owner || !method.virtual) return [];
  const namesakesIn = ({ members }: RecordDeclaration) =>
    members.filter((each) => each.kind === "method").filter((each) => each.name === method.name && isPublic(each));
  const own = namesakesIn(owner.record);
  const isHidden = (inherited: Callable) =>
    !own.some((each) => signatureOf(each) === signatureOf(inherited) && defaultsOf(each) >= defaultsOf(inherited));
  return index
    .ancestors(owner.record)
    .filter((base) => classes.has(base.id) && namesakesIn(base).some(isHidden))
    .map((base) => ({ kind: "hides-base", base }));
}

const hasFreeOverload = ({ overloads }: FunctionEntry) =>
  overloads.some(({ declaration }) => declaration?.kind === "function");

/** In C++ only a member hides a member. A free operator neither hides nor is hidden. */
export function reachInheritedOperators({ index, classes }: Planner, { record, scope }: BoundClass): void {
  for (const entry of scope.functions.values()) {
    const [first, ...others] = entry.overloads;
    if (!entry.isOperator || !first) continue;
    const bases = index.ancestors(record).filter(({ id }) => {
      const inherited = classes.get(id)?.scope.functions.get(entry.name);
      return inherited && (hasFreeOverload(entry) || hasFreeOverload(inherited));
    });
    const effects = bases.map((base): Effect => ({ kind: "hides-base", base }));
    entry.overloads = [withEffects(first, effects), ...others];
  }
}
