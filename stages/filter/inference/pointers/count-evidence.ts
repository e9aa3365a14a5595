// A pointer's count with its evidence, and the grading that all sources of counts share.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import type { Evidence } from "../../../../ir-schema/meaning.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { NUMBER, VERB } from "../../../../ir-schema/vocabulary.js";
import { type CountName, readCountName } from "../sources/count-names.js";
import { isBytes, isConstText } from "../sources/pointer-names.js";

export interface Count {
  readonly counter: Parameter;
  /** The other factor of a product. */
  readonly times?: Parameter;
  readonly evidence: Evidence;
  readonly because: string;
  /** Absent where only the counter's name can tell. */
  readonly inBytes?: boolean;
}

/** The counts that have been found so far in one function, by their pointers. */
export type Counts = Map<Parameter, Count>;

export function elementOf({ type }: Parameter): Type {
  return targetType(type) ?? type;
}

/** A number, or a pointer to one that is no byte. */
export function canCount(parameter: Parameter): boolean {
  const number = parameter.type.kind === "pointer" ? parameter.type.pointee : parameter.type;
  return isInteger(number) && (parameter.type.kind !== "pointer" || !isBytes(number));
}

/** Undefined unless it is an integer that is named like a measure, and that every caller gives. */
export function countNameOf(parameter: Parameter | undefined): CountName | undefined {
  return parameter && canCount(parameter) && !parameter.default ? readCountName(parameter.name) : undefined;
}

/** Whether the number only limits how much of a text is read, so that the text may be shorter. */
export function isBound(callable: Callable, pointer: Parameter, count: CountName | undefined): boolean {
  const mayBeText = isConstText(pointer.type) || (isConst(elementOf(pointer)) && isBytes(elementOf(pointer)));
  if (mayBeText && VERB.bounded.test(callable.name)) return true;
  return isConstText(pointer.type) && count?.subject.some((word) => NUMBER.bound.test(word)) === true;
}

export function isCounter(counts: Counts, number: Parameter | undefined): boolean {
  return [...counts.values()].some(({ counter, times }) => number && (counter === number || times === number));
}
