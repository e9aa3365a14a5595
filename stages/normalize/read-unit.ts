// The reader: turns one translation unit into declarations.

import { append, compareText } from "../../ir-schema/collections.js";
import { INSTANTIATION_LIMITS } from "../../ir-schema/config.js";
import type { Declaration, MacroDeclaration, UsingDeclaration } from "../../ir-schema/declarations.js";
import type { AstNode } from "../../ir-schema/dump.js";
import type { BindlineError } from "../../ir-schema/errors.js";
import type { Diagnostic, ExternalType, Ir } from "../../ir-schema/ir.js";
import { joinRedeclarations } from "../../ir-schema/joining/merge-declarations.js";
import { isScope, typesOf } from "../../ir-schema/queries/declaration-queries.js";
import {
  hasFlag,
  isFunctionNode,
  isRecordNode,
  namesNamespace,
  PROBE_PREFIX,
} from "../../ir-schema/queries/dump-nodes.js";
import { isNamed, typesWithin } from "../../ir-schema/queries/type-queries.js";
import type { Type } from "../../ir-schema/types.js";
import { readCallable } from "./declarations/read-callable.js";
import { readCommon } from "./declarations/read-common.js";
import { readNamespaceName } from "./declarations/read-namespace-name.js";
import { readField, readRecord } from "./declarations/read-record.js";
import { readAlias, readEnum, readUsing, readVariable } from "./declarations/read-simple.js";
import { readTemplate } from "./declarations/read-template.js";
import { contestedPositions } from "./deduction/contested-calls.js";
import { readCalls } from "./deduction/read-calls.js";
import { standardBasesOf } from "./deduction/standard-members.js";
import { MacroReader } from "./macros/read-macro.js";
import { Probes } from "./questions.js";
import type { Reading } from "./reading.js";
import { type Entity, isAliasEntity, isNamespace, scopeChain } from "./symbols/entities.js";
import { SymbolTable } from "./symbols/symbol-table.js";
import { exposeHiddenClasses } from "./types/exposed-types.js";
import {
  enterFunctionSpecializations,
  enterRequested,
  enterWrittenSpecializations,
} from "./types/named-specializations.js";
import { TypeResolver } from "./types/type-resolver.js";
import { siteOf } from "./types/type-sites.js";
import { type ReadingBase, type UnitInput, withoutDefaults } from "./unit-state.js";
import { readUses } from "./uses/read-uses.js";
import { holdersOf, isNew } from "./uses/selection.js";

export interface UnitResult {
  readonly declarations: Declaration[];
  readonly externalTypes: ExternalType[];
  readonly instantiated: Record<string, string>;
  readonly subscripts: NonNullable<Ir["subscripts"]>;
  /** The error for each entry of `Instantiate` or `Uses` that this unit does not have. */
  readonly unmet: ReadonlyMap<string, BindlineError>;
  readonly diagnostics: Diagnostic[];
  readonly probes: Probes;
  /** The declarations at namespace scope, by the id of their node. */
  readonly byNode: ReadonlyMap<number, Declaration>;
}

/** Whether reading the entity again could neither raise a question nor count against a limit. */
function leadsNowhere({ pattern, instantiated, dependent, nodes }: Entity, declaration: Declaration): boolean {
  const settled = (type: Type) =>
    type.kind !== "unknown" &&
    !(isNamed(type) && type.declaration?.includes("<")) &&
    !(type.kind === "record" && type.template && !/^std::(?!vector$)/.test(type.template));
  return (
    !pattern &&
    declaration.kind !== "using" &&
    (dependent || !instantiated) &&
    standardBasesOf(declaration).length === 0 &&
    // The search for calls looks at a class's operators, at its vectors, and at what it converts from.
    !(declaration.kind === "method" && declaration.operator !== undefined) &&
    !(declaration.kind === "constructor" && declaration.constructorKind === "converting") &&
    !nodes.some(({ locals }) => locals) &&
    typesOf(declaration).flatMap(typesWithin).every(settled)
  );
}

/** Deeper than any specialization. */
const LAST_TURN = 100;

/** Reads the entities of one unit, nearest to ordinary code first, so that a limit cuts off the farthest. */
class UnitReader {
  readonly declared = new Map<Entity, Declaration>();
  private readonly waiting: Entity[][] = [];
  private readonly called = new Set<number>();
  private readonly repeated: ReadonlySet<number | undefined>;

  constructor(
    private readonly reading: Reading,
    private readonly finished: Set<AstNode> | undefined,
  ) {
    this.repeated = new Set(reading.unit.repeated);
    const ordinary = reading.table.unread.filter(({ dependent }) => !dependent);
    for (const id of ordinary.flatMap(({ nodes }) => nodes.flatMap((node) => node.uses ?? []))) this.called.add(id);
  }

  private isRepeated(entity: Entity | undefined): boolean {
    if (!entity || isNamespace(entity) || this.repeated.size === 0) return false;
    return (
      (entity.ids === this.reading.table.global.ids && this.repeated.has(entity.node.id)) ||
      this.isRepeated(entity.parent)
    );
  }

  /** What was read while its class was still private has more to ask now. */
  private isFinished(entity: Entity): boolean {
    return this.finished?.has(entity.node) === true && !scopeChain(entity).some(({ isExposed }) => isExposed);
  }

  /** One that instantiates nothing is read once the others have instantiated what they need. */
  private isLateAlias(entity: Entity): boolean {
    return isAliasEntity(entity) && !entity.dependent && this.reading.types.instantiator.isSparing;
  }

  /** Whether the specializations in its declaration are not instantiated for it. */
  private onlyNames({ node, pattern, instantiated, dependent }: Entity): boolean {
    const isMember = instantiated && (isFunctionNode(pattern?.node ?? node) || node.kind.startsWith("Type"));
    return this.reading.types.instantiator.isSparing && (dependent || isMember);
  }

  /** In a library whose templates instantiate nothing, their members have no question to raise. */
  private waitsForWholeReading({ parent }: Entity): boolean {
    return parent?.dependent === true && this.reading.types.instantiator.isSparing;
  }

  private asksNoMore(entity: Entity, declaration: Declaration): boolean {
    return (this.onlyNames(entity) && contestedPositions(entity).length === 0) || leadsNowhere(entity, declaration);
  }

  readAll(): void {
    const { table, probes, boundElsewhere } = this.reading;
    for (;;) {
      enterWrittenSpecializations(this.reading);
      for (const entity of table.unread.splice(0)) {
        const turn = this.isLateAlias(entity) ? LAST_TURN : entity.depth;
        this.waiting[turn] ??= [];
        this.waiting[turn]?.push(entity);
      }
      const batch = this.waiting.find((entities) => entities?.length)?.splice(0);
      if (!batch) return;
      for (const entity of batch) {
        if (isRecordNode(entity.node)) exposeHiddenClasses(this.reading, entity);
        if (entity.name.startsWith(PROBE_PREFIX) || this.isRepeated(entity) || this.isFinished(entity)) continue;
        if (boundElsewhere && !isNew(entity, boundElsewhere)) continue;
        if (this.finished && this.waitsForWholeReading(entity)) continue;
        const { misses } = probes;
        const declaration = this.read(entity);
        if (declaration) this.declared.set(entity, declaration);
        if (declaration && probes.misses === misses && this.asksNoMore(entity, declaration))
          this.finished?.add(entity.node);
      }
    }
  }

  /** Reads what a selection must have around it. */
  readHolders(more: readonly Entity[]): void {
    for (const entity of holdersOf([...this.declared.keys(), ...more])) {
      const declaration = this.declared.has(entity) ? undefined : this.read(entity);
      if (declaration) this.declared.set(entity, declaration);
    }
  }

  private read(entity: Entity): Declaration | undefined {
    const { reading } = this;
    const { node } = entity;
    if (entity.pattern) {
      const pattern = this.read(entity.pattern);
      enterFunctionSpecializations(reading, entity, this.called);
      return pattern && readTemplate(reading, entity, pattern);
    }
    if (isFunctionNode(node)) {
      const locals =
        entity.dependent || entity.instantiated || reading.raw ? [] : entity.nodes.flatMap((each) => each.locals ?? []);
      for (const local of locals) {
        const kept = reading.table.types.has(local.replace(/^const |<.*/gs, ""));
        if (kept) reading.types.resolve(local, siteOf(entity));
      }
      return readCallable(reading, entity);
    }
    if (isRecordNode(node))
      return !entity.dependent && reading.types.isDefinedElsewhere(entity) ? undefined : readRecord(reading, entity);
    if (isAliasEntity(entity)) return readAlias(reading, entity);
    if (namesNamespace(node)) return readNamespaceName(entity);
    if (node.kind.includes("Using")) return readUsing(reading, entity);
    if (node.kind === "FieldDecl") return readField(reading, entity);
    if (node.kind === "VarDecl") return readVariable(reading, entity);
    if (node.kind === "EnumDecl") return readEnum(reading, entity);
    if (node.kind !== "NamespaceDecl") return undefined;
    const common = readCommon(entity, "namespace", `namespace:${entity.qualifiedName}`);
    return withoutDefaults({ ...common, inline: hasFlag(node, "isInline"), members: [] }, "members");
  }

  /** Nests the declarations as their entities are nested. A specialization follows its template. */
  assemble(scope: Entity): Declaration[] {
    const entities = scope.members.flatMap((member) => [
      member,
      ...member.specializations.toSorted((a, b) => this.order(a, b)),
    ]);
    const declarations = entities.flatMap((entity) => {
      const declaration = this.declared.get(entity);
      const holder = declaration?.kind === "template" ? declaration.pattern : declaration;
      if (holder && isScope(holder)) holder.members = this.assemble(entity.pattern ?? entity);
      if (declaration?.kind === "using" && !declaration.namespace)
        declaration.targets = this.targetsOf(entity, declaration);
      // The template has a friend's declaration already, so a specialization repeats it only for its calls.
      const isRepeatedFriend = entity.pattern && entity.friendOf && entity.instantiated && !entity.dependent;
      return declaration && (!isRepeatedFriend || "calls" in declaration) ? declaration : [];
    });
    return joinRedeclarations(declarations);
  }

  /** The order in which specializations are found depends on the compiler's version; their ids do not. */
  private order(a: Entity, b: Entity): number {
    return compareText(this.declared.get(a)?.id ?? "", this.declared.get(b)?.id ?? "");
  }

  /** What a name means in a class: its own members and what its using-declarations bring in, or else its bases'. */
  private membersNamed(scope: Entity, name: string): Entity[] {
    const brought = scope.members.flatMap((member) => {
      const using = this.declared.get(member);
      return using?.kind === "using" && using.name === name ? this.entitiesOf(member, using) : [];
    });
    const own = [...(scope.names.get(name) ?? []), ...brought];
    return own.length > 0 ? own : this.reading.types.basesOf(scope).flatMap((base) => this.membersNamed(base, name));
  }

  /** What a using-declaration brings in. */
  entitiesOf(entity: Entity, using: UsingDeclaration): Entity[] {
    const base = using.from?.kind === "record" ? this.reading.table.types.get(using.from.name) : undefined;
    if (!base) return entity.nodes.flatMap((node) => node.uses ?? []).flatMap((id) => entity.ids.get(id) ?? []);
    if (!using.inheritsConstructors) return this.membersNamed(base, using.name);
    return base.members.filter(({ node }) => node.kind === "CXXConstructorDecl");
  }

  private targetsOf(entity: Entity, using: UsingDeclaration): string[] {
    const targets = this.entitiesOf(entity, using).map(
      (each) => (each.node.kind === "EnumConstantDecl" && each.parent) || each,
    );
    return [...new Set(targets.flatMap((target) => this.declared.get(target)?.id ?? []))];
  }
}

/** Puts each macro before the first declaration that follows it in its file. */
function interleave(declarations: readonly Declaration[], macros: readonly MacroDeclaration[]): Declaration[] {
  const waiting = new Map<string, MacroDeclaration[]>();
  for (const macro of macros.toReversed()) append(waiting, macro.location.file, macro);
  const result: Declaration[] = [];
  for (const declaration of declarations) {
    const before = waiting.get(declaration.location.file) ?? [];
    while ((before.at(-1)?.location.line ?? Number.POSITIVE_INFINITY) <= declaration.location.line)
      result.push(before.pop() as Declaration);
    result.push(declaration);
  }
  const placed = new Set(result);
  return [...result, ...macros.filter((macro) => !placed.has(macro))];
}

/**
 * Turns one translation unit into declarations, as far as its answers allow. A caller that wants only the open
 * questions passes `finished`, in which each reading notes what the next can skip.
 */
export function readUnit(input: UnitInput, finished?: Set<AstNode>): UnitResult {
  const { unit, config, provenance } = input;
  const table = new SymbolTable(unit.nodes, input.boundElsewhere !== undefined);
  const probes = new Probes(unit.answers);
  const base: ReadingBase = {
    ...input,
    table,
    probes,
    raw: unit.strategy === "raw",
    isC: provenance.language === "c",
    diagnostics: [],
  };
  const types = new TypeResolver(base);
  const reading: Reading = {
    ...base,
    types,
    memberChecksLeft: config["Max Member Checks"] ?? INSTANTIATION_LIMITS["Max Member Checks"],
  };
  const reader = new UnitReader(reading, finished);
  enterWrittenSpecializations(reading);
  const requests = enterRequested(reading);
  const uses = readUses(reading, reader.declared);
  reader.readAll();
  const macroReader = new MacroReader(reading);
  const macros = input.boundElsewhere ? [] : unit.macros.map((macro) => macroReader.read(macro));
  reader.readAll();
  const { calls, unmet } = readCalls(reading, reader.declared, requests, (entity, using) =>
    reader.entitiesOf(entity, using),
  );
  reader.readAll();
  if (input.boundElsewhere) reader.readHolders(uses.met.map(({ entity }) => entity));
  const idOf = (entity: Entity) => reader.declared.get(entity)?.id ?? "";
  const found = [...requests.found, ...uses.met.map(({ cxx, entity }) => [cxx, entity] as const)];
  const reached = [...reader.declared.keys()].filter(({ isReached }) => isReached);
  const requested = [...reached.map((each) => [each.qualifiedName, each] as const), ...found].map(([cxx, entity]) => [
    cxx,
    idOf(entity),
  ]);
  const subscripts = uses.met.flatMap(({ cxx, subscript }) =>
    subscript ? [[cxx, { ...subscript, template: idOf(subscript.template) }]] : [],
  );
  const declarations = finished ? [] : interleave(reader.assemble(table.global), macros);
  const outermost = [...reader.declared].filter(
    ([{ parent, ids }]) => parent && isNamespace(parent) && ids === table.global.ids,
  );
  return {
    declarations,
    externalTypes: Array.from(types.externals.values(), (each) => types.foreignFields.withFields(each)),
    instantiated: Object.fromEntries([...requested, ...calls]),
    subscripts: Object.fromEntries(subscripts),
    unmet: new Map([...unmet, ...uses.unmet]),
    diagnostics: reading.diagnostics,
    probes,
    byNode: new Map(outermost.map(([{ node }, declaration]) => [node.id ?? -1, declaration])),
  };
}

/** Throws for an `Instantiate` entry that none of the translation units has. */
export function requireRequests(units: readonly UnitResult[]): void {
  for (const [cxx, error] of units[0]?.unmet ?? []) {
    const errors = units.map(({ unmet }) => unmet.get(cxx));
    // A unit that knows the name has more to say than one that does not.
    if (!errors.includes(undefined))
      throw errors.find((each) => !/undeclared|no member|no template/.test(each?.message ?? "")) ?? error;
  }
}
