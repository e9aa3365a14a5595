// Makes answers, and names what a question is asked of.

import type { Callable, Parameter } from "../../../ir-schema/declarations.js";
import type { Answer, Evidence } from "../../../ir-schema/meaning.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { nameWords } from "../name-words.js";

/** One parameter in its function. */
export interface ParameterSite {
  readonly index: IrIndex;
  readonly callable: Callable;
  readonly parameter: Parameter;
}

export function answer<const T>(value: T, evidence: Evidence, because: string): Answer<T> {
  return { value, evidence, because };
}

/** The first word of a name that is in one of the vocabulary's lists. */
export function wordIn({ name }: { readonly name: string }, ...lists: RegExp[]): string | undefined {
  return nameWords(name).find((word) => lists.some((list) => list.test(word)));
}
