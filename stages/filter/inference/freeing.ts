// Which function frees a result. Only an attribute or a rule says so, never a name.
import type { Callable } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { answer } from "./answer.js";

export function inferFreedBy({ attributes }: Callable): Answer<string> | undefined {
  const name = attributes?.find((each) => each.name === "malloc")?.message?.replace(/^__builtin_/, "");
  return name ? answer(name, "attribute", `malloc(${name})`) : undefined;
}
