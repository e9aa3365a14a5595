// Resolves written types to canonical ones.

import type { AstNode } from "../../../ir-schema/dump.js";
import type { ExternalType } from "../../../ir-schema/ir.js";
import { hasFlag, isFunctionNode, isTemplateParameterNode } from "../../../ir-schema/queries/dump-nodes.js";
import { builtinType, isNamed, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { hiddenSpelling, isHiddenSpelling } from "../../../ir-schema/syntax/hidden-types.js";
import { globalName, makeType, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import { parseType, type Segment, type WrittenName } from "../../../ir-schema/syntax/type-syntax.js";
import type { TemplateArgument, Type } from "../../../ir-schema/types.js";
import { GLOBAL } from "../questions.js";
import {
  cxxName,
  type Entity,
  entityId,
  isAliasEntity,
  isNamespace,
  isTypeEntity,
  probeScope,
  scopeChain,
} from "../symbols/entities.js";
import { lookup, lookupIn } from "../symbols/lookup.js";
import { type ReadingBase, withoutDefaults } from "../unit-state.js";
import { expose, followsUses, leadsOn, reachPlain, reachTemplate, spellIfHidden } from "../uses/reaching.js";
import { askExternalType, askIteratedType, cAtomic } from "./external-types.js";
import { ForeignFields } from "./foreign-fields.js";
import { Instantiator } from "./specializations.js";
import { ArgumentReader } from "./template-arguments.js";
import { withoutTemplateQualifiers } from "./template-qualifiers.js";
import { isResolved, needAt, segmentsOf, siteOf, type TypeSite, UNRESOLVED, unknown } from "./type-sites.js";
import { placeIn } from "./unnamed-types.js";

const UNNAMED = /\((unnamed|anonymous)( \w+)? at /;
const holdsHidden = (type: Type) => typesWithin(type).some((each) => isNamed(each) && isHiddenSpelling(each.cxx));

/** Turns the types that clang prints as written into canonical trees, by asking the compiler. */
export class TypeResolver {
  readonly externals = new Map<string, ExternalType>();
  readonly foreignFields: ForeignFields;
  readonly instantiator: Instantiator;
  readonly arguments: ArgumentReader;
  private readonly canonical = new Map<string, Type>();
  private readonly unsettled = new Map<string, { place: string; repeat: () => Type }>();
  private readonly withoutNames = new Map<string, Type | undefined>();
  private readonly inlineNamespaces: ReadonlySet<string>;
  private readonly expanding = new Set<Entity>();

  constructor(private readonly reading: ReadingBase) {
    this.foreignFields = new ForeignFields(reading.probes, this.externals, (spelling) =>
      this.fromCanonical(spelling, siteOf(reading.table.global)),
    );
    this.instantiator = new Instantiator(reading);
    this.arguments = new ArgumentReader(reading, (text, site) =>
      reading.raw ? this.meaning(text, site) : this.fromCanonical(text, site),
    );
    this.inlineNamespaces = new Set(reading.unit.inlineNamespaces);
  }

  /** The canonical form of a type as written at `site`. */
  resolve(printed: string, site: TypeSite): Type {
    // clang prints a function that it has built in, such as `strlen`, with names that no source can use.
    const written = printed.replace(/\b__(size_t|ptrdiff_t)\b/g, "$1");
    const own = this.meaning(printed, site);
    const type = own.kind === "unknown" && written !== printed ? this.meaning(written, site) : own;
    if (type.spelling === written || UNNAMED.test(written) || written.includes("(lambda at ")) return type;
    return { ...type, written };
  }

  /** As `resolve`. While the answer is open, it asks ahead about the specialization that the dump shows, to spare a round. */
  resolveExpecting(printed: string, desugared: string | undefined, site: TypeSite): Type {
    const { probes } = this.reading;
    const { misses } = probes;
    const type = this.resolve(printed, site);
    if (probes.misses > misses && !site.scope.dependent && desugared?.endsWith(">"))
      this.fromCanonical(desugared, site);
    return type;
  }

  /** The type, if it holds no name and so means the same everywhere. */
  private nameless(written: string): Type | undefined {
    if (this.withoutNames.has(written)) return this.withoutNames.get(written);
    let named = false;
    const plain = parseType(written, () => {
      named = true;
      return unknown(written);
    });
    const type = named || plain.kind === "unknown" ? undefined : plain;
    this.withoutNames.set(written, type);
    return type;
  }

  private meaning(written: string, site: TypeSite): Type {
    const plain = this.nameless(written);
    if (plain) return plain;
    if (written.includes("(lambda at ")) return unknown("(lambda)");
    if (site.scope.dependent) return this.inTemplate(written, site);
    if (UNNAMED.test(written)) return parseType(written, (name) => this.named(name, site));
    if (this.reading.raw) return parseType(written, (name) => this.lookedUp(name, site));
    const text = written.replaceAll("(anonymous namespace)::", "");
    // A member can hide the name of a type that an outer scope declares.
    for (const scope of this.reading.isC ? [this.reading.table.global] : scopeChain(site.scope)) {
      const answer = this.reading.probes.type(probeScope(scope), text);
      if (answer === undefined) return unknown(written);
      if (answer !== null) return this.fromCanonical(answer, site);
    }
    const { probes } = this.reading;
    const own = withoutTemplateQualifiers(text, site.scope);
    const answer = own === text ? null : probes.aside(() => probes.type(probeScope(site.scope), own));
    return answer ? this.fromCanonical(answer, site) : unknown(written);
  }

  /** Reads a spelling that the compiler gave as canonical. */
  fromCanonical(spelling: string, site: TypeSite): Type {
    const key = `${site.reach ?? ""} ${spelling}`;
    const known = this.canonical.get(key);
    if (known) return known;
    // clang's name for one holds the header's path.
    if (spelling.includes("(lambda at ")) return unknown("(lambda)");
    if (UNNAMED.test(spelling)) return this.readCanonical(spelling, site, key);
    // Any other stays as it is for the same kind of site, until there are more classes.
    const { depth, embedded, isDetail, need, scope } = site;
    const state = [this.reading.table.types.size, this.arguments.respelled.size, this.arguments.otherNames.size];
    const place = [...state, depth, embedded, isDetail, need, scope.instantiated].join();
    const earlier = this.unsettled.get(key);
    if (earlier?.place === place) return earlier.repeat();
    const repeat = this.reading.probes.repeatable(() => this.readCanonical(spelling, site, key));
    this.unsettled.set(key, { place, repeat });
    return repeat();
  }

  private readCanonical(spelling: string, site: TypeSite, key: string): Type {
    const reach = site.reach && spelling.endsWith("*") ? "pointee" : site.reach;
    const inner = /[*&]$/.test(spelling) ? { ...site, embedded: false, reach } : site;
    const type = parseType(spelling, (name) => this.named(name, inner));
    // A specialization past the depth limit may still be reached from nearer.
    const settled = typesWithin(type).every(
      (each) => each.kind !== "record" || each.declaration || this.externals.has(each.name),
    );
    if (settled && isResolved(type) && !UNNAMED.test(spelling)) this.canonical.set(key, type);
    return type;
  }

  private inTemplate(written: string, site: TypeSite): Type {
    const patterns = scopeChain(site.scope).filter(({ dependent }) => dependent);
    const isDependentName = (name: string) =>
      patterns.some(
        ({ names, name: own, template }) =>
          names.has(name) ||
          name === own ||
          template?.node.inner?.some((each) => isTemplateParameterNode(each) && each.name === name),
      );
    const scope = patterns.at(-1)?.parent ?? this.reading.table.global;
    const outside = { scope, depth: site.depth, need: "named" as const };
    const type = parseType(written, (name) => {
      // Old clang qualifies a template's own members.
      const own = patterns.reduce((text, { qualifiedName }) => text.replaceAll(`${qualifiedName}::`, ""), name.text);
      const dependent: Type = {
        kind: "dependent",
        spelling: own.replace(/\((unnamed|anonymous)( \w+)? at .*:\d+:\d+\)/s, "(unnamed)"),
      };
      if (UNNAMED.test(name.text) || tokenize(name.text).some(({ text }) => text === "auto" || isDependentName(text)))
        return dependent;
      const found = this.meaning(name.text, outside);
      return isResolved(found) ? found : dependent;
    });
    return type.kind === "unknown" && !UNNAMED.test(written) ? { kind: "dependent", spelling: written } : type;
  }

  /** The kept classes that a record derives from. */
  readonly basesOf = (record: Entity): Entity[] =>
    (record.dependent ? [] : (record.node.bases ?? [])).flatMap((each) => {
      const base = this.baseType(record, each);
      return (base.kind === "record" && this.reading.table.types.get(base.name)) || [];
    });

  /** A base is written outside its class, except that a specialization's own name is known there. */
  baseType(record: Entity, { type: written, desugaredType, access }: NonNullable<AstNode["bases"]>[number]): Type {
    const { probes, raw } = this.reading;
    const scope = record.dependent ? record : (record.parent ?? record);
    const reach = access === "public" && leadsOn(this.reading, record) ? "base" : undefined;
    const site = { scope, depth: record.depth, embedded: true, isDetail: record.isDetail, reach } as const;
    const { misses } = probes;
    const type = this.resolveExpecting(written, desugaredType, site);
    if (isResolved(type) || probes.misses > misses) return type;
    const inside = this.resolve(written, { ...site, scope: record });
    const isHopeless = !isResolved(inside) && probes.misses === misses && !record.dependent && !raw;
    // An explicit specialization among its arguments is written with names that only its own namespace has.
    return isHopeless && desugaredType ? this.fromCanonical(desugaredType, site) : inside;
  }

  /** With no compiler to ask, finds a written name among the kept declarations. */
  private lookedUp(name: WrittenName, site: TypeSite): Type {
    const wanted = (entity: Entity) => isTypeEntity(entity) || isAliasEntity(entity) || isNamespace(entity);
    const [first, ...rest] = name.segments;
    const start = lookup(site.scope, first?.name ?? "", this.basesOf, wanted);
    const found = rest.reduce((scope, { name }) => scope && lookupIn(scope, name, this.basesOf).find(wanted), start);
    if (found && isTypeEntity(found)) return this.typeOf(found);
    if (found && isAliasEntity(found) && !this.expanding.has(found)) {
      this.expanding.add(found);
      const type = this.meaning(found.node.type ?? "", siteOf(found));
      this.expanding.delete(found);
      return type;
    }
    const aliases = this.reading.unit.foreignAliases ?? {};
    const own = name.text.replace(/^std::/, "");
    if (Object.hasOwn(aliases, own)) return builtinType(aliases[own] ?? "");
    return this.named(name, site);
  }

  typeOf(entity: Entity, spelled?: Pick<Type & { kind: "record" }, "template" | "arguments">): Type {
    const cxx = this.cxxOverride(entity);
    const common = { name: entity.qualifiedName, declaration: entityId(entity), ...(cxx !== undefined && { cxx }) };
    return entity.node.kind === "EnumDecl"
      ? makeType({ kind: "enum", ...common })
      : makeType({ kind: "record", ...common, ...spelled });
  }

  /** How code names the entity, where its qualified name would not do. */
  cxxOverride(entity: Entity): string | undefined {
    const hidden = entity.parent?.names
      .get(entity.name)
      ?.some(
        ({ node }) =>
          (isFunctionNode(node) && node.kind !== "CXXConstructorDecl") ||
          /^(Var|Field|EnumConstant)Decl$/.test(node.kind),
      );
    // C++ would nest a tag that is defined inside a struct. The declarations that stand in for C-only headers do not.
    const isFlat = this.reading.provenance.cOnly && !entity.unnamed && !entity.qualifiedName.includes("::");
    const name = isFlat ? globalName(entity.qualifiedName) : cxxName(entity);
    const isHidden = (hidden || this.reading.unit.hiddenTags?.includes(entity.qualifiedName)) && !entity.unnamed;
    const cxx = isHidden ? `${entity.node.kind === "EnumDecl" ? "enum" : entity.node.keyword} ${name}` : name;
    return cxx === globalName(entity.qualifiedName) ? undefined : cxx;
  }

  /** Without the inline namespaces, and without the unnamed classes around one whose place is given. */
  namingSegments(segments: readonly Segment[]): Segment[] {
    const kept: Segment[] = [];
    for (const [index, segment] of segments.entries()) {
      const { name } = segment;
      const isInline =
        this.inlineNamespaces.has(name) && !this.reading.table.hasScope([...kept, segment].map((each) => each.name));
      const isUnplaced = /^\((anonymous|unnamed) (struct|union|class)\)$/.test(name);
      if (index === segments.length - 1 || !(isInline || isUnplaced)) kept.push(segment);
    }
    return kept;
  }

  private reaches(name: string, { reach }: TypeSite): boolean {
    const { boundElsewhere } = this.reading;
    const isBound = boundElsewhere?.has(`record:${name}`) || boundElsewhere?.has(`enum:${name}`);
    const isReached = reach !== undefined && (reach !== "pointee" || name.endsWith(">"));
    return followsUses(this.reading) && (Boolean(isBound) || isReached);
  }

  /** `template` is undefined or foreign, if no kept file declares it. */
  private specializationOf(
    template: Entity | undefined,
    name: string,
    suffix: string,
    isLast: boolean,
    site: TypeSite,
  ) {
    const { table } = this.reading;
    const isForeign = !template?.pattern || hasFlag(template.node, "foreign");
    const isUnknown = isForeign && !table.types.has(name + suffix);
    const reached =
      isUnknown && this.reaches(name + suffix, site) ? reachTemplate(this.reading, name, suffix) : undefined;
    const own = isUnknown ? reached : template;
    if (own === undefined || own === "open") return own;
    const depth = site.embedded && isLast ? Math.max(site.depth, 1) : site.depth + 1;
    const made = this.instantiator.instantiate(own, own.name + suffix, depth, needAt(site)) ?? "open";
    if (reached && typeof made !== "string") made.isReached = true;
    return made;
  }

  private named(written: WrittenName, site: TypeSite): Type {
    const { reading } = this;
    const held = written.text.match(/^_Atomic\((.*)\)$/s)?.[1];
    if (held) return cAtomic(this.fromCanonical(held, site), reading.provenance.cOnly !== undefined);
    const segments = this.namingSegments(written.segments);
    let name = "";
    let entity: Entity | undefined;
    let spelled: { template: string; arguments: TemplateArgument[] } | undefined;
    let hasHiddenArgument = false;
    for (const [index, segment] of segments.entries()) {
      const last = index === segments.length - 1;
      const place = placeIn(segment.name);
      const isInClass = entity !== undefined;
      spelled = undefined;
      if (place) {
        entity = this.unnamedAt(place, entity ?? site.scope);
        if (!entity) return unknown("(unnamed)");
        name = entity.qualifiedName;
        continue;
      }
      name += `${name && "::"}${segment.name}`;
      entity = reading.table.types.get(name);
      if (segment.arguments) {
        const list = this.arguments.argumentsOf(segment, name, entity, site);
        if (!list) return unknown(UNRESOLVED);
        spelled = { template: name, arguments: list };
        hasHiddenArgument ||= list.some((each) => each.kind === "type" && holdsHidden(each.type));
        const suffix = `<${spellArguments(list)}>`;
        const instance = this.specializationOf(entity, name, suffix, last, site);
        name += suffix;
        if (instance === "limit" && last)
          return this.spelledPublicly(makeType({ kind: "record", name, ...spelled }), hasHiddenArgument);
        if (instance === "limit" || instance === "open") return unknown(name);
        entity = instance;
      } else if (!entity && !isInClass && this.reaches(name, site) && !reading.table.hasScope(name.split("::"))) {
        const reached = reachPlain(reading, name, site.depth + 1, site.reach === "base" && last);
        if (reached === "open") return unknown(name);
        entity = reached;
      }
      if (entity && isTypeEntity(entity)) spellIfHidden(reading, entity, hasHiddenArgument);
    }
    if (!entity || !isTypeEntity(entity) || this.isDefinedElsewhere(entity))
      return this.spelledPublicly(this.external(name, written, spelled, site), hasHiddenArgument);
    if (this.reaches(name, site)) expose(reading, entity);
    return this.typeOf(entity, spelled);
  }

  private spelledPublicly(type: Type, hasHiddenArgument: boolean): Type {
    return hasHiddenArgument && isNamed(type) ? { ...type, cxx: hiddenSpelling(type.name) } : type;
  }

  /** A kept file may only announce a class that another file defines. */
  isDefinedElsewhere(entity: Entity): boolean {
    if (
      entity.template ||
      entity.node.kind === "EnumDecl" ||
      hasFlag(entity.node, "completeDefinition") ||
      this.reading.raw
    )
      return false;
    const cxx = this.probeName(entity);
    return cxx !== "" && Boolean(this.reading.probes.values(GLOBAL, `complete ${cxx}`, [`sizeof(${cxx})`]));
  }

  /** How a probe names a record or enum. Empty if it cannot. */
  probeName(entity: Entity): string {
    if (!this.reading.isC) return this.cxxOverride(entity) ?? cxxName(entity);
    if (entity.unnamed) return entity.unnamed === "typedef" ? entity.name : "";
    return `${entity.node.kind === "EnumDecl" ? "enum" : entity.node.keyword} ${entity.name}`;
  }

  /** Every specialization has its own copy of an unnamed member type, at the same place. */
  private unnamedAt(place: string, near: Entity): Entity | undefined {
    const candidates = this.reading.table.places.get(place) ?? [];
    const around = scopeChain(near);
    return (
      candidates.find(({ parent }) => parent && around.includes(parent)) ??
      candidates.find(({ dependent }) => !dependent)
    );
  }

  private external(name: string, written: WrittenName, spelled: object | undefined, site: TypeSite): Type {
    const { probes, raw, isC } = this.reading;
    if (raw) return name === "auto" ? unknown(name) : makeType({ kind: "record", name, ...spelled });
    // C++ has no name for what a `va_list` is made of.
    if (!isC && name === "__va_list_tag") return unknown(name);
    // On ARM it is a struct, and is passed by value.
    if (/^(std::)?__va_list$/.test(name)) return unknown("va_list");
    const isHidden = this.reading.unit.hiddenTags?.includes(name);
    let cxx = isC ? `${written.tag ?? ""} ${name}`.trim() : `${isHidden ? "struct " : ""}${globalName(name)}`;
    let facts = askExternalType(this.reading, name, cxx);
    const iterated = probes.aside(() => askIteratedType(this.reading, name, cxx));
    let own = isC ? name : probes.type(GLOBAL, cxx);
    if (own === null && !name.includes("::") && !spelled) {
      // A function may hide a C struct's name, as `stat` does.
      cxx = `struct ${cxx}`;
      own = probes.type(GLOBAL, cxx);
      facts = askExternalType(this.reading, name, cxx);
    }
    if (own === null) {
      this.arguments.otherNames.add(name);
      return unknown(name);
    }
    if (own === undefined || !facts) return unknown(UNRESOLVED);
    // A typedef can stand among the written arguments of a foreign explicit specialization.
    if (lastSegment(own)?.name !== written.segments.at(-1)?.name) return this.fromCanonical(own, site);
    const elementType = iterated && probes.aside(() => this.fromCanonical(iterated, site));
    this.externals.set(name, elementType && isResolved(elementType) ? { ...facts, elementType } : facts);
    this.foreignFields.spellings.set(name, cxx);
    if (facts.underlying) return makeType({ kind: "enum", name });
    const taggedInC = isC && written.tag ? `${written.tag} ::${name}` : undefined;
    const tagged = !isC && cxx.startsWith("struct ") ? cxx : taggedInC;
    return makeType(withoutDefaults({ kind: "record" as const, name, cxx: tagged, ...spelled }));
  }
}

function lastSegment(text: string): Segment | undefined {
  return segmentsOf(text).at(-1);
}
