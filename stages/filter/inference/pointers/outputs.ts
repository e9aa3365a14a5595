// Which pointers and references to one number a function only writes.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import { counterOf, isSurelyKept, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { builtinClass, isArithmetic, isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import { NUMBER, PHRASE, POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { accessOf } from "../sources/attributes.js";
import { commentedDirection, remarkOn } from "../sources/comments.js";
import { readCountName } from "../sources/count-names.js";
import { Habit, writtenAs } from "../sources/habits.js";
import { isBytes, isNamedMany } from "../sources/pointer-names.js";

function leadsToNumber({ type, arrayLength }: Parameter): boolean {
  const target = targetType(type);
  if (!target || isConst(target) || target.volatile || arrayLength !== undefined) return false;
  if (type.kind === "reference" && type.rvalue) return false;
  return target.kind === "enum" || (isArithmetic(target) && builtinClass(target) !== "character");
}

/** Whether the comments of a library call a parameter of some name and type an output. */
export function outputHabit(callables: readonly Callable[]): Habit {
  const habit = new Habit();
  for (const callable of callables.filter(({ doc }) => doc?.parameters)) {
    for (const parameter of callable.parameters.filter(leadsToNumber)) {
      const direction = commentedDirection(callable, parameter);
      const isOne = !PHRASE.several.test(remarkOn(callable, parameter));
      if (direction) habit.note(writtenAs([parameter]), callable.name, direction === "out" && isOne);
    }
  }
  return habit;
}

/** Whether it is an array, or tells the function the room in one. */
function goesWithArray({ callable, parameter }: ParameterSite): boolean {
  const { parameters } = callable;
  const isRoomIn = (array: Parameter) =>
    counterOf(parameters, array) === parameter &&
    (parameterAnswer(array, "role") !== "output" || parameters.indexOf(parameter) < parameters.indexOf(array)) &&
    !isConst(targetType(array.type) ?? array.type);
  // With no number to tell how much of it there is, `data` is one value.
  const isDatum = wordIn(parameter, POINTER.datum) && !parameters.some(({ type }) => isInteger(type));
  const isOne =
    readCountName(parameter.name) ??
    wordIn(parameter, NUMBER.predicate) ??
    (isDatum && parameter.arrayBound === undefined);
  const isSeveral = isNamedMany(parameter) && !isOne && !NUMBER.bits.test(parameter.type.written ?? "");
  return isSeveral || counterOf(parameters, parameter) !== undefined || parameters.some(isRoomIn);
}

function stated(site: ParameterSite): Answer<"output" | "single"> | undefined {
  const { callable, parameter } = site;
  const access = accessOf(callable, parameter);
  if (access && !access.counter)
    return answer(access.mode === "write_only" ? "output" : "single", "attribute", `access(${access.mode})`);
  const direction = commentedDirection(callable, parameter);
  if (direction === "in-out") return answer("single", "comment", "its comment says that it is read too");
  const isOutput = direction === "out" && !goesWithArray(site);
  return isOutput ? answer("output", "comment", "its comment says that it is written") : undefined;
}

/** An output gets a further form of the call, which returns it. So weak evidence will do. */
export function inferOutput(site: ParameterSite, habit: Habit): Answer<"output" | "single"> | undefined {
  const { callable, parameter } = site;
  const isPlainCall = callable.kind !== "constructor" && callable.operator === undefined;
  if (!isPlainCall || !leadsToNumber(parameter) || parameter.binding?.intent || isSurelyKept(parameter))
    return undefined;
  const isPointer = parameter.type.kind === "pointer";
  const remark = remarkOn(callable, parameter);
  if (isPointer && PHRASE.several.test(remark) && !readCountName(parameter.name)) return undefined;
  const isByte = isPointer && isBytes(targetType(parameter.type) ?? parameter.type);
  // Bytes are a buffer, whoever writes them.
  const given = isByte ? undefined : stated(site);
  if (given || isByte || commentedDirection(callable, parameter) || (isPointer && goesWithArray(site))) return given;
  const where = habit.shownBy(writtenAs([parameter]), 1);
  if (where) return answer("output", "name", `the comment of ${where} says so of its namesake`);
  if (wordIn(parameter, POINTER.output)) return answer("output", "name", `"${parameter.name}" is named like an output`);
  if (wordIn(callable, VERB.changing)) return undefined;
  // The first parameter is what a function gets its values from.
  const verb =
    callable.parameters[0] === parameter && wordIn(parameter, POINTER.cursor)
      ? undefined
      : wordIn(callable, VERB.getting);
  if (verb) return answer("output", "weak", `"${verb}" gives values, and this is a place for one`);
  if (wordIn(parameter, POINTER.cursor, POINTER.input)) return undefined;
  return isPointer && !wordIn(callable, VERB.storing)
    ? answer("output", "weak", "it leads to a number, and has no count")
    : undefined;
}
