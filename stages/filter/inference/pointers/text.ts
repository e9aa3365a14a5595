// What is text.

import type { FieldDeclaration, Parameter } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { counterOf, firmCounterOf, isSurelyKept, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { endsInFormat, isCString } from "../../../../ir-schema/queries/standard-types.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { accessOf } from "../sources/attributes.js";
import { commentedDirection } from "../sources/comments.js";
import { isBytes, isConstText } from "../sources/pointer-names.js";

/** Whether a pointer takes a `str`. */
export function inferText({ callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  if (!isConstText(parameter.type)) return undefined;
  if (!isCString(parameter.type) && counterOf(callable.parameters, parameter))
    return answer(false, "name", "wide characters with a count are taken for an array");
  return answer(true, "type", "it points to const characters");
}

/** Whether the `Pointer` that a result or a field gives may be compared and printed as text. */
export function inferGivenText(type: Type): Answer<boolean> | undefined {
  const pointee = type.kind === "pointer" && type.pointee.kind === "builtin" ? type.pointee.name : "";
  return /^(un)?signed char$/.test(pointee) ? answer(true, "weak", `C libraries keep text in ${pointee}`) : undefined;
}

/** Older libraries leave `const` off text that they only read. */
export function inferCopiedText({ callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  if (!isCString(parameter.type) || isConstText(parameter.type)) return undefined;
  const direction = commentedDirection(callable, parameter);
  if (direction) return answer(direction === "in", "comment", `its comment says "${direction}"`);
  if (accessOf(callable, parameter)?.mode === "read_only") return answer(true, "attribute", "access(read_only)");
  const isBuffer = wordIn(parameter, POINTER.destination) ?? firmCounterOf(callable.parameters, parameter);
  const isFilled = wordIn(parameter, POINTER.output) ?? (isBuffer && !wordIn(callable, VERB.writing));
  return isFilled ? undefined : answer(true, "weak", "nothing says that the function fills it");
}

/** They leave it off bytes too. A wrong guess raises, unless C keeps the copy and writes to it later. */
export function inferCopied({ index, callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  const target = parameter.type.kind === "pointer" ? parameter.type.pointee : undefined;
  if (!target || isConst(target) || !isBytes(target) || index.parentOf(callable)) return undefined;
  if (parameterAnswer(parameter, "text") || parameterAnswer(parameter, "role") || isSurelyKept(parameter))
    return undefined;
  const isFilled = wordIn(parameter, POINTER.output, POINTER.target) ?? wordIn(callable, VERB.filling);
  const direction = commentedDirection(callable, parameter) ?? (isFilled ? "out" : "in");
  return direction === "in" ? answer(true, "weak", "nothing says that the function fills it") : undefined;
}

/** What C writes to such a copy is read through the field. */
export function inferFieldCopied(field: FieldDeclaration): Answer<boolean> | undefined {
  const target = field.type.kind === "pointer" && !isCString(field.type) ? field.type.pointee : undefined;
  if (!target || isConst(target) || !isBytes(target) || wordIn(field, POINTER.output, POINTER.destination))
    return undefined;
  return answer(true, "weak", "it is not named like a buffer to fill");
}

/** Whether a callback is given a printf format with its `va_list`, which Python gets as the text that they make. */
export function inferFormatting({
  type,
  callbackParameters,
}: Pick<Parameter, "type" | "callbackParameters">): Answer<boolean> | undefined {
  const signature = targetType(type);
  if (signature?.kind !== "function" || !endsInFormat(signature)) return undefined;
  const name = callbackParameters?.at(-2)?.name ?? "";
  return answer(true, POINTER.format.test(name) ? "name" : "weak", "a va_list follows a text");
}
