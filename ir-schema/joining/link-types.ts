// Links the types of joined translation units to their declarations.
import { typesOf } from "../queries/declaration-queries.js";
import type { IrIndex } from "../queries/ir-index.js";
import { isNamed, typesWithin } from "../queries/type-queries.js";

/** A type may be outside the kept files of one translation unit and inside those of another. */
export function linkTypes(index: IrIndex): void {
  for (const type of index.all.flatMap(typesOf).flatMap(typesWithin)) {
    if (isNamed(type) && !type.declaration && index.get(`${type.kind}:${type.name}`))
      type.declaration = `${type.kind}:${type.name}`;
  }
}
