// Which methods may move the numbers that a class shows as a buffer.

import type { Callable } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { VERB } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer } from "../answer.js";

export function inferMovesBuffer(index: IrIndex, method: Callable): Answer<boolean> | undefined {
  const owner = method.kind === "method" && !method.const && !method.static ? index.ownerOf(method) : undefined;
  if (!owner || ![owner, ...index.ancestors(owner)].some(({ binding }) => binding?.buffer)) return undefined;
  if (method.operator === "=") return answer(true, "type", "it assigns the whole object");
  if (/^(<<|>>|(<<|>>|[-+*/%&|^])=)$/.test(method.operator ?? ""))
    return answer(true, "weak", "such an operator may add elements");
  const word = nameWords(method.name).find((each) => VERB.reallocating.test(each));
  return word === undefined ? undefined : answer(true, "name", `its name has "${word}"`);
}
