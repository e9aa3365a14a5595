// Whether an overload leaves any call to a later one.

import { hasEffect, writtenBy } from "../calls/effects.js";
import type { NumberRange, Overload, PyParameter } from "../model/entries.js";
import { optionsOf, typeKey } from "../model/python-types.js";
import { RANK } from "../values/conversion.js";

function holdsAllOf(wide: NumberRange, narrow: NumberRange): boolean {
  if (wide.kind === "float") return true;
  if (wide.kind === narrow.kind) return wide.size >= narrow.size;
  return wide.kind === "signed" && narrow.kind === "unsigned" && wide.size > narrow.size;
}

/** Of objects and of text, a parameter takes all that its annotation names. */
function isAsAnnotated({ rank }: PyParameter): boolean {
  return rank < RANK.enum || (rank >= RANK.string && rank < RANK.character);
}

function takesAllOf(earlier: PyParameter, later: PyParameter): boolean {
  if (earlier.numbers && later.numbers) return holdsAllOf(earlier.numbers, later.numbers);
  if (earlier.noConvert && !later.noConvert) return false;
  if (earlier.key === later.key) return true;
  const taken = new Set(optionsOf(earlier.type).map(typeKey));
  return isAsAnnotated(earlier) && optionsOf(later.type).every((each) => taken.has(typeKey(each)));
}

/** Whether `earlier` takes every call that `later` does, by position or by keyword. */
export function covers(earlier: Overload, later: Overload): boolean {
  const isUnnamed = ({ name }: PyParameter) =>
    later.body.kind === "call" && later.body.arguments.some((each) => each.name === name && each.parameter.name === "");
  const standsIn = (own: PyParameter, position: number) => {
    const theirs = later.parameters[position];
    if (!theirs) return own.default !== undefined;
    return (
      takesAllOf(own, theirs) && (own.name === theirs.name || isUnnamed(theirs)) && (own.default || !theirs.default)
    );
  };
  return (
    earlier.parameters.length >= later.parameters.length &&
    earlier.parameters.every(standsIn) &&
    writtenBy(earlier).every((each) => writtenBy(later).includes(each)) &&
    !hasEffect(earlier, "callable") &&
    !hasEffect(earlier, "leaves-owned") &&
    (hasEffect(earlier, "converts") || !hasEffect(later, "converts"))
  );
}

/** Only overloads that agree in this can cover one another. It keeps the search short among thousands. */
export function coverageGroup({ parameters: [first] }: Overload): string {
  if (!first || first.numbers) return "";
  return first.rank >= RANK.string && first.rank < RANK.character
    ? "text"
    : typeKey(optionsOf(first.type)[0] ?? first.type);
}
