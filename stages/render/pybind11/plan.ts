import type { Declaration } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { checkRootNamespace, namespaceRole, pythonIdentifier, pythonName } from "../common/python-names.js";
import { completeOutcomes, isCustomization } from "../common/screening.js";
import type { RenderContext } from "../renderer.js";
import { boundBases, nameClass, registerClass } from "./classes.js";
import { bindImplicitConstructor } from "./constructors.js";
import { call, docLiteral } from "./cxx-code.js";
import { registerEnum } from "./enums.js";
import { bindBareNames } from "./functions.js";
import { MemberBinder } from "./members.js";
import { OPENCV_HEADER } from "./numeric-libraries.js";
import { nameContainers, registerContainers } from "./opaque-containers.js";
import { settleOverloads } from "./overload-order.js";
import { type Entry, PyScope } from "./plan-model.js";
import { type BoundClass, Planner } from "./planner.js";
import { bindProperties } from "./properties.js";
import { bindProtocols, forbidEndlessIteration, keepKeyHashable } from "./protocols.js";
import { ANY, builtin } from "./python-types.js";

/** What `pybind11` and `pyi` both print. */
export type Plan = Pick<
  Planner,
  "root" | "outcomes" | "registrations" | "preamble" | "includes" | "symbols" | "boxes" | "identifier"
>;

type Placed = Map<Declaration, { scope?: PyScope; entry?: Entry }>;

export function scopesWithin(scope: PyScope): PyScope[] {
  return [scope, ...scope.entries.flatMap((entry) => (entry.kind === "scope" ? scopesWithin(entry.scope) : []))];
}

/** The first pass names every namespace and type, so that any signature can refer to any of them. */
function nameTypes(
  planner: Planner,
  declarations: readonly Declaration[],
  scope: PyScope,
  placed: Placed,
  submodules = new Map<string, PyScope>(),
): void {
  for (const declaration of declarations) {
    if (declaration.kind === "namespace") {
      const role = namespaceRole(planner.index, declaration, planner.moduleName);
      const name = pythonName(planner.index, declaration);
      const known =
        role === "root" ? planner.root : role === "transparent" ? scope : submodules.get(scope.dotted(name));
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
function orderRegistrations(planner: Planner): void {
  const submodules = scopesWithin(planner.root).filter(({ kind, parent }) => kind === "module" && parent);
  const created = submodules.map((scope) => ({
    scope: scope.parent ?? planner.root,
    statements: [
      {
        expression: call(
          "py::module_(scope).def_submodule",
          cxxString(scope.name),
          scope.doc ? docLiteral(scope.doc) : undefined,
        ),
      },
    ],
  }));
  const all = planner.registrations.splice(0);
  planner.registrations.push(
    ...created,
    ...all.filter(({ creates }) => creates),
    ...all.filter(({ creates }) => !creates),
  );
}

function addHandWritten(scope: PyScope, code: readonly string[] = [], stub: readonly string[] = []): void {
  for (const text of code) scope.entries.push({ kind: "code", statement: { expression: `{\n${text.trimEnd()}\n}` } });
  for (const text of stub) scope.entries.push({ kind: "code", stub: () => text.trimEnd().split("\n") });
}

function addModuleAttributes(planner: Planner): void {
  const { root, index } = planner;
  const attributes = Object.entries(index.ir.config.Attributes ?? {}).map(([name, cxx]) => ({
    name: pythonIdentifier(name),
    cxx,
    type: ANY,
  }));
  if (planner.includes.has(OPENCV_HEADER))
    attributes.push({
      name: "cv_dtypes",
      cxx: "bindline::opencv::dtype_table()",
      type: builtin("dict", builtin("str"), builtin("str")),
    });
  for (const { name, cxx, type } of attributes) {
    if (root.names.has(name))
      throw new BindlineError(
        `Attributes: the module has "${name}" already; choose another name, or exclude the declaration`,
      );
    planner.addAttribute(root, {
      name,
      form: "variable",
      type,
      doc: "",
      statement: { expression: `scope.attr(${cxxString(name)}) = (${cxx})` },
    });
  }
  root.entries.unshift(...[...planner.glue.values()].map((scope): Entry => ({ kind: "scope", scope })));
}

/** pybind11 refuses to define a function whose name a base has for something else. */
function hideInheritedAttributes(planner: Planner, bound: BoundClass): void {
  const ancestors = planner.index.ancestors(bound.record).flatMap(({ id }) => planner.classes.get(id)?.scope ?? []);
  for (const name of bound.scope.functions.keys()) {
    if (!ancestors.some((scope) => scope.names.has(name) && !scope.functions.has(name))) continue;
    bound.scope.entries.unshift({
      kind: "code",
      statement: { expression: call("bindline::define", "scope", cxxString(name), "py::none()") },
    });
  }
}

function makePlan(index: IrIndex, moduleName: string): Plan {
  checkRootNamespace(index);
  const planner = new Planner(index, moduleName);
  const placed: Placed = new Map();
  nameTypes(planner, index.ir.declarations, planner.root, placed);
  nameContainers(planner);
  const classes = inDependencyOrder(planner);
  for (const bound of classes) registerClass(planner, bound);
  registerContainers(planner);
  const binder = new MemberBinder(planner, placed);
  binder.bindAll(index.ir.declarations, planner.root);
  bindBareNames(planner, binder.candidates);
  for (const bound of classes) {
    bindImplicitConstructor(planner, bound);
    bindProperties(planner, bound);
    bindProtocols(planner, bound);
    forbidEndlessIteration(planner, bound);
    hideInheritedAttributes(planner, bound);
    addHandWritten(bound.scope, bound.record.binding?.code, bound.record.binding?.stub);
  }
  for (const bound of classes) keepKeyHashable(planner, bound);
  addModuleAttributes(planner);
  addHandWritten(planner.root, [], index.ir.config["Module Stub"] ? [index.ir.config["Module Stub"]] : []);
  dropEmptySubmodules(planner, planner.root);
  orderRegistrations(planner);
  for (const scope of scopesWithin(planner.root))
    for (const entry of scope.functions.values()) settleOverloads(planner, scope, entry);
  completeOutcomes(index, planner.outcomes, "host");
  return planner;
}

export function planFor(context: RenderContext): Plan {
  return context.shared(`pybind11 plan of ${context.moduleName}`, () => makePlan(context.index, context.moduleName));
}
