// The crossings of pointers to memory: buffers, text, lists and callbacks.

import { parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { builtinClass, dtypeName, isArithmetic, isVoid } from "../../../../../ir-schema/queries/builtins.js";
import {
  endsInFormat,
  isCString,
  isStandardString,
  isStringView,
} from "../../../../../ir-schema/queries/standard-types.js";
import {
  arrayShape,
  isConst,
  targetType,
  typeArguments,
  unqualifiedType,
} from "../../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../../ir-schema/syntax/type-spelling.js";
import type { FunctionType, Type } from "../../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../../common/outcomes.js";
import { refuseType } from "../../../common/screening.js";
import { isPlainStruct } from "../../classes/c-structs.js";
import { ANY, builtin, NONE, named, ndarray, type PyType, union } from "../../model/python-types.js";
import { requireRuntime } from "../../plain/abilities.js";
import { plainBuffer, plainText } from "../../plain/parameters.js";
import type { Planner } from "../../planner.js";
import { noteElements } from "../../values/containers.js";
import { type Conversion, type Direction, RANK } from "../../values/conversion.js";
import { pointerClass, valueClass } from "../../values/glue.js";
import { requireNameable } from "../../values/objects.js";
import { callbackType, convert, referentConversion } from "../../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "../call-spec.js";

const ANY_OBJECT = "any other object only with the intent {role: user-data}";

/** A number, a byte or `void`: what a buffer can hold. */
export function isBufferElement(type: Type): boolean {
  return isVoid(type) || isArithmetic(type) || type.kind === "enum" || builtinClass(type) === "complex";
}

/** What else than a buffer stands for a pointer to such elements. */
function alternatives(planner: Planner, element: Type, takesLists: boolean): PyType[] {
  if (isVoid(element)) return [builtin("object")];
  const family = element.kind === "array" || element.kind === "record" ? "complex" : builtinClass(element);
  const number = builtin(family === "float" || family === "complex" || family === "bool" ? family : "int");
  const isBytes = /\bchar$/.test(element.spelling);
  const lists = takesLists
    ? [isConst(element) ? named("collections.abc", "Sequence", number) : builtin("list", number)]
    : [];
  if (isConst(element)) return [...lists, ...(isBytes ? [builtin("str")] : [])];
  return element.spelling === "char" ? [builtin("str")] : [...lists, valueClass(planner, "Ref")];
}

/** A pointer to bytes or numbers, or to a fixed array of `length` of them. */
export function bufferCrossing(site: ParameterSite, element: Type, length?: number): PlannedParameter {
  const { planner, parameter, counted } = site;
  const whole = parameter.binding?.intent === "array";
  const dtype = dtypeName(element, planner.index.ir.provenance);
  const isReference = parameter.type.kind === "reference";
  const least = length ?? (isVoid(element) || (isConst(element) && !isReference) ? 0 : 1);
  const isFirm = counted && (counted.kind === "fixed" || !counted.isGuess);
  const isWide = builtinClass(element) === "character" && isConst(element) && !isCString(parameter.type);
  const isCopied = isCString(parameter.type) && !isConst(element) && parameterAnswer(parameter, "text") === true;
  const takesText =
    !whole && !isReference && !element.volatile && ((isWide && parameter.binding?.text !== false) || isCopied);
  const check = (isFirm ? counted : undefined) ?? (least > 0 ? { kind: "fixed" as const, count: least } : undefined);
  if (planner.plain) return plainBuffer(site, element, whole ? undefined : check);
  const takesLists =
    (parameterAnswer(parameter, "lists") !== false || length !== undefined) && !whole && !isVoid(element);
  const takesCopies = !takesText && !whole && !element.volatile && parameterAnswer(parameter, "copied") === true;
  const takesOwnText = element.spelling === "char" && !takesText && !takesCopies && !whole && !isReference;
  const isWritten = !isConst(element) && !takesCopies;
  const readable = named("_typeshed", isWritten && !takesText ? "WriteableBuffer" : "ReadableBuffer");
  const layout = `contiguous${isWritten ? " and writable" : ""}${dtype ? `, of ${dtype}` : ""}`;
  return {
    crossing: {
      kind: "buffer",
      element: makeType({ ...element, volatile: undefined }),
      check: whole ? undefined : check,
      takesLists,
      takesText,
      takesCopies,
    },
    input: {
      type: whole
        ? union(ndarray(dtype), readable)
        : union(
            readable,
            ndarray(undefined),
            pointerClass(planner),
            ...(isReference ? [] : [...alternatives(planner, element, takesLists), NONE]),
            ...(takesText || takesCopies ? [builtin("str")] : []),
          ),
      hint: isVoid(element)
        ? `a bound object, or a buffer that is ${layout}; ${ANY_OBJECT}`
        : `${layout}${takesOwnText ? "; a str only as C has returned it" : ""}`,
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

export function textCrossing(site: ParameterSite): PlannedParameter {
  const { planner, parameter, counted } = site;
  if (planner.plain) return plainText(site);
  if (!isCString(parameter.type))
    return { crossing: { kind: "wide-text" }, input: { type: union(builtin("str"), NONE), rank: RANK.text } };
  const type = union(
    builtin("str"),
    counted ? named("_typeshed", "ReadableBuffer") : builtin("bytes"),
    ...(parameterAnswer(parameter, "role") === "path" ? [named("os", "PathLike", ANY)] : []),
    NONE,
  );
  return { crossing: { kind: "text", check: counted }, input: { type, rank: RANK.text }, lends: true };
}

function callableCrossing({ planner, parameter }: ParameterSite, declared: FunctionType): PlannedParameter {
  requireNameable(planner, declared);
  if (declared.noreturn) throw new Refusal("unsupported-type", "a Python callable cannot promise never to return");
  // A callable is given only the fixed arguments.
  const signature = makeType({ ...declared, variadic: undefined });
  const isCopied = (type: Type) =>
    type.kind !== "record" ||
    (planner.classes.has(type.declaration ?? "") &&
      planner.index.traitsOf(type)?.triviallyCopyable &&
      planner.index.traitsOf(type)?.defaultConstructible);
  const isText = (type: Type) => isStringView(type) || isStandardString(type);
  const odd =
    signature.result.kind === "reference"
      ? signature.result
      : [signature.result, ...signature.parameters.filter((type) => !isText(type))].find((type) => !isCopied(type));
  if (odd)
    throw new Refusal(
      "unsupported-type",
      `a function pointer that passes ${odd.spelling} cannot be made from a Python callable`,
    );
  const isReference = parameter.type.kind === "reference";
  const type = union(callbackType(planner, signature, "in"), pointerClass(planner), ...(isReference ? [] : [NONE]));
  return {
    crossing: { kind: "callback", signature: declared },
    input: { type, rank: RANK.other, noConvert: isReference },
  };
}

/** The callable is given the text in place of the format, and no `va_list`. */
function formattingCrossing(site: ParameterSite, declared: FunctionType): PlannedParameter {
  const signature = makeType({ ...declared, parameters: declared.parameters.slice(0, -1), noexcept: undefined });
  if ([signature.result, ...signature.parameters].some(({ kind }) => kind === "record"))
    throw new Refusal("unsupported-type", "a callback with a va_list cannot pass a struct by value");
  return { ...callableCrossing(site, signature), crossing: { kind: "formatting-callback", signature } };
}

/** A function pointer that no callable can stand for still takes `None`, and the library's own functions. */
export function callbackCrossing(site: ParameterSite, signature: FunctionType): PlannedParameter {
  requireRuntime(site.planner, "a C callback");
  const formats =
    site.parameter.type.kind === "pointer" && parameterAnswer(site.parameter, "format") && endsInFormat(signature);
  const planned = attempt(() => (formats ? formattingCrossing : callableCrossing)(site, signature));
  if (!(planned instanceof Refusal)) return planned;
  if (site.parameter.type.kind !== "pointer") throw planned;
  return {
    crossing: { kind: "function-address" },
    input: { type: union(pointerClass(site.planner), NONE), rank: RANK.other },
  };
}

export function fileCrossing({ planner, parameter }: ParameterSite): PlannedParameter {
  requireRuntime(planner, "a FILE *");
  const handle = referentConversion(planner, parameter.type)?.type ?? pointerClass(planner);
  return {
    crossing: { kind: "file" },
    input: { type: union(named("typing", "IO", ANY), handle, NONE), rank: RANK.object },
    lends: true,
  };
}

/** One struct, a pointer to several, or a list of them. */
export function structArrayCrossing(site: ParameterSite, element: Type, conversion: Conversion): PlannedParameter {
  const { counted, planner } = site;
  const { type, rank } = conversion;
  if (planner.plain && isConst(element)) return objectListCrossing(site, element, conversion);
  requireRuntime(planner, "an array of structs that is changed in place");
  noteElements(planner, element);
  return {
    crossing: { kind: "array", element: makeType({ ...element, volatile: undefined }), check: counted },
    input: {
      type: union(type, named("collections.abc", "Sequence", type), ndarray(undefined), pointerClass(planner), NONE),
      hint: "an array's rows have the struct's fields",
      rank,
    },
    lends: true,
    writes: !isConst(element),
  };
}

/** `T name[N]`, or a reference to an array, as a list of exactly that length. */
export function fixedListCrossing(
  { planner }: ParameterSite,
  array: Type,
  mode: "in" | "in-out" | "out",
): PlannedParameter {
  const { element, shape } = arrayShape(array);
  planner.converted.add("array");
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
  { counted, planner }: ParameterSite,
  element: Type,
  conversion: Conversion,
): PlannedParameter {
  planner.converted.add("vector");
  const returned = !isConst(element);
  return {
    crossing: { kind: "object-list", element: unqualifiedType(element), check: counted, returned },
    input: { type: named("collections.abc", "Sequence", conversion.type), rank: RANK.container },
    output: returned ? { type: builtin("list", conversion.type) } : undefined,
    lendsCopy: !returned,
  };
}

/** Pointers, as a list, as a `Pointer` to them, or one in a `Ref`. */
export function pointerArrayCrossing({ planner, parameter, counted }: ParameterSite, pointer: Type): PlannedParameter {
  const referent = referentConversion(planner, pointer);
  if (!referent && targetType(pointer)?.kind === "record") throw refuseType(planner.index, parameter.type);
  const isRow = isPlainStruct(planner, planner.index.recordOf(targetType(pointer)));
  const structs =
    referent && (isRow ? union(referent.type, named("collections.abc", "Sequence", referent.type)) : referent.type);
  const element = structs ?? (isCString(pointer) ? union(builtin("str"), builtin("bytes")) : ANY);
  const type = union(
    named("collections.abc", "Sequence", union(element, NONE)),
    pointerClass(planner),
    ...(isConst(pointer) ? [] : [valueClass(planner, "Ref")]),
    NONE,
  );
  return {
    crossing: { kind: "array", element: makeType({ ...pointer, volatile: undefined }), check: counted },
    input: { type, rank: RANK.container },
    lends: true,
  };
}
