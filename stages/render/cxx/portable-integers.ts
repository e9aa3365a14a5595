// Gives the integers whose type differs between platforms the header's own names, also inside specializations.

import type { AliasDeclaration, Declaration } from "../../../ir-schema/declarations.js";
import type { Ir } from "../../../ir-schema/ir.js";
import { declaredType, isCallable, isScope, typesOf } from "../../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isNamed, typeArguments, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import {
  mapDeclaredTypes,
  mapWrittenNames,
  type NameVisitor,
  withChildren,
} from "../../../ir-schema/queries/written-names.js";
import {
  cxxSpelling,
  flattenArguments,
  globalName,
  type SpelledBuiltin,
  spellArguments,
} from "../../../ir-schema/syntax/type-spelling.js";
import type { BuiltinType, TemplateArgument, Type } from "../../../ir-schema/types.js";
import { nameOf, STANDARD } from "./header-names.js";
import { TemplatePatterns } from "./template-patterns.js";

/** Which of these a typedef such as `uint64_t` stands for is not the same on all platforms. */
const VARYING = /\blong\b(?! double)/;

/** The names of typedefs, by those of the integers that they are here. */
type Integers = ReadonlyMap<string, string>;

function integersIn(type: Type): [string, string][] {
  return typesWithin(type).flatMap((each): [string, string][] => {
    const cxx = each.kind === "builtin" && (each as SpelledBuiltin).cxx;
    return cxx ? [[each.name, cxx]] : [];
  });
}

/** Of the specializations that the IR declares, the first spelling that the header has, by their qualified names. */
type Spellings = Map<string, { readonly cxx: string; readonly given: readonly TemplateArgument[] }>;

/** The spelling of a specialization that has one, or of a name inside it. */
function spellingOf(name: string, known: Spellings): string | undefined {
  for (let end = name.length; end > 0; end = name.lastIndexOf(">", end - 2) + 1) {
    const found = known.get(name.slice(0, end));
    if (found) return found.cxx + name.slice(end);
  }
  return undefined;
}

/** Spells the classes in a type. An integer that has no name of its own takes that of a template argument. */
function respelled(type: Type, integers: Integers, known: Spellings): Type {
  const own = withChildren(type, (each) => respelled(each, integers, known));
  if (own.kind === "builtin") {
    const cxx = "cxx" in own ? undefined : integers.get(own.name);
    return cxx ? ({ ...own, cxx } satisfies SpelledBuiltin as Type) : own;
  }
  if (!isNamed(own) || own.cxx !== undefined) return own;
  const hasNames = typeArguments(own).some((each) => integersIn(each).length > 0);
  if (own.kind === "record" && own.template && own.arguments && hasNames) {
    const template = spellingOf(own.template, known) ?? globalName(own.template);
    const cxx = `${template}<${spellArguments(own.arguments, cxxSpelling)}>`;
    if (own.declaration && !known.has(own.name)) known.set(own.name, { cxx, given: own.arguments });
    return { ...own, cxx };
  }
  const cxx = spellingOf(own.name, known);
  return cxx ? { ...own, cxx } : own;
}

/** Those of the specializations that a declaration lies in, or that a call of a template has been deduced from. */
function integersAt(index: IrIndex, site: Declaration, known: Spellings): Integers {
  const isInstance = isCallable(site) && (site.deduced || site.specialization);
  const taken = isInstance ? typesOf(site).flatMap(typesWithin).filter(isNamed) : [];
  const around = [site, ...index.scopesOf(site)].map(({ qualifiedName }) => qualifiedName);
  const names = [...around, ...taken.map(({ name }) => name)];
  const given = flattenArguments(names.toReversed().flatMap((name) => known.get(name)?.given ?? []));
  return new Map(given.flatMap((each) => (each.kind === "type" ? integersIn(each.type) : [])));
}

/** An integer that is written as `unsigned long` is that on every platform, whatever it is the same as here. */
function spelledOut(meant: BuiltinType): Type {
  return VARYING.test(meant.name) ? ({ cxx: meant.name, ...meant } satisfies SpelledBuiltin as Type) : meant;
}

interface Pass {
  readonly index: IrIndex;
  readonly known: Spellings;
  readonly patterns: TemplatePatterns;
  readonly named: NameVisitor;
}

/** What the specialization around `site` has for a template's parameter: a spelled type, or the text of its default. */
function argumentFor({ index, known, patterns }: Pass, site: Declaration, name: string): Type | string | undefined {
  const template = patterns.of(site)?.templates.find(({ parameters }) => parameters.some((each) => each.name === name));
  const made = index.scopesOf(site).find((each) => template && index.templateOf(each)?.id === template.id);
  const given = made && known.get(made.qualifiedName)?.given;
  if (!template || !given) return undefined;
  const position = template.parameters.findIndex((each) => each.name === name);
  const argument = given[position];
  return argument?.kind === "type" ? argument.type : template.parameters[position]?.default;
}

/** Spells the parts of an instantiated type that the template's `text` decides. */
function asInPattern(pass: Pass, type: Type, site: Declaration, text: string | undefined): Type {
  const { index, known, patterns, named } = pass;
  const visit: NameVisitor = (...found) => {
    const [name, meant, from] = found;
    const given = argumentFor(pass, from, name.text);
    if (given === undefined) return named(...found);
    if (typeof given === "string") return asInPattern(pass, meant, from, given);
    const own = typesWithin(given).flatMap((each) => (each.kind === "builtin" ? integersIn(spelledOut(each)) : []));
    return respelled(meant, new Map(own), known);
  };
  const aliasText = (alias: AliasDeclaration) => patterns.textAt(alias, 0) ?? alias.type.written;
  return text ? mapWrittenNames(index, { ...type, written: text }, site, visit, { aliasText, spelledOut }) : type;
}

/** Respells what is in no signature: the names of classes and enums, the bases, and the arguments of functions. */
function withSpelledNames(index: IrIndex, list: readonly Declaration[], known: Spellings): Declaration[] {
  return list.map((each) => {
    if (!VARYING.test(each.id) && each.kind !== "namespace" && each.kind !== "record") return each;
    const spell = (type: Type) => respelled(type, integersAt(index, each, known), known);
    const own = isScope(each) ? { ...each, members: withSpelledNames(index, each.members, known) } : { ...each };
    const cxx = spellingOf(own.qualifiedName, known);
    if (cxx && (own.kind === "record" || own.kind === "enum")) own.cxx ??= cxx;
    if (own.kind === "record" && own.bases) own.bases = own.bases.map((base) => ({ ...base, type: spell(base.type) }));
    if (isCallable(own) && own.specialization) {
      const given = own.specialization.arguments.map((one) =>
        one.kind === "type" ? { ...one, type: spell(one.type) } : one,
      );
      own.specialization = { ...own.specialization, arguments: given };
    }
    return own;
  });
}

/** Learns more spellings as it goes. */
function respelledOnce(stored: Ir, known: Spellings, patterns: TemplatePatterns): Ir {
  const declarations =
    known.size > 0 ? withSpelledNames(new IrIndex(stored), stored.declarations, known) : stored.declarations;
  const index = new IrIndex({ ...stored, declarations });
  const named: NameVisitor = (...found) => {
    const [{ text }, meant] = found;
    // C++ does not see the typedefs of a header that is only C.
    const isKnown = !stored.provenance.cOnly || STANDARD.test(text);
    const cxx = meant.kind === "builtin" && VARYING.test(meant.name) && isKnown && nameOf(index, ...found);
    return cxx ? ({ ...meant, cxx } satisfies SpelledBuiltin as Type) : meant;
  };
  const pass = { index, known, patterns, named };
  const spell = (type: Type, site: Declaration, position?: number) => {
    if (!VARYING.test(type.spelling)) return type;
    const integers = integersAt(index, site, known);
    const text = integers.size > 0 && position !== undefined ? patterns.textAt(site, position) : undefined;
    const decided = { ...asInPattern(pass, type, site, text), written: type.written };
    return respelled(mapWrittenNames(index, decided, site, named), integers, known);
  };
  const spelled = mapDeclaredTypes(declarations, spell);
  for (const record of index.all.filter((each) => each.kind === "record"))
    for (const { type } of record.bases ?? []) spell(type, record);
  for (const [written, id] of Object.entries(stored.instantiated ?? {})) {
    const made = index.get(id);
    const template = made?.kind === "record" && index.get(made.specialization?.template)?.qualifiedName;
    if (template && made.specialization)
      spell(
        { ...declaredType(made), kind: "record", template, arguments: made.specialization.arguments, written },
        made,
      );
  }
  return { ...stored, declarations: spelled };
}

/** A copy in which `cxxSpelling` gives the header's names. */
export function withPortableIntegers(ir: Ir): Ir {
  const known: Spellings = new Map();
  const patterns = new TemplatePatterns(new IrIndex(ir));
  // A specialization's members lead to further ones.
  for (;;) {
    const { size } = known;
    const made = respelledOnce(ir, known, patterns);
    if (known.size === size) return made;
  }
}
