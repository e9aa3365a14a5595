// The calls of a template that are tried past every limit, since another overload would take their numbers.
//
// Beside `Value(bool)`, a missing `Value(T)` does not make `Value(4)` raise. It makes it true.

import type { Declaration, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import { isCallable, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { type Candidate, candidatesFor } from "./call-candidates.js";
import { readCallPattern } from "./call-patterns.js";

/** By scope: the name and the position of each `bool` or floating parameter of a function that is no template. */
function findRivals(declared: ReadonlyMap<Entity, Declaration>): Map<Entity | undefined, Set<string>> {
  const rivals = new Map<Entity | undefined, Set<string>>();
  for (const [{ parent, dependent }, each] of declared) {
    if (dependent || !isCallable(each) || !isPublic(each) || each.deleted || each.specialization) continue;
    for (const [position, { type }] of each.parameters.entries()) {
      const family = builtinClass(bareType(type));
      if (family !== "bool" && family !== "float") continue;
      rivals.set(
        parent,
        (rivals.get(parent) ?? new Set()).add(`${each.kind === "constructor" ? "" : each.name} ${position}`),
      );
    }
  }
  return rivals;
}

export function contestedCalls(
  reading: Reading,
  declared: ReadonlyMap<Entity, Declaration>,
  templates: readonly (readonly [Entity, TemplateDeclaration])[],
): Candidate[] {
  const rivals = findRivals(declared);
  return templates.flatMap(([entity, template]) => {
    const name = template.pattern.kind === "constructor" ? "" : template.name;
    const isContested = (position: number) => rivals.get(entity.parent)?.has(`${name} ${position}`);
    const count = isCallable(template.pattern) ? template.pattern.parameters.length : 0;
    const pattern =
      Array.from({ length: count }).some((_, at) => isContested(at)) && readCallPattern(reading, entity, template);
    if (!pattern || pattern.parameters.some(({ core }) => core.kind === "class")) return [];
    const passesNumber = ({ types }: Candidate) =>
      pattern.parameters.some(
        ({ core }, at) => core.kind === "free" && isContested(at) && /\b(bool|long|double)\b/.test(types[at] ?? ""),
      );
    return candidatesFor(pattern, () => [], {}).filter((each) => !each.mixed && passesNumber(each));
  });
}
