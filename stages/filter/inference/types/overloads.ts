// How a call picks among overloads that Python's types cannot tell apart.

import type { Callable } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { bareType, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { answer, type ParameterSite } from "../answer.js";

const isCallback = ({ type }: { type: Type }) => typesWithin(type).some(({ kind }) => kind === "function");

/** The names that several functions with a callback have, in any scopes, since a class inherits overloads. */
export function callbackOverloads(index: IrIndex): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const { name, parameters } of index.all.filter(isCallable)) {
    if (parameters.some(isCallback)) (seen.has(name) ? repeated : seen).add(name);
  }
  return repeated;
}

export function inferBySignature(
  { callable, parameter }: ParameterSite,
  overloaded: ReadonlySet<string>,
): Answer<boolean> | undefined {
  return overloaded.has(callable.name) && isCallback(parameter)
    ? answer(true, "type", `another ${callable.name} takes a callback too`)
    : undefined;
}

/** A class that holds a number of one of several widths may throw when it is asked for another. */
export function inferFallsBack(index: IrIndex, callable: Callable): Answer<boolean> | undefined {
  const owner = callable.kind === "conversion" ? index.ownerOf(callable) : undefined;
  if (!owner || !/^(unsigned )?long( long)?$/.test(bareType(callable.result).spelling)) return undefined;
  const hasNarrow = [owner, ...index.ancestors(owner)]
    .flatMap(({ members }) => members)
    .some((each) => each.kind === "conversion" && each.result.spelling === "int");
  return hasNarrow ? answer(true, "weak", `${owner.name} converts to integers of several widths`) : undefined;
}
