// A declared name with its nodes and its scope.

import type { Access } from "../../../ir-schema/declarations.js";
import type { AstNode, LayoutAnswer } from "../../../ir-schema/dump.js";
import { isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { isHiddenSpelling } from "../../../ir-schema/syntax/hidden-types.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { ProbeScope } from "../questions.js";

/** A declared thing: its name and place are known, and its types are not yet. */
export interface Entity {
  readonly name: string;
  readonly qualifiedName: string;
  readonly parent: Entity | undefined;
  readonly access: Access;
  /** The definition, or else the first declaration. */
  node: AstNode;
  /** Every declaration of it. */
  readonly nodes: AstNode[];
  readonly members: Entity[];
  /** Members by name, those of transparent scopes included. */
  readonly names: Map<string, Entity[]>;
  /** The node ids of the tree that it was read from. */
  readonly ids: Map<number, Entity>;
  /** It is, or is inside, a template's pattern. */
  readonly dependent: boolean;
  /** How many specializations lead to it from ordinary code. */
  readonly depth: number;
  /** Its body comes from a template, so it may not compile. */
  readonly instantiated: boolean;
  /** For a type that its qualified name does not name: an expression that does, or the empty string. */
  spelledAs?: string;
  /** A class that is private or protected, and counts as public since `spelledAs` reaches it. */
  isExposed?: boolean;
  /** It is in the IR, or public there, only because an entry of `Uses` leads to it. */
  isReached?: boolean;
  /** For a variable with a lambda in its type: that type, with a made-up name. */
  madeUpType?: string;
  /** A class whose members no dump shows. */
  hasUnreadMembers?: boolean;
  /** A specialization that was instantiated for a field which is not public, or for a part of such a one. */
  isDetail?: boolean;
  /** The class whose scope a friend's types are written in. */
  friendOf?: Entity;
  unnamed?: "declarator" | "anonymous" | "typedef";
  /** For a specialization or a pattern: its template. */
  template?: Entity;
  /** For a template: the declaration inside it. */
  pattern?: Entity;
  /** For a template: the specializations that are in the IR. */
  readonly specializations: Entity[];
  /** For a specialization that could not be instantiated. */
  failure?: string;
  /** The layout of an unnamed record, which comes with that of the record around it. */
  layout?: LayoutAnswer;
}

export function isNamespace(entity: Entity): boolean {
  return entity.node.kind === "NamespaceDecl" || entity.parent === undefined;
}

export function isTypeEntity({ node }: Entity): boolean {
  return isRecordNode(node) || node.kind === "EnumDecl";
}

export function isAliasEntity({ node }: Entity): boolean {
  return node.kind === "TypedefDecl" || node.kind === "TypeAliasDecl";
}

/** The entity and the scopes around it, innermost first. */
export function scopeChain(entity: Entity | undefined): Entity[] {
  const chain: Entity[] = [];
  for (let scope = entity; scope; scope = scope.parent) chain.push(scope);
  return chain;
}

export function enclosingNamespace(entity: Entity): Entity {
  return isNamespace(entity) || !entity.parent ? entity : enclosingNamespace(entity.parent);
}

/** Whether generated code can name it. */
export function isReachable(entity: Entity): boolean {
  return scopeChain(entity).every(({ access }) => access === "public");
}

/** How C++ code names the entity. Empty if it cannot. */
export function cxxName(entity: Entity): string {
  if (entity.spelledAs !== undefined) return entity.spelledAs;
  const owner = scopeChain(entity.parent).find(
    ({ spelledAs }) => spelledAs !== undefined && !/^\w+ ::/.test(spelledAs),
  );
  if (!owner) return globalName(entity.qualifiedName);
  return owner.isExposed || isHiddenSpelling(owner.spelledAs) || owner.spelledAs?.startsWith("decltype")
    ? owner.spelledAs + entity.qualifiedName.slice(owner.qualifiedName.length)
    : "";
}

/** The nearest scope that a probe can enter. */
export function probeScope(entity: Entity): ProbeScope {
  if (isNamespace(entity) || !entity.parent) {
    const path = scopeChain(entity).slice(0, -1).reverse();
    return { kind: "namespace", path: path.map(({ node }) => node.name ?? "") };
  }
  const name = cxxName(entity).replace(/^\w+ ::/, "::");
  const enterable = isRecordNode(entity.node) && !entity.dependent && name.startsWith("::");
  return enterable ? { kind: "class", name } : probeScope(entity.parent);
}

export function entityId(entity: Entity): string {
  if (entity.node.kind === "EnumDecl") return `enum:${entity.qualifiedName}`;
  if (isRecordNode(entity.node)) return `record:${entity.qualifiedName}`;
  return `template:${entity.qualifiedName}`;
}
