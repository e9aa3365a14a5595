// Looks a name up as C++ does, where there is no compiler to ask.
import { type Entity, scopeChain } from "./entities.js";

export type BasesOf = (record: Entity) => Entity[];

/** What a name means inside a scope or its bases. */
export function lookupIn(scope: Entity, name: string, basesOf: BasesOf, seen = new Set<Entity>()): Entity[] {
  const own = scope.names.get(name);
  if (own || seen.has(scope)) return own ?? [];
  seen.add(scope);
  return basesOf(scope).flatMap((base) => lookupIn(base, name, basesOf, seen));
}

/** Unqualified name lookup among the kept declarations. */
export function lookup(
  from: Entity,
  name: string,
  basesOf: BasesOf,
  wanted: (entity: Entity) => boolean,
): Entity | undefined {
  for (const scope of scopeChain(from)) {
    const found = lookupIn(scope, name, basesOf).find(wanted);
    if (found) return found;
  }
  return undefined;
}
