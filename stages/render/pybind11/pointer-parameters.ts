import { builtinClass, dtypeName, isArithmetic, isVoid } from "../../../ir-schema/queries/builtins.js";
import { arrayShape, isConst, targetType, unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { FunctionType, Type } from "../../../ir-schema/types.js";
import { nameWords } from "../../filter/name-words.js";
import { cxxString } from "../common/literals.js";
import { Refusal } from "../common/outcomes.js";
import { refuseType } from "../common/screening.js";
import { RANK } from "./conversion.js";
import type { Crossing, ParameterSite } from "./crossing.js";
import { pointerClass } from "./glue.js";
import type { Planner } from "./planner.js";
import { builtin, NONE, named, ndarray, type PyType, union } from "./python-types.js";
import { planResult } from "./results.js";
import { callbackType, convert, isCString, referentConversion } from "./value-types.js";

/** A number, a byte or `void`: what a buffer can hold. */
export function isBufferElement(type: Type): boolean {
  return isVoid(type) || isArithmetic(type) || type.kind === "enum";
}

function bufferType(planner: Planner): PyType {
  return union(named("_typeshed", "ReadableBuffer"), ndarray(undefined), pointerClass(planner), NONE);
}

function lengthCheck({ variable, counter, parameter }: ParameterSite, element: Type, least: number): string[] {
  const size = isVoid(element) ? "1" : `sizeof(${cxxSpelling(unqualifiedType(element))})`;
  const require = (count: string, unit: string) => [
    `${variable}.require(${count}, ${unit}, ${cxxString(parameter.name || variable)});`,
  ];
  if (!counter) return least > 0 ? require(String(least), size) : [];
  // A size may be in bytes or in elements. Only what is too much either way is refused.
  const inBytes = nameWords(counter.parameter.name).some((word) => /size$|bytes$/.test(word));
  return require(`static_cast<long long>(${counter.variable})`, inBytes ? "1" : size);
}

/** A pointer to bytes or numbers, or to a fixed array of them. */
export function bufferCrossing(site: ParameterSite, element: Type, length: number | undefined): Crossing {
  const { planner, parameter } = site;
  const plain = makeType({ ...element, volatile: undefined });
  const target = targetType(parameter.type) ?? element;
  const whole = parameter.binding?.intent === "array";
  const dtype = dtypeName(element, planner.index.ir.provenance);
  const pointer = `${cxxSpelling(target, "*").replace(/\*(?=\[)/, "(*)")}`;
  const cast = (value: string) =>
    target.kind === "array" ? `reinterpret_cast<${pointer}>(${value}.data())` : `${value}.data()`;
  const isReference = parameter.type.kind === "reference";
  const least = length ?? (isVoid(element) || (isConst(element) && !isReference) ? 0 : 1);
  return {
    input: {
      declared: `bindline::Buffer<${cxxSpelling(plain)}>`,
      type: whole ? union(ndarray(dtype), named("_typeshed", "ReadableBuffer")) : bufferType(planner),
      rank: RANK.buffer + (isVoid(element) ? 0.3 : 0) + (isConst(element) ? 0.1 : 0),
      key: dtype,
      noConvert: isReference,
    },
    before: whole ? [] : lengthCheck(site, element, least),
    argument: (value) => (isReference ? `*${cast(value)}` : cast(value)),
    lends: "pointer",
  };
}

export function stringCrossing(site: ParameterSite): Crossing {
  const { counter, parameter } = site;
  const type = union(builtin("str"), counter ? named("_typeshed", "ReadableBuffer") : builtin("bytes"), NONE);
  // A null default means that the count is not about this string.
  const before = parameter.default ? [] : lengthCheck(site, targetType(parameter.type) ?? parameter.type, 0);
  const isLength = counter && nameWords(counter.parameter.name).some((word) => /len|length|size|bytes/.test(word));
  return {
    input: { declared: isLength ? "bindline::CountedString" : "bindline::CString", type, rank: RANK.text },
    before: isLength ? before : [],
    argument: (value) => `${value}.data()`,
    lends: "pointer",
  };
}

/** Only what ctypes can pass: numbers, enums, pointers and references. */
export function callbackCrossing({ planner, parameter }: ParameterSite, signature: FunctionType): Crossing {
  const byValue = [signature.result, ...signature.parameters].find(({ kind }) => kind === "record");
  if (byValue || signature.result.kind === "reference")
    throw new Refusal(
      "unsupported-type",
      `a function pointer that passes ${(byValue ?? signature.result).spelling} cannot be made from a Python callable`,
    );
  const isReference = parameter.type.kind === "reference";
  const type = union(callbackType(planner, signature, "in"), pointerClass(planner), ...(isReference ? [] : [NONE]));
  const pointer = cxxSpelling(makeType({ kind: "pointer", pointee: signature }));
  const cast = (value: string) =>
    signature.noexcept ? `reinterpret_cast<${pointer}>(${value}.function)` : `${value}.function`;
  return {
    input: {
      declared: `bindline::Callback<${cxxSpelling(makeType({ ...signature, noexcept: undefined }))}>`,
      type,
      rank: RANK.other,
      noConvert: isReference,
    },
    argument: (value) => (isReference ? `*${cast(value)}` : cast(value)),
    isCallback: true,
  };
}

/** `T **` or `T *&`: the usual way for C to hand back an object or a string. */
export function pointerOutput({ planner, parameter, variable }: ParameterSite, pointer: Type): Crossing {
  const result = planResult(planner, pointer);
  return {
    before: [`${cxxSpelling(pointer, variable)} = nullptr;`],
    argument: () => (parameter.type.kind === "pointer" ? `&${variable}` : variable),
    output: {
      cxx: result.cxx,
      value: result.wrap(variable),
      type: result.type,
      holdsPointers: result.view !== undefined,
    },
  };
}

function nestedArray(type: Type): string {
  return type.kind === "array"
    ? `std::array<${nestedArray(type.element)}, ${type.length}>`
    : cxxSpelling(unqualifiedType(type));
}

/** `T name[N]`, or a reference to an array, as a list of exactly that length. */
export function listCrossing(
  { planner, parameter, variable }: ParameterSite,
  array: Type,
  mode: "in" | "in-out" | "out",
): Crossing {
  const { element, shape } = arrayShape(array);
  const conversion = convert(planner, element, mode === "out" ? "out" : "in");
  if (conversion.moveOnly || isCString(element)) throw refuseType(planner.index, array);
  const nested = (container: (inner: PyType) => PyType, direction: "in" | "out") =>
    shape.reduce(container, convert(planner, element, direction).type);
  const cxx = nestedArray(array);
  const sequence = nested((inner) => named("collections.abc", "Sequence", inner), "in");
  const type = isArithmetic(element) ? union(sequence, ndarray(undefined)) : sequence;
  return {
    input:
      mode === "out"
        ? undefined
        : { declared: cxx, type, rank: RANK.container + conversion.rank / 100, key: String(shape) },
    before: mode === "out" ? [`${cxx} ${variable}{};`] : [],
    argument: () =>
      parameter.type.kind === "pointer" && shape.length === 1
        ? `${variable}.data()`
        : `bindline::as_c_array<${cxxSpelling(array)}>(${variable})`,
    output:
      mode === "in"
        ? undefined
        : { cxx, value: `std::move(${variable})`, type: nested((inner) => builtin("list", inner), "out") },
  };
}

/** Pointers to objects or strings, with a count after them, as a list. */
export function pointerListCrossing({ planner, parameter, variable, counter }: ParameterSite, pointer: Type): Crossing {
  const text = isCString(pointer);
  if (!text && !referentConversion(planner, pointer)) throw refuseType(planner.index, parameter.type);
  const plain = cxxSpelling(unqualifiedType(pointer));
  const declared = text ? "std::vector<std::string>" : `std::vector<${plain}>`;
  const pointers = text ? `${variable}_pointers` : variable;
  const check = `bindline::Bytes{nullptr, ${variable}.size()}.require(static_cast<long long>(${counter?.variable}), 1, ${cxxString(parameter.name)});`;
  const collect = [
    `std::vector<${plain}> ${pointers};`,
    `for (std::string &text : ${variable}) ${pointers}.push_back(text.data());`,
  ];
  return {
    input: {
      declared,
      type: named("collections.abc", "Sequence", text ? builtin("str") : convert(planner, pointer, "in").type),
      rank: RANK.container,
    },
    // Such a list often ends in a null pointer.
    before: [...(counter ? [check] : []), ...(text ? collect : []), `${pointers}.push_back(nullptr);`],
    argument: () => `${pointers}.data()`,
    lends: text ? undefined : "pointer",
  };
}

export function isWideText(type: Type): boolean {
  return (
    type.kind === "pointer" && builtinClass(type.pointee) === "character" && isConst(type.pointee) && !isCString(type)
  );
}
