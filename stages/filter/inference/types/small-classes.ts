// Which classes are small enough that a list or a tuple stands for one.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { heldTypes, mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import { answer } from "../answer.js";

const MOST_FIELDS = 8;
const MOST_COMPONENTS = 4;

export function inferFromSequence(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  const { traits, layout } = record;
  if (!traits?.copyable || traits.polymorphic || !layout || mayKeep(index, record)) return undefined;
  if (traits.aggregate && traits.defaultConstructible) {
    const count = [record, ...index.ancestors(record)].flatMap((each) => index.placedFields(each)).length;
    return count > 1 && count <= MOST_FIELDS
      ? answer(true, "weak", `it is ${count} fields, and holds no pointer`)
      : undefined;
  }
  const sizes = heldTypes(index, record)
    .filter(isArithmetic)
    .map((type) => index.layoutOf(type)?.size ?? 0);
  const isVector = sizes.some((size) => layout.size >= 2 * size && layout.size <= MOST_COMPONENTS * size);
  return isVector ? answer(true, "weak", "it is as large as a few of its numbers") : undefined;
}
