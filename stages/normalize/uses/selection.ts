// What is read of a unit whose other declarations are in modules already.

import { type Entity, entityId, isNamespace, isTypeEntity, scopeChain } from "../symbols/entities.js";

/** Whether it is a specialization or a reached type that no module has, or is a member or a friend of one. */
export function isNew(entity: Entity, boundElsewhere: ReadonlySet<string>): boolean {
  const isNewClass = (each: Entity) =>
    ((each.template && each.instantiated) || each.isReached) &&
    !each.dependent &&
    isTypeEntity(each) &&
    !boundElsewhere.has(entityId(each));
  return isNamespace(entity) || scopeChain(entity.friendOf ?? entity).some(isNewClass);
}

/** The classes that the entities lie in, and the templates that they come from. Their other members stay unread. */
export function holdersOf(entities: Iterable<Entity>): Set<Entity> {
  const found = new Set(entities);
  for (const { parent, template, dependent } of found) {
    if (parent?.parent && !dependent) found.add(parent);
    if (template && !dependent) found.add(template);
  }
  return found;
}
