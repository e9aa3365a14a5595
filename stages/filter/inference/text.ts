// What is text, and where the text that C++ gives to a callback ends.

import type { Callable } from "../../../ir-schema/declarations.js";
import type { Answer, TextLength } from "../../../ir-schema/meaning.js";
import { counterOf } from "../../../ir-schema/queries/answers.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { answer, type ParameterSite } from "./answer.js";

function isConstText(type: Type): boolean {
  return type.kind === "pointer" && builtinClass(type.pointee) === "character" && isConst(type.pointee);
}

/** Whether a pointer takes a `str`. */
export function inferText({ callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  if (!isConstText(parameter.type)) return undefined;
  if (!isCString(parameter.type) && counterOf(callable.parameters, parameter))
    return answer(false, "name", "wide characters with a count are taken for an array");
  return answer(true, "type", "it points to const characters");
}

/** The texts among a callback's parameters that come with a length, and so need not end in a zero. */
export function inferTextLengths(type: Type): Answer<TextLength[]> | undefined {
  const signature = typesWithin(type).find((each) => each.kind === "function");
  const pairs = (signature?.parameters ?? []).flatMap((each, text, all) =>
    isCString(each) && isConstText(each) && all[text + 1]?.spelling === "unsigned long"
      ? [{ text, length: text + 1 }]
      : [],
  );
  return pairs.length > 0 ? answer(pairs, "type", "a size_t follows the text") : undefined;
}

/** The same for the parameters of a virtual method, which a Python class may override. */
export function inferOverrideLengths(callable: Callable): Answer<TextLength[]> | undefined {
  if (!callable.virtual) return undefined;
  return inferTextLengths(
    makeType({ kind: "function", result: callable.result, parameters: callable.parameters.map(({ type }) => type) }),
  );
}
