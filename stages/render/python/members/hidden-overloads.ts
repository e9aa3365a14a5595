// What an override hides of its namesakes in the base classes.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { isPublic, signatureOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { Effect } from "../model/calls.js";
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
