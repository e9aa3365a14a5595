// Spells types with the header's own names, such as `size_t` and `uint64_t`, so that code means the same on any platform.

import type { Declaration } from "../../../ir-schema/declarations.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { lookUp, mapWrittenNames, type NameVisitor } from "../../../ir-schema/queries/written-names.js";
import { isIdentifier, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cxxSpelling, globalName, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { WrittenName } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";

/** Spells a type, and with `name` declares that name. */
export type Speller = (type: Type, name?: string) => string;

const KEYWORD =
  /^(const|volatile|unsigned|signed|long|short|int|char|bool|float|double|void|wchar_t|char\d+_t|true|false)$/;
/** The typedefs of C and POSIX, which no kept file declares. */
export const STANDARD =
  /^(std|u?int(_fast|_least)?\d+_t|u?int(ptr|max)_t|s?size_t|(ptrdiff|time|clock|off|pid|mode|wint)_t|FILE|va_list)$/;

/** The written name as it can stand in any scope. Undefined if a part of it is private, or is not known. */
function qualified(index: IrIndex, { text, tag }: WrittenName, meant: Type, site: Declaration): string | undefined {
  const isGlobal = !index.parentOf(site) && !("specialization" in site || "deduced" in site);
  const tokens = tokenize(text);
  let result = "";
  let copied = 0;
  for (const [at, { text: word, start, end }] of tokens.entries()) {
    if (!isIdentifier(word) || tokens[at - 1]?.text === "::" || KEYWORD.test(word)) continue;
    const { found, cxx } = lookUp(index, word, site) ?? {};
    const isWhole = tokens.length === 1;
    const isMeant =
      found?.kind === "alias" ? !isWhole || unqualifiedType(found.type).spelling === meant.spelling : !isWhole;
    const isTemplateUsed = found?.kind !== "template" || tokens[at + 1]?.text === "<";
    if (found ? !(isMeant && isTemplateUsed && index.isAccessible(found)) : !(isGlobal || STANDARD.test(word)))
      return undefined;
    result += text.slice(copied, start) + (cxx ?? `::${word}`);
    copied = end;
  }
  // Nothing says whether a member that a further step names is public.
  const namesMember = tokens.some(
    ({ text: word }, at) => word === "::" && at > 0 && !isNamespaceBefore(index, tokens.slice(0, at), site),
  );
  return tag || namesMember ? undefined : result + text.slice(copied);
}

function isNamespaceBefore(index: IrIndex, before: readonly { text: string }[], site: Declaration): boolean {
  const path = before
    .map(({ text }) => text)
    .join("")
    .match(/(\w+)((?:::\w+)*)$/);
  const [, first = "", rest = ""] = path ?? [];
  const found = path && first !== "std" ? lookUp(index, first, site)?.found : undefined;
  return first === "std" || (found !== undefined && index.get(`namespace:${found.qualifiedName}${rest}`) !== undefined);
}

/** An alias may have a `const` of its own. */
export function nameOf(index: IrIndex, ...[name, meant, site, isConst]: Parameters<NameVisitor>): string | undefined {
  if (isConst !== Boolean(meant.const) || meant.kind === "reference" || meant.kind === "array") return undefined;
  return qualified(index, name, unqualifiedType(meant), site);
}

/** The header's names for the parts of a declared type, by their canonical spellings. */
function namesIn(index: IrIndex, declared: Type, site: Declaration): Map<string, string> {
  const names = new Map<string, string>();
  mapWrittenNames(index, declared, site, (...found) => {
    const cxx = nameOf(index, ...found);
    if (cxx) names.set(unqualifiedType(found[1]).spelling, cxx);
    return found[1];
  });
  return names;
}

function renamed(type: Type, names: ReadonlyMap<string, string>): Type {
  const inner = (each: Type) => renamed(each, names);
  const own = names.get(unqualifiedType(type).spelling);
  if (own) return { ...type, kind: "record", name: own, cxx: own };
  if (type.kind === "pointer") return { ...type, pointee: inner(type.pointee) };
  if (type.kind === "reference") return { ...type, referent: inner(type.referent) };
  if (type.kind === "array") return { ...type, element: inner(type.element) };
  if (type.kind === "function") return { ...type, result: inner(type.result), parameters: type.parameters.map(inner) };
  if (type.kind !== "record" || type.declaration || type.cxx || !type.template || !type.arguments) return type;
  const spelled = spellArguments(type.arguments, (each) => cxxSpelling(inner(each)));
  return { ...type, cxx: `${globalName(type.template)}<${spelled}>` };
}

/** Spells `declared`, which `site` has in its signature, and any type that is made from its parts. */
export function headerSpeller(index: IrIndex, declared: Type | undefined, site: Declaration | undefined): Speller {
  const names = declared && site ? namesIn(index, declared, site) : new Map<string, string>();
  return (type, name) => cxxSpelling(names.size > 0 ? renamed(type, names) : type, name);
}
