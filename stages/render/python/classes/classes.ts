// Names classes and plans their creation.

import type { Base, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import { pointeesOf } from "../../../../ir-schema/queries/pointer-holding.js";
import { isCString, isStandardClass } from "../../../../ir-schema/queries/standard-types.js";
import { isNameable } from "../../../../ir-schema/queries/type-queries.js";
import { flattenArguments } from "../../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../../ir-schema/types.js";
import { docstringOf } from "../../common/docstrings.js";
import { Refusal } from "../../common/outcomes.js";
import { hiddenSuffix, pythonName } from "../../common/python-names.js";
import { ANY, builtin } from "../model/python-types.js";
import { PyScope } from "../model/scopes.js";
import { needsRuntime } from "../plain/abilities.js";
import { requirePlainName } from "../plain/values.js";
import type { BoundClass, Planner } from "../planner.js";
import { handleClass } from "../values/glue.js";
import { requireNameable } from "../values/objects.js";
import { planCounting, planDeletion } from "./allocation.js";
import type { BaseOrders } from "./base-order.js";
import { fixedMethods, movedBasesOf, planOverrides } from "./overrides.js";

/** The class, inside an exception class, that binds the C++ object itself. */
const NATIVE = "Native";
const EXCEPTION_MEMBERS = ["native", "args", "with_traceback", "add_note"];
/** In the order in which the runtime tests them. */
const STANDARD_EXCEPTIONS: readonly (readonly [RegExp, string])[] = [
  [/^std::out_of_range$/, "IndexError"],
  [/^std::overflow_error$/, "OverflowError"],
  [/^std::bad_(alloc|array_new_length)$/, "MemoryError"],
  [/^std::(invalid_argument|domain_error|length_error|range_error)$/, "ValueError"],
];

/** With no runtime, an exception's text is that of `what()`. */
function canRaise({ index, plain, outcomes }: Planner, record: RecordDeclaration): boolean {
  const hasWhat = ({ members, bases = [] }: RecordDeclaration) =>
    members.some((each) => each.kind === "method" && each.name === "what" && each.const && isCString(each.result)) ||
    bases.some(({ type }) => !index.recordOf(type) && type.spelling.startsWith("std::"));
  if (!plain || [record, ...index.ancestors(record)].some(hasWhat)) return true;
  outcomes.bindsInPart(record, needsRuntime(plain, "raising an exception with no what()"));
  return false;
}

/** Gives a record its Python name. Its registration comes later, when every type is known. */
export function nameClass(planner: Planner, record: RecordDeclaration, parent: PyScope): PyScope {
  const type = declaredType(record);
  if (!isNameable(type)) throw new Refusal("unsupported-type", "C++ has no name for it");
  if (planner.plain) requirePlainName(planner, type);
  for (const argument of flattenArguments(record.specialization?.arguments ?? []))
    if (argument.kind === "type") requireNameable(planner, argument.type);
  if (record.qualifiedName.startsWith("std::") && !isStandardClass(record.qualifiedName))
    throw new Refusal(
      "unsupported-type",
      "standard types are converted; list a container under `Opaque Containers` to bind it as a class",
    );
  const wanted = planner.nameOf(record) + hiddenSuffix(record);
  if (record.noLayout === "incomplete") {
    const handle = handleClass(planner, type, parent, wanted);
    planner.outcomes.bound(record, handle.path, "an opaque handle");
    return handle;
  }
  const exception = declarationAnswer(record, "exception") === "class" && canRaise(planner, record);
  if (planner.plain?.compilesCopies && !exception) planner.plainClasses?.requireGivable(record, false);
  const outer = new PyScope(exception ? "exception" : "class", planner.claimFree(parent, wanted), parent);
  const scope = exception ? new PyScope("class", planner.claimFree(outer, NATIVE), outer) : outer;
  outer.doc = docstringOf(record, planner.index.get(record.specialization?.template));
  scope.record = record;
  scope.final = record.final === true;
  planner.classes.set(record.id, { record, scope, outer, fields: [], glue: planner.glueMembers.get(record.id) ?? [] });
  planner.outcomes.bound(record, outer.path, exception ? "an exception class" : "a class");
  return outer;
}

/** The nearest bound public bases. One that another of them derives from would give Python no consistent order. */
function nearestBases(planner: Planner, record: RecordDeclaration): BoundClass[] {
  const nearest = (of: RecordDeclaration): BoundClass[] =>
    planner.index.publicBases(of).flatMap((base) => planner.classes.get(base.id) ?? nearest(base));
  const found = [...new Set(nearest(record))];
  if (found.length < 2) return found;
  const farther = new Set(found.flatMap((each) => planner.index.ancestors(each.record)));
  return found.filter((base) => !farther.has(base.record));
}

/** Those of the nearest bases that the class derives from in Python too. */
export function boundBases(planner: Planner, record: RecordDeclaration): BoundClass[] {
  const { plain, plainClasses, classes } = planner;
  const nearest = nearestBases(planner, record);
  const own = classes.get(record.id);
  if (!plain || (own && own.outer !== own.scope)) return nearest;
  const ordinary = nearest.filter(({ outer, scope }) => outer === scope);
  return plain.hasAnyBases
    ? ordinary
    : ordinary.filter((base) => plainClasses?.liesAtStart(record, base.record)).slice(0, 1);
}

/** The classes that C++ derives it from, and Python does not. */
export function lostBases(planner: Planner, record: RecordDeclaration): RecordDeclaration[] {
  const reached = (of: RecordDeclaration): RecordDeclaration[] =>
    boundBases(planner, of).flatMap((base) => [base.record, ...planner.index.ancestors(base.record)]);
  const inherited = new Set(reached(record));
  return planner.index.ancestors(record).filter((each) => planner.classes.has(each.id) && !inherited.has(each));
}

function messageMethod({ index }: Planner, record: RecordDeclaration): string | undefined {
  const lineage = [record, ...index.ancestors(record)];
  const wanted = lineage.map((each) => declarationAnswer(each, "message")).find((each) => each !== undefined);
  const method = lineage
    .flatMap(({ members }) => members)
    .find((each) => (each.kind === "method" || each.kind === "field") && index.cxxName(each) === wanted);
  return method && pythonName(index, method);
}

function hasVirtualBase({ index }: Planner, record: RecordDeclaration): boolean {
  const hasState = ({ virtual, type }: Base) => virtual && type.spelling !== "std::exception";
  return [record, ...index.ancestors(record)].some(({ bases }) => bases?.some(hasState));
}

function registerException(planner: Planner, { record, scope, outer }: BoundClass): void {
  const bases = boundBases(planner, record).filter((base) => base.outer !== base.scope);
  const foreign = [record, ...planner.index.ancestors(record)]
    .flatMap((each) => each.bases ?? [])
    .map(({ type }) => type);
  const standard =
    STANDARD_EXCEPTIONS.find(([pattern]) => foreign.some(({ spelling }) => pattern.test(spelling)))?.[1] ??
    "RuntimeError";
  outer.bases = bases.length > 0 ? bases.map((base) => base.outer.type) : [builtin(standard)];
  if (!planner.plain)
    outer.entries.push({ kind: "scope", scope }, { kind: "protocol", protocol: { kind: "native", type: scope.type } });
  planner.definitions.push({
    kind: "exception",
    scope: outer,
    record,
    bases: bases.map((base) => base.record),
    standard,
    message: messageMethod(planner, record),
    hasVirtualBase: hasVirtualBase(planner, record),
  });
}

function copyMayDangle({ index }: Planner, record: RecordDeclaration): boolean {
  const lasts = (pointee: Type) => {
    const target = index.recordOf(pointee);
    return (
      pointee.kind === "record" && target !== undefined && (!target.traits || declarationAnswer(target, "lasting"))
    );
  };
  return declarationAnswer(record, "borrows") === true && !pointeesOf(index, record).every(lasts);
}

/** Plans the creation of a class that has its name, after that of its bases. */
export function registerClass(planner: Planner, bound: BoundClass, orders: BaseOrders): void {
  const { record, scope, outer } = bound;
  const bases = boundBases(planner, record);
  scope.isTangled = orders.isTangled(bound);
  outer.isTangled = scope.isTangled;
  if (outer === scope) scope.overrides = planOverrides(planner, record);
  else registerException(planner, bound);
  if (planner.plain && outer !== scope) return;
  scope.movedBases = scope.overrides && movedBasesOf(planner, record);
  const fixed = outer === scope && record.traits?.polymorphic ? fixedMethods(planner, record, scope.overrides) : [];
  if (fixed.length > 0) scope.entries.push({ kind: "protocol", protocol: { kind: "fixed-methods", names: fixed } });
  scope.bases = bases.map((base) => base.scope.type);
  if (!record.traits?.copyable) planner.uncopyable.add(record);
  // The implicit copy of a derived class calls it.
  for (const each of record.members)
    if (
      each.kind === "constructor" &&
      each.constructorKind === "copy" &&
      each.access === "protected" &&
      !each.deleted &&
      !each.binding?.omitted
    )
      planner.needSymbol(each);
  const displaced = [record, ...planner.index.ancestors(record)].some((each) =>
    each.bases?.some(({ virtual, offset }) => virtual || offset !== 0),
  );
  const thrown = declarationAnswer(record, "exception") === "thrown" && record.traits?.copyable === true;
  planner.definitions.push({
    kind: "class",
    scope,
    record,
    bases: bases.map((base) => base.record),
    displaced,
    tangled: scope.isTangled,
    hasVirtualBase: hasVirtualBase(planner, record),
    deletion: planDeletion(planner, record),
    thrown,
    message: thrown ? messageMethod(planner, record) : undefined,
    lasting: declarationAnswer(record, "lasting") === true,
    tidying: [record, ...planner.index.ancestors(record)].some(({ members }) =>
      members.some((member) => member.kind === "destructor" && !member.defaulted),
    ),
    synchronized: declarationAnswer(record, "synchronized") === true,
    usingPython: declarationAnswer(record, "usesPython") === true,
    exporting: record.binding?.buffer !== undefined,
    counting: planCounting(planner, record),
    borrowing: copyMayDangle(planner, record),
    holder: planner.plainClasses?.holderOf(record),
  });
}

/** Gives an exception class the static methods of its `Native`. */
export function showStaticsOnException(planner: Planner, { scope, outer }: BoundClass): void {
  for (const { name, role } of outer === scope ? [] : scope.functions.values()) {
    if (role !== "static" || outer.names.has(name) || EXCEPTION_MEMBERS.includes(name)) continue;
    planner.addAttribute(outer, {
      name,
      form: "function-alias",
      type: ANY,
      value: `${scope.name}.${name}`,
      doc: "",
      source: { kind: "class", path: scope.dotted(name) },
    });
  }
}
