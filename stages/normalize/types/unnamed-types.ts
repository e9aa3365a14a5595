// Names the types that have no name.
import type { AstNode } from "../../../ir-schema/dump.js";
import { cxxName, type Entity, isNamespace } from "../symbols/entities.js";

export interface MadeName {
  readonly name: string;
  readonly unnamed: Entity["unnamed"];
  readonly spelledAs?: string;
}

/** The `file:line:column` in clang's spelling of an unnamed type. */
export function placeIn(spelling: string): string | undefined {
  return spelling.match(/^\((?:unnamed|anonymous)(?: \w+)? at (.*:\d+:\d+)\)$/s)?.[1]?.replace(/^\.\//, "");
}

function declaratorType(user: AstNode, scope: Entity): string {
  const type = user.type ?? "";
  const owner = isNamespace(scope) ? `${cxxName(scope)}`.replace(/^::$/, "") : cxxName(scope);
  if (type.startsWith("const ") || (owner === "" && !isNamespace(scope))) return "";
  const suffix = type.slice(type.lastIndexOf(")") + 1);
  const named = `${owner.replace(/^\w+ ::/, "::")}::${user.name}`;
  if (suffix === "" && !owner.startsWith("__typeof__") && !user.kind.startsWith("Type")) return `decltype(${named})`;
  const variable = isNamespace(scope) ? named : `((${owner} *)0)->${user.name}`;
  const object = user.kind.startsWith("Type") ? `(*(${named} *)0)` : variable;
  return `__typeof__(${object}${"[0]".repeat(suffix.match(/[[*]/g)?.length ?? 0)})`;
}

/** Names an unnamed record or enum after what it declares, so that the name is the same on every run. */
export function nameUnnamedType(node: AstNode, following: readonly AstNode[], scope: Entity): MadeName {
  const typedef = following.find(
    (each) =>
      each.uses?.includes(node.id ?? -1) && /^(const )?((struct|union|enum|class) )?[^\s*[(]+$/.test(each.type ?? ""),
  );
  if (typedef?.name) return { name: typedef.name, unnamed: "typedef" };

  const position = `${node.place?.match(/:\d+:\d+$/)?.[0]})`;
  const user = following.find((each) => each.type?.includes(position));
  const first = node.inner?.find((member) => member.name && member.kind.endsWith("Decl"))?.name;
  if (node.kind === "EnumDecl" && first) {
    const owner = cxxName(scope)
      .replace(/^::$/, "")
      .replace(/^\w+ ::/, "::");
    const nameable = isNamespace(scope) || /^(::|decltype)/.test(owner);
    return {
      name: `unnamed_${user?.name ?? first}`,
      unnamed: "declarator",
      spelledAs: nameable ? `decltype(${owner}::${first})` : "",
    };
  }
  if (user?.name)
    return { name: `unnamed_${user.name}`, unnamed: "declarator", spelledAs: declaratorType(user, scope) };
  return { name: `anonymous_${first ?? scope.members.length}`, unnamed: "anonymous", spelledAs: "" };
}
