// Keeps the objects that Python owns from an overload that may take a raw pointer over.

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
import type { Effect } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import { withEffects } from "./effects.js";

const typesOf = ({ body }: Overload) =>
  body.kind === "call" ? body.arguments.map(({ parameter }) => parameter.type) : [];

/** What the other overloads take at this position, of those that differ in nothing else. */
function alternativesAt(own: Overload, position: number, all: readonly Overload[]): Type[] {
  const rest = (each: Overload) =>
    String(
      typesOf(each)
        .toSpliced(position, 1)
        .map(({ spelling }) => spelling),
    );
  return all
    .filter((each) => each !== own && rest(each) === rest(own))
    .flatMap((each) => typesOf(each)[position] ?? []);
}

function adoptionEffects(index: IrIndex, own: Overload, all: readonly Overload[]): Effect[] {
  const { declaration, body } = own;
  if (body.kind !== "call" || body.arguments.length !== own.parameters.length) return [];
  const owner = declaration && index.ownerOf(declaration);
  const tidiesUp = owner?.members.some((each) => each.kind === "destructor" && !each.defaulted);
  return body.arguments.flatMap(({ parameter }, position): Effect[] => {
    const pointee = parameter.type.kind === "pointer" ? parameter.type.pointee : undefined;
    if (pointee?.kind !== "record" || isConst(pointee) || parameterAnswer(parameter, "taken")) return [];
    const shares = (type: Type) =>
      ownershipOf(bareType(type)) === "shared" && typeArguments(bareType(type))[0]?.spelling === pointee.spelling;
    const copies = (type: Type) =>
      tidiesUp &&
      parameterAnswer(parameter, "keptBy") === "self" &&
      type.spelling === referenceTo(withConst(pointee)).spelling;
    const others = alternativesAt(own, position, all);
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
  return overloads.map((each) =>
    withEffects(each, overloads.length > 1 ? adoptionEffects(index, each, overloads) : []),
  );
}
