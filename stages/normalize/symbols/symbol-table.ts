// Enters a unit's nodes as entities.
import { append } from "../../../ir-schema/collections.js";
import type { Access } from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import {
  childrenOfKind,
  hasFlag,
  isFunctionNode,
  isRecordNode,
  isTemplateParameterNode,
  namesNamespace,
} from "../../../ir-schema/queries/dump-nodes.js";
import { GLOBAL_SCOPE } from "../clang-ast/number-nodes.js";
import { nameUnnamedType } from "../types/unnamed-types.js";
import { cxxName, type Entity, enclosingNamespace, isNamespace, isTypeEntity } from "./entities.js";

const MEMBER_KINDS =
  /^(Field|Var|Typedef|TypeAlias|Using|UnresolvedUsingValue|UnresolvedUsingTypename|EnumConstant)Decl$/;
const TEMPLATE_KINDS = /^((Class|Function|TypeAlias|Var)Template|ClassTemplatePartialSpecialization)Decl$/;
/** How far after an unnamed type the declarations that name it can be. */
const DECLARATORS_AHEAD = 8;
/** Where a declaration lies that only an entry of `Uses` makes. */
export const OF_USES = { file: "<Uses>", line: 1, column: 1 };

function isTemplateNode(node: AstNode): boolean {
  return TEMPLATE_KINDS.test(node.kind);
}

function patternNode(template: AstNode): AstNode | undefined {
  if (template.kind === "ClassTemplatePartialSpecializationDecl") return template;
  return template.inner?.find((child) => child.kind.endsWith("Decl") && !isTemplateParameterNode(child));
}

export function isFunctionSpecialization(node: AstNode): boolean {
  return isFunctionNode(node) && childrenOfKind(node, "TemplateArgument").length > 0;
}

function isDefinition(node: AstNode): boolean {
  if (isTemplateNode(node)) return hasFlag(patternNode(node) ?? node, "completeDefinition");
  return hasFlag(node, "completeDefinition") || (node.kind === "EnumDecl" && node.inner !== undefined);
}

/** The names that a translation unit's kept files declare, with redeclarations joined and members in their scopes. */
export class SymbolTable {
  readonly global: Entity;
  /** Records, enums and class templates by qualified name. */
  readonly types = new Map<string, Entity>();
  /** Unnamed types by their place in the source. */
  readonly places = new Map<string, Entity[]>();
  /** Explicit specializations and instantiations. Their canonical names take a question. */
  readonly writtenSpecializations: { node: AstNode; scope: Entity }[] = [];
  /** Members defined outside an explicit specialization, which is entered later, by the id of their declaration. */
  private readonly earlyDefinitions = new Map<number | undefined, AstNode>();

  /** Entities that were entered and not yet taken by the reader. */
  readonly unread: Entity[] = [];

  /** A selection takes the members of a class template from its specializations, which lack only the enumerators. */
  constructor(
    nodes: readonly AstNode[],
    private readonly isSelection = false,
  ) {
    const root = { kind: "TranslationUnitDecl" };
    this.global = this.create(root, "", undefined, { ids: new Map() });
    this.global.ids.set(GLOBAL_SCOPE, this.global);
    this.declareAll(nodes, this.global, "public");
  }

  /** Makes an entity without entering it anywhere. */
  create(node: AstNode, name: string, parent: Entity | undefined, own: Partial<Entity> = {}): Entity {
    let named = parent;
    while (named && hasFlag(named.node, "isInline")) named = named.parent;
    const entity: Entity = {
      name,
      qualifiedName: named?.parent ? `${named.qualifiedName}::${name}` : name,
      parent,
      access: "public",
      node,
      nodes: [node],
      members: [],
      names: new Map(),
      specializations: [],
      ids: parent?.ids ?? new Map(),
      dependent: parent?.dependent ?? false,
      depth: parent?.depth ?? 0,
      instantiated: parent?.instantiated ?? false,
      ...own,
    };
    if (node.id !== undefined) entity.ids.set(node.id, entity);
    return entity;
  }

  private add(node: AstNode, name: string, parent: Entity, own: Partial<Entity>): Entity {
    const entity = this.create(node, name, parent, own);
    parent.members.push(entity);
    this.unread.push(entity);
    for (let scope: Entity | undefined = parent; scope; scope = scope.parent) {
      append(scope.names, name, entity);
      const unscopedEnum = scope.node.kind === "EnumDecl" && !scope.node.keyword;
      if (!unscopedEnum && !hasFlag(scope.node, "isInline") && scope.name !== "(anonymous namespace)") break;
    }
    return entity;
  }

  /** Whether a path leads to a class, or to a namespace that is not inline, whatever else has its last name. */
  hasScope(path: readonly string[]): boolean {
    let scope: Entity | undefined = this.global;
    for (const name of path) scope = scope?.names.get(name)?.find((each) => isNamespace(each) || isTypeEntity(each));
    return scope !== undefined && !hasFlag(scope.node, "isInline");
  }

  /** Enters a specialization of a function or class template. */
  specialize(template: Entity, node: AstNode, own: Partial<Entity> = {}): Entity {
    const { access, friendOf, ids } = template;
    const instantiated = !hasFlag(node, "specialized");
    const entity = this.create(node, own.name ?? template.name, template.parent, {
      access,
      friendOf,
      ids,
      template,
      instantiated,
      ...own,
    });
    template.specializations.push(entity);
    this.unread.push(entity);
    if (isRecordNode(node)) {
      this.types.set(entity.qualifiedName, entity);
      this.declareMembers(entity);
    }
    return entity;
  }

  /** The namespace at a path, which is entered if the kept files do not open it. */
  namespaceAt(path: readonly string[], location: AstNode["location"] = OF_USES): Entity {
    const enter = (outer: Entity, name: string) =>
      outer.names.get(name)?.find(isNamespace) ?? this.namespace({ kind: "NamespaceDecl", name, location }, outer);
    return path.reduce(enter, this.global);
  }

  /** Enters a class template from outside the kept files, which the config asks to instantiate. */
  foreignTemplate(path: readonly string[], location: AstNode["location"], parameters: readonly AstNode[]): Entity {
    const scope = this.namespaceAt(path.slice(0, -1), location);
    const name = path.at(-1) ?? "";
    const known = scope.names.get(name)?.[0];
    if (known) return known;
    const node = {
      kind: "ClassTemplateDecl",
      name,
      location,
      flags: ["foreign"],
      inner: [...parameters, { kind: "CXXRecordDecl", name, location }],
    };
    this.declareTemplate(node, scope, {});
    return scope.members.at(-1) as Entity;
  }

  /** Enters a class or an enum from outside the kept files. A kept file may have announced it. */
  declareForeign(node: AstNode, scope: Entity, own: Partial<Entity>): void {
    const entity = this.add(node, node.name ?? "", scope, own);
    this.types.set(entity.qualifiedName, entity);
    this.declareMembers(entity);
  }

  /** Enters a variable that the config names, and that no kept file declares as such. */
  foreignVariable(scope: Entity, name: string, type: string): Entity {
    const node = { kind: "VarDecl", name, type, location: OF_USES };
    return this.add(node, name, scope, { instantiated: true, isReached: true });
  }

  /** Enters a typedef from outside the kept files, which the config names. */
  foreignAlias(scope: Entity, name: string, type: string): Entity {
    return this.add({ kind: "TypedefDecl", name, type, location: OF_USES }, name, scope, {
      isReached: name.endsWith(">"),
    });
  }

  private namespace(node: AstNode, scope: Entity): Entity {
    const name = node.name ?? "(anonymous namespace)";
    const known = scope.names.get(name)?.find(isNamespace);
    if (!known) return this.add(node, name, scope, {});
    this.redeclare(known, node, scope);
    return known;
  }

  declareMembers(entity: Entity): void {
    this.declareAll(
      entity.node.inner ?? [],
      entity,
      entity.node.keyword === "class" && isRecordNode(entity.node) ? "private" : "public",
    );
  }

  private declareAll(nodes: readonly AstNode[], scope: Entity, defaultAccess: Access): void {
    let access = defaultAccess;
    nodes.forEach((node, index) => {
      const following = () => nodes.slice(index + 1, index + 1 + DECLARATORS_AHEAD);
      if (node.kind === "AccessSpecDecl") access = node.keyword as Access;
      else if (node.kind === "LinkageSpecDecl") this.declareAll(node.inner ?? [], scope, access);
      else if (node.kind === "NamespaceDecl") this.declareAll(node.inner ?? [], this.namespace(node, scope), "public");
      else if (namesNamespace(node)) this.add(node, node.name ?? "", scope, {});
      else if (node.kind === "ClassTemplateSpecializationDecl") this.writtenSpecializations.push({ node, scope });
      else if (node.kind === "FriendDecl") this.declareFriend(node, scope);
      else if (node.kind.endsWith("UsingShadowDecl")) scope.members.at(-1)?.nodes.push(node);
      else if (isTemplateNode(node)) this.declareTemplate(node, scope, { access });
      else if (isRecordNode(node) || node.kind === "EnumDecl") this.declareType(node, scope, access, following);
      else if (isFunctionNode(node) || MEMBER_KINDS.test(node.kind)) this.declareMember(node, scope, { access });
    });
  }

  private redeclare(entity: Entity, node: AstNode, scope: Entity): void {
    entity.nodes.push(node);
    if (node.id !== undefined) scope.ids.set(node.id, entity);
  }

  private declareFriend(node: AstNode, record: Entity): void {
    const friend = node.inner?.[0];
    if (friend?.kind !== "FunctionDecl" && friend?.kind !== "FunctionTemplateDecl") return;
    // A friend that names a function declared before adds nothing but access.
    if (friend.previous !== undefined && !hasFlag(friend, "hasBody")) return;
    const { ids, dependent, depth, instantiated } = record;
    const own = { friendOf: record, ids, dependent, depth, instantiated };
    const scope = dependent ? record : enclosingNamespace(record);
    if (friend.kind === "FunctionDecl")
      this.declareMember({ ...friend, comment: friend.comment ?? node.comment }, scope, own);
    else if (patternNode(friend)?.kind === "FunctionDecl") this.declareTemplate(friend, scope, own);
  }

  private declareMember(node: AstNode, scope: Entity, own: Partial<Entity>): void {
    const ids = own.ids ?? scope.ids;
    const earlier = ids.get(node.previous ?? -1);
    if (earlier) {
      earlier.nodes.push(node);
      if (node.id !== undefined) ids.set(node.id, earlier);
    } else if (isFunctionSpecialization(node)) {
      const owner = node.parent === undefined ? scope : ids.get(node.parent);
      const template = owner?.names.get(node.name ?? "")?.find((each) => each.pattern);
      if (template && !template.dependent)
        this.specialize(template, { ...node, flags: [...(node.flags ?? []), "specialized"] });
    } else if (node.parent === undefined || own.friendOf) {
      // A typedef that gives an unnamed type its name, or repeats a tag, is that type.
      const isTypedef = node.kind === "TypedefDecl" || node.kind === "TypeAliasDecl";
      const same = isTypedef ? scope.names.get(node.name ?? "")?.find(isTypeEntity) : undefined;
      const spelled = node.type
        ?.replace(/^(const )?(struct|union|enum|class) /, "")
        .split("::")
        .at(-1);
      if (same && spelled === node.name) same.nodes.push(node);
      else {
        const entity = this.add(node, node.name ?? "", scope, own);
        const outside = ids === this.global.ids && this.earlyDefinitions.get(node.id);
        if (outside) this.redeclare(entity, outside, scope);
      }
    } else if (node.previous !== undefined && ids === this.global.ids) this.earlyDefinitions.set(node.previous, node);
  }

  /** The scope that a declaration belongs to. Undefined if that is a class outside the kept files. */
  private semanticScope(node: AstNode, scope: Entity): Entity | undefined {
    if (node.parent === undefined) return scope;
    return scope.ids.get(node.parent) ?? (node.writtenName?.includes("::") ? undefined : enclosingNamespace(scope));
  }

  private declareType(node: AstNode, lexical: Entity, access: Access, following: () => AstNode[]): void {
    const scope = this.semanticScope(node, lexical);
    if (!scope) return;
    const made = node.name ? undefined : nameUnnamedType(node, following(), scope);
    const name = made?.name ?? node.name ?? "";
    let entity = scope.names.get(name)?.find((each) => isTypeEntity(each) && each.parent === scope);
    if (entity) {
      this.redeclare(entity, node, lexical);
      if (!isDefinition(node) || isDefinition(entity.node)) return;
      entity.node = node;
      // Source order follows the definition, not a forward declaration.
      scope.members.push(...scope.members.splice(scope.members.lastIndexOf(entity), 1));
    } else {
      const own = { access: scope === lexical ? access : "public", unnamed: made?.unnamed, spelledAs: made?.spelledAs };
      entity = this.add(node, name, scope, { ...own, ids: lexical.ids });
      if (!entity.dependent) this.types.set(entity.qualifiedName, entity);
      if (node.place) append(this.places, node.place, entity);
    }
    // C declares a nested tag in the file's scope, but the bindings are compiled as C++, which nests it.
    if (
      node.kind !== "CXXRecordDecl" &&
      node.name &&
      isDefinition(node) &&
      isNamespace(scope) &&
      !isNamespace(lexical)
    ) {
      entity.spelledAs = `${cxxName(lexical)}::${name}`;
    }
    this.declareMembers(entity);
  }

  private declareTemplate(node: AstNode, lexical: Entity, own: Partial<Entity>): void {
    const pattern = patternNode(node);
    const scope = own.friendOf ? lexical : this.semanticScope(node, lexical);
    if (!pattern || !scope) return;
    const name = node.name ?? "";
    const isClass = node.kind === "ClassTemplateDecl";
    let entity = isClass
      ? scope.names.get(name)?.find((each) => each.node.kind === node.kind)
      : lexical.ids.get(node.previous ?? -1);
    if (entity) {
      this.redeclare(entity, node, lexical);
      if (!isDefinition(node) || isDefinition(entity.node)) return;
      entity.node = node;
    } else {
      // A member template defined outside its class was declared inside it.
      if (node.parent !== undefined && !own.friendOf && !isRecordNode(pattern)) return;
      entity = this.add(node, name, scope, own);
      if (isClass && !entity.dependent) this.types.set(entity.qualifiedName, entity);
    }
    const { ids, friendOf } = entity;
    entity.pattern = this.create(pattern, name, scope, { dependent: true, template: entity, ids, friendOf });
    if (node.id !== undefined) ids.set(node.id, entity);
    if (!isRecordNode(pattern)) return;
    if (this.isSelection && !scope.instantiated)
      this.declareAll(childrenOfKind(pattern, "EnumDecl"), entity.pattern, "public");
    else this.declareMembers(entity.pattern);
  }
}
