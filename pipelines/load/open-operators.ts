// The operators that a class of a loaded module may have, beyond those that are bound.

import type { Callable, Declaration, RecordDeclaration } from "../../ir-schema/declarations.js";
import { isCallable, isPublic, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { bareType } from "../../ir-schema/queries/type-queries.js";
import { BINARY_OPERATORS, type PythonOperator, pythonOperator } from "../../stages/render/common/operators.js";
import type { Report } from "../../stages/render/common/report.js";
import { type OpenName, openingsIn, type Why } from "./openings.js";

/** By the ids of their namespaces. */
export type FreeOperators = ReadonlyMap<string | undefined, readonly OpenName[]>;

/** `str(x)`, and `file << x`. */
const printers = (why: Why): OpenName[] => [
  { path: "__str__", cxx: "operator<<", kind: "printer", why },
  { path: "__rlshift__", cxx: "operator<<", kind: "reflected", why },
];

function methodsFor(symbol: string, { name, form, reflected }: PythonOperator, why: Why): OpenName[] {
  const own: OpenName = {
    path: `__${name}__`,
    cxx: `operator${symbol}`,
    kind: form === "in-place" ? "in-place" : "operator",
    why,
  };
  // Python swaps the operands of a comparison by itself.
  return form === "binary" ? [own, { ...own, path: `__${reflected}__`, kind: "reflected" }] : [own];
}

/** The methods that stand for an operator which is written between or before its operands. */
export function infixNames(callable: Callable, why: Why): OpenName[] | undefined {
  const operator = pythonOperator(callable);
  const symbol = callable.operator ?? "";
  if (!operator || operator.form === "call" || operator.form === "subscript") return undefined;
  const stream = callable.kind === "function" && symbol === "<<" ? callable.parameters[0]?.type : undefined;
  if (stream && /stream/i.test(stream.spelling)) return printers(why);
  // A mixin makes `+` of `+=`.
  const isMixedIn = operator.form === "in-place" && why === "unbound";
  const derived = isMixedIn ? infixNames({ ...callable, operator: symbol.slice(0, -1) }, why) : undefined;
  return [...methodsFor(symbol, operator, why), ...(derived ?? [])];
}

/** The open operators that are no members. */
export function freeOperators(index: IrIndex, report: Report): FreeOperators {
  const found = new Map<string | undefined, Map<string, OpenName>>();
  for (const [declaration, why] of openingsIn(index, report).filter(([each]) => !index.ownerOf(each))) {
    const home = index.parentOf(declaration);
    const pattern = patternOf(declaration);
    // C++ code reaches these with a using-directive, which Python cannot write.
    const isOptIn = home?.kind === "namespace" && !home.inline && /operators$/.test(home.name);
    const scope = (isOptIn ? index.parentOf(home) : home)?.id;
    for (const own of (isCallable(pattern) && infixNames(pattern, why)) || []) {
      const each = isOptIn ? { ...own, cxx: `${home.qualifiedName}::${own.cxx}` } : own;
      if (found.get(scope)?.get(each.path)?.why !== "template")
        found.set(scope, (found.get(scope) ?? new Map()).set(each.path, each));
    }
  }
  return new Map([...found].map(([scope, names]) => [scope, [...names.values()]]));
}

/** Whether it comes from a header whose free operators nobody has read. */
function isForeign(index: IrIndex, record: RecordDeclaration): boolean {
  const template = index.get(record.specialization?.template);
  const isReached = !record.specialization && index.ir.instantiated?.[record.qualifiedName] !== undefined;
  return isReached || (template?.kind === "template" && template.foreign === true);
}

/** `a[i] = x`, where the element may be of a class that the module lacks, or that a template assigns to. */
function itemNames(index: IrIndex, record: RecordDeclaration): OpenName[] {
  const givesElement = (member: Declaration) => {
    const pattern = patternOf(member);
    if (!isCallable(pattern) || pattern.parameters.length === 0 || pattern.deduced) return false;
    const isSubscript = pattern.operator === "[]" || (pattern.operator === "()" && !pattern.const);
    return (
      isSubscript &&
      (member.kind === "template" || pattern.unchecked || ["record", "unknown"].includes(bareType(pattern.result).kind))
    );
  };
  const members = [record, ...index.ancestors(record)].flatMap((each) => each.members.filter(isPublic));
  const paths = members.some(givesElement) ? ["__getitem__", "__setitem__"] : [];
  return paths.map((path) => ({ path, cxx: record.qualifiedName, kind: "item", why: "unbound" }));
}

function friendOperator(name: string): OpenName[] {
  const symbol = name.replace(/^operator/, "");
  const operator = BINARY_OPERATORS.get(symbol);
  return operator ? [...(symbol === "<<" ? printers("unbound") : []), ...methodsFor(symbol, operator, "unbound")] : [];
}

/** With paths that start in the class. As in C++, those in the namespaces of its bases count too. */
export function operatorsOf(index: IrIndex, record: RecordDeclaration, free: readonly FreeOperators[]): OpenName[] {
  const family = [record, ...index.ancestors(record)];
  const namespaces = new Set(family.map((each) => index.scopesOf(each).find(({ kind }) => kind === "namespace")?.id));
  const unread = family.some((each) => isForeign(index, each))
    ? [
        ...printers("unbound"),
        ...[...BINARY_OPERATORS].flatMap(([symbol, each]) => methodsFor(symbol, each, "unbound")),
      ]
    : [];
  // A specialization lists the friends that are templates only by their names.
  const befriended = family
    .flatMap(({ specialization, friends = [] }) => (specialization ? friends : []))
    .flatMap(friendOperator);
  const declared = [...namespaces].reverse().flatMap((id) => free.flatMap((each) => each.get(id) ?? []));
  // An expression template often lies in a namespace of details, inside the one that has its operators.
  const around = record.specialization
    ? index.scopesOf(record).filter((each) => each.kind === "namespace" && !namespaces.has(each.id))
    : [];
  const enclosing = around.toReversed().flatMap(({ id, qualifiedName }) =>
    free
      .flatMap((each) => each.get(id) ?? [])
      .filter(({ cxx }) => cxx.startsWith("operator"))
      .map((each) => ({ ...each, otherwise: `${qualifiedName}::${each.cxx}` })),
  );
  return [...unread, ...befriended, ...enclosing, ...declared, ...itemNames(index, record)];
}
