// Where the texts and arrays that C++ gives to a callback end.

import type { Callable, CallbackParameter, Parameter } from "../../../../ir-schema/declarations.js";
import type { Answer, TextLength } from "../../../../ir-schema/meaning.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { isConst, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { answer } from "../answer.js";
import { extentEvidence, isSize, isTally, namesPointer, readCountName } from "../sources/count-names.js";
import { isPlural } from "../sources/pointer-names.js";

function lengthsAmong(
  types: readonly Type[],
  names: readonly CallbackParameter[] | undefined,
): Answer<TextLength[]> | undefined {
  const nameAt = (position: number) => names?.[position]?.name ?? "";
  const isUnnamedSize = (position: number) =>
    nameAt(position) === "" &&
    // A stored IR may lack the names, and then tells `size_t` only by its width.
    (names ? /\bsize_t\b/.test(names[position]?.written ?? "") : types[position]?.spelling === "unsigned long");
  const pairs = types.flatMap((type, text) => {
    const element = type.kind === "pointer" ? type.pointee : undefined;
    if (!element || element.kind === "function") return [];
    const isText = isCString(type) && isConst(element);
    const counts = (position: number) => {
      const count = readCountName(nameAt(position));
      if (!count) return isText && position === text + 1 && isUnnamedSize(position);
      // `size, nmemb` are two factors.
      const next = readCountName(nameAt(position + 1));
      if (isSize(count) && next && isTally(next)) return false;
      const isBeside =
        position === text + 1 ||
        (position === text - 1 && isPlural(nameAt(text)) && types[position - 1]?.kind !== "pointer") ||
        nameAt(position) === "argc";
      return (
        (isBeside || namesPointer(count, nameAt(text))) &&
        extentEvidence(nameAt(position), nameAt(text), element) === "name" &&
        (nameAt(position) !== "argc" || nameAt(text) === "argv")
      );
    };
    const length = [text + 1, ...types.keys()].find(
      (position) => types[position] && isInteger(types[position]) && counts(position),
    );
    return length === undefined ? [] : [{ text, length }];
  });
  const named = pairs.map(({ length }) => nameAt(length)).find(Boolean);
  if (pairs.length === 0) return undefined;
  return named
    ? answer(pairs, "name", `"${named}" is named like a length`)
    : answer(pairs, "type", "a size_t with no name follows the text");
}

/** The texts among a callback's parameters that come with a length, and so need not end in a zero. */
export function inferTextLengths({
  type,
  callbackParameters,
}: Pick<Parameter, "type" | "callbackParameters">): Answer<TextLength[]> | undefined {
  return lengthsAmong(typesWithin(type).find((each) => each.kind === "function")?.parameters ?? [], callbackParameters);
}

/** The same for the parameters of a virtual method, which a Python class may override. */
export function inferOverrideLengths({ virtual, parameters }: Callable): Answer<TextLength[]> | undefined {
  const names = parameters.map(({ name, type }) => ({ name, written: type.written ?? type.spelling }));
  return virtual
    ? lengthsAmong(
        parameters.map(({ type }) => type),
        names,
      )
    : undefined;
}
