// Reads what all declarations have.
import type { Attribute, DeclarationBase, ExecutionSpace } from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import { type Entity, scopeChain } from "../symbols/entities.js";
import { withoutDefaults } from "../unit-state.js";
import { parseDoc } from "./doc-comments.js";

const ATTRIBUTE_NAMES: Record<string, string> = {
  WarnUnusedResult: "nodiscard",
  CXX11NoReturn: "noreturn",
  C11NoReturn: "noreturn",
  Unused: "maybe_unused",
  AlwaysInline: "always_inline",
  CountedBy: "counted_by",
};
/** These become properties of their own, or say nothing about the interface. */
const NOT_LISTED =
  /^(CUDA|Final|Override|MaxFieldAlignment|Builtin|Visibility|AsmLabel|Used|PreferredName|Owner|Pointer|NoThrow)/;
/** A declaration can have several of these, with different arguments. */
const REPEATABLE = /^(annotate|access|nonnull)$/;
const SPACES: readonly [string, ExecutionSpace][] = [
  ["CUDAHostAttr", "host"],
  ["CUDADeviceAttr", "device"],
  ["CUDAConstantAttr", "device"],
  ["CUDASharedAttr", "device"],
  ["CUDAGlobalAttr", "global"],
];

export function hasAttribute(nodes: readonly AstNode[], kind: string): boolean {
  return nodes.some((node) => node.inner?.some((child) => child.kind === kind));
}

export function readAttributes(nodes: readonly AstNode[]): Attribute[] {
  const found = new Map<string, Attribute>();
  for (const { kind, value } of nodes.flatMap((node) => node.inner ?? [])) {
    if (!kind.endsWith("Attr") || NOT_LISTED.test(kind)) continue;
    const bare = kind.slice(0, -"Attr".length);
    const name = ATTRIBUTE_NAMES[bare] ?? bare.toLowerCase();
    found.set(`${name} ${REPEATABLE.test(name) ? value : ""}`, withoutDefaults({ name, message: value || undefined }));
  }
  const freedBy = nodes.find((node) => node.freedBy)?.freedBy;
  return [...found.values(), ...(freedBy ? [{ name: "malloc", message: freedBy }] : [])];
}

/** Undefined for what is only host code. */
export function readExecutionSpaces(nodes: readonly AstNode[]): ExecutionSpace[] | undefined {
  const spaces = [...new Set(SPACES.filter(([kind]) => hasAttribute(nodes, kind)).map(([, space]) => space))];
  return spaces.some((space) => space !== "host") ? spaces : undefined;
}

/** Whether any declaration of the entity has the flag. */
export function anyFlag(entity: Entity, flag: string): boolean {
  return entity.nodes.some((node) => hasFlag(node, flag));
}

/** Whether each translation unit has its own. */
export function hasInternalLinkage(entity: Entity): boolean {
  const fileStatic =
    entity.parent?.node.keyword === undefined && entity.nodes.some((node) => node.storageClass === "static");
  return fileStatic || scopeChain(entity).some(({ name }) => name === "(anonymous namespace)");
}

/** What every declaration has, in the order in which the IR shows it. */
export function readCommon<K extends string>(entity: Entity, kind: K, id: string): DeclarationBase & { kind: K } {
  const { node, nodes, template } = entity;
  const commented = [node, ...nodes, ...(template && !entity.dependent ? template.nodes : [])];
  const rejected = nodes.some((each) => hasFlag(each, "isInvalid")) ? "the compiler rejected it" : undefined;
  const placed =
    entity.instantiated && template && node.keyword
      ? [template.node, node]
      : [node, ...scopeChain(entity).map((each) => each.node)];
  return {
    id,
    kind,
    name: entity.name,
    qualifiedName: entity.qualifiedName,
    location: placed.find(({ location }) => location)?.location ?? { file: "<unknown>", line: 0, column: 0 },
    doc: parseDoc(commented.find(({ comment }) => comment)?.comment),
    heading: template ? undefined : nodes.find(({ heading }) => heading)?.heading,
    access: entity.access === "public" ? undefined : entity.access,
    attributes: readAttributes(nodes),
    invalid: nodes.find(({ error }) => error)?.error ?? rejected,
  };
}
