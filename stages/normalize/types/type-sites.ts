// Where a type is written, and what is said of one that is not known yet.

import { typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { parseType, type Segment } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Entity } from "../symbols/entities.js";
import type { Need } from "./specializations.js";

export const UNRESOLVED = "(unresolved)";

export const unknown = (spelling: string): Type => ({ kind: "unknown", spelling });

/** Whether no part of the type is unknown. */
export function isResolved(type: Type): boolean {
  return typesWithin(type).every(({ kind }) => kind !== "unknown");
}

/** Where a type is written, and how far that is from ordinary code. */
export interface TypeSite {
  readonly scope: Entity;
  readonly depth: number;
  /** The type is a base or a field's own type, which its class cannot do without. */
  readonly embedded?: boolean;
  /** What it is embedded in is not public. */
  readonly isDetail?: boolean;
  /** The default is `named` inside a specialization, and `used` elsewhere. */
  readonly need?: Need;
  /** A program reaches the type, so that it becomes a class wherever it is declared. A handle does for a foreign `pointee`. */
  readonly reach?: "object" | "base" | "pointee";
}

export function needAt({ embedded, isDetail, need, scope, reach }: TypeSite): Need {
  if (embedded) return isDetail ? "detail" : "embedded";
  return need ?? (scope.instantiated && !reach ? "named" : "used");
}

/** Where the types in an entity's declaration are looked up. */
export function siteOf(entity: Entity): TypeSite {
  const scope = entity.dependent && entity.template ? entity : (entity.friendOf ?? entity.parent ?? entity);
  return { scope, depth: entity.depth };
}

/** The segments of a text that is one qualified name. */
export function segmentsOf(text: string): readonly Segment[] {
  let segments: readonly Segment[] = [];
  const type = parseType(text, (name) => {
    segments = name.segments;
    return { kind: "dependent", spelling: name.text };
  });
  return type.kind === "dependent" ? segments : [];
}
