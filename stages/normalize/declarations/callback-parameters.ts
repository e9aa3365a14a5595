// Finds the parameter names of a callback's type, in the declaration itself or in the alias that it uses.

import type { CallbackParameter } from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { IDENTIFIER } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { lookup, lookupIn } from "../symbols/lookup.js";
import { siteOf } from "../types/type-sites.js";

const QUALIFIED_NAME = new RegExp(`${IDENTIFIER}(?:::${IDENTIFIER})*`, "g");

function entityNamed(reading: Reading, scope: Entity, name: string): Entity | undefined {
  const { basesOf } = reading.types;
  const [first = "", ...rest] = name.split("::");
  const isScopeOrType = ({ node }: Entity) => /Typedef|Alias|Record|Namespace|ClassTemplate/.test(node.kind);
  return rest.reduce(
    (found: Entity | undefined, part) => found && lookupIn(found, part, basesOf).find(isScopeOrType),
    lookup(scope, first, basesOf, isScopeOrType),
  );
}

function written(
  reading: Reading,
  nodes: readonly AstNode[],
  scope: Entity,
  seen: Set<Entity>,
): CallbackParameter[] | undefined {
  const own = nodes.flatMap(({ callbackParameters }) => (callbackParameters ? [callbackParameters] : []));
  if (own.length > 0) return own.find((list) => list.some(({ name }) => name)) ?? own[0];
  for (const name of nodes[0]?.type?.match(QUALIFIED_NAME) ?? []) {
    const alias = entityNamed(reading, scope, name);
    if (!alias?.parent || seen.has(alias) || !/Typedef|TypeAlias/.test(alias.node.kind)) continue;
    const found = written(reading, alias.nodes, alias.parent, seen.add(alias));
    if (found) return found;
  }
  return undefined;
}

/** `nodes` are the declarations of one parameter, field, variable or alias in or of `entity`, and `type` is its type. */
export function callbackParametersOf(
  reading: Reading,
  entity: Entity,
  nodes: readonly AstNode[],
  type: Type,
): CallbackParameter[] | undefined {
  const signature = typesWithin(type).find((each) => each.kind === "function");
  const found = signature && written(reading, nodes, siteOf(entity).scope, new Set());
  return found?.length === signature?.parameters.length ? found : undefined;
}
