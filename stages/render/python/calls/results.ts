// Decides how a C++ result crosses into Python.

import type { Binding } from "../../../../ir-schema/bindings.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { type Dtype, sizeOfDtype, vectorDtype } from "../../../../ir-schema/queries/array-types.js";
import { builtinClass, isArithmetic, isInteger, isSizeType, isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  atomicValue,
  isCString,
  isStandardString,
  isStringView,
  optionalValue,
  ownershipOf,
  standardType,
  streamDirection,
} from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  pointerTo,
  referenceTo,
  targetType,
  typeArguments,
  typesWithin,
  unqualifiedType,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import type { FunctionType, Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { hidesOperator } from "../classes/allocation.js";
import { isEigenView } from "../libraries/eigen.js";
import type { Argument } from "../model/calls.js";
import type { ResultCrossing } from "../model/crossing.js";
import { builtin, NONE, ndarray, type PyType, union } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { containerCrossing, isContainer } from "../values/containers.js";
import { pointerClass, valueClass } from "../values/glue.js";
import { objectConversion, requireNameable } from "../values/objects.js";
import { callbackType, convert, referentConversion } from "../values/value-types.js";
import type { CallSpec, PlannedResult } from "./call-spec.js";

/** For a call whose result, if it has one, Python does not get. */
export const NO_RESULT: PlannedResult = { crossing: { kind: "none", discards: false }, type: NONE };

/** For a result that says nothing new. */
export const DISCARDED: PlannedResult = { crossing: { kind: "none", discards: true }, type: NONE };

const plain = (type: Type): ResultCrossing => ({ kind: "plain", type });

function objectByValue({ index }: Planner, type: Type, python: PyType): PlannedResult {
  const record = index.recordOf(type);
  const traits = index.traitsOf(type) ?? { destructible: true, movable: true };
  if (!traits.destructible)
    throw new Refusal("not-copyable", `${type.spelling} cannot be destroyed, so Python cannot own one`);
  const access = record && declarationAnswer(record, "borrows") ? "borrows" : undefined;
  const global = record && hidesOperator(index, record, "delete");
  const isMoved = (traits.movable || traits.copyable) && !global;
  return { crossing: isMoved ? plain(type) : { kind: "pinned", type, global }, type: python, access };
}

function pointerResult(planner: Planner, type: Type, target: Type, binding: Binding | undefined): PlannedResult {
  const mayBeText = declarationAnswer({ binding }, "text") !== false;
  if (mayBeText && isConst(target) && !target.volatile && builtinClass(target) === "character" && !isCString(type))
    return { crossing: { kind: "counted", type: unqualifiedType(type) }, type: union(builtin("str"), NONE) };
  if (mayBeText && isCString(type)) {
    // The caller may have to give it back.
    const remembers = !target.volatile && (!isConst(target) || declarationAnswer({ binding }, "freedBy"));
    const crossing: ResultCrossing = remembers
      ? { kind: "counted", type: pointerTo(unqualifiedType(target)) }
      : plain(pointerTo(withConst(target)));
    return { crossing, type: union(builtin("str"), NONE) };
  }
  // The elements of a `T **` need their class.
  if (target.kind === "pointer") attempt(() => referentConversion(planner, target));
  if (target.kind !== "record")
    return { crossing: { kind: "address" }, type: union(pointerClass(planner), NONE), access: "view" };
  const conversion = convert(planner, target, "out");
  if (conversion.moveOnly) throw new Refusal("not-copyable", `${target.spelling} cannot be copied for Python`);
  const pointers = conversion.holdsPointers ? ({ policy: "reference", access: "view" } as const) : {};
  return {
    crossing: { kind: "pointee", type: unqualifiedType(target) },
    type: union(conversion.type, NONE),
    ...pointers,
  };
}

/** Whether a converted value leads to bound objects that C++ hands out as const. */
function leadsToConst(planner: Planner, value: Type): boolean {
  return typesWithin(value).some((each) => {
    const pointee = ownershipOf(each) ? typeArguments(each)[0] : targetType(each);
    return pointee?.kind === "record" && isConst(pointee) && objectConversion(planner, pointee);
  });
}

function holdsBorrowers(planner: Planner, value: Type): boolean {
  return typesWithin(value).some((each) => {
    const record = objectConversion(planner, each) && planner.index.recordOf(each);
    return record && declarationAnswer(record, "borrows");
  });
}

/** For an optional of a class that can be neither copied nor moved. */
function heldInPlace(planner: Planner, optional: Type): PlannedResult | undefined {
  const held = optionalValue(optional);
  const traits = held && planner.index.recordOf(held)?.traits;
  const object = held && objectConversion(planner, held);
  if (!object || !traits?.destructible || traits.movable || traits.copyable) return undefined;
  return { crossing: { kind: "held-in-place", held }, type: union(object.type, NONE) };
}

/** numpy's class for the elements of an array. */
function scalarName(dtype: Dtype): string | undefined {
  if (dtype.kind === "array") return scalarName(dtype.element);
  return dtype.kind === "number" ? dtype.name : "void";
}

function asArray(planner: Planner, type: Type): PlannedResult | undefined {
  const dtype = vectorDtype(planner.index, type);
  if (!dtype) return undefined;
  planner.features.add("arrays");
  return { crossing: { kind: "as-array", type, dtype, size: sizeOfDtype(dtype) }, type: ndarray(scalarName(dtype)) };
}

/** A copy of a handle is as good as the original, and finds the Python object that stands for both. */
function handleResult(planner: Planner, type: Type): PlannedResult | undefined {
  const value = bareType(targetType(type) ?? type);
  const object = planner.index.recordOf(value)?.binding?.identity ? objectConversion(planner, value) : undefined;
  if (!object || type.kind !== "pointer") return object && objectByValue(planner, value, object.type);
  return { crossing: { kind: "pointee", type: value }, type: union(object.type, NONE) };
}

/** With no runtime, an object must come in the holder of its class. */
function asSharedPointer({ index, plainClasses }: Planner, type: Type): Type | undefined {
  const [held] = ownershipOf(type) === "unique" ? typeArguments(type) : [];
  const record = index.recordOf(held);
  return held && record && plainClasses?.holderOf(record) === "shared" ? standardType("shared_ptr", [held]) : undefined;
}

/** A `size_t` beside a pointer counts its elements, so text need not end in a zero. */
function pointerPair(planner: Planner, value: Type): PlannedResult | undefined {
  const [pointer, number] = value.kind === "record" && value.template === "std::pair" ? typeArguments(value) : [];
  const element = pointer?.kind === "pointer" ? pointer.pointee : undefined;
  if (!pointer || !number || !element || !isArithmetic(element) || element.volatile || !isInteger(number))
    return undefined;
  const isCount = isSizeType(number, planner.index.ir.provenance);
  if (isCString(pointer) && !isCount) return undefined;
  const isText = isCString(pointer) || (isConst(element) && builtinClass(element) === "character");
  const first = union(isText ? builtin("str") : pointerClass(planner), NONE);
  return {
    crossing: { kind: "pointer-pair", pointer, number, isCount },
    type: builtin("tuple", first, builtin("int")),
    ...(!isText && { access: "view" }),
  };
}

function valueResult(planner: Planner, type: Type, binding: Binding | undefined): PlannedResult {
  const value = bareType(type);
  if (value.kind === "record" && value.template === "std::span") {
    const [element = value] = typeArguments(value);
    planner.features.add("span");
    return {
      crossing: { kind: "span", element: unqualifiedType(element) },
      type: builtin("list", convert(planner, element, "out").type),
    };
  }
  if (binding?.bytes && (isStandardString(value) || isStringView(value)))
    return { crossing: { kind: "bytes" }, type: builtin("bytes") };
  const array = binding?.asArray && asArray(planner, value);
  if (array) return array;
  const pair = pointerPair(planner, value);
  if (pair) return pair;
  const held = atomicValue(value);
  if (held) return valueResult(planner, held, binding);
  const pinned = type.kind === "reference" ? undefined : heldInPlace(planner, value);
  if (pinned) return pinned;
  const shared = type.kind === "reference" ? undefined : asSharedPointer(planner, value);
  if (shared) return valueResult(planner, shared, binding);
  const conversion = convert(planner, value, "out");
  const copied = {
    crossing: plain(value),
    type: value.spelling === "char" && !planner.plain ? valueClass(planner, "Char") : conversion.type,
  };
  const isReference = type.kind === "reference" && !type.rvalue;
  if (conversion.array === "mat" && binding?.shareMemory === false)
    return { ...copied, crossing: { kind: "clone", type: value } };
  if (isReference && conversion.array === "mat") return { ...copied, crossing: plain(type) };
  if (isReference && conversion.moveOnly)
    return { ...copied, crossing: plain(referenceTo(withConst(value))), policy: "reference_internal" };
  if (isReference && conversion.array === "eigen" && !isConst(type.referent))
    return { ...copied, crossing: plain(type), policy: "reference_internal" };
  // A view on the memory that a Map or Ref points to would have nothing to keep it.
  if (isEigenView(value)) return { ...copied, policy: "copy" };
  const constant = leadsToConst(planner, value);
  if (conversion.holdsPointers) return { ...copied, policy: "reference", access: constant ? "const-view" : "view" };
  if (constant) return { ...copied, access: "const-view" };
  return holdsBorrowers(planner, value) ? { ...copied, access: "borrows" } : copied;
}

/** Throws a refusal if the result cannot cross. */
export function planResult(planner: Planner, type: Type, binding?: Binding): PlannedResult {
  const target = targetType(type);
  // The type of a function's address is never spelled.
  if (type.kind !== "pointer" || target?.kind !== "function") requireNameable(planner, type);
  if (isVoid(type)) return NO_RESULT;
  // A function returns its stream only so that calls can be chained.
  if (type.kind === "reference" && streamDirection(type)) return DISCARDED;
  const handle = handleResult(planner, type);
  if (handle) return handle;
  const referent = type.kind === "reference" && type.rvalue ? undefined : referentConversion(planner, type);
  if (target && referent)
    return {
      crossing: plain(unqualifiedType(type)),
      type: type.kind === "pointer" ? union(referent.type, NONE) : referent.type,
      policy: "reference",
      access: isConst(target) ? "const-view" : "view",
    };
  if (target && type.kind === "pointer") return pointerResult(planner, type, target, binding);
  if (target?.kind === "pointer") return planResult(planner, unqualifiedType(target), binding);
  const object = objectConversion(planner, bareType(type));
  return object ? objectByValue(planner, bareType(type), object.type) : valueResult(planner, type, binding);
}

export function closureResult(planner: Planner, signature: FunctionType): PlannedResult {
  return { crossing: { kind: "closure", signature }, type: callbackType(planner, signature, "out") };
}

/** A range view is walked to its end, into a list. */
export function viewResult(planner: Planner, element: Type): PlannedResult {
  const { type, holdsPointers } = convert(planner, element, "out");
  return {
    crossing: { kind: "view", element },
    type: builtin("list", type),
    ...(holdsPointers && { policy: "reference", access: "view" }),
  };
}

/** A view, for a function that returns a non-const reference to a container of its object, or of no argument. */
export function accessorResult(
  planner: Planner,
  { binding, self }: CallSpec,
  type: Type,
  list: readonly Argument[],
): PlannedResult | undefined {
  if (type.kind !== "reference" || type.rvalue || binding?.returnPolicy || binding?.bytes) return undefined;
  const container = type.referent;
  if (isConst(container) || !isContainer(planner, container)) return undefined;
  // It might lie in a converted argument, or in another object than the first.
  const mayHoldIt = ({ parameter, crossing }: Argument, position: number) => {
    const given = bareType(targetType(parameter.type) ?? parameter.type);
    const isOwner = !self && position === 0 && crossing.kind === "object" && crossing.passed === "itself";
    const isKey = given.kind !== "record" || isStandardString(given) || isStringView(given) || self !== undefined;
    return crossing.kind === "returned" || isContainer(planner, given) || !(isOwner || isKey);
  };
  if (list.some(mayHoldIt)) return undefined;
  const shown = convert(planner, container, "out");
  const canMake = !shown.moveOnly && !(attempt(() => convert(planner, container, "in")) instanceof Refusal);
  const writable = canMake && planner.index.isAssignable(container);
  return { crossing: containerCrossing(planner, container, "result", writable), type: shown.type };
}
