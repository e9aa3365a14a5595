// Orders the class specializations by how likely a user is to work with them.

import { append, compareText } from "../../../ir-schema/collections.js";
import type { Declaration } from "../../../ir-schema/declarations.js";
import { isArithmetic } from "../../../ir-schema/queries/builtins.js";
import { isCallable, typesOf } from "../../../ir-schema/queries/declaration-queries.js";
import { hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import { bareType, isNameable, typeArguments } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, flattenArguments, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { READ_EARLY } from "../../../ir-schema/vocabulary.js";
import { readTemplateArguments } from "../declarations/read-template.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, isNamespace, scopeChain } from "../symbols/entities.js";
import type { CallPattern } from "./call-patterns.js";

const MOST_ELEMENTS = 2;

/** A specialization, with its template's arguments as C++ text. */
export interface NearClass {
  readonly entity: Entity;
  readonly cxx: string;
  readonly arguments: readonly string[];
}

const scopesAround = (entity: Entity) => [...scopeChain(entity), ...scopeChain(entity.friendOf)];

/** Its own name or that of a scope around it, if that says that it is not meant for the library's users. */
export function privateNameOf(entity: Entity): string | undefined {
  return scopesAround(entity).find(({ name }) => READ_EARLY.private.test(name))?.name;
}

export const isNameableOutside = (entity: Entity) => scopesAround(entity).every(({ access }) => access === "public");

const isForUsers = (entity: Entity) => isNameableOutside(entity) && privateNameOf(entity) === undefined;

/** The length of each type's shortest alias outside a class. A library gives the plainest names to what is used most. */
function aliasLengths(declared: ReadonlyMap<Entity, Declaration>): Map<string, number> {
  const lengths = new Map<string, number>();
  for (const [entity, alias] of declared) {
    if (alias.kind !== "alias" || !isNamespace(entity.parent ?? entity) || !isForUsers(entity)) continue;
    const { spelling } = alias.type;
    lengths.set(spelling, Math.min(alias.name.length, lengths.get(spelling) ?? alias.name.length));
  }
  return lengths;
}

/** Those that `Instantiate` lists, then those with an alias, then the rest by their distance from ordinary code. */
export function nearestClasses(
  reading: Reading,
  declared: ReadonlyMap<Entity, Declaration>,
  requested: ReadonlySet<Entity>,
): NearClass[] {
  const lengths = aliasLengths(declared);
  const plainness = (entity: Entity) =>
    requested.has(entity) ? 0 : (lengths.get(entity.qualifiedName) ?? Number.MAX_SAFE_INTEGER);
  const isUsable = (entity: Entity) =>
    entity.template !== undefined &&
    !entity.dependent &&
    !entity.failure &&
    hasFlag(entity.node, "completeDefinition") &&
    (lengths.has(entity.qualifiedName) || isForUsers(entity));
  return [...new Set(reading.table.types.values())]
    .filter(isUsable)
    .sort((a, b) => plainness(a) - plainness(b) || a.depth - b.depth || compareText(a.qualifiedName, b.qualifiedName))
    .map((entity) => ({
      entity,
      cxx: cxxName(entity),
      arguments: flattenArguments(readTemplateArguments(reading, entity)).map((each) =>
        spellArguments([each], cxxSpelling),
      ),
    }));
}

/** For each namespace, the class that numbers and another class both convert to, as to an expression or a variant. */
export function generalClasses(declared: ReadonlyMap<Entity, Declaration>): Map<Entity | undefined, string> {
  const sources = new Map<Entity, Type[]>();
  for (const [entity, each] of declared) {
    const { parent } = entity;
    const from = each.kind === "constructor" && each.constructorKind === "converting" && each.parameters[0];
    if (from && parent && !parent.template && !parent.dependent && isForUsers(entity))
      append(sources, parent, bareType(from.type));
  }
  const general = [...sources]
    .filter(([, types]) => types.some(isArithmetic) && types.some((type) => type.kind === "record" && type.declaration))
    .sort(([, a], [, b]) => a.length - b.length);
  return new Map(general.map(([entity]) => [entity.parent, cxxName(entity)]));
}

/** The library's classes that lie in the containers of the template's own signature, or of its class's other members. */
export function elementsUsedBy(
  { entity, callable }: CallPattern,
  declared: ReadonlyMap<Entity, Declaration>,
): string[] {
  const siblings = entity.parent && !isNamespace(entity.parent) ? entity.parent.members : [];
  const elements = [callable, ...siblings.flatMap((each) => declared.get(each) ?? []).filter(isCallable)]
    .flatMap(typesOf)
    .map(bareType)
    .flatMap((type) =>
      type.kind === "record" && type.template === "std::vector" ? typeArguments(type).slice(0, 1) : [],
    )
    .filter((each) => each.kind === "record" && each.declaration && isNameable(each));
  return [...new Set(elements.map((each) => cxxSpelling(each)))].slice(0, MOST_ELEMENTS);
}
