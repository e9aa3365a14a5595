// Gives clang's nodes ids that are the same on every run.
import type { AstNode } from "../../../ir-schema/dump.js";
import { addFlag, isFunctionNode, namesNamespace, type PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";

/** The id of the translation unit, as a node's `parent`. */
export const GLOBAL_SCOPE = 0;

/** The declarations that `uses` may lead to: function specializations, unnamed types and using-targets. */
function isUsable(target: PrunedNode, user: PrunedNode): boolean {
  if (isFunctionNode(user)) return target.inner?.some(({ kind }) => kind === "TemplateArgument") ?? false;
  if (user.kind === "UsingShadowDecl" || namesNamespace(user)) return true;
  return /^Type(def|Alias)Decl$/.test(user.kind) && !target.name;
}

/** Replaces clang's addresses, which change on every run, by numbers in source order, and drops the positions. */
export function numberNodes(root: PrunedNode, definedElsewhere?: ReadonlySet<string>): AstNode {
  const known = new Map<string | undefined, { id: number; node: PrunedNode }>();
  const visit = (node: PrunedNode): void => {
    if (node.kind.endsWith("Decl") && node.kind !== "ParmVarDecl" && !known.has(node.address)) {
      known.set(node.address, { id: known.size, node });
    }
    node.inner?.forEach(visit);
  };
  visit(root);
  const idOf = (address: string | undefined) => (address === undefined ? undefined : (known.get(address)?.id ?? -1));
  const convert = (node: PrunedNode): AstNode => {
    if (node.mangledName && definedElsewhere?.has(node.mangledName)) addFlag(node, "hasBody");
    const { address, previous, parent, uses, at: _at, begin: _begin, end: _end, inner, ...rest } = node;
    const used = uses?.flatMap((each) => {
      const target = known.get(each);
      return target && isUsable(target.node, node) ? [target.id] : [];
    });
    return {
      ...rest,
      id: known.get(address)?.id,
      previous: idOf(previous),
      parent: idOf(parent),
      uses: used?.length ? used : undefined,
      inner: inner?.map(convert),
    };
  };
  return convert(root);
}
