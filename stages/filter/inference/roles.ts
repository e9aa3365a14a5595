// Whether a pointer leads to an array, or to a place for an output.

import type { FieldDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer, Role } from "../../../ir-schema/meaning.js";
import { counterOf, declarationAnswer } from "../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { fieldsOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import { isConst, targetType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { nameWords } from "../name-words.js";
import { answer, type ParameterSite } from "./answer.js";
import { isPlural } from "./count-names.js";
import { looksLikeCount } from "./counts.js";

const USER_DATA =
  /user|client|cookie|closure|opaque|context|ctx|payload|priv|baton|^(ud|params?|arg|extra|ref|state|self)$/i;
const MEMORY = /^[fpxy]?(in|out)(put)?$|^(src|dst|dest)$|(data|buf|buffer)$/;
const PATH = /(file|dir|path|folder|directory)(name)?$|^fname$/;

function ofPointerToPointer({ callable, parameter }: ParameterSite, target: Type): Answer<Role> | undefined {
  const { type, name } = parameter;
  if (type.kind === "reference")
    return isConst(target) || type.rvalue ? undefined : answer("output", "type", "it is a reference to a pointer");
  if (isConst(target)) return answer("array", "type", "the pointers that it leads to cannot be written");
  if (counterOf(callable.parameters, parameter)) return answer("array", "name", "it has a count");
  if (name === "argv") return answer("array", "name", 'it is named "argv"');
  return answer("output", "type", "it leads to one pointer, which can be written");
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
  const isList = counter === parameters[position + 1] && looksLikeCount(counter) && isPlural(parameter.name);
  if (isList && !index.traitsOf(target)?.polymorphic) return answer("array", "name", `it has a count, and ${several}`);
  if (parameter.type.kind !== "pointer" || !isPlainStruct(index, target)) return undefined;
  if (counter || isPlural(parameter.name)) return answer("elements", "name", several);
  if ([position - 1, position + 1].some((at) => looksLikeCount(parameters[at])))
    return answer("elements", "weak", "a count stands beside it");
  const record = index.recordOf(target) as RecordDeclaration;
  const isBuffer = isSample(record) && nameWords(parameter.name).some((word) => MEMORY.test(word));
  // A transform's length is often in its plan, and in no parameter. An array may be meant for another overload.
  if (isBuffer && callable.kind === "function" && !isOverloaded(index, callable))
    return answer("elements", "weak", `it leads to a few numbers, and "${parameter.name}" is named like a buffer`);
  const isTable = isConst(target) && position > 0 && fieldsOf(record)[0]?.type.kind === "pointer";
  return isTable ? answer("elements", "weak", "a table of such structs can end in a null pointer") : undefined;
}

function hasCallback(types: readonly { type: Type }[]): boolean {
  return types.some(({ type }) => targetType(type)?.kind === "function");
}

function ofPointerToVoid({ callable, parameter }: ParameterSite): Answer<Role> | undefined {
  const { parameters, name } = callable;
  if (counterOf(parameters, parameter)) return undefined;
  // In `sort(base, count, size, compare, data)`, only the last is handed to the callback untouched.
  const isLast = parameters.findLast(({ type }) => isVoid(targetType(type) ?? type)) === parameter;
  const isMemory = /^(base|buf\w*|dst|dest|src|out|mem\w*)$/i.test(parameter.name);
  if (hasCallback(parameters) && !isMemory && (isLast || USER_DATA.test(parameter.name)))
    return answer("user-data", "type", "it goes with a callback");
  const isSetter = /set.*(user|client|opaque|context)/i.test(name) && isLast && !isMemory;
  return isSetter || /user_?data|client_?data/i.test(parameter.name)
    ? answer("user-data", "name", "it is named like user data")
    : undefined;
}

/** Undefined for a pointer to one thing, and for a pointer to numbers, which always takes a buffer. */
export function inferRole(site: ParameterSite): Answer<Role> | undefined {
  const { type, name } = site.parameter;
  const target = targetType(type);
  if (target?.kind === "pointer") return ofPointerToPointer(site, target);
  if (target?.kind === "record") return ofPointerToObject(site, target);
  if (target && isVoid(target)) return ofPointerToVoid(site);
  const isPath = target && isCString(type) && isConst(target) && PATH.test(nameWords(name).join(""));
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
    /user|client|opaque|cookie/i.test(field.name) ||
    (hasCallback(siblings) && (USER_DATA.test(field.name) || field.name === "data"));
  return isUserData ? answer("user-data", "name", "it is named like user data") : undefined;
}
