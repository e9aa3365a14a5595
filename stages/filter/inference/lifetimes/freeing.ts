// Which function frees a result, and which functions end the life of a handle.

import type { Callable } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import type { Type } from "../../../../ir-schema/types.js";
import { VERB } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer, wordIn } from "../answer.js";
import { commentedFreeFunction } from "../sources/comments.js";

/** Only an attribute or a rule makes Python free anything. */
export function inferFreedBy({ attributes }: Callable): Answer<string> | undefined {
  const name = attributes?.find((each) => each.name === "malloc")?.message?.replace(/^__builtin_/, "");
  return name ? answer(name, "attribute", `malloc(${name})`) : undefined;
}

/** The struct that a function's only parameter points to. */
function handleOf({ kind, parameters }: Callable): (Type & { kind: "record" }) | undefined {
  const [only] = kind === "function" && parameters.length === 1 ? parameters : [];
  return only?.type.kind === "pointer" && only.type.pointee.kind === "record" ? only.type.pointee : undefined;
}

/** What a library's functions say of the ends of its handles. */
export class HandleEnds {
  /** By the name of a function that frees: the evidence. */
  private readonly stated = new Map<string, Answer<boolean>>();
  /** The structs whose references are counted, so that no call is known to be the last. */
  private readonly shared = new Set<string | undefined>();

  constructor(callables: readonly Callable[]) {
    for (const callable of callables) {
      const [commented, ruled] = [commentedFreeFunction(callable), declarationAnswer(callable, "freedBy")];
      if (commented) this.stated.set(commented, answer(true, "comment", `the comment of ${callable.name} says so`));
      if (ruled) this.stated.set(ruled, answer(true, "type", `it frees the result of ${callable.name}`));
      if (wordIn(callable, VERB.sharing)) this.shared.add(handleOf(callable)?.name);
    }
  }

  /** Whether the function frees the handle that it is given. */
  infer(callable: Callable): Answer<boolean> | undefined {
    const handle = handleOf(callable);
    if (!handle || this.shared.has(handle.name)) return undefined;
    const verb = wordIn(callable, VERB.ending);
    const names = `${handle.name} ${callable.parameters[0]?.type.written}`.toLowerCase().replaceAll("_", "");
    // `list_free_items` frees only a part.
    const isWhole = verb && nameWords(callable.name).every((word) => word === verb || names.includes(word));
    const byName = isWhole ? answer(true, "name", `it is named "${verb}" and after ${handle.name}`) : undefined;
    return this.stated.get(callable.qualifiedName) ?? byName;
  }
}
