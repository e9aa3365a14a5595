// Which C++ types Python sees as the objects of bound classes, and which it can name at all.

import { childTypes, isNameable, isNamed, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import { isHiddenSpelling } from "../../../../ir-schema/syntax/hidden-types.js";
import type { Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import { elsewhereConversion } from "../libraries/bound-elsewhere.js";
import { requirePlainName } from "../plain/values.js";
import type { Planner } from "../planner.js";
import { type Conversion, RANK } from "./conversion.js";

/** Code outside a class cannot name its private types. */
export function requireNameable(planner: Planner, type: Type): void {
  if (!isNameable(type))
    throw refuseType(planner.index, typesWithin(type).findLast((each) => !isNameable(each)) ?? type);
  requirePublic(planner, type);
  if (planner.plain) requirePlainName(planner, type);
}

function requirePublic(planner: Planner, type: Type): void {
  if (isNamed(type) && isHiddenSpelling(type.cxx)) return;
  const declaration = isNamed(type) ? planner.index.get(type.declaration) : undefined;
  if (declaration && !planner.index.isAccessible(declaration))
    throw new Refusal("unbound-type", `${declaration.qualifiedName} is not public`);
  for (const each of childTypes(type)) requirePublic(planner, each);
}

/** A bound class or an opaque container. */
export function objectConversion(planner: Planner, type: Type): Conversion | undefined {
  if (type.kind !== "record") return undefined;
  const elsewhere = elsewhereConversion(planner, type);
  if (elsewhere) return elsewhere.hasIdentity ? elsewhere : undefined;
  const bound = planner.classes.get(type.declaration ?? "");
  // With no runtime, an exception is only its class and its text.
  if (planner.plain && bound && bound.outer !== bound.scope) return undefined;
  const scope = bound?.scope ?? planner.containers.get(type.name);
  const depth = bound ? planner.index.allBases(bound.record).length : 0;
  return (
    scope && {
      type: scope.type,
      rank: RANK.object - depth / 1000,
      hasIdentity: true,
      moveOnly: bound && !bound.record.traits?.copyable,
    }
  );
}
