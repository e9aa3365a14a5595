// Pairs the names that a header writes in a type with the parts of the canonical type that they stand for.

import type { AliasDeclaration, Declaration } from "../declarations.js";
import { globalName, makeType } from "../syntax/type-spelling.js";
import { parseType, type WrittenName } from "../syntax/type-syntax.js";
import type { BuiltinType, TemplateArgument, Type } from "../types.js";
import { cxxScopeName, isCallable } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";
import { childTypes } from "./type-queries.js";

/** The alias, class, enum, template or namespace that a name means where `site` is declared. */
export function lookUp(
  index: IrIndex,
  name: string,
  site: Declaration,
): { found: Declaration; cxx: string } | undefined {
  for (const scope of [site, ...index.scopesOf(site), undefined]) {
    const holders = scope?.kind === "record" ? [scope, ...index.allBases(scope)] : [scope];
    for (const holder of holders) {
      const qualified = holder ? `${holder.qualifiedName}::${name}` : name;
      const found = ["alias", "record", "enum", "template", "namespace"]
        .map((kind) => index.get(`${kind}:${qualified}`))
        .find(Boolean);
      if (found)
        return { found, cxx: holder?.kind === "record" ? `${cxxScopeName(holder)}::${name}` : globalName(qualified) };
    }
  }
  return undefined;
}

/** The type with each of its `childTypes` mapped. It is the same object if they all are. */
export function withChildren(type: Type, map: (child: Type, at: number) => Type): Type {
  const before = childTypes(type);
  const after = before.map(map);
  if (after.every((each, at) => each === before[at])) return type;
  const [first = type, ...others] = after;
  const mapped = (each: TemplateArgument): TemplateArgument => {
    if (each.kind === "pack") return { ...each, elements: each.elements.map(mapped) };
    return each.kind === "type" ? { ...each, type: after.shift() ?? each.type } : each;
  };
  const rebuilt = (draft: Type) => ({ ...makeType(draft), ...(type.written && { written: type.written }) }) as Type;
  if (type.kind === "pointer") return rebuilt({ ...type, pointee: first });
  if (type.kind === "reference") return rebuilt({ ...type, referent: first });
  if (type.kind === "array") return rebuilt({ ...type, element: first });
  if (type.kind === "function") return rebuilt({ ...type, result: first, parameters: others });
  return type.kind === "record" ? { ...type, arguments: type.arguments?.map(mapped) } : type;
}

/** Gives what stands for `meant`, which `site` writes as `name`. Its parts have been visited. */
export type NameVisitor = (name: WrittenName, meant: Type, site: Declaration, isConst: boolean) => Type;

/** Where the texts come from, if not from the types themselves. */
export interface Reading {
  /** That of an alias. */
  readonly aliasText: (alias: AliasDeclaration) => string | undefined;
  /** Gives what stands for a built-in type that a text spells out. */
  readonly spelledOut: (meant: BuiltinType) => Type;
}

const AS_DECLARED: Reading = { aliasText: ({ type }) => type.written, spelledOut: (meant) => meant };

/** Visits the names in a type of the declaration `site`, and those in the aliases that it names. */
export function mapWrittenNames(
  index: IrIndex,
  declared: Type,
  site: Declaration,
  visit: NameVisitor,
  reading = AS_DECLARED,
): Type {
  const within = (name: WrittenName, meant: Type, from: Declaration): Type => {
    const last = name.segments.at(-1);
    if (meant.kind === "record" && last?.arguments && meant.template?.endsWith(last.name))
      return withChildren(meant, (each, at) => match(last.arguments?.[at], each, from));
    const alias = lookUp(index, name.text.replace(/^::/, ""), from)?.found;
    return alias?.kind === "alias" && alias !== from ? match(reading.aliasText(alias), meant, alias) : meant;
  };
  const match = (text: string | undefined, canonical: Type, from: Declaration): Type => {
    if (!text) return canonical;
    const names = new Map<string, WrittenName>();
    const descend = (own: Type | undefined, meant: Type): Type => {
      const name = own?.kind === "record" ? names.get(own.name) : undefined;
      if (name) return visit(name, within(name, meant, from), from, Boolean(own?.const));
      if (own?.kind === "builtin" && meant.kind === "builtin") return reading.spelledOut(meant);
      return own?.kind === meant.kind ? withChildren(meant, (each, at) => descend(childTypes(own)[at], each)) : meant;
    };
    const written = parseType(text, (name) => {
      names.set(name.text, name);
      return { kind: "record", name: name.text, spelling: name.text };
    });
    return descend(written, canonical);
  };
  return match(declared.written, declared, site);
}

/** A declaration's own type or its result has the position 0. The types of its parameters follow. */
export function typeAt(declaration: Declaration, position: number): Type | undefined {
  if (!isCallable(declaration)) return "type" in declaration ? declaration.type : undefined;
  return position === 0 ? declaration.result : declaration.parameters[position - 1]?.type;
}

/** Copies of the declarations and of their members and calls, with the types of their signatures mapped. */
export function mapDeclaredTypes<T extends Declaration>(
  declarations: readonly T[],
  map: (type: Type, site: Declaration, position: number) => Type,
): T[] {
  return declarations.map((each) => {
    if ("members" in each && each.members) return { ...each, members: mapDeclaredTypes(each.members, map) };
    if ("calls" in each && each.calls) return { ...each, calls: mapDeclaredTypes(each.calls, map) };
    if (!isCallable(each)) return "type" in each && each.type ? { ...each, type: map(each.type, each, 0) } : each;
    const parameters = each.parameters.map((own, at) => ({ ...own, type: map(own.type, each, at + 1) }));
    return { ...each, result: map(each.result, each, 0), parameters };
  });
}
