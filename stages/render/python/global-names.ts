// The declarations of the global scope by name, and the public names that stand for private ones.
import { append } from "../../../ir-schema/collections.js";
import type { AliasDeclaration, Declaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isNamed, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { pythonName } from "../common/python-names.js";

const withoutUnderscores = (name: string) => name.replace(/^_+|_+$/g, "");

/** The lower it is, the better the typedef stands for the type. Undefined if it stands for something else. */
function closeness({ name, type }: AliasDeclaration, declaration: Declaration): number | undefined {
  const inner =
    (type.kind === "array" && type.length === 1 && type.element) || (type.kind === "pointer" && type.pointee) || type;
  if (!isNamed(inner) || inner.declaration !== declaration.id || inner.const) return undefined;
  if (name === withoutUnderscores(declaration.name)) return 0;
  return ["array", inner.kind, "pointer"].indexOf(type.kind) + 1;
}

export class GlobalNames {
  private readonly byName = new Map<string, Declaration[]>();
  private readonly aliases = new Map<string, Declaration[]>();

  constructor(private readonly index: IrIndex) {
    for (const each of index.ir.declarations) {
      append(this.byName, each.qualifiedName, each);
      const named = each.kind === "alias" ? typesWithin(each.type).find(isNamed)?.name : undefined;
      const target = each.kind === "macro" ? each.aliasOf : named;
      if (target && !each.name.startsWith("_") && !each.binding?.exclude && !each.binding?.omitted)
        append(this.aliases, target, each);
    }
  }

  named(name: string): Declaration[] {
    return this.byName.get(name) ?? [];
  }

  /** The name of the typedef or macro through which users know a type or function whose own starts with `_`. */
  publicName(declaration: Declaration): string | undefined {
    const { name, qualifiedName, binding } = declaration;
    if (!name.startsWith("_") || binding?.name !== undefined || this.index.parentOf(declaration)) return undefined;
    const ranked = (this.aliases.get(qualifiedName) ?? []).flatMap((alias) => {
      const rank = alias.kind === "alias" ? closeness(alias, declaration) : 9;
      const isSuited =
        (alias.kind === "macro") === isCallable(declaration) && this.named(alias.qualifiedName).length === 1;
      return rank !== undefined && isSuited && alias.binding?.name === undefined ? [{ alias, rank }] : [];
    });
    const [best] = ranked.toSorted((a, b) => a.rank - b.rank);
    return best && pythonName(this.index, best.alias);
  }
}
