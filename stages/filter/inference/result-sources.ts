// What a result points into.

import type { Callable, Parameter, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { counterOf, parameterAnswer, parameterReference } from "../../../ir-schema/queries/answers.js";
import { takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { carriesPointers, pointsOutward } from "../../../ir-schema/queries/pointer-holding.js";
import { isConst, targetType, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { answer } from "./answer.js";

/** Whether an object of the class points into the objects that it was made from. */
export function inferBorrows(index: IrIndex, record: RecordDeclaration): Answer<boolean> | undefined {
  if (!pointsOutward(index, record)) return undefined;
  if (!record.members.some((member) => member.kind === "destructor" && !member.defaulted))
    return answer(true, "type", "it holds pointers, and has no destructor to free them");
  return /iterator|handle|view|ref|cursor/i.test(record.name)
    ? answer(true, "name", "it holds pointers, and is named like a view")
    : answer(false, "type", "its destructor is taken to free what it points to");
}

function mayPoint(index: IrIndex, type: Type): boolean {
  return typesWithin(type).some((each) => carriesPointers(each) || pointsOutward(index, index.recordOf(each)));
}

/** The arguments that must outlive the result, or what the function writes to its outputs. */
export function inferSources(index: IrIndex, callable: Callable): Answer<string[]> | undefined {
  const { parameters, result } = callable;
  const written = parameters.flatMap(({ type }) => targetType(type) ?? []).filter((type) => !isConst(type));
  const outputsPoint = written.some((type) =>
    type.kind !== "record" || !type.declaration ? mayPoint(index, type) : false,
  );
  if (callable.kind === "constructor" || !(mayPoint(index, result) || outputsPoint)) return undefined;
  const named = (some: readonly Parameter[]) => some.map((each) => parameterReference(parameters, each));
  const isBound = ({ attributes }: Parameter) => attributes?.some(({ name }) => name === "lifetimebound") === true;
  if (takesObject(callable)) {
    const marked = parameters.filter(isBound);
    return marked.length > 0
      ? answer(["self", ...named(marked)], "attribute", "lifetimebound")
      : answer(["self"], "weak", "a method's result usually lies in its object");
  }
  // A pointer is seldom into the name that it was looked up by.
  const isKey = (each: Parameter) =>
    parameterAnswer(each, "text") && !counterOf(parameters, each) && !isBound(each) && result.kind !== "record";
  const lent = parameters.filter((each) => carriesPointers(each.type) && !isKey(each));
  return lent.length > 0 ? answer(named(lent), "weak", "the function is given their addresses") : undefined;
}
