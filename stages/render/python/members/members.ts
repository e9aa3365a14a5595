// Walks the declarations in header order, and hands each to what binds its kind.

import type { Declaration, RecordDeclaration, UsingDeclaration } from "../../../../ir-schema/declarations.js";
import { isCallable, isPublic, patternOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { exportEnumerators, showEnumerator } from "../classes/enums.js";
import type { Entry, PyScope } from "../model/scopes.js";
import { bindOperator } from "../operators/operators.js";
import { requireRuntime } from "../plain/abilities.js";
import type { BoundClass, Planner } from "../planner.js";
import { bindConstructor } from "./constructors.js";
import { bindField, bindVariable } from "./data/data-members.js";
import type { PlacedTemplate } from "./deduced-calls.js";
import { type BareCandidate, bindFunction, type FunctionSite } from "./functions.js";
import { bindGlueMember } from "./glue-members.js";
import { isComputedMacro } from "./macros.js";
import { addTypeName, bindAlias } from "./names/aliases.js";
import type { NamespaceLink } from "./names/namespace-names.js";
import { bindHash, givesCursor, isRangeMethod } from "./protocols.js";

export class MemberBinder {
  readonly candidates: BareCandidate[] = [];
  /** Their calls come after everything else, so that they take no name from it. */
  readonly templates: PlacedTemplate[] = [];

  readonly namespaceLinks: NamespaceLink[] = [];

  /** `placed` has what the first pass made for each namespace and type. */
  constructor(
    private readonly planner: Planner,
    private readonly placed: ReadonlyMap<Declaration, { scope?: PyScope; entry?: Entry }>,
  ) {}

  bindAll(declarations: readonly Declaration[], scope: PyScope, owner?: BoundClass): void {
    for (const declaration of declarations) {
      const { scope: inner, entry } = this.placed.get(declaration) ?? {};
      const bound = this.planner.classes.get(declaration.id);
      const from = this.planner.importedFrom.get(declaration.id);
      if (from) {
        if (from.shown.includes(declaration.id) && !owner?.scope.from)
          this.showImported(declaration, owner?.outer ?? scope);
        continue;
      }
      // A section's title stays even if the declaration below it is not bound.
      if (declaration.heading && isPublic(declaration))
        (owner?.outer ?? scope).entries.push({ kind: "heading", text: declaration.heading });
      if (entry) (owner?.outer ?? scope).entries.push(entry);
      if (declaration.kind === "namespace" && inner) this.bindAll(declaration.members, inner);
      else if (bound) this.bindAll(bound.record.members, bound.scope, bound);
      else if (declaration.kind === "record") bindHash(this.planner, declaration);
      else
        this.planner.outcomes.guard(declaration, () =>
          this.bindOne(declaration, { scope, owner, candidates: this.candidates }),
        );
    }
  }

  /** Gives a class the members of a base that it cannot derive from in Python, unless it has their names. */
  bindInherited(base: RecordDeclaration, owner: BoundClass): void {
    const { scope } = owner;
    const own = new Set(owner.record.members.map(({ name }) => name));
    const isWanted = (each: Declaration) =>
      (each.kind === "field" || (each.kind === "method" && each.operator !== "=")) &&
      isPublic(each) &&
      !own.has(each.name);
    if (this.planner.index.isAmbiguousBase(owner.record, base)) return;
    for (const each of base.members.filter(isWanted))
      attempt(() => this.bindOne(each, { scope, owner, through: each, candidates: [] }));
  }

  /** A type that these headers declare too keeps its name in this module. */
  private showImported(declaration: Declaration, scope: PyScope): void {
    const { planner } = this;
    planner.outcomes.guard(declaration, () =>
      addTypeName(planner, declaration, scope, declaration.id, declaration.qualifiedName),
    );
    if (declaration.kind === "enum") exportEnumerators(planner, declaration, scope);
  }

  private bindOne(declaration: Declaration, site: FunctionSite): void {
    const { planner } = this;
    const { scope, owner, through } = site;
    const anonymous =
      declaration.kind === "field" && declaration.name === "" && isPublic(declaration)
        ? planner.index.recordOf(declaration.type)
        : undefined;
    if (owner && anonymous) this.bindAnonymous(anonymous, owner);
    // A protected constructor serves Python subclasses, and an inherited one has the access of its base's.
    const forSubclasses =
      declaration.kind === "constructor" && declaration.access === "protected" && owner?.scope.overrides !== undefined;
    const visible =
      forSubclasses ||
      (through !== undefined && declaration.kind !== "constructor" && declaration.access !== "private") ||
      (declaration.kind === "using" &&
        declaration.inheritsConstructors === true &&
        !declaration.deleted &&
        !declaration.binding?.omitted);
    if (declaration.kind === "template") {
      if (!planner.screening.objection(declaration, visible)) this.templates.push({ holder: declaration, site });
      return;
    }
    if (isComputedMacro(declaration) || !planner.admits(declaration, visible)) return;
    if (owner && owner.outer !== owner.scope && !["enum", "alias"].includes(declaration.kind))
      requireRuntime(planner, "a member of an exception class");
    if (isCallable(declaration) && declaration.binding?.member && !through) bindGlueMember(planner, declaration);
    else if (declaration.kind === "constructor" && owner) bindConstructor(planner, owner, declaration, through);
    else if (owner && isRangeMethod(planner, owner, declaration) && !givesCursor(planner, owner, declaration)) return;
    else if (isCallable(declaration))
      (declaration.operator === undefined ? bindFunction : bindOperator)(planner, declaration, site);
    else if (declaration.kind === "field" && owner)
      bindField(planner, owner, declaration, owner.record.tag === "union", through);
    else if (declaration.kind === "variable" || declaration.kind === "macro")
      bindVariable(planner, declaration, scope, owner);
    else if (declaration.kind === "enum") exportEnumerators(planner, declaration, owner?.outer ?? scope);
    else if (declaration.kind === "alias") bindAlias(planner, declaration, owner?.outer ?? scope);
    else if (declaration.kind === "using") this.bindUsing(declaration, site);
  }

  private bindAnonymous(anonymous: RecordDeclaration, owner: BoundClass): void {
    const { planner } = this;
    for (const { field, inUnion } of planner.index.placedFields(anonymous, 0, owner.record.tag === "union")) {
      if (planner.admits(field)) planner.outcomes.guard(field, () => bindField(planner, owner, field, inUnion));
    }
  }

  private bindUsing(using: UsingDeclaration, site: FunctionSite): void {
    const { planner } = this;
    const { index, overloadSets, outcomes } = planner;
    const { owner, scope } = site;
    if (using.namespace) {
      const target = this.placed.get(index.get(using.targets[0]) ?? using)?.scope;
      if (target) this.namespaceLinks.push({ using, scope, target });
      return;
    }
    // The members of a standard container that it lets through are listed as the class's own.
    if (owner?.record.members.some((each) => "inheritedFrom" in each && index.cxxName(each) === using.name)) {
      outcomes.bound(using, scope.dotted(using.name === "operator[]" ? "__getitem__" : using.name));
      return;
    }
    if (using.calls) this.templates.push({ holder: using, site });
    if (using.calls && using.targets.length === 0) return;
    if (using.targets.length === 0 && !index.recordOf(using.from)) {
      if (owner) throw new Refusal("foreign-type", `what it names is declared outside the kept files`);
      outcomes.set(using, {
        status: "ignored",
        reason: "implicit",
        message: "it names something from outside the kept files",
      });
      return;
    }
    // The base's constructor templates are inherited too.
    const base = using.inheritsConstructors ? index.recordOf(using.from) : undefined;
    for (const each of base?.members ?? [])
      if (patternOf(each).kind === "constructor" && "calls" in each && isPublic(each))
        this.bindOne(each, { ...site, through: using });
    const inherited =
      using.inheritsConstructors && owner
        ? overloadSets
            .constructorsOf(owner.record)
            .filter((each) => index.ownerOf(each) !== owner.record && index.ownerOf(each) !== undefined)
        : undefined;
    const targets = inherited ?? overloadSets.broughtBy(using);
    const results = targets.map((target) => attempt(() => this.bindTarget(target, { ...site, through: using })));
    const [refusal] = results.filter((each) => each instanceof Refusal);
    const isLost = results.every((each) => each instanceof Refusal);
    if (refusal && isLost) throw refusal;
    outcomes.bound(using, scope.dotted(using.inheritsConstructors ? "__init__" : using.name));
  }

  private bindTarget(target: Declaration, site: FunctionSite & { through: Declaration }): void {
    const { owner, scope, through } = site;
    if (target.kind === "enum" && target.enumerators.some(({ name }) => name === through.name)) {
      showEnumerator(this.planner, target, owner?.outer ?? scope, through.name);
      return;
    }
    if (target.kind === "record" || target.kind === "enum") {
      if (addTypeName(this.planner, through, owner?.outer ?? scope, target.id, target.qualifiedName)) return;
      throw new Refusal("unbound-type", `${target.qualifiedName} is not bound`);
    }
    const home = this.planner.index.ownerOf(target);
    const needsObject = target.kind === "field" || (target.kind === "method" && !target.static);
    if (needsObject && owner && home && this.planner.index.isAmbiguousBase(owner.record, home))
      throw new Refusal("ill-formed-member", `${home.qualifiedName} is an ambiguous base of ${owner.record.name}`);
    // A free operator is bound to its class already.
    if (owner || !("operator" in patternOf(target))) this.bindOne(target, site);
  }
}
