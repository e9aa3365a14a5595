// Gives the integers whose type differs between platforms the header's own names, also inside specializations.

import type { Declaration } from "../../../ir-schema/declarations.js";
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
  globalName,
  type SpelledBuiltin,
  spellArguments,
} from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { nameOf, STANDARD } from "./header-names.js";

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
type Spellings = Map<string, { readonly cxx: string; readonly integers: Integers }>;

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
  const renamed = typeArguments(own).flatMap(integersIn);
  if (own.kind === "record" && own.template && own.arguments && renamed.length > 0) {
    const template = spellingOf(own.template, known) ?? globalName(own.template);
    const cxx = `${template}<${spellArguments(own.arguments, cxxSpelling)}>`;
    if (own.declaration && !known.has(own.name)) known.set(own.name, { cxx, integers: new Map(renamed) });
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
  return new Map(names.toReversed().flatMap((name) => [...(known.get(name)?.integers ?? [])]));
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
function respelledOnce(stored: Ir, known: Spellings): Ir {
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
  const spell = (type: Type, site: Declaration) =>
    VARYING.test(type.spelling)
      ? respelled(mapWrittenNames(index, type, site, named), integersAt(index, site, known), known)
      : type;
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
  // A specialization's members lead to further ones.
  for (;;) {
    const { size } = known;
    const made = respelledOnce(ir, known);
    if (known.size === size) return made;
  }
}
