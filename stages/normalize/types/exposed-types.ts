// The classes that are not public themselves, and that a public alias or result lets any code name.

import { childrenOfKind, hasFlag, isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { splitFunctionType } from "../../../ir-schema/syntax/type-syntax.js";
import { cxxName, type Entity, isAliasEntity, isReachable } from "../symbols/entities.js";
import type { ReadingBase } from "../unit-state.js";

/** What stands for `hidden` outside its class, if this member may lead to it. */
function spellingBy(member: Entity, hidden: Entity, owner: string): string | undefined {
  const { node, name } = member;
  const names = (type = "") => type.replace(/ ?[*&]$/, "").replace(/.*(::| )/, "") === hidden.name;
  if (isAliasEntity(member)) return names(node.type) ? `${owner}::${name}` : undefined;
  const result = node.kind === "CXXMethodDecl" ? splitFunctionType(node.type ?? "")?.result : undefined;
  if (!result || !names(result)) return undefined;
  const required = childrenOfKind(node, "ParmVarDecl").filter((each) => !hasFlag(each, "hasInit"));
  const call = `((${owner} *)0)->${name}(${required.map(() => "{}").join(", ")})`;
  return `::bindline::same<__typeof__(${result.endsWith("*") ? "*" : ""}${call})>`;
}

/** Makes such classes of one record public, under the spelling that reaches them. It must precede their reading. */
export function exposeHiddenClasses({ probes, raw }: ReadingBase, record: Entity): void {
  const isHiddenClass = ({ access, node, unnamed }: Entity) =>
    access !== "public" && !unnamed && isRecordNode(node) && hasFlag(node, "completeDefinition");
  const hiddenClasses = raw || record.dependent ? [] : record.members.filter(isHiddenClass);
  const owner = hiddenClasses.length > 0 && isReachable(record) ? cxxName(record) : "";
  if (!owner.startsWith("::")) return;
  for (const hidden of hiddenClasses) {
    const isSame = (spelling: string) => {
      const same = `__is_same(${spelling}, ${cxxName(hidden)})`;
      return probes.aside(() => probes.values({ kind: "outsider" }, same, [same]))?.[0] === 1n;
    };
    const spellings = record.members.flatMap(
      (each) => (each.access === "public" && spellingBy(each, hidden, owner)) || [],
    );
    const [spelledAs] = [...new Set(spellings)].filter(isSame);
    if (spelledAs) Object.assign(hidden, { spelledAs, access: "public", isExposed: true });
  }
}
