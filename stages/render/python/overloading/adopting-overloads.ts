// Keeps the objects that Python owns from an overload that may take a raw pointer over.

import { append } from "../../../../ir-schema/collections.js";
import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  referenceTo,
  typeArguments,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { withEffects } from "../calls/effects.js";
import type { Call, Effect } from "../model/calls.js";
import type { Overload } from "../model/entries.js";

/** The types that overloads take at one position, by the `contextOf` that position. */
type Alternatives = ReadonlyMap<string, readonly Type[]>;

/** It is the same for overloads that differ in nothing but this parameter. */
function contextOf({ arguments: list }: Call, position: number): string {
  return list.map(({ parameter }, at) => (at === position ? "?" : parameter.type.spelling)).join();
}

function alternativesIn(overloads: readonly Overload[]): Alternatives {
  const found = new Map<string, Type[]>();
  for (const { body } of overloads) {
    if (body.kind !== "call") continue;
    for (const [position, { parameter }] of body.arguments.entries())
      if (bareType(parameter.type).kind === "record") append(found, contextOf(body, position), parameter.type);
  }
  return found;
}

function adoptionEffects(index: IrIndex, own: Overload, alternatives: Alternatives): Effect[] {
  const { declaration, body } = own;
  if (body.kind !== "call" || body.arguments.length !== own.parameters.length) return [];
  const owner = declaration && index.ownerOf(declaration);
  // `Node(Node *parent)` beside a copy constructor is no such pair.
  const tidiesUp = () =>
    declaration?.kind === "method" && owner?.members.some((each) => each.kind === "destructor" && !each.defaulted);
  return body.arguments.flatMap(({ parameter }, position): Effect[] => {
    const pointee = parameter.type.kind === "pointer" ? parameter.type.pointee : undefined;
    if (pointee?.kind !== "record" || isConst(pointee) || parameterAnswer(parameter, "taken")) return [];
    const shares = (type: Type) =>
      ownershipOf(bareType(type)) === "shared" && typeArguments(bareType(type))[0]?.spelling === pointee.spelling;
    const copies = (type: Type) =>
      type.spelling === referenceTo(withConst(pointee)).spelling &&
      parameterAnswer(parameter, "keptBy") === "self" &&
      tidiesUp();
    const others = alternatives.get(contextOf(body, position)) ?? [];
    const left = position + (body.self ? 1 : 0);
    if (others.some(shares)) return [{ kind: "leaves-owned", left, subclassesToo: true }];
    // A copy would lose a subclass's overrides, and its destructor tells when C++ deletes it.
    return others.some(copies) ? [{ kind: "leaves-owned", left, subclassesToo: false }] : [];
  });
}

/**
 * Beside `add(shared_ptr<T>)` or `add(const T &)`, `add(T *)` is for a pointer that the caller gives up. So it takes only
 * the pointers that have come from the library.
 */
export function withoutAdoption(index: IrIndex, overloads: readonly Overload[]): Overload[] {
  const alternatives = alternativesIn(overloads);
  return overloads.map((each) => withEffects(each, adoptionEffects(index, each, alternatives)));
}
