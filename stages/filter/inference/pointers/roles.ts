// Whether a pointer leads to an array, or to a place for an output.

import type { FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer, Role } from "../../../../ir-schema/meaning.js";
import { counterOf, declarationAnswer, firmCounterOf } from "../../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isCString, isStandardComplex } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape, isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { NUMBER, POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { goesToCallback, isConstText, isPlural } from "../sources/pointer-names.js";
import { looksLikeCount } from "./counts.js";

function ofPointerToPointer({ callable, parameter }: ParameterSite, target: Type): Answer<Role> | undefined {
  const { type, name } = parameter;
  if (name === "argv" && !isConst(target) && type.kind === "reference")
    return answer("array", "name", 'it is named "argv"');
  if (type.kind === "reference")
    return isConst(target) || type.rvalue ? undefined : answer("output", "type", "it is a reference to a pointer");
  if (isConst(target)) return answer("array", "type", "the pointers that it leads to cannot be written");
  if (firmCounterOf(callable.parameters, parameter)) return answer("array", "name", "it has a count");
  if (name === "argv") return answer("array", "name", 'it is named "argv"');
  return answer("output", "weak", "it leads to one pointer, which can be written");
}

function isPlainStruct(index: IrIndex, type: Type): boolean {
  const traits = index.recordOf(type)?.traits;
  return traits?.triviallyCopyable === true && traits.aggregate === true;
}

/** A complex number, a point or a pixel: two to four numbers of one type. */
function isSample(record: RecordDeclaration): boolean {
  const types = fieldsOf(record).map(({ type }) => type);
  const isAlike = (type: Type) => type.kind === "builtin" && type.spelling === types[0]?.spelling;
  return types.length >= 2 && types.length <= 4 && types.every(isAlike);
}

function isOverloaded(index: IrIndex, { id, qualifiedName }: ParameterSite["callable"]): boolean {
  return index.all.some((each) => each.qualifiedName === qualifiedName && each.id !== id);
}

function ofPointerToObject({ index, callable, parameter }: ParameterSite, target: Type): Answer<Role> | undefined {
  const { parameters } = callable;
  const counter = counterOf(parameters, parameter);
  const position = parameters.indexOf(parameter);
  const several = `"${parameter.name}" names several things`;
  const isList =
    counter === parameters[position + 1] &&
    looksLikeCount(counter) &&
    wordIn(counter, NUMBER.ofReturnedList) &&
    isPlural(parameter.name);
  if (isList && !index.traitsOf(target)?.polymorphic) return answer("array", "name", `it has a count, and ${several}`);
  if (parameter.type.kind !== "pointer" || !isPlainStruct(index, target)) return undefined;
  if (parameter.arrayBound !== undefined) return answer("elements", "type", "it is declared as an array");
  if (counter || isPlural(parameter.name)) return answer("elements", "name", several);
  if ([position - 1, position + 1].some((at) => looksLikeCount(parameters[at])))
    return answer("elements", "weak", "a count stands beside it");
  const record = index.recordOf(target) as RecordDeclaration;
  const isBuffer = isSample(record) && nameWords(parameter.name).some((word) => POINTER.samples.test(word));
  // A transform's length is often in its plan, and in no parameter. An array may be meant for another overload.
  if (isBuffer && callable.kind === "function" && !isOverloaded(index, callable))
    return answer("elements", "weak", `it leads to a few numbers, and "${parameter.name}" is named like a buffer`);
  const isTable = isConst(target) && position > 0 && fieldsOf(record)[0]?.type.kind === "pointer";
  return isTable ? answer("elements", "weak", "a table of such structs can end in a null pointer") : undefined;
}

function hasCallback(types: readonly { type: Type }[]): boolean {
  return types.some(({ type }) => targetType(type)?.kind === "function");
}

function startsCallback(table: RecordDeclaration, memory: Type): boolean {
  return fieldsOf(table).some(({ type }) => {
    const callback = targetType(type);
    const first = callback?.kind === "function" ? callback.parameters[0] : undefined;
    return first?.kind === "pointer" && isVoid(first.pointee) && isConst(first.pointee) === isConst(memory);
  });
}

function ofPointerToVoid({ callable, parameter }: ParameterSite): Answer<Role> | undefined {
  const { parameters, name } = callable;
  if (counterOf(parameters, parameter)) return undefined;
  // In `sort(base, count, size, compare, data)`, only the last is handed to the callback untouched.
  const isLast = parameters.findLast(({ type }) => isVoid(targetType(type) ?? type)) === parameter;
  const isMemory = POINTER.plainMemory.test(parameter.name);
  if (goesToCallback(parameters, parameter)) return answer("user-data", "name", "the callback takes one like it");
  if (hasCallback(parameters) && !isMemory && (isLast || POINTER.userData.test(parameter.name)))
    return answer("user-data", "weak", "it goes with a callback");
  const isSetter = VERB.settingUserData.test(name) && isLast && !isMemory;
  return isSetter || POINTER.plainlyUserData.test(parameter.name)
    ? answer("user-data", "name", "it is named like user data")
    : undefined;
}

/** A `void *` of C's that is no block of memory and no handle. It takes memory all the same, so weak evidence will do. */
export function inferAnyObject({ index, callable, parameter }: ParameterSite): Answer<Role> | undefined {
  const { parameters } = callable;
  const { type, name } = parameter;
  const isMemory = POINTER.plainMemory.test(name) || wordIn(parameter, POINTER.output, POINTER.destination);
  if (type.kind !== "pointer" || !isVoid(type.pointee) || isMemory) return undefined;
  if (index.parentOf(callable) || counterOf(parameters, parameter)) return undefined;
  const isReadOnly = isConst(type.pointee);
  const table = parameters
    .map((each) => index.recordOf(targetType(each.type) ?? each.type))
    .find((record) => record && hasCallback(fieldsOf(record)));
  // A first or read-only one is as likely a handle or a key, unless the callbacks start with one like it.
  if (table && ((parameters[0] !== parameter && !isReadOnly) || startsCallback(table, type.pointee)))
    return answer("user-data", "weak", `it goes with the callbacks in ${table.name}`);
  if (isReadOnly) return undefined;
  const isElement = wordIn(callable, VERB.adding, VERB.linking) && wordIn(parameter, POINTER.stored);
  const isOnlyStored =
    parameters[0] !== parameter && (isElement || wordIn(parameter, POINTER.handle, POINTER.userData));
  return isOnlyStored && !parameters.some(looksLikeCount)
    ? answer("user-data", "weak", "it is named like user data")
    : undefined;
}

/** Undefined for a pointer to one thing, and for a pointer to numbers, which always takes a buffer. */
export function inferRole(site: ParameterSite): Answer<Role> | undefined {
  const { type, name } = site.parameter;
  const target = targetType(type);
  if (target?.kind === "pointer") return ofPointerToPointer(site, target);
  if (target?.kind === "record") return ofPointerToObject(site, target);
  if (target && isVoid(target)) return ofPointerToVoid(site);
  const isPath = target && isCString(type) && isConst(target) && POINTER.path.test(nameWords(name).join(""));
  return isPath ? answer("path", "name", `it is named "${name}"`) : undefined;
}

/** The same for a field. */
export function inferFieldRole(index: IrIndex, field: FieldDeclaration): Answer<Role> | undefined {
  const target = field.type.kind === "pointer" ? field.type.pointee : undefined;
  const isCounted = Boolean(declarationAnswer(field, "countedBy"));
  if (target && isPlainStruct(index, target) && (isCounted || isPlural(field.name)))
    return answer("elements", "name", `"${field.name}" names several things`);
  if (!target || !isVoid(target) || isCounted) return undefined;
  const siblings = index.ownerOf(field)?.members.filter((each) => each.kind === "field") ?? [];
  const isUserData =
    POINTER.userDataField.test(field.name) ||
    (hasCallback(siblings) && (POINTER.userData.test(field.name) || field.name === "data"));
  return isUserData ? answer("user-data", "name", "it is named like user data") : undefined;
}

/** C++ has containers for lists, so that another overload may be meant for one. With no answer, a list will do. */
export function inferLists({ index, callable, parameter }: ParameterSite): Answer<boolean> | undefined {
  const target = targetType(parameter.type);
  const element = target && arrayShape(target).element;
  const isNumber =
    element &&
    (element.kind === "enum" || isStandardComplex(element) || (element.kind === "builtin" && !isVoid(element)));
  const isMemory =
    parameter.type.kind === "pointer" ? !isConstText(parameter.type) : parameter.binding?.intent !== undefined;
  return isNumber && isMemory && index.parentOf(callable)
    ? answer(false, "weak", "the function lies in a namespace or a class, as none of C does")
    : undefined;
}
