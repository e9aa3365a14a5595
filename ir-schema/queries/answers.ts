// Reads the answers on a declaration or parameter. A rule or an edit wins over what was inferred.

import type { Callable, Declaration, Parameter } from "../declarations.js";
import type { Answered, DeclarationMeaning, ParameterMeaning, TextLength } from "../meaning.js";
import type { Type } from "../types.js";
import { isInteger } from "./builtins.js";
import type { IrIndex } from "./ir-index.js";
import { builtinType, pointerTo, targetType } from "./type-queries.js";

/** `keptBy` names this when the argument is stored somewhere that has no Python object. */
export const LIBRARY = "library";

type Carrier<Meaning> = { readonly binding?: Meaning & { readonly inferred?: Answered<Meaning> } };

function answerOf<Meaning, Question extends keyof Meaning>(
  { binding }: Carrier<Meaning>,
  question: Question,
): Meaning[Question] | undefined {
  return binding?.[question] ?? binding?.inferred?.[question]?.value;
}

/** The answer to a question about a parameter, if there is one. */
export function parameterAnswer<Question extends keyof ParameterMeaning>(
  parameter: Pick<Parameter, "binding">,
  question: Question,
): ParameterMeaning[Question] {
  return answerOf<ParameterMeaning, Question>(parameter, question);
}

/** The answer to a question about a declaration, if there is one. */
export function declarationAnswer<Question extends keyof DeclarationMeaning>(
  declaration: Pick<Declaration, "binding">,
  question: Question,
): DeclarationMeaning[Question] {
  return answerOf<DeclarationMeaning, Question>(declaration, question);
}

/** How an answer names a parameter: by its name, or by its index where the name would not tell it. */
export function parameterReference(parameters: readonly Parameter[], parameter: Parameter): string {
  const isClear =
    !["", "self", LIBRARY].includes(parameter.name) &&
    parameters.every((each) => each === parameter || each.name !== parameter.name);
  return isClear ? parameter.name : String(parameters.indexOf(parameter));
}

/** The parameter that a rule or an answer names. */
export function referencedParameter(parameters: readonly Parameter[], reference: string): Parameter | undefined {
  return /^\d+$/.test(reference) ? parameters[Number(reference)] : parameters.find(({ name }) => name === reference);
}

/** The parameter that counts what `pointer` points to. With the `array` intent, the next one does by default. */
export function counterOf(parameters: readonly Parameter[], pointer: Parameter): Parameter | undefined {
  if (pointer.type.kind !== "pointer" || pointer.binding?.shape) return undefined;
  const count = parameterAnswer(pointer, "count");
  if (count) return referencedParameter(parameters, count);
  return pointer.binding?.intent === "array" ? parameters[parameters.indexOf(pointer) + 1] : undefined;
}

/** Whether a rule or good evidence gives the answer, so that it may refuse a call or decide how far to read. */
export function isFirm<Meaning, Question extends keyof Meaning>(
  { binding }: Carrier<Meaning>,
  question: Question,
): boolean {
  return binding?.[question] !== undefined || binding?.inferred?.[question]?.evidence !== "weak";
}

/** As `counterOf`, where that is more than a weak guess. */
export function firmCounterOf(parameters: readonly Parameter[], pointer: Parameter): Parameter | undefined {
  const isGuess = pointer.binding?.intent !== "array" && !isFirm<ParameterMeaning, "count">(pointer, "count");
  return isGuess ? undefined : counterOf(parameters, pointer);
}

/** What a pointer's count is multiplied by. */
export function factorsOf(parameters: readonly Parameter[], pointer: Parameter): (Parameter | number)[] {
  return (parameterAnswer(pointer, "times") ?? []).flatMap((each) =>
    typeof each === "number" ? each : (referencedParameter(parameters, each) ?? []),
  );
}

/** The parameter or field that holds the length of what C++ gives, where that is more than a weak guess. */
export function firmCountedBy(subject: Carrier<Pick<ParameterMeaning, "countedBy">>): string | undefined {
  return (isFirm(subject, "countedBy") && answerOf(subject, "countedBy")) || undefined;
}

/** Whether a pair really names a pointer and an integer among a callback's parameters. */
export function isTextWithLength(parameters: readonly Type[], pair: TextLength): boolean {
  const [text, length] = [parameters[pair.text], parameters[pair.length]];
  return text !== undefined && length !== undefined && text.kind === "pointer" && isInteger(length);
}

/** Whether a rule or good evidence says that the argument is kept, so that this may restrict what Python does with it. */
export function isSurelyKept(parameter: Pick<Parameter, "binding">): boolean {
  return Boolean(parameterAnswer(parameter, "keptBy")) && isFirm<ParameterMeaning, "keptBy">(parameter, "keptBy");
}

/** The type that a function which frees takes. Undefined if the name is of no function with one pointer parameter. */
export function freeFunctionParameter(index: IrIndex, name: string): Type | undefined {
  const lists = index.all.flatMap((each) => {
    if (each.qualifiedName !== name || index.ownerOf(each)) return [];
    const target = each.kind === "variable" ? targetType(each.type) : undefined;
    if (target?.kind === "function") return [target.parameters];
    return each.kind === "function" ? [each.parameters.map(({ type }) => type)] : [];
  });
  const [type] = lists.find((list) => list.length === 1 && list[0]?.kind === "pointer") ?? [];
  return type ?? (name === "free" ? pointerTo(builtinType("void")) : undefined);
}

/** Whether a constructor or a conversion operator runs wherever its result is needed. */
export function isImplicit({ explicit, binding }: Pick<Callable, "explicit" | "binding">): boolean {
  return !explicit && binding?.implicit !== false;
}
