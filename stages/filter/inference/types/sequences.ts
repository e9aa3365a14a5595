// Whether a class's `size()` bounds its subscript.

import type { Callable, Declaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { sizeMethods } from "../../../../ir-schema/queries/container-methods.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { CLASS } from "../../../../ir-schema/vocabulary.js";
import { answer, wordIn } from "../answer.js";

/** A list may be searched too, but for its elements: only a key is looked up by the subscript's own type. */
function showsKeys(member: Declaration, subscripts: readonly Callable[]): boolean {
  if (member.kind !== "method") return CLASS.keyed.test(member.name);
  const taken = ({ parameters, result }: Callable) => bareType(parameters[0]?.type ?? result);
  if (member.operator === "[]") return !isInteger(taken(member));
  const isElement = subscripts.some(({ result }) => bareType(result).spelling === taken(member).spelling);
  const isKey = subscripts.some((each) => taken(each).spelling === taken(member).spelling);
  return (
    CLASS.searching.test(member.name) && member.parameters.length > 0 && isKey && (!isElement || isNamedKey(member))
  );
}

function isNamedKey({ parameters }: Callable): boolean {
  return parameters.some((each) => wordIn(each, CLASS.key));
}

/** A class with keys has a `size` too, but that bounds no index. */
export function inferSequence(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  if (!sizeMethods(index, record).some((method) => method.const)) return undefined;
  const subscripts = record.members.filter(isCallable).filter(({ operator }) => operator === "[]");
  const keyed = record.members.find((each) => showsKeys(each, subscripts));
  return keyed
    ? answer(false, "name", `its "${keyed.name}" shows that it has keys`)
    : answer(true, "name", "it has size(), and nothing that shows keys");
}
