// The lengths of the lists and tuples that stand for an object of a class.

import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { builtinClass, isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { allFields, takesKeywords } from "../members/constructors.js";
import { addProtocol } from "../members/protocols.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

/** The lengths of the lists that a constructor with one number for each component takes. */
function componentCounts({ index }: Planner, { record }: BoundClass, constructors: readonly Overload[]): number[] {
  return constructors.flatMap(({ body, parameters }) => {
    const types = body.kind === "call" ? body.arguments.map(({ parameter }) => bareType(parameter.type)) : [];
    const [first] = types;
    const size =
      first && isArithmetic(first) && builtinClass(first) !== "bool" ? index.layoutOf(first)?.size : undefined;
    const isUniform = types.length === parameters.length && types.every(({ spelling }) => spelling === first?.spelling);
    const held = (record.layout?.size ?? 0) / (size ?? Number.NaN);
    // What is left over can only be padding up to a power of two.
    const isWhole = held === types.length || held === 2 ** Math.ceil(Math.log2(types.length));
    return isUniform && types.length > 1 && (isWhole || record.binding?.fromSequence) ? [types.length] : [];
  });
}

export function bindFromSequence(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  if (!declarationAnswer(record, "fromSequence") || !record.traits?.copyable || record.binding?.omitted) return;
  const fields = allFields(planner, bound);
  const areSettable = fields.length > 1 && fields.every(({ accepts, inUnion }) => accepts && !inUnion);
  const ofFields = areSettable ? [fields.length] : [];
  const constructors = scope.functions.get("__init__")?.overloads ?? [];
  const lengths = [...new Set(takesKeywords(bound) ? ofFields : componentCounts(planner, bound, constructors))];
  if (lengths.length > 0) addProtocol(bound, { kind: "from-sequence", lengths });
}
