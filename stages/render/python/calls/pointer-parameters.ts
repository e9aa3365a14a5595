// The crossings of pointers to memory: buffers, text, lists and callbacks.

import { dtypeName, isArithmetic, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape, isConst, typeArguments, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../ir-schema/syntax/type-spelling.js";
import type { FunctionType, Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import { builtin, NONE, named, ndarray, type PyType, union } from "../model/python-types.js";
import { type Conversion, type Direction, RANK } from "../values/conversion.js";
import { pointerClass } from "../values/glue.js";
import { callbackType, convert, referentConversion } from "../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "./call-spec.js";

/** A number, a byte or `void`: what a buffer can hold. */
export function isBufferElement(type: Type): boolean {
  return isVoid(type) || isArithmetic(type) || type.kind === "enum";
}

/** A pointer to bytes or numbers, or to a fixed array of `length` of them. */
export function bufferCrossing(
  { planner, parameter, counted }: ParameterSite,
  element: Type,
  length?: number,
): PlannedParameter {
  const whole = parameter.binding?.intent === "array";
  const dtype = dtypeName(element, planner.index.ir.provenance);
  const isReference = parameter.type.kind === "reference";
  const least = length ?? (isVoid(element) || (isConst(element) && !isReference) ? 0 : 1);
  const check = counted ?? (least > 0 ? { kind: "fixed" as const, count: least } : undefined);
  const readable = named("_typeshed", "ReadableBuffer");
  return {
    crossing: {
      kind: "buffer",
      element: makeType({ ...element, volatile: undefined }),
      check: whole ? undefined : check,
    },
    input: {
      type: whole ? union(ndarray(dtype), readable) : union(readable, ndarray(undefined), pointerClass(planner), NONE),
      rank: RANK.buffer + (isVoid(element) ? 0.3 : 0) + (isConst(element) ? 0.1 : 0),
      key: dtype,
      noConvert: isReference,
    },
    lends: true,
  };
}

export function spanCrossing(site: ParameterSite, span: Type): PlannedParameter {
  const [element] = typeArguments(span);
  if (!element || !isBufferElement(element)) throw refuseType(site.planner.index, span);
  site.planner.features.add("span");
  const buffer = bufferCrossing({ ...site, parameter: { ...site.parameter, binding: { intent: "array" } } }, element);
  return { ...buffer, crossing: { kind: "span", element, type: span } };
}

export function textCrossing({ parameter, counted }: ParameterSite): PlannedParameter {
  if (!isCString(parameter.type))
    return { crossing: { kind: "wide-text" }, input: { type: union(builtin("str"), NONE), rank: RANK.text } };
  const type = union(builtin("str"), counted ? named("_typeshed", "ReadableBuffer") : builtin("bytes"), NONE);
  return { crossing: { kind: "text", check: counted }, input: { type, rank: RANK.text }, lends: true };
}

/** Only what ctypes can pass: numbers, enums, pointers and references. */
export function callbackCrossing({ planner, parameter }: ParameterSite, signature: FunctionType): PlannedParameter {
  const byValue = [signature.result, ...signature.parameters].find(({ kind }) => kind === "record");
  if (byValue || signature.result.kind === "reference")
    throw new Refusal(
      "unsupported-type",
      `a function pointer that passes ${(byValue ?? signature.result).spelling} cannot be made from a Python callable`,
    );
  const isReference = parameter.type.kind === "reference";
  const type = union(callbackType(planner, signature, "in"), pointerClass(planner), ...(isReference ? [] : [NONE]));
  return { crossing: { kind: "callback", signature }, input: { type, rank: RANK.other, noConvert: isReference } };
}

/** `T name[N]`, or a reference to an array, as a list of exactly that length. */
export function fixedListCrossing(
  { planner }: ParameterSite,
  array: Type,
  mode: "in" | "in-out" | "out",
): PlannedParameter {
  const { element, shape } = arrayShape(array);
  const conversion = convert(planner, element, mode === "out" ? "out" : "in");
  if (conversion.moveOnly || isCString(element)) throw refuseType(planner.index, array);
  const nested = (container: (inner: PyType) => PyType, direction: Direction) =>
    shape.reduce(container, convert(planner, element, direction).type);
  const sequence = nested((inner) => named("collections.abc", "Sequence", inner), "in");
  const type = isArithmetic(element) ? union(sequence, ndarray(undefined)) : sequence;
  return {
    crossing: { kind: "fixed-list", array, mode },
    input: mode === "out" ? undefined : { type, rank: RANK.container + conversion.rank / 100, key: String(shape) },
    output: mode === "in" ? undefined : { type: nested((inner) => builtin("list", inner), "out") },
  };
}

/** Objects that lie side by side: a list is copied into an array. */
export function objectListCrossing(
  { counted }: ParameterSite,
  element: Type,
  conversion: Conversion,
): PlannedParameter {
  const returned = !isConst(element);
  return {
    crossing: { kind: "object-list", element: unqualifiedType(element), check: counted, returned },
    input: { type: named("collections.abc", "Sequence", conversion.type), rank: RANK.container },
    output: returned ? { type: builtin("list", conversion.type) } : undefined,
    lendsCopy: !returned,
  };
}

/** Pointers to objects or strings, as a list. */
export function pointerListCrossing({ planner, parameter, counted }: ParameterSite, pointer: Type): PlannedParameter {
  const isText = isCString(pointer);
  if (!isText && !referentConversion(planner, pointer)) throw refuseType(planner.index, parameter.type);
  const element = isText ? builtin("str") : convert(planner, pointer, "in").type;
  return {
    crossing: { kind: "pointer-list", pointer: unqualifiedType(pointer), isText, check: counted },
    input: { type: named("collections.abc", "Sequence", element), rank: RANK.container },
    lends: !isText,
  };
}
