// Which classes a list or tuple can stand for.

import { builtinClass, isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import { mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { allFields, takesKeywords } from "../members/constructors.js";
import { addProtocol } from "../members/protocols.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

const MOST_FIELDS = 8;
/** A vector of three numbers may be padded to four. */
const MOST_COMPONENTS = 4;

/** The lengths of the lists that a constructor with one number for each component takes. */
function componentCounts({ index }: Planner, { record }: BoundClass, constructors: readonly Overload[]): number[] {
  return constructors.flatMap(({ body, parameters }) => {
    const types = body.kind === "call" ? body.arguments.map(({ parameter }) => bareType(parameter.type)) : [];
    const [first] = types;
    const size =
      first && isArithmetic(first) && builtinClass(first) !== "bool" ? index.layoutOf(first)?.size : undefined;
    const isUniform = types.length === parameters.length && types.every(({ spelling }) => spelling === first?.spelling);
    const held = (record.layout?.size ?? 0) / (size ?? Number.NaN);
    const isWhole = held === types.length || (types.length === 3 && held === MOST_COMPONENTS);
    return isUniform && isWhole && types.length > 1 && types.length <= MOST_COMPONENTS ? [types.length] : [];
  });
}

/** For a small aggregate that holds no pointer, and for a vector of a few numbers. */
export function bindFromSequence(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  if (
    !record.traits?.copyable ||
    record.traits.polymorphic ||
    record.binding?.omitted ||
    mayKeep(planner.index, record)
  )
    return;
  const fields = allFields(planner, bound);
  const isSmall =
    fields.length > 1 && fields.length <= MOST_FIELDS && fields.every(({ accepts, inUnion }) => accepts && !inUnion);
  const ofFields = isSmall ? [fields.length] : [];
  const constructors = scope.functions.get("__init__")?.overloads ?? [];
  const lengths = [...new Set(takesKeywords(bound) ? ofFields : componentCounts(planner, bound, constructors))];
  if (lengths.length > 0) addProtocol(bound, { kind: "from-sequence", lengths });
}
