// How many elements lie behind a pointer that C++ gives to Python: in a field, a result or an output.

import type { Callable, FieldDeclaration, Parameter } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { parameterAnswer, parameterReference } from "../../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { NUMBER, POINTER } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { countedByAttribute } from "../sources/attributes.js";
import { extentEvidence, namesPointer, readCountName } from "../sources/count-names.js";
import { isBytes } from "../sources/pointer-names.js";

function elementOf(type: Type): Type | undefined {
  return type.kind === "pointer" && type.pointee.kind !== "function" ? type.pointee : undefined;
}

/** The field beside it that counts a pointer field. */
export function inferFieldCount(index: IrIndex, field: FieldDeclaration): Answer<string> | undefined {
  const element = field.type.kind === "array" && countedByAttribute(field) ? field.type.element : elementOf(field.type);
  const owner = index.ownerOf(field);
  if (!element || !owner || owner.tag === "union") return undefined;
  const fields = fieldsOf(owner).filter(isPublic);
  const stated = countedByAttribute(field);
  if (fields.some(({ name }) => name === stated)) return answer(stated as string, "attribute", `counted_by(${stated})`);
  const evidenceOf = ({ name }: FieldDeclaration) => extentEvidence(name, field.name, element);
  const counts = fields.filter((each) => isInteger(each.type) && evidenceOf(each));
  const named = counts.filter(({ name }) => {
    const count = readCountName(name);
    return count && namesPointer(count, field.name);
  });
  const isOnlyPointer = fields.every((each) => each === field || !elementOf(each.type));
  // Of `len` and `capacity`, the first counts what is there.
  const candidates = (named.length > 0 || !isOnlyPointer ? named : counts).filter(
    ({ name }) => !NUMBER.room.test(name),
  );
  const [only] = candidates;
  return only && candidates.length === 1
    ? answer(only.name, evidenceOf(only) ?? "weak", `"${only.name}" stands beside it and is named like its count`)
    : undefined;
}

function writtenCount(
  { parameters }: Callable,
  candidates: readonly Parameter[],
  name: string,
  element: Type,
): Answer<string> | undefined {
  // Beside a buffer of the caller's, the number is more likely that buffer's capacity.
  const isBuffer = (each: Parameter) => {
    const held = wordIn(each, POINTER.handle) ? undefined : elementOf(each.type);
    return held !== undefined && !isConst(held) && isBytes(held);
  };
  const evidenceOf = (each: Parameter) => {
    const number = elementOf(each.type);
    if (!number || !isInteger(number) || isConst(number) || isBuffer(each)) return undefined;
    // A `size_t` is a length already, so its name need not say so.
    const isShort = each.name.length <= 1 && number.spelling === "unsigned long" && isBytes(element);
    return extentEvidence(isShort ? "len" : each.name, name, element);
  };
  const counter = candidates.find((each) => evidenceOf(each) === "name") ?? candidates.find(evidenceOf);
  if (!counter || parameters.some(isBuffer)) return undefined;
  const because = `the function writes to "${counter.name}", which is named like a count`;
  return answer(parameterReference(parameters, counter), evidenceOf(counter) ?? "weak", because);
}

/** The parameter that a function writes its result's length to. */
export function inferResultCount(callable: Callable): Answer<string> | undefined {
  const element = elementOf(callable.result);
  const hasOutput = callable.parameters.some(({ type }) => elementOf(type)?.kind === "pointer");
  // A result has no name of its own.
  const kindOfMemory = element?.kind === "builtin" && element.name === "char" ? "text" : "data";
  const name = element?.kind === "record" ? (nameWords(callable.name).at(-1) ?? "") : kindOfMemory;
  return element && !hasOutput ? writtenCount(callable, callable.parameters, name, element) : undefined;
}

/** The same for a pointer that it writes to an output. */
export function inferOutputCount({ callable, parameter }: ParameterSite): Answer<string> | undefined {
  const element =
    parameterAnswer(parameter, "role") === "output"
      ? elementOf(targetType(parameter.type) ?? parameter.type)
      : undefined;
  const position = callable.parameters.indexOf(parameter);
  return (
    element && writtenCount(callable, callable.parameters.slice(position + 1, position + 2), parameter.name, element)
  );
}
