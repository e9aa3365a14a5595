import { isArithmetic } from "../../../ir-schema/queries/builtins.js";
import { isStandardString } from "../../../ir-schema/queries/standard-types.js";
import {
  arrayShape,
  bareType,
  isConst,
  targetType,
  typeArguments,
  unqualifiedType,
  withConst,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { looksLikeCount } from "../../filter/name-words.js";
import { Refusal } from "../common/outcomes.js";
import { refuseType } from "../common/screening.js";
import { type Conversion, RANK } from "./conversion.js";
import type { Crossing, ParameterSite } from "./crossing.js";
import { boxClass } from "./glue.js";
import {
  bufferCrossing,
  callbackCrossing,
  isBufferElement,
  isWideText,
  listCrossing,
  pointerListCrossing,
  pointerOutput,
  stringCrossing,
} from "./pointer-parameters.js";
import { ANY, builtin, NONE, named, union } from "./python-types.js";
import { planResult } from "./results.js";
import { convert, isCString, referentConversion, requireNameable } from "./value-types.js";

const MAT: Type = makeType({ kind: "record", name: "cv::Mat" });
const STREAMS: ReadonlyMap<string, "Output" | "Input"> = new Map([
  ["std::basic_ostream<char>", "Output"],
  ["std::ostream", "Output"],
  ["std::basic_istream<char>", "Input"],
  ["std::istream", "Input"],
]);

export function streamKind(type: Type): "Output" | "Input" | undefined {
  return STREAMS.get(targetType(type)?.spelling ?? "");
}

function streamCrossing({ retains, parameter }: ParameterSite, kind: "Output" | "Input"): Crossing {
  const stream = (value: string) => (kind === "Output" ? `${value}.stream` : `${value}.open()`);
  return {
    input: { declared: `bindline::${kind}`, type: named("typing", "IO", ANY), rank: RANK.other, key: kind },
    argument: (value) =>
      `${parameter.type.kind === "pointer" ? "&" : ""}${retains ? `bindline::retain(${stream(value)})` : `*${stream(value)}`}`,
    retained: retains,
  };
}

function spanCrossing(site: ParameterSite, span: Type): Crossing {
  const [element] = typeArguments(span);
  if (!element || !isBufferElement(element)) throw refuseType(site.planner.index, span);
  site.planner.includes.add('"bindline/span.hpp"');
  const buffer = bufferCrossing(
    { ...site, parameter: { ...site.parameter, binding: { intent: "array" } } },
    element,
    undefined,
  );
  return { ...buffer, argument: (value) => `bindline::span_of<${cxxSpelling(span)}>(${value})` };
}

function objectCrossing({ parameter: { type } }: ParameterSite, conversion: Conversion): Crossing {
  const target = targetType(type) ?? type;
  const input = { type: conversion.type, rank: conversion.rank };
  const cxx = cxxSpelling(unqualifiedType(target));
  const writes = !isConst(target);
  if (type.kind === "pointer")
    return {
      input: { ...input, declared: cxxSpelling(unqualifiedType(type)), type: union(conversion.type, NONE) },
      argument: (value) => value,
      lends: "pointer",
      writes,
    };
  if (type.kind === "reference" && !type.rvalue) {
    // An implicit conversion would make a temporary, and what C++ writes would be lost with it.
    return {
      input: { ...input, declared: cxxSpelling(type), noConvert: writes },
      argument: (value) => value,
      lends: writes ? "reference" : "const-reference",
      writes,
    };
  }
  if (conversion.moveOnly)
    return { input: { ...input, declared: `${cxx} &` }, argument: (value) => `std::move(${value})`, writes: true };
  // The Python object stays as it is: C++ moves from a copy.
  return {
    input: { ...input, declared: `const ${cxx} &` },
    argument: (value) => (type.kind === "reference" ? `bindline::same<${cxx}>(${value})` : value),
  };
}

function valueCrossing(site: ParameterSite, value: Type): Crossing {
  const { planner, parameter, retains, binding } = site;
  const conversion = convert(planner, value, "in");
  const cxx = cxxSpelling(value);
  const input = { type: conversion.type, rank: conversion.rank };
  const lends = conversion.holdsPointers ? "pointer" : undefined;
  const byConstReference = parameter.type.kind === "reference" && isConst(parameter.type.referent);
  if (conversion.array === "mat") {
    const reads = byConstReference || isConst(parameter.type) || binding?.shareMemory === false;
    return {
      input: { ...input, declared: reads ? `const ${cxx} &` : `${cxx} &` },
      argument: (each) => (binding?.shareMemory === false ? `${each}.clone()` : each),
    };
  }
  if (parameter.type.kind === "pointer") {
    const optional = { ...input, declared: `std::optional<${cxx}>`, type: union(input.type, NONE) };
    return {
      input: optional,
      argument: (each) => `${each} ? &${retains ? `bindline::retain_copy(*${each})` : `*${each}`} : nullptr`,
      retained: retains,
    };
  }
  if (byConstReference) {
    const retained = retains && !conversion.moveOnly;
    return {
      input: { ...input, declared: `const ${cxx} &` },
      argument: (each) => (retained ? `bindline::retain_copy(${each})` : each),
      lends,
      retained,
    };
  }
  const moved = value.kind === "record" || parameter.type.kind === "reference";
  const dropsWrites = parameter.type.kind === "reference" && !parameter.type.rvalue;
  return {
    input: { ...input, declared: cxx },
    argument: (each) => (moved && !dropsWrites ? `std::move(${each})` : each),
    lends,
  };
}

/** What C++ writes through the parameter is added to the result. With `hidden`, Python passes nothing. */
function returnedCrossing(site: ParameterSite, value: Type, hidden: boolean): Crossing {
  const { planner, parameter, variable, binding } = site;
  const result = planResult(planner, value, binding);
  const cxx = cxxSpelling(value);
  const address = parameter.type.kind === "pointer" ? `&${variable}` : variable;
  const output = {
    cxx: result.cxx,
    value: result.wrap(`std::move(${variable})`),
    type: result.type,
    holdsPointers: result.view !== undefined,
  };
  if (hidden) {
    if (
      value.kind === "record" &&
      planner.index.traitsOf(value) &&
      !planner.index.traitsOf(value)?.defaultConstructible
    ) {
      throw new Refusal("not-constructible", `${value.spelling} has no default constructor, which out_return needs`);
    }
    return { before: [`${cxx} ${variable}{};`], argument: () => address, output };
  }
  const { type, rank, array } = convert(planner, value, "in");
  if (parameter.type.kind === "pointer" && parameter.default?.value === null) {
    const optional = `std::optional<${cxx}>`;
    const plain = convert(planner, value, "out").type;
    return {
      input: { declared: optional, type: union(type, NONE), rank },
      argument: () => `${variable} ? &*${variable} : nullptr`,
      output: { cxx: optional, value: `std::move(${variable})`, type: union(plain, NONE) },
    };
  }
  const shares = array === "mat" && binding?.shareMemory !== false;
  return {
    input: { declared: shares ? `${cxx} &` : cxx, type, rank },
    before: array === "mat" && !shares ? [`${variable} = ${variable}.clone();`] : [],
    argument: () => address,
    output,
  };
}

function boxedCrossing({ planner, parameter }: ParameterSite, value: Type): Crossing {
  if (!isArithmetic(value) && !isStandardString(value))
    throw new Refusal("unsupported-type", `${value.spelling} cannot be boxed`);
  const { type, cxx: box } = boxClass(planner, value, convert(planner, value, "out").type);
  if (parameter.default?.value === null) {
    return {
      input: { declared: `${box} *`, type: union(type, NONE), rank: RANK.object },
      argument: (each) => `${each} ? &${each}->value : nullptr`,
      lends: "pointer",
    };
  }
  const isPointer = parameter.type.kind === "pointer";
  return {
    input: { declared: `${box} &`, type, rank: RANK.object },
    argument: (each) => `${isPointer ? "&" : ""}${each}.value`,
    lends: isPointer ? "pointer" : "reference",
  };
}

function arrayCrossing(site: ParameterSite, array: Type): Crossing {
  const { element, shape } = arrayShape(array);
  const intent = site.parameter.binding?.intent;
  if (shape.includes(undefined)) throw refuseType(site.planner.index, array);
  if (intent === "out_return") return listCrossing(site, array, "out");
  if (isConst(element) || intent === "in") return listCrossing(site, array, "in");
  const inPlace = isBufferElement(element) && intent !== "inout_return";
  return inPlace
    ? bufferCrossing(
        site,
        element,
        shape.reduce((count: number, length) => count * (length ?? 1), 1),
      )
    : listCrossing(site, array, "in-out");
}

/** Objects that lie side by side, with a count after the pointer: a list is copied into an array. */
function objectListCrossing(site: ParameterSite, element: Type, conversion: Conversion): Crossing {
  const { variable, counter, parameter, retains } = site;
  const cxx = `std::vector<${cxxSpelling(unqualifiedType(element))}>`;
  const check = `bindline::Bytes{nullptr, ${variable}.size()}.require(static_cast<long long>(${counter?.variable}), 1, "${parameter.name}");`;
  const written = !isConst(element);
  return {
    input: { declared: cxx, type: named("collections.abc", "Sequence", conversion.type), rank: RANK.container },
    before: [check],
    argument: () => `${retains && !written ? `bindline::retain_copy(${variable})` : variable}.data()`,
    output: written ? { cxx, value: `std::move(${variable})`, type: builtin("list", conversion.type) } : undefined,
    retained: retains && !written,
  };
}

function indirectCrossing(site: ParameterSite, target: Type): Crossing {
  const { planner, parameter, counter } = site;
  const { type } = parameter;
  const intent = parameter.binding?.intent;
  const value = unqualifiedType(target);
  const isPointer = type.kind === "pointer";
  const mutable = !isConst(target) && !(type.kind === "reference" && type.rvalue);
  if (target.kind === "function") return callbackCrossing(site, target);
  if (target.kind === "pointer" && isPointer && (counter || !mutable || /^argv$/.test(parameter.name)))
    return pointerListCrossing(site, target);
  if (target.kind === "pointer")
    return mutable && intent !== "in"
      ? pointerOutput(site, value)
      : planParameter({ ...site, parameter: { ...parameter, type: value } });
  if (intent === "boxed") return boxedCrossing(site, value);
  if (intent === "out_return" || (intent === "inout_return" && !referentConversion(planner, type)))
    return returnedCrossing(site, value, intent === "out_return");
  if (isCString(type) && !mutable && intent !== "array") return stringCrossing(site);
  if (isWideText(type) && intent !== "array" && !counter)
    return {
      input: { declared: cxxSpelling(unqualifiedType(type)), type: union(builtin("str"), NONE), rank: RANK.text },
      argument: (each) => each,
    };
  const { element } = arrayShape(target);
  if (isBufferElement(element) && (isPointer || intent === "inout_ptr" || intent === "out_ptr"))
    return bufferCrossing(site, element, undefined);
  const referent = referentConversion(planner, type);
  const record = planner.classes.get((target.kind === "record" && target.declaration) || "")?.record;
  const isList =
    isPointer &&
    counter &&
    record?.traits?.copyable &&
    !record.traits.polymorphic &&
    (intent === "array" || /[^su]s$|list$|array$/i.test(parameter.name));
  if (referent) return isList ? objectListCrossing(site, target, referent) : objectCrossing(site, referent);
  return mutable && intent !== "in" ? returnedCrossing(site, value, false) : valueCrossing(site, value);
}

/** OpenCV's proxy parameters take a Mat. */
function asMat(type: Type): Type {
  const name =
    type.kind === "reference" && type.referent.kind === "record" && !type.referent.declaration
      ? type.referent.name
      : "";
  if (name === "cv::_InputArray") return makeType({ kind: "reference", referent: withConst(MAT) });
  return /^cv::_(Input)?OutputArray$/.test(name) ? makeType({ kind: "reference", referent: MAT }) : type;
}

/** Decides how one parameter crosses. Throws a refusal if it cannot. */
export function planParameter(given: ParameterSite): Crossing {
  const type = asMat(given.parameter.type);
  const site = { ...given, parameter: { ...given.parameter, type } };
  const { planner, parameter } = site;
  requireNameable(planner, type);
  const target = targetType(type);
  const length =
    parameter.binding?.length ?? (target && isCString(type) && isConst(target) ? undefined : parameter.arrayLength);
  const stream = streamKind(type);
  const bare = bareType(type);
  if (stream) return streamCrossing(site, stream);
  if (bare.kind === "record" && bare.template === "std::span") return spanCrossing(site, bare);
  if (target && length !== undefined && parameter.binding?.intent !== "array")
    return arrayCrossing(site, makeType({ kind: "array", element: target, length }));
  if (target?.kind === "array" && type.kind === "reference") return arrayCrossing(site, target);
  if (target) return indirectCrossing(site, target);
  const conversion = convert(planner, bare, "in");
  return conversion.hasIdentity ? objectCrossing(site, conversion) : valueCrossing(site, bare);
}

/** The position of the parameter that counts what the one at `position` points to. */
export function counterOf(parameters: readonly ParameterSite["parameter"][], position: number): number | undefined {
  const { type, binding } = parameters[position] ?? {};
  const named =
    binding?.count === undefined ? position + 1 : parameters.findIndex(({ name }) => name === binding.count);
  const counted = binding?.intent === "array" || (looksLikeCount(parameters[named]) && !parameters[named]?.default);
  return type?.kind === "pointer" && counted && parameters[named] ? named : undefined;
}
