// Which memory is fed through an object, which keeps none of it for long.

import type { Answer } from "../../../../ir-schema/meaning.js";
import { counterOf, isSurelyKept, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import { VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";

/** Only for a guess that it is kept, which would otherwise hold all of a file that is read piece by piece. */
export function inferStreamed({ callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  const { parameters, kind } = callable;
  if (!parameterAnswer(parameter, "keptBy") || isSurelyKept(parameter) || kind === "constructor") return undefined;
  const element = targetType(parameter.type);
  if (element?.kind !== "builtin" || !counterOf(parameters, parameter)) return undefined;
  const verb = wordIn(callable, VERB.storing, VERB.preparing, VERB.borrowing);
  const saysKept = (verb && !VERB.adding.test(verb)) || wordIn(callable, VERB.preparing, VERB.borrowing);
  // A callback beside it tells the caller when the memory is free again.
  const hasCallback = parameters.some(({ type }) => targetType(type)?.kind === "function");
  return saysKept || hasCallback
    ? undefined
    : answer(true, "weak", "it comes with a count, and nothing says that it is stored");
}
