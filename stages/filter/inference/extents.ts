// How many elements lie behind a pointer that C++ gives to Python: in a field, a result or an output.

import type { Callable, FieldDeclaration, Parameter } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { parameterAnswer, parameterReference } from "../../../ir-schema/queries/answers.js";
import { isInteger, isVoid } from "../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isConst, targetType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { nameWords } from "../name-words.js";
import { answer, type ParameterSite } from "./answer.js";
import { namesPointer, readCountName, tellsExtent } from "./count-names.js";

function elementOf(type: Type): Type | undefined {
  return type.kind === "pointer" && type.pointee.kind !== "function" ? type.pointee : undefined;
}

/** The field beside it that counts a pointer field. */
export function inferFieldCount(index: IrIndex, field: FieldDeclaration): Answer<string> | undefined {
  const element = elementOf(field.type);
  const owner = index.ownerOf(field);
  if (!element || !owner || owner.tag === "union") return undefined;
  const fields = fieldsOf(owner).filter(isPublic);
  const counts = fields.filter(({ type, name }) => isInteger(type) && tellsExtent(name, field.name, element));
  const named = counts.filter(({ name }) => {
    const count = readCountName(name);
    return count && namesPointer(count, field.name);
  });
  const isOnlyPointer = fields.every((each) => each === field || !elementOf(each.type));
  // Of `len` and `capacity`, the first counts what is there.
  const candidates = (named.length > 0 || !isOnlyPointer ? named : counts).filter(
    ({ name }) => !/cap|max|alloc|total/i.test(name),
  );
  const [only] = candidates;
  return only && candidates.length === 1
    ? answer(only.name, "name", `"${only.name}" stands beside it and is named like its count`)
    : undefined;
}

function writtenCount(
  { parameters }: Callable,
  candidates: readonly Parameter[],
  name: string,
  element: Type,
): Answer<string> | undefined {
  // Beside a buffer of the caller's, the number is more likely that buffer's capacity.
  const isBuffer = ({ type }: Parameter) => {
    const held = elementOf(type);
    return held !== undefined && !isConst(held) && (isVoid(held) || /\bchar$/.test(held.spelling));
  };
  const counter = candidates.find((each) => {
    const number = elementOf(each.type);
    const isShort = each.name === "l" && number?.spelling === "unsigned long";
    return (
      number &&
      isInteger(number) &&
      !isConst(number) &&
      !isBuffer(each) &&
      tellsExtent(isShort ? "len" : each.name, name, element)
    );
  });
  return counter && !parameters.some(isBuffer)
    ? answer(
        parameterReference(parameters, counter),
        "name",
        `the function writes to "${counter.name}", which is named like a count`,
      )
    : undefined;
}

/** The parameter that a function writes its result's length to. */
export function inferResultCount(callable: Callable): Answer<string> | undefined {
  const element = elementOf(callable.result);
  const hasOutput = callable.parameters.some(({ type }) => elementOf(type)?.kind === "pointer");
  const name = element?.kind === "record" ? (nameWords(callable.name).at(-1) ?? "") : "data";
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
