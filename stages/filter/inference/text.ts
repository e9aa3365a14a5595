// What is text.

import type { Answer } from "../../../ir-schema/meaning.js";
import { counterOf } from "../../../ir-schema/queries/answers.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst } from "../../../ir-schema/queries/type-queries.js";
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

/** Whether the `Pointer` that a result or a field gives may be compared and printed as text. */
export function inferGivenText(type: Type): Answer<boolean> | undefined {
  const pointee = type.kind === "pointer" && type.pointee.kind === "builtin" ? type.pointee.name : "";
  return /^(un)?signed char$/.test(pointee) ? answer(true, "weak", `C libraries keep text in ${pointee}`) : undefined;
}
