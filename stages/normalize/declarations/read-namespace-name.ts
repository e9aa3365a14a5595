// Reads namespace aliases and using-directives.

import type { UsingDeclaration } from "../../../ir-schema/declarations.js";
import { namesNamespace } from "../../../ir-schema/queries/dump-nodes.js";
import { type Entity, isNamespace } from "../symbols/entities.js";
import { lookup } from "../symbols/lookup.js";
import { withoutDefaults } from "../unit-state.js";
import { readCommon } from "./read-common.js";

/** Undefined if no kept file opens it. */
function namespaceNamedBy(entity: Entity): Entity | undefined {
  const { node, ids, parent } = entity;
  const isWanted = (each: Entity) => each !== entity && (isNamespace(each) || namesNamespace(each.node));
  // clang may refer to a part of the namespace that lies outside the kept files.
  const named = ids.get(node.uses?.[0] ?? -1) ?? lookup(parent ?? entity, node.writtenName ?? "", () => [], isWanted);
  if (!named || isNamespace(named)) return named;
  return (named.node.id ?? 0) < (node.id ?? 0) ? namespaceNamedBy(named) : undefined;
}

export function readNamespaceName(entity: Entity): UsingDeclaration | undefined {
  const target = namespaceNamedBy(entity);
  if (!target) return undefined;
  const isAlias = entity.node.kind === "NamespaceAliasDecl";
  const qualifiedName = isAlias ? entity.qualifiedName : `${entity.qualifiedName}namespace ${target.qualifiedName}`;
  return withoutDefaults<UsingDeclaration>({
    ...readCommon(entity, "using", `using:${qualifiedName}`),
    name: isAlias ? entity.name : target.qualifiedName,
    qualifiedName,
    namespace: isAlias ? "alias" : "directive",
    targets: [`namespace:${target.qualifiedName}`],
  });
}
