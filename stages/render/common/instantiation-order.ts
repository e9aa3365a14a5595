// The specializations that generated code must instantiate before it names any other.

import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { flattenArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Outcomes } from "./outcomes.js";

/**
 * Lines that instantiate the specializations which are template arguments of bound ones, innermost first. An
 * iterator's class may compile only as a part of its container's, and a source may need the iterator alone.
 */
export function instantiationLines(index: IrIndex, outcomes: Outcomes): string[] {
  const inner = index.all
    .flatMap((each) => (each.kind === "record" && outcomes.get(each)?.status === "bound" ? each : []))
    .flatMap(({ specialization }) => flattenArguments(specialization?.arguments ?? []))
    .flatMap((argument) => (argument.kind === "type" ? typesWithin(argument.type).reverse() : []))
    .flatMap((type) => index.recordOf(type) ?? [])
    .filter(({ specialization, layout }) => specialization && layout);
  return Array.from(new Set(inner), (record) => `static_assert(alignof(${cxxTypeName(record)}) > 0);`);
}
