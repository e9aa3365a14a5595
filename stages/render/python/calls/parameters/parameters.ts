// Decides how one parameter crosses from Python.

import type { ConstructorDeclaration, Parameter } from "../../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { builtinClass, isVoid } from "../../../../../ir-schema/queries/builtins.js";
import { isPublic } from "../../../../../ir-schema/queries/declaration-queries.js";
import {
  atomicValue,
  isCFile,
  isCString,
  isStandardComplex,
  optionalValue,
  streamDirection,
} from "../../../../../ir-schema/queries/standard-types.js";
import {
  arrayShape,
  bareType,
  isConst,
  nonReferenceType,
  referenceTo,
  targetType,
  typeArguments,
  unqualifiedType,
} from "../../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { pythonObjectName } from "../../../../system/python-objects.js";
import { refuseType } from "../../../common/screening.js";
import { isPlainStruct } from "../../classes/c-structs.js";
import { isEigenView } from "../../libraries/eigen.js";
import { asMat, isOutputArray } from "../../libraries/opencv.js";
import { ANY, builtin, NONE, named, union } from "../../model/python-types.js";
import type { Planner } from "../../planner.js";
import { type Conversion, RANK } from "../../values/conversion.js";
import { objectConversion, requireNameable } from "../../values/objects.js";
import { convert, referentConversion } from "../../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "../call-spec.js";
import { iteratorCrossing } from "../iterators.js";
import { namedCrossing } from "./named-values.js";
import {
  bufferCrossing,
  callbackCrossing,
  fileCrossing,
  fixedListCrossing,
  isBufferElement,
  objectListCrossing,
  pointerArrayCrossing,
  spanCrossing,
  structArrayCrossing,
  textCrossing,
} from "./pointer-parameters.js";
import {
  atomicCrossing,
  boxedCrossing,
  inOutCrossing,
  outputCrossing,
  outputImageCrossing,
} from "./written-parameters.js";

function objectCrossing(
  { planner, parameter: { type, attributes } }: ParameterSite,
  conversion: Conversion,
): PlannedParameter {
  const target = targetType(type) ?? type;
  const input = { type: conversion.type, rank: conversion.rank };
  const writes = !isConst(target);
  const itself = {
    crossing: { kind: "object", type: unqualifiedType(type), passed: "itself" },
    lends: true,
    writes,
  } as const;
  // `None` is taken only where values may be converted.
  if (type.kind === "pointer" && attributes?.some(({ name }) => name === "nonnull"))
    return { ...itself, input: { ...input, noConvert: true } };
  if (type.kind === "pointer") return { ...itself, input: { ...input, type: union(conversion.type, NONE) } };
  // An implicit conversion would make a temporary, and what C++ writes would be lost with it.
  if (type.kind === "reference" && !type.rvalue) return { ...itself, input: { ...input, noConvert: writes } };
  const value = unqualifiedType(target);
  // A handle has no object to move from.
  if (!objectConversion(planner, value)) throw refuseType(planner.index, value);
  if (conversion.moveOnly) return { crossing: { kind: "object", type: value, passed: "moved" }, input, writes: true };
  // The Python object stays as it is: C++ moves from a copy.
  return {
    crossing: { kind: "object", type: value, passed: type.kind === "reference" ? "temporary" : "copied" },
    input,
  };
}

/** An object by value whose copy constructor is explicit, or takes only what is not const. */
function oddCopyCrossing(planner: Planner, type: Type): PlannedParameter | undefined {
  const [record, conversion] = [planner.index.recordOf(type), objectConversion(planner, type)];
  const copy = record?.members.find(
    (each): each is ConstructorDeclaration =>
      each.kind === "constructor" && each.constructorKind === "copy" && isPublic(each) && !each.deleted,
  );
  if (!copy || !conversion) return undefined;
  const input = { type: conversion.type, rank: conversion.rank };
  if (record?.traits?.copyable)
    return copy.explicit ? { crossing: { kind: "object", type, passed: "temporary" }, input } : undefined;
  const takesMutable = !copy.explicit && !isConst(nonReferenceType(copy.parameters[0]?.type ?? type));
  return takesMutable
    ? { crossing: { kind: "object", type: referenceTo(type), passed: "itself" }, input, writes: true }
    : undefined;
}

/** An optional of a class that can only be moved, where C++ takes that optional over. */
function movedIntoCrossing(planner: Planner, declared: Type): PlannedParameter | undefined {
  const type = bareType(declared);
  const held = declared.kind === "reference" && !declared.rvalue ? undefined : optionalValue(type);
  const conversion = held && objectConversion(planner, held);
  if (!held || !conversion?.moveOnly || !planner.index.traitsOf(held)?.movable) return undefined;
  return {
    crossing: { kind: "moved-into", type, held },
    input: { type: union(conversion.type, NONE), rank: conversion.rank },
    writes: true,
  };
}

/** A const view may be of a copy that ends with the call. So one that is kept is made of a matrix that is kept too. */
function keptViewCrossing({ planner, parameter }: ParameterSite, view: Type): PlannedParameter | undefined {
  const [matrix] = isEigenView(view) && parameterAnswer(parameter, "keptBy") ? typeArguments(view) : [];
  if (!matrix || !isConst(matrix) || parameter.type.kind === "pointer") return undefined;
  const { type, rank } = convert(planner, view, "in");
  return {
    crossing: { kind: "value", type: unqualifiedType(matrix), passed: "constant" },
    input: { type, rank },
    lendsCopy: true,
  };
}

function valueCrossing(site: ParameterSite, value: Type): PlannedParameter {
  const {
    planner,
    binding,
    parameter: { type },
  } = site;
  const keptView = keptViewCrossing(site, value);
  if (keptView) return keptView;
  const conversion = convert(planner, value, "in");
  const takesNumbers = type.kind === "builtin" && type.name === "char";
  const input = {
    type: takesNumbers ? union(conversion.type, builtin("int")) : conversion.type,
    rank: conversion.rank,
    key: conversion.shape,
  };
  const lends = conversion.holdsPointers || isEigenView(value);
  const byConstReference = type.kind === "reference" && !type.rvalue && isConst(type.referent);
  if (conversion.array === "mat" && type.kind !== "pointer") {
    const cloned = binding?.shareMemory === false;
    return {
      crossing: { kind: "image", type: value, written: !(byConstReference || isConst(type) || cloned), cloned },
      input,
    };
  }
  if (type.kind === "pointer")
    return {
      crossing: { kind: "optional", type: value },
      input: { ...input, type: union(input.type, NONE) },
      lendsCopy: true,
    };
  if (byConstReference)
    return {
      crossing: { kind: "value", type: value, passed: "constant" },
      input,
      lends,
      lendsCopy: !conversion.moveOnly,
    };
  const moved = type.kind === "reference" ? type.rvalue : value.kind === "record";
  return { crossing: { kind: "value", type: value, passed: moved ? "moved" : "variable" }, input, lends };
}

function arrayCrossing(site: ParameterSite, array: Type): PlannedParameter {
  const { element, shape } = arrayShape(array);
  const intent = site.parameter.binding?.intent;
  if (shape.includes(undefined)) throw refuseType(site.planner.index, array);
  if (intent === "out_return") return fixedListCrossing(site, array, "out");
  if (isCString(element) && shape.length === 1 && site.parameter.type.kind === "pointer")
    return pointerArrayCrossing({ ...site, counted: { kind: "fixed", count: shape[0] ?? 0 } }, element);
  if (isConst(element) || intent === "in") return fixedListCrossing(site, array, "in");
  if (!isBufferElement(element) || intent === "inout_return") return fixedListCrossing(site, array, "in-out");
  return bufferCrossing(
    site,
    element,
    shape.reduce((count: number, length) => count * (length ?? 1), 1),
  );
}

/** `T **` or `T *&`. */
function pointerToPointerCrossing(site: ParameterSite, pointer: Type): PlannedParameter {
  const { parameter } = site;
  const intent = parameter.binding?.intent;
  const role = intent === "out_return" && !site.counted ? "output" : parameterAnswer(parameter, "role");
  if (role === "output" && intent !== "in") return outputCrossing(site, unqualifiedType(pointer));
  if (parameter.type.kind === "pointer") return pointerArrayCrossing(site, pointer);
  const element = targetType(pointer);
  if (role === "array" && element?.kind === "pointer" && !isConst(pointer)) return pointerArrayCrossing(site, element);
  return planParameter({ ...site, parameter: { ...parameter, type: unqualifiedType(pointer) } });
}

function indirectCrossing(site: ParameterSite, target: Type): PlannedParameter {
  const { planner, parameter } = site;
  const { type } = parameter;
  const role = parameterAnswer(parameter, "role");
  const intent = parameter.binding?.intent;
  const value = unqualifiedType(target);
  const isPointer = type.kind === "pointer";
  const mutable = !isConst(target) && !(type.kind === "reference" && type.rvalue);
  if (target.kind === "pointer") return pointerToPointerCrossing(site, target);
  const held = atomicValue(value);
  if (held) return atomicCrossing(site, held);
  if (intent === "boxed") return boxedCrossing(site, value);
  if (intent === "out_return" || (parameter.binding?.role === "output" && mutable)) return outputCrossing(site, value);
  if (intent === "inout_return" && !referentConversion(planner, type)) return inOutCrossing(site, value);
  if (isText(parameter) && intent !== "array") return textCrossing(site);
  if (role === "user-data" && isPointer && isVoid(target))
    return { crossing: { kind: "user-data" }, input: { type: builtin("object"), rank: RANK.other }, lends: true };
  if (isPointer && isCFile(target)) return fileCrossing(site);
  const isPair =
    target.kind === "array" && target.length === 2 && builtinClass(target.element) === "float" && intent !== "array";
  const element = isPair ? target : arrayShape(target).element;
  if (
    isPointer &&
    isStandardComplex(target) &&
    intent !== "in" &&
    (site.counted || role === "elements" || role === "array")
  ) {
    planner.features.add("complex");
    return bufferCrossing(site, target);
  }
  if ((isPair || isBufferElement(element)) && (isPointer || intent === "inout_ptr" || intent === "out_ptr"))
    return bufferCrossing(site, element);
  const referent = referentConversion(planner, type);
  const isCopyable = planner.classes.get((target.kind === "record" && target.declaration) || "")?.record.traits
    ?.copyable;
  const isInPlace = role === "elements" || (role === "array" && isConst(target));
  if (referent && isPointer && isInPlace && isPlainStruct(planner, planner.index.recordOf(target)))
    return structArrayCrossing(site, target, referent);
  if (referent && isPointer && isCopyable && role === "array") return objectListCrossing(site, target, referent);
  if (referent) return objectCrossing(site, referent);
  // What is done to a Python object shows in it.
  return mutable && intent !== "in" && !pythonObjectName(value)
    ? inOutCrossing(site, value)
    : valueCrossing(site, value);
}

function isText(parameter: Parameter): boolean {
  const { type } = parameter;
  const isConstCharacters =
    type.kind === "pointer" && builtinClass(type.pointee) === "character" && isConst(type.pointee);
  return isConstCharacters && parameterAnswer(parameter, "text") !== false;
}

/** Throws a refusal if the parameter cannot cross. */
export function planParameter(given: ParameterSite): PlannedParameter {
  const type = asMat(given.parameter.type);
  const site = { ...given, parameter: { ...given.parameter, type } };
  const { planner, parameter } = site;
  const target = targetType(type);
  const isPlainOutput = isOutputArray(given.parameter.type) && !parameter.binding?.intent;
  if (isPlainOutput && target && site.binding?.shareMemory !== false) return outputImageCrossing(site, target);
  if (target?.kind === "function") return callbackCrossing(site, target);
  requireNameable(planner, type);
  const length =
    parameter.binding?.length ?? (isCString(type) && isText(parameter) ? undefined : parameter.arrayLength);
  const special = iteratorCrossing(planner, type) ?? namedCrossing(site);
  if (special) return special;
  const direction = streamDirection(type);
  const bare = bareType(type);
  if (direction)
    return {
      crossing: { kind: "stream", direction },
      input: { type: named("typing", "IO", ANY), rank: RANK.other, key: direction },
      lendsCopy: true,
    };
  if (bare.kind === "record" && bare.template === "std::span") return spanCrossing(site, bare);
  if (target && length !== undefined && parameter.binding?.intent !== "array")
    return arrayCrossing(site, makeType({ kind: "array", element: target, length }));
  if (target?.kind === "array" && type.kind === "reference") return arrayCrossing(site, target);
  const moved = movedIntoCrossing(planner, type);
  if (moved) return moved;
  if (target) return indirectCrossing(site, target);
  const odd = oddCopyCrossing(planner, bare);
  if (odd) return odd;
  const conversion = convert(planner, bare, "in");
  return conversion.hasIdentity ? objectCrossing(site, conversion) : valueCrossing(site, bare);
}
