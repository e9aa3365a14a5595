// Whether there may be more to an object than its header shows, such as a pointer to what it is given.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { heldTypes } from "../../../../ir-schema/queries/pointer-holding.js";
import type { Type } from "../../../../ir-schema/types.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { answer } from "../answer.js";

const isOverridable = ({ members }: RecordDeclaration) =>
  members.some((each) => each.kind === "method" && each.virtual);

export function inferHidesState(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  if (isOverridable(record)) return answer(true, "type", "a subclass may hold anything");
  const hides = (type: Type) => {
    if (type.kind === "builtin") return CLASS.addressAsNumber.test(type.written ?? "");
    if (type.kind !== "record") return type.kind === "unknown";
    const inner = index.recordOf(type);
    if (inner) return inner.binding?.hidesState ?? (!inner.traits || isOverridable(inner));
    const name = type.template ?? type.name;
    return CLASS.erasing.test(name) || !CLASS.ofKnownLibrary.test(name);
  };
  const held = heldTypes(index, record).find(hides);
  return held && answer(true, "weak", `the header does not show what its ${held.written ?? held.spelling} holds`);
}
