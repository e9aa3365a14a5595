// Whether a class's `size()` bounds its subscript.
import type { Declaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { isInteger } from "../../../ir-schema/queries/builtins.js";
import { sizeMethods } from "../../../ir-schema/queries/container-methods.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { answer } from "./answer.js";

function showsKeys(member: Declaration): boolean {
  if (member.kind !== "method" || member.operator !== "[]") return /^(key_type|find|contains|count)$/.test(member.name);
  return !isInteger(bareType(member.parameters[0]?.type ?? member.result));
}

/** A class with keys has a `size` too, but that bounds no index. */
export function inferSequence(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  if (!sizeMethods(index, record).some((method) => method.const)) return undefined;
  const keyed = record.members.find(showsKeys);
  return keyed
    ? answer(false, "name", `its "${keyed.name}" shows that it has keys`)
    : answer(true, "name", "it has size(), and nothing that shows keys");
}
