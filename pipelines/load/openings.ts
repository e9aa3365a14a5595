// The declarations of a loaded module for which C++ may take more than what is bound.

import type { Declaration } from "../../ir-schema/declarations.js";
import { isRangeEnd } from "../../ir-schema/queries/container-methods.js";
import { hasForeignMixin, isCallable, isPublic, typesOf } from "../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { canBeReached, isStandardContainer } from "../../ir-schema/queries/standard-types.js";
import { bareType, typesWithin } from "../../ir-schema/queries/type-queries.js";
import type { Type } from "../../ir-schema/types.js";
import type { Report } from "../../stages/render/common/report.js";

/**
 * A `template` takes arguments in brackets. An `unbound` declaration uses a class that the module lacks. A `converting`
 * one is bound, and has a parameter whose class is made from other types by a template. They are in the order in which
 * one outweighs another.
 */
export const REASONS = ["converting", "unbound", "template"] as const;
export type Why = (typeof REASONS)[number];

/** What Python is told of one. */
export interface OpenName {
  /** Dotted, from the module. */
  readonly path: string;
  readonly cxx: string;
  readonly kind:
    | "alias"
    | "variable"
    /** A template of a class, an alias or a variable. */
    | "class"
    | "function"
    | "method"
    | "constructor"
    | "operator"
    | "reflected"
    | "in-place"
    | "printer"
    /** Reads or assigns an element of the class `cxx`. */
    | "item"
    /** The class `cxx` has a lambda in its type, and any name may be that of a method. */
    | "members"
    /** Headers outside the kept files may add to it. `cxx` is what precedes their names. */
    | "namespace";
  readonly why: Why;
  /** The qualified name of an operator in a namespace around the class's, to try where `cxx` finds none. */
  readonly otherwise?: string;
}

export type Opening = readonly [Declaration, Why];

/** Whether a use could make a class of it, which the module has not done. */
function isMissing(index: IrIndex, type: Type): boolean {
  // A type inside a specialization that was not instantiated is not known at all.
  if (type.kind === "unknown") return /<|\((unresolved|lambda)\)/.test(type.spelling);
  if (type.kind !== "record") return false;
  const record = index.recordOf(type);
  if (record) return !index.isAccessible(record);
  const template = index.get(`template:${type.template}`);
  const isKept = template?.kind === "template" && !template.foreign;
  return isKept || (!type.declaration && canBeReached(type.name));
}

export function openingsIn(index: IrIndex, { bound, skipped }: Report): Opening[] {
  const isOpenClass = (each: Declaration | undefined) =>
    each?.kind === "record" &&
    each.members.some((one) => one.kind === "template" && one.pattern.kind === "constructor");
  const reasons = new Map(skipped.map(({ id, reason }) => [id, reason]));
  const isBound = new Set(bound.map(({ id }) => id));
  const isCutOff = (each: Declaration) =>
    reasons.get(each.id) === "instantiation-limit" ||
    ((reasons.has(each.id) || isRangeEnd(each)) &&
      typesOf(each)
        .flatMap(typesWithin)
        .some((type) => isMissing(index, type)));
  const namesMissingClass = (each: Declaration & { kind: "alias" }) =>
    !isBound.has(each.id) &&
    !each.binding?.exclude &&
    (isMissing(index, each.type) || isStandardContainer(each.type.spelling));
  return index.all.filter(isPublic).flatMap((each): Opening[] => {
    if (each.kind === "template") return each.partial || each.foreign ? [] : [[each, "template"]];
    if (each.kind === "alias") return namesMissingClass(each) ? [[each, "unbound"]] : [];
    if (each.kind === "variable") return isCutOff(each) ? [[each, "unbound"]] : [];
    if (!isCallable(each) || each.deleted) return [];
    const owner = index.ownerOf(each);
    if (isCutOff(each) || (each.operator && owner && hasForeignMixin(owner))) return [[each, "unbound"]];
    const converts = each.parameters.some(({ type }) => isOpenClass(index.recordOf(bareType(type))));
    return converts ? [[each, "converting"]] : [];
  });
}
