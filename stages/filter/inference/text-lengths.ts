// Where the text that C++ gives to a callback ends.

import type { Callable, CallbackParameter, Parameter } from "../../../ir-schema/declarations.js";
import type { Answer, TextLength } from "../../../ir-schema/meaning.js";
import { isInteger } from "../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst, targetType, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { nameWords } from "../name-words.js";
import { answer } from "./answer.js";

const LENGTH = /^(len|length)$/;
/** These count the text only if it is not the kind that is known by its name and ends in a zero. */
const SIZE = /^(n|sz|size|bytes|nbytes|nchars)$/;
const LABEL =
  /(name|path|file|dir|url|uri|label|tag|id|title|word|topic|event|type|kind|func|function|host|category|what)$/;
const CONTENT = /^(s|p|str|string|text|data|buf|buffer|bytes|chars|ptr|msg|message|chunk|payload)$/;
const MEASURE = /^(?:n(?:um)?_?(?<after>.+)|(?<before>.+?)_?(?:len|length|size|sz|bytes))$/;

/** Whether the name of a number says that it is the length of the text with this name. */
function measures(number: string, text: string, follows: boolean): boolean {
  const [own, subject] = [nameWords(number).join("_"), nameWords(text).join("_")];
  const { before, after } = MEASURE.exec(own)?.groups ?? {};
  const stem = LENGTH.test(own) || SIZE.test(own) ? undefined : (before ?? after);
  if (stem && subject && (subject.startsWith(stem) || nameWords(text).includes(stem)))
    return follows || stem.length > 1;
  if (!follows) return false;
  if (LENGTH.test(own)) return true;
  if (LABEL.test(subject)) return false;
  if (own === "count") return CONTENT.test(subject);
  return SIZE.test(own) || (stem !== undefined && CONTENT.test(stem));
}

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
    if (!isCString(type) || !isConst(targetType(type) ?? type)) return [];
    const length = [text + 1, ...types.keys()].find((position) => {
      const [number, follows] = [types[position], position === text + 1];
      return (
        number &&
        isInteger(number) &&
        ((follows && isUnnamedSize(position)) || measures(nameAt(position), nameAt(text), follows))
      );
    });
    return length === undefined ? [] : [{ text, length }];
  });
  const named = pairs.map(({ length }) => nameAt(length)).find(Boolean);
  if (pairs.length === 0) return undefined;
  return named
    ? answer(pairs, "name", `"${named}" is named like the text's length`)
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
