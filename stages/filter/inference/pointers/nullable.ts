// Which pointers may be null.

import type { Answer } from "../../../../ir-schema/meaning.js";
import { counterOf, firmCounterOf } from "../../../../ir-schema/queries/answers.js";
import { isConst, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import { VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { isNonNull } from "../sources/attributes.js";
import { saysNullable } from "../sources/comments.js";

/** With no answer, a pointer may be null unless its count says that there are elements. */
export function inferNullable({ callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  const { parameters, result } = callable;
  const { type } = parameter;
  if (type.kind !== "pointer") return undefined;
  if (isNonNull(callable, parameter)) return answer(false, "attribute", "nonnull");
  const counter = firmCounterOf(parameters, parameter);
  if (!counter) return undefined;
  if (parameter.default) return answer(true, "type", "it has a default");
  if (saysNullable(callable, parameter)) return answer(true, "comment", "its comment allows null");
  if (counter.type.kind === "pointer") return answer(true, "weak", "null may ask for the count alone");
  const sharers = parameters.filter((each) => counterOf(parameters, each) === counter);
  if (sharers.indexOf(parameter) > 1) return answer(true, "weak", "it is a further array with the same count");
  if (isConst(type.pointee)) return undefined;
  const isReturned = result.kind === "pointer" && unqualifiedType(result).spelling === unqualifiedType(type).spelling;
  const mayAllocate =
    (isReturned && sharers.length === 1 && parameters.length === 2) || wordIn(callable, VERB.preparing);
  return mayAllocate ? answer(true, "weak", "null may ask the function to allocate it") : undefined;
}
