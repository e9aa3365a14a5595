// What the name and the type of a pointer say about how many things it leads to.

import type { Parameter } from "../../../../ir-schema/declarations.js";
import { builtinClass, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isConst, targetType, typesWithin, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { POINTER } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { wordIn } from "../answer.js";

const lastWord = (name: string) => nameWords(name).at(-1) ?? "";

/** `void`, or any `char`. */
export function isBytes(element: Type): boolean {
  return isVoid(element) || /\bchar$/.test(unqualifiedType(element).spelling);
}

export function isConstText(type: Type): boolean {
  return type.kind === "pointer" && builtinClass(type.pointee) === "character" && isConst(type.pointee);
}

export function isLabel(name: string): boolean {
  return POINTER.label.test(lastWord(name));
}

export function isPlural(name: string): boolean {
  return /[^su]s$|list$|array$|^argv$|children$/i.test(name) && name !== "this";
}

/** Whether it is declared as an array, or named like one or like a block of memory. */
export function isNamedMany({ name, arrayBound }: Pick<Parameter, "name" | "arrayBound">): boolean {
  const words = nameWords(name).filter((word) => !POINTER.output.test(word));
  const mark = words.length > 1 ? (words[0] ?? "") : "";
  if (arrayBound !== undefined || POINTER.markOfArray.test(mark)) return true;
  if (POINTER.markOfOne.test(mark) && !POINTER.memory.test(words.at(-1) ?? "")) return false;
  const last = words.at(-1) ?? "";
  return POINTER.memory.test(last) || (isPlural(last) && !POINTER.noPlural.test(last));
}

/** As in `List *list` and `Options *options`, each of which is one object. */
function isNamedAfterItsType({ name, type }: Parameter): boolean {
  const last = lastWord(name);
  return nameWords((targetType(type) ?? type).spelling.replace(/<.*/s, "").replace(/\W+/g, "_")).includes(last);
}

/** How much a pointer looks like an array, with no regard to the numbers beside it: 0 not, 1 perhaps, 2 plainly. */
export function arrayLikeness(parameter: Parameter): number {
  const { name, type } = parameter;
  const target = targetType(type) ?? type;
  if (parameter.arrayBound !== undefined) return 2;
  if (target.kind === "record") return isPlural(name) && !isNamedAfterItsType(parameter) ? 2 : 0;
  if (isNamedMany(parameter)) return 2;
  if (isBytes(target)) return isLabel(name) ? 0 : 1;
  if (target.kind === "pointer") return 0;
  // One number that is only read would be passed by value.
  return isConst(target) || (name.length <= 3 && !wordIn(parameter, POINTER.output)) ? 1 : 0;
}

/** Whether a `void *` is one that the function's callback is given back, by the name that it has there or here. */
export function goesToCallback(parameters: readonly Parameter[], pointer: Parameter): boolean {
  const isPlainVoid = (type: Type) => type.kind === "pointer" && isVoid(type.pointee) && !isConst(type.pointee);
  if (!isPlainVoid(pointer.type) || POINTER.plainMemory.test(pointer.name)) return false;
  return parameters.some((each, position) => {
    const given = typesWithin(each.type).find((type) => type.kind === "function")?.parameters ?? [];
    const isNamesake = given.some(
      (type, at) => isPlainVoid(type) && each.callbackParameters?.[at]?.name === pointer.name,
    );
    const follows = parameters[position + 1] === pointer;
    return given.some(isPlainVoid) && (isNamesake || follows || POINTER.userData.test(pointer.name));
  });
}
