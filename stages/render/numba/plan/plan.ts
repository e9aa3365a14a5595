// Makes the plan of a Numba module from an IR.
import type { Declaration, UsingDeclaration } from "../../../../ir-schema/declarations.js";
import { isCallable, isPublic, patternOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { checkRootNamespace, namespaceRole, pythonName } from "../../common/python-names.js";
import { completeOutcomes } from "../../common/screening.js";
import type { Abilities, BoundRecord, NumbaPlan } from "../model/statements.js";
import {
  bindCallable,
  bindConstructor,
  bindFunctionTemplate,
  bindIndexing,
  bindListedCalls,
  bindReturningForms,
} from "./callables.js";
import { bindAliasTemplate, bindClassTemplate, bindUses } from "./class-templates.js";
import { bindContainer } from "./containers.js";
import { bindMacros } from "./macros.js";
import { addNumbastNames } from "./numbast-names.js";
import { joinPath, NumbaPlanner } from "./planner.js";
import { bindCopy, bindFields, bindImplicitConstructors, declareBases, declareRecord } from "./records.js";
import { bindStandardContainer, declareStandardContainers } from "./standard-containers.js";
import { checkExternalTypes, isRemapped } from "./types.js";
import { bindAlias, bindConstant, declareEnum, exportEnumerators } from "./values.js";

type Visitor = (declaration: Declaration, scope: string, owner?: BoundRecord) => void;

/** Visits what is in namespaces and in bound records, each with the dotted path of its scope. */
function visitAll(
  planner: NumbaPlanner,
  declarations: readonly Declaration[],
  visit: Visitor,
  scope = "",
  owner?: BoundRecord,
): void {
  for (const declaration of declarations) {
    if (declaration.kind === "namespace") {
      const role = namespaceRole(planner.index, declaration, planner.moduleName);
      const paths = {
        root: "",
        transparent: scope,
        submodule: joinPath(scope, pythonName(planner.index, declaration)),
      };
      planner.namespaces.set(declaration.id, paths[role]);
      visitAll(planner, declaration.members, visit, paths[role]);
      continue;
    }
    planner.outcomes.guard(declaration, () => visit(declaration, scope, owner));
    const bound = planner.records.get(declaration.id);
    if (bound) visitAll(planner, bound.record.members, visit, bound.path, bound);
  }
}

function declareType(planner: NumbaPlanner, declaration: Declaration, scope: string): void {
  if (
    (declaration.kind !== "record" && declaration.kind !== "enum") ||
    (declaration.kind === "record" && declaration.anonymous) ||
    !planner.admits(declaration)
  )
    return;
  if (isRemapped(planner, declaration.qualifiedName))
    planner.outcomes.set(declaration, {
      status: "ignored",
      reason: "excluded",
      message: "`External Types` replaces it",
    });
  else if (declaration.kind === "record") declareRecord(planner, declaration, scope);
  else declareEnum(planner, declaration, scope);
}

function bindUsing(planner: NumbaPlanner, using: UsingDeclaration, scope: string, owner?: BoundRecord): void {
  const { index, overloadSets } = planner;
  const inherited =
    owner && using.inheritsConstructors
      ? overloadSets.constructorsOf(owner.record).filter((each) => index.ownerOf(each) !== owner.record)
      : undefined;
  const targets =
    inherited ??
    using.targets
      .flatMap((id) => index.get(id) ?? [])
      .filter(isCallable)
      .filter((each) => owner || each.operator === undefined);
  for (const target of targets.filter((each) => planner.admits(each, !inherited))) {
    attempt(() =>
      inherited && owner ? bindConstructor(planner, owner, target) : bindCallable(planner, target, scope, owner),
    );
  }
  if (targets.length > 0) planner.outcomes.bound(using, joinPath(scope, inherited ? "__init__" : using.name));
}

function bindMember(planner: NumbaPlanner, declaration: Declaration, scope: string, owner?: BoundRecord): void {
  const bound = planner.records.get(declaration.id);
  if (bound) {
    declareBases(planner, bound);
    bindFields(planner, bound);
    bindImplicitConstructors(planner, bound);
  }
  if (
    declaration.kind === "template" &&
    declaration.pattern.kind === "record" &&
    (declaration.foreign || planner.admits(declaration))
  )
    bindClassTemplate(planner, declaration, scope);
  if (
    ["record", "enum", "field"].includes(patternOf(declaration).kind) ||
    !planner.admits(declaration, declaration.kind === "using" && declaration.inheritsConstructors)
  )
    return;
  if (declaration.access === "protected")
    throw new Refusal("unsupported-type", "protected members are exposed only to pybind11 and nanobind");
  if (declaration.kind === "constructor" && owner) bindConstructor(planner, owner, declaration);
  else if (isCallable(declaration)) bindCallable(planner, declaration, scope, owner);
  else if (declaration.kind === "variable" || (declaration.kind === "macro" && declaration.value !== undefined))
    bindConstant(planner, declaration, scope);
  else if (declaration.kind === "alias") bindAlias(planner, declaration, scope);
  else if (declaration.kind === "using" && !declaration.namespace) bindUsing(planner, declaration, scope, owner);
  else if (declaration.kind === "template" && planner.abilities.deducesLate && isCallable(declaration.pattern))
    bindFunctionTemplate(planner, declaration, scope, owner);
}

/** A using-directive gives a namespace the names of another that it does not have itself. */
function showNamespace(planner: NumbaPlanner, { targets }: UsingDeclaration, scope: string): void {
  for (const meaning of targets.flatMap((id) => planner.within(planner.namespaces.get(id) ?? scope))) {
    const path = joinPath(scope, meaning.replace(/.*\./, ""));
    if (planner.has(path) || planner.isVariable(meaning)) continue;
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add({ kind: "alias", path, meaning });
  }
}

/** The plan that all Numba targets print. */
export function planNumba(index: IrIndex, moduleName: string, abilities: Abilities): NumbaPlan {
  checkRootNamespace(index);
  const planner = new NumbaPlanner(index, moduleName, abilities);
  const { declarations } = index.ir;
  checkExternalTypes(planner);
  visitAll(planner, declarations, (declaration, scope) => declareType(planner, declaration, scope));
  const classes = [...planner.records.values()];
  const containers = declareStandardContainers(planner);
  visitAll(planner, declarations, (declaration, scope, owner) => bindMember(planner, declaration, scope, owner));
  // These come last, so that they never take the place of something that the header declares.
  visitAll(planner, declarations, (declaration, scope, owner) => {
    if (isCallable(declaration)) bindReturningForms(planner, declaration, scope, owner);
    if (isCallable(declaration) && owner) bindIndexing(planner, declaration, owner);
    if (
      !abilities.deducesLate &&
      declaration.kind === "template" &&
      isPublic(declaration) &&
      !planner.screening.objection(declaration)
    )
      bindListedCalls(planner, declaration, scope, owner);
    if (declaration.kind === "template" && declaration.pattern.kind === "alias")
      bindAliasTemplate(planner, declaration, scope);
    if (declaration.kind === "enum" && planner.outcomes.get(declaration)?.status === "bound")
      exportEnumerators(planner, declaration, scope);
  });
  visitAll(planner, declarations, (declaration, scope) => {
    if (declaration.kind === "using" && declaration.namespace === "directive")
      showNamespace(planner, declaration, scope);
  });
  bindMacros(planner);
  for (const owner of classes) bindCopy(planner, owner);
  for (const container of containers) bindStandardContainer(planner, container);
  bindUses(planner);
  if (abilities.hasHeap) for (const owner of classes) bindContainer(planner, owner);
  if (abilities.space === "device") addNumbastNames(planner);
  completeOutcomes(planner.screening, planner.outcomes);
  return planner;
}
