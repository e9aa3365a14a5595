// Makes the plan of a Python module from an IR.

import type { Declaration } from "../../../ir-schema/declarations.js";
import { docstringOf } from "../common/docstrings.js";
import { checkRootNamespace, namespaceRole, pythonName } from "../common/python-names.js";
import { completeOutcomes, isCustomization } from "../common/screening.js";
import type { RenderContext } from "../renderer.js";
import { bindOutputForms } from "./calls/output-forms.js";
import { BaseOrders } from "./classes/base-order.js";
import { bindPointerProtocols, bindRepeatedHeads } from "./classes/c-structs.js";
import { boundBases, lostBases, nameClass, registerClass, showStaticsOnException } from "./classes/classes.js";
import { registerEnum } from "./classes/enums.js";
import { bindForeignStructs } from "./classes/foreign-structs.js";
import { bindLayouts } from "./classes/layouts.js";
import { nameContainers, registerContainers } from "./classes/opaque-containers.js";
import { bindRuledProtocols, removeUnwanted } from "./classes/ruled-protocols.js";
import { bindFromSequence } from "./classes/small-classes.js";
import { forgetImportedMembers, keepAddedOverloads, nameImportedTypes } from "./imports.js";
import { importHandWrittenModules } from "./libraries/bound-elsewhere.js";
import { bindCHelpers } from "./members/c-helpers.js";
import { bindImplicitConstructor } from "./members/constructors.js";
import { bindImplicitCopy, planImplicitCopy } from "./members/copying.js";
import { bindProperties } from "./members/data/properties.js";
import { bindDeducedCalls } from "./members/deduced-calls.js";
import { bindDelete } from "./members/deleting.js";
import { bindBareNames, bindStaticTwins } from "./members/functions.js";
import { hideGlueObjects } from "./members/glue-members.js";
import { reachInheritedOperators } from "./members/hidden-overloads.js";
import { bindMacros } from "./members/macros.js";
import { MemberBinder } from "./members/members.js";
import { bindNamespaceNames } from "./members/names/namespace-names.js";
import { bindProtocols, forbidEndlessIteration, keepKeyHashable } from "./members/protocols.js";
import { bindStandardContainers, bindSubscripts } from "./members/template-subscripts.js";
import type { Plan } from "./model/plan-model.js";
import { type Definition, type Entry, PyScope, scopesWithin } from "./model/scopes.js";
import { addMappedExceptions, addModuleAttributes } from "./module-settings.js";
import { planConversions } from "./operators/conversion-operators.js";
import { bindConvertedOperands } from "./operators/converted-operands.js";
import { bindEquality } from "./operators/equality.js";
import { bindForwarding } from "./operators/forwarding.js";
import { bindScalarOperators } from "./operators/scalar-operators.js";
import { restrainingDeduced } from "./overloading/deduced-parameters.js";
import { settleOverloads } from "./overloading/overload-order.js";
import { type Abilities, needsRuntime } from "./plain/abilities.js";
import { narrowMembers } from "./plain/members.js";
import { type BoundClass, Planner } from "./planner.js";
import { valueClass } from "./values/glue.js";

type Placed = Map<Declaration, { scope?: PyScope; entry?: Entry }>;

/** The first pass names every namespace and type, so that any signature can refer to any of them. */
function nameTypes(
  planner: Planner,
  declarations: readonly Declaration[],
  scope: PyScope,
  placed: Placed,
  submodules = new Map<string, PyScope>(),
): void {
  for (const declaration of declarations) {
    if (planner.importedFrom.has(declaration.id)) continue;
    if (declaration.kind === "namespace") {
      const role = namespaceRole(planner.index, declaration, planner.moduleName);
      const name = pythonName(planner.index, declaration);
      const known = { root: planner.root, transparent: scope, submodule: submodules.get(scope.dotted(name)) }[role];
      const inner = known ?? new PyScope("module", planner.claimFree(scope, name), scope);
      if (role !== "transparent") inner.doc ||= docstringOf(declaration);
      submodules.set(inner.path, inner);
      placed.set(declaration, { scope: inner, entry: known ? undefined : { kind: "scope", scope: inner } });
      nameTypes(planner, declaration.members, inner, placed, submodules);
    } else if (
      declaration.kind === "record" &&
      !declaration.anonymous &&
      !isCustomization(planner.index, declaration) &&
      planner.admits(declaration)
    ) {
      const inner = planner.outcomes.guard(declaration, () => nameClass(planner, declaration, scope));
      if (inner) placed.set(declaration, { entry: { kind: "scope", scope: inner } });
      if (inner) nameTypes(planner, declaration.members, inner, placed, submodules);
    } else if (declaration.kind === "enum" && planner.admits(declaration))
      placed.set(declaration, { entry: registerEnum(planner, declaration, scope) });
  }
}

/** Each class after its bases and the class around it. */
function inDependencyOrder(planner: Planner): BoundClass[] {
  const ordered = new Set<BoundClass>();
  const entered = new Set<BoundClass>();
  const visit = (bound: BoundClass | undefined): void => {
    if (!bound || entered.has(bound)) return;
    entered.add(bound);
    visit(planner.classes.get(planner.index.ownerOf(bound.record)?.id ?? ""));
    boundBases(planner, bound.record).forEach(visit);
    ordered.add(bound);
  };
  planner.classes.forEach(visit);
  return [...ordered];
}

function dropEmptySubmodules(planner: Planner, scope: PyScope): void {
  for (const entry of [...scope.entries]) {
    if (entry.kind !== "scope" || entry.scope.kind !== "module") continue;
    dropEmptySubmodules(planner, entry.scope);
    if (entry.scope.entries.every(({ kind }) => kind === "heading"))
      scope.entries.splice(scope.entries.indexOf(entry), 1);
  }
}

/** Submodules come first, then classes, and then the enums and handles, which may lie inside classes. */
function orderDefinitions(planner: Planner): void {
  const submodules = scopesWithin(planner.root).filter(({ kind, parent }) => kind === "module" && parent);
  const all = planner.definitions.splice(0);
  const isClass = ({ kind }: Definition) => kind === "class" || kind === "exception";
  planner.definitions.push(
    ...all.filter(({ kind }) => kind === "import"),
    ...submodules.map((scope) => ({ kind: "submodule" as const, scope })),
    ...all.filter(isClass),
    ...all.filter((each) => !isClass(each) && each.kind !== "import"),
  );
}

function addHandWritten(scope: PyScope, code: readonly string[] = [], stub: readonly string[] = []): void {
  for (const text of code) scope.entries.push({ kind: "config-code", text });
  for (const text of stub) scope.entries.push({ kind: "config-stub", text });
}

/** A method cannot become an overload of what a base has under its name, unless that is a method too. */
function hideInheritedAttributes(planner: Planner, bound: BoundClass): void {
  const ancestors = planner.index.ancestors(bound.record).flatMap(({ id }) => planner.classes.get(id)?.scope ?? []);
  for (const name of bound.scope.functions.keys()) {
    if (!ancestors.some((scope) => scope.names.has(name) && !scope.functions.has(name))) continue;
    bound.scope.entries.unshift({ kind: "protocol", protocol: { kind: "hide", name } });
  }
}

/** The members of the bases that the binding library cannot give a class are bound on the class itself. */
function bindLostBases(planner: Planner, plain: Abilities, binder: MemberBinder, bound: BoundClass): void {
  for (const base of lostBases(planner, bound.record)) {
    binder.bindInherited(base, bound);
    planner.outcomes.bindsInPart(bound.record, needsRuntime(plain, `standing for its base ${base.qualifiedName}`));
  }
}

function makePlan({ index, moduleName, bindsOnUse }: RenderContext, plain?: Abilities): Plan {
  checkRootNamespace(index);
  const planner = new Planner(index, moduleName, bindsOnUse, plain);
  const placed: Placed = new Map();
  nameImportedTypes(planner);
  nameTypes(planner, index.ir.declarations, planner.root, placed);
  nameContainers(planner);
  const ordered = inDependencyOrder(planner);
  const own = ordered.filter(({ scope }) => !scope.from);
  // With no runtime an exception class has no members.
  const classes = own.filter(({ scope, outer }) => !plain || scope === outer);
  const imported = ordered.filter(({ scope }) => scope.from);
  const added = new Set(index.ir.imports?.flatMap((each) => each.added ?? []));
  const inherited = new Set(classes.flatMap(({ record }) => index.ancestors(record)));
  const bindImported = (isAdded: boolean) => {
    for (const bound of imported) {
      // Methods also give the module the helper classes that they use, which a program may name unless it is loaded.
      const needsMethods = isAdded || !bindsOnUse || inherited.has(bound.record);
      const members = bound.record.members.filter(
        ({ id, kind }) => added.has(id) === isAdded && (needsMethods || kind !== "method"),
      );
      new MemberBinder(planner, placed).bindAll(members, bound.scope, bound);
    }
  };
  bindImported(false);
  forgetImportedMembers(planner, imported);
  const orders = new BaseOrders(({ record }) => boundBases(planner, record));
  for (const bound of own) registerClass(planner, bound, orders);
  registerContainers(planner);
  const binder = new MemberBinder(planner, placed);
  binder.bindAll(index.ir.declarations, planner.root);
  if (plain) for (const bound of classes) bindLostBases(planner, plain, binder, bound);
  bindBareNames(planner, binder.candidates);
  bindDeducedCalls(planner, binder.templates);
  bindImported(true);
  keepAddedOverloads(planner);
  bindEquality(planner, classes);
  bindConvertedOperands(planner, classes);
  const conversions = planConversions(planner, classes);
  for (const bound of classes) {
    const copy = planImplicitCopy(planner, bound);
    bindImplicitConstructor(planner, bound, conversions.get(bound) ?? [], copy);
    bindImplicitCopy(planner, bound, copy);
    bindForwarding(planner, bound);
    bindStaticTwins(bound);
    showStaticsOnException(planner, bound);
    bindProperties(planner, bound);
    bindProtocols(planner, bound);
    bindFromSequence(planner, bound);
    forbidEndlessIteration(planner, bound);
    bindRuledProtocols(planner, bound);
    hideInheritedAttributes(planner, bound);
    addHandWritten(bound.scope, bound.record.binding?.code, bound.record.binding?.stub);
  }
  for (const bound of classes) keepKeyHashable(planner, bound);
  for (const bound of classes) bindScalarOperators(planner, bound);
  addModuleAttributes(planner);
  bindMacros(planner);
  if (!plain) for (const bind of [bindDelete, bindForeignStructs, bindCHelpers]) bind(planner);
  bindOutputForms(planner);
  bindPointerProtocols(planner, classes);
  for (const bound of ordered) hideGlueObjects(bound);
  for (const bound of classes) removeUnwanted(planner, bound);
  bindRepeatedHeads(planner, classes);
  bindLayouts(planner, classes);
  // A program makes one before the use that takes it.
  const hasUses = bindsOnUse ? !index.ir.imports : index.ir.config.Uses !== undefined;
  if (hasUses && !plain && index.all.some(({ kind }) => kind === "template")) valueClass(planner, "Ref");
  bindNamespaceNames(planner, binder.namespaceLinks);
  planner.root.entries.unshift(...[...planner.glue.values()].map((scope): Entry => ({ kind: "scope", scope })));
  addHandWritten(planner.root, [], index.ir.config["Module Stub"] ? [index.ir.config["Module Stub"]] : []);
  if (!plain) bindStandardContainers(planner);
  dropEmptySubmodules(planner, planner.root);
  orderDefinitions(planner);
  addMappedExceptions(planner);
  importHandWrittenModules(planner);
  planner.root.doc = index.ir.config["Module Doc"] ?? planner.root.doc;
  const restrained = restrainingDeduced(planner);
  for (const scope of [...planner.imported, ...scopesWithin(planner.root)]) {
    for (const entry of scope.functions.values()) {
      entry.overloads = restrained(entry.overloads);
      settleOverloads(planner, scope, entry);
    }
  }
  if (!plain) for (const bound of classes) reachInheritedOperators(planner, bound);
  const scopeOf = (declaration: Declaration) => {
    const parent = index.parentOf(declaration);
    return parent ? (placed.get(parent)?.scope ?? planner.classes.get(parent.id)?.scope) : planner.root;
  };
  if (plain) narrowMembers(planner, plain);
  else bindSubscripts(planner, scopeOf);
  completeOutcomes(planner.screening, planner.outcomes);
  return planner;
}

/** The plan that a module's printer and its stubs share. `plain` is for a printer with no runtime. */
export function planFor(context: RenderContext, plain?: Abilities): Plan {
  return context.shared(`Python plan of ${context.moduleName} ${plain?.fullTarget}`, () => makePlan(context, plain));
}
