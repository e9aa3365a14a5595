// What a variadic function does with its variable arguments.
import type { Callable } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, wordIn } from "../answer.js";

/** Whether its last fixed parameter is a printf format. */
export function inferFormat({ variadic, parameters, attributes, name }: Callable): Answer<boolean> | undefined {
  const last = parameters.at(-1);
  if (!variadic || !last || !isCString(last.type)) return undefined;
  const attribute = attributes?.find((each) => each.name === "format");
  if (attribute?.message)
    return answer(attribute.message.includes("printf"), "attribute", `format(${attribute.message})`);
  if (VERB.printing.test(name)) return answer(true, "name", "it is named like printf");
  const isOther = VERB.otherFormat.test(name);
  return POINTER.format.test(last.name) && !isOther
    ? answer(true, "name", `"${last.name}" is named like a format`)
    : undefined;
}

/** Whether the library goes on pointing to them. */
export function inferKeepsRest({ variadic, name }: Callable): Answer<boolean> | undefined {
  const verb = variadic && wordIn({ name }, VERB.configuring);
  return verb ? answer(true, "weak", `"${verb}" may store them`) : undefined;
}
