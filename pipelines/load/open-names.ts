// The names of a loaded module for which C++ may take more than what is bound, with their places in Python.

import type { Callable, Declaration } from "../../ir-schema/declarations.js";
import type { Ir } from "../../ir-schema/ir.js";
import {
  hasForeignMixin,
  isCallable,
  isPublic,
  patternOf,
  takesObject,
  typesOf,
} from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { isStandardClass } from "../../ir-schema/queries/standard-types.js";
import { bareType, typesWithin } from "../../ir-schema/queries/type-queries.js";
import type { Type } from "../../ir-schema/types.js";
import { operatorMethodName, pythonOperator } from "../../stages/render/common/operators.js";
import { namespaceRole, pythonName } from "../../stages/render/common/python-names.js";
import type { Report } from "../../stages/render/common/report.js";
import { isCustomization } from "../../stages/render/common/screening.js";

export interface OpenName {
  /** Dotted, from the module. */
  readonly path: string;
  readonly cxx: string;
  readonly kind:
    | "alias"
    | "class"
    | "function"
    | "method"
    | "constructor"
    | "operator"
    | "reflected"
    | "in-place"
    | "printer";
  /**
   * A `template` takes arguments in brackets. An `unbound` function or alias uses a class that was not instantiated. A
   * `converting` one is bound, and has a parameter whose class is made from other types by a template.
   */
  readonly why: "template" | "unbound" | "converting";
}

/** In the order in which one outweighs another. */
const REASONS = ["converting", "unbound", "template"] as const;
const CONVERSIONS = { __int__: "operator long", __float__: "operator double" };

type Opening = readonly [Declaration, OpenName["why"]];

function openingsIn(index: IrIndex, { skipped }: Report): Opening[] {
  const isOpenClass = (each: Declaration | undefined) =>
    each?.kind === "record" &&
    each.members.some((one) => one.kind === "template" && one.pattern.kind === "constructor");
  const reasons = new Map(skipped.map(({ id, reason }) => [id, reason]));
  // A type inside a specialization that was not instantiated is not known at all.
  const isInUninstantiated = ({ kind, spelling }: Type) => kind === "unknown" && /<|\(unresolved\)/.test(spelling);
  const isMissing = (type: Type) => isInUninstantiated(type) || (type.kind === "record" && isStandardClass(type.name));
  const isCutOff = (each: Declaration) =>
    reasons.get(each.id) === "instantiation-limit" ||
    (reasons.has(each.id) && typesOf(each).flatMap(typesWithin).some(isMissing));
  return index.all.filter(isPublic).flatMap((each): Opening[] => {
    if (each.kind === "template") return each.partial || each.foreign ? [] : [[each, "template"]];
    if (each.kind === "alias") return reasons.get(each.id) === "instantiation-limit" ? [[each, "unbound"]] : [];
    if (!isCallable(each) || each.deleted) return [];
    const owner = index.ownerOf(each);
    if (isCutOff(each) || (each.operator && owner && hasForeignMixin(owner))) return [[each, "unbound"]];
    const converts = each.parameters.some(({ type }) => isOpenClass(index.recordOf(bareType(type))));
    return converts ? [[each, "converting"]] : [];
  });
}

/** The methods that stand for an operator which is written between or before its operands. */
function infixNames(callable: Callable, why: OpenName["why"]): OpenName[] | undefined {
  const operator = pythonOperator(callable);
  if (!operator || operator.form === "call" || operator.form === "subscript") return undefined;
  const cxx = `operator${callable.operator}`;
  const stream = callable.kind === "function" && callable.operator === "<<" ? callable.parameters[0]?.type : undefined;
  if (stream && /stream/i.test(stream.spelling)) return [{ path: "__str__", cxx, kind: "printer", why }];
  const own: OpenName = {
    path: `__${operator.name}__`,
    cxx,
    kind: operator.form === "in-place" ? "in-place" : "operator",
    why,
  };
  // A mixin makes `+` of `+=`.
  if (operator.form === "in-place" && why === "unbound")
    return [own, ...(infixNames({ ...callable, operator: callable.operator?.slice(0, -1) }, why) ?? [])];
  // Python swaps the operands of a comparison by itself.
  const reflected =
    operator.form === "binary" ? [{ ...own, path: `__${operator.reflected}__`, kind: "reflected" as const }] : [];
  return [own, ...reflected];
}

/** With paths that start in the declaration's scope. */
function namesOf(index: IrIndex, [declaration, why]: Opening): OpenName[] {
  const pattern = patternOf(declaration);
  const { qualifiedName: cxx } = declaration;
  const owner = index.ownerOf(declaration)?.qualifiedName;
  if (pattern.kind === "record" || pattern.kind === "alias")
    return [{ path: pythonName(index, declaration), cxx, kind: declaration.kind === "alias" ? "alias" : "class", why }];
  if (!isCallable(pattern)) return [];
  if (pattern.kind === "constructor") return owner ? [{ path: "__init__", cxx: owner, kind: "constructor", why }] : [];
  if (pattern.kind === "conversion") {
    const conversions = why === "template" ? Object.entries(CONVERSIONS) : [];
    return conversions.map(([path, name]) => ({ path, cxx: `${owner}::${name}`, kind: "method", why }));
  }
  const isNamesake = (each: Declaration) => {
    const other = patternOf(each);
    return each.name === declaration.name && isCallable(other) && takesObject(other);
  };
  const kind = index.ownerOf(declaration)?.members.some(isNamesake) ? "method" : "function";
  if (pattern.operator === undefined) return [{ path: pythonName(index, declaration), cxx, kind, why }];
  const special = pythonOperator(pattern)?.name;
  const path = special ? `__${special}__` : operatorMethodName(pattern);
  return infixNames(pattern, why) ?? (path && kind === "method" ? [{ path, cxx, kind, why }] : []);
}

const isInfix = ({ kind }: OpenName) => ["operator", "reflected", "in-place", "printer"].includes(kind);

/** The open operators that are no members, by the id of their namespace. */
export function freeOperators(index: IrIndex, report: Report): Map<string | undefined, OpenName[]> {
  const found = new Map<string | undefined, Map<string, OpenName>>();
  for (const opening of openingsIn(index, report).filter(([each]) => !index.ownerOf(each))) {
    const home = index.parentOf(opening[0]);
    // C++ code reaches these with a using-directive, which Python cannot write.
    const isOptIn = home?.kind === "namespace" && !home.inline && /operators$/.test(home.name);
    const scope = (isOptIn ? index.parentOf(home) : home)?.id;
    for (const own of namesOf(index, opening).filter(isInfix)) {
      const each = isOptIn ? { ...own, cxx: `${home.qualifiedName}::${own.cxx}` } : own;
      if (found.get(scope)?.get(each.path)?.why !== "template")
        found.set(scope, (found.get(scope) ?? new Map()).set(each.path, each));
    }
  }
  return new Map([...found].map(([scope, names]) => [scope, [...names.values()]]));
}

/** What a module of the same headers says of a new one. */
export interface Neighbour {
  readonly boundElsewhere: ReadonlySet<string>;
  readonly operators: ReadonlyMap<string | undefined, readonly OpenName[]>;
}

export function listOpenNames(ir: Ir, report: Report, neighbour?: Neighbour): OpenName[] {
  const index = new IrIndex(ir);
  const isOwnClass = (each: Declaration | undefined) =>
    each?.kind === "record" && !isCustomization(index, each) && !neighbour?.boundElsewhere.has(each.id);
  const classes = new Map(report.bound.filter(({ id }) => isOwnClass(index.get(id))).map(({ id, as }) => [id, as]));
  const stepsTo = (scope: Declaration | undefined): string[] | undefined => {
    if (scope && scope.kind !== "namespace") return classes.get(scope.id)?.split(".");
    if (neighbour) return undefined;
    const role = scope ? namespaceRole(index, scope, report.module) : "root";
    if (!scope || role === "root") return [];
    const around = stepsTo(index.parentOf(scope));
    return around && (role === "transparent" ? around : [...around, pythonName(index, scope)]);
  };
  const placed = (steps: readonly string[] | undefined, names: readonly OpenName[]) =>
    steps ? names.map((each) => ({ ...each, path: [...steps, each.path].join(".") })) : [];
  const declared = openingsIn(index, report).flatMap((opening) => {
    const names = namesOf(index, opening).filter((each) => index.ownerOf(opening[0]) || !isInfix(each));
    return placed(stepsTo(index.parentOf(opening[0])), names);
  });
  // A namespace has the templates that its using-declarations name.
  const borrowed = index.all.flatMap((using) => {
    const targets = using.kind === "using" && !index.ownerOf(using) ? using.targets.map((id) => index.get(id)) : [];
    const names = targets.flatMap((each) => (each?.kind === "template" ? namesOf(index, [each, "template"]) : []));
    return names.length > 0
      ? placed(
          stepsTo(index.parentOf(using)),
          names.filter((each) => !isInfix(each)),
        )
      : [];
  });
  const operators = [freeOperators(index, report), ...(neighbour ? [neighbour.operators] : [])];
  const found = [...classes].flatMap(([id, path]) => {
    const record = index.get(id);
    const namespace = record && index.scopesOf(record).find(({ kind }) => kind === "namespace");
    return operators.flatMap((each) => placed([path], each.get(namespace?.id) ?? []));
  });
  const all = [...found, ...borrowed, ...declared].sort((a, b) => REASONS.indexOf(a.why) - REASONS.indexOf(b.why));
  return [...new Map(all.map((each) => [each.path, each])).values()];
}
