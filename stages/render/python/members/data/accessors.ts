// How a field or variable is read and written.

import type { RecordDeclaration } from "../../../../../ir-schema/declarations.js";
import { firmCountedBy, LIBRARY } from "../../../../../ir-schema/queries/answers.js";
import { dtypeName, isArithmetic } from "../../../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic } from "../../../../../ir-schema/queries/declaration-queries.js";
import { atomicValue, ownershipOf } from "../../../../../ir-schema/queries/standard-types.js";
import {
  arrayShape,
  bareType,
  isConst,
  nonReferenceType,
  pointerTo,
  referenceTo,
  typeArguments,
  unqualifiedType,
  withConst,
} from "../../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { attempt, concerning, Refusal } from "../../../common/outcomes.js";
import { type PlannedResult, storedValue } from "../../calls/call-spec.js";
import { pointingClasses } from "../../calls/copies.js";
import { withCount } from "../../calls/counted-results.js";
import { planOverload } from "../../calls/overloads.js";
import { NO_RESULT, planResult } from "../../calls/results.js";
import { isEigenView } from "../../libraries/eigen.js";
import type { Body, Place, PlaceAccess } from "../../model/calls.js";
import type { Crossing } from "../../model/crossing.js";
import { ANY, builtin, named, ndarray, type PyType } from "../../model/python-types.js";
import { requireRuntime } from "../../plain/abilities.js";
import type { Planner } from "../../planner.js";
import { containerCrossing, isViewed } from "../../values/containers.js";
import type { Conversion } from "../../values/conversion.js";
import { objectConversion } from "../../values/objects.js";
import { convert, givenToPython } from "../../values/value-types.js";

export interface Accessors {
  readonly get: Body;
  readonly type: PyType;
  readonly set?: Body;
  /** What can be assigned. */
  readonly accepts?: PyType;
}

/** The class of a field's object. A variable has none. */
function holderOf({ declaration, owner }: Place): RecordDeclaration | undefined {
  return declaration.kind === "field" ? owner : undefined;
}

function viewGetter(planner: Planner, place: Place, type: PyType, writable: boolean): Pick<Accessors, "get" | "type"> {
  const record = holderOf(place);
  const { binding } = place.declaration;
  const stored = nonReferenceType(place.declaration.type);
  const crossing = containerCrossing(planner, binding?.readonly ? withConst(stored) : stored, "field", writable);
  const overload = planOverload(planner, {
    invocation: { kind: "access", place },
    parameters: [],
    result: { crossing, type },
    self: record && { record, access: "field" },
    binding: { ...binding, returnPolicy: undefined },
  });
  return { get: overload.body, type };
}

function arrayAccessors(planner: Planner, place: Place): Accessors {
  const { type: array, binding } = place.declaration;
  const { element, shape } = arrayShape(array);
  const access = (form: PlaceAccess["form"]): Body => ({ kind: "place", place, form });
  if (element.kind === "builtin" && element.name === "char" && shape.length === 1 && !binding?.bytes)
    return { get: access("read-text"), type: builtin("str"), set: access("write-text"), accepts: builtin("str") };
  const set = access(pointingClasses(planner, element).length > 0 ? "write-objects" : "write-elements");
  if (isArithmetic(element)) {
    const type = ndarray(dtypeName(element, planner.index.ir.provenance));
    if (
      !holderOf(place) ||
      binding?.readonly ||
      isConst(element) ||
      /long double|char\d|^(w?char(_t)?)$/.test(element.spelling)
    )
      requireRuntime(planner, "this array");
    if (planner.plain) return { get: access("read-numbers"), type };
    return {
      get: access(binding?.readonly ? "read-const-numbers" : "read-numbers"),
      type,
      set,
      accepts: named("numpy.typing", "ArrayLike"),
    };
  }
  const given = givenToPython(planner, element.kind === "record" ? referenceTo(element) : element).type;
  const assignable =
    element.kind !== "pointer" && planner.index.isAssignable(element) && planner.index.isCopyable(element);
  const read = viewGetter(
    planner,
    place,
    shape.reduce((inner: PyType) => builtin("list", inner), given),
    assignable,
  );
  return assignable ? { ...read, set, accepts: named("collections.abc", "Sequence", ANY) } : read;
}

/** The type in which a getter gives what is stored. */
function typeToRead({ index }: Planner, declared: Type, conversion: Conversion | undefined): Type {
  const stored = nonReferenceType(declared);
  if (stored.kind === "array") return pointerTo(stored.element);
  const staysInPlace =
    conversion?.hasIdentity || conversion?.moveOnly || (conversion?.array === "mat" && isConst(stored));
  const isForeignStruct = !conversion && index.foreignFieldsOf(stored).length > 0;
  return staysInPlace || isForeignStruct || declared.kind === "reference"
    ? referenceTo(stored)
    : unqualifiedType(stored);
}

function getter(planner: Planner, place: Place): Pick<Accessors, "get" | "type"> {
  const { type, binding } = place.declaration;
  const record = holderOf(place);
  const stored = nonReferenceType(type);
  const object = objectConversion(planner, stored);
  const tried = object ?? (stored.kind === "record" ? attempt(() => convert(planner, stored, "out")) : undefined);
  const conversion = tried instanceof Refusal ? undefined : tried;
  if (conversion?.array === "eigen" && record)
    return { get: { kind: "place", place, form: "read-eigen" }, type: conversion.type };
  if (conversion?.array === "matx" && binding?.shareMemory)
    return { get: { kind: "place", place, form: "read-matx" }, type: conversion.type };
  const isConstantText = !record && !binding?.bytes && type.spelling === "const std::basic_string_view<char>";
  const uncounted: PlannedResult = isConstantText
    ? { crossing: { kind: "constant-text" }, type: builtin("str") }
    : concerning("its result", () => planResult(planner, typeToRead(planner, type, conversion), binding));
  const counter = fieldsOf(planner.index.ownerOf(place.declaration) ?? { members: [] }).find(
    (each) => isPublic(each) && planner.index.cxxName(each) === firmCountedBy(place.declaration),
  );
  const result = counter
    ? withCount(planner, uncounted, typeToRead(planner, type, conversion), { kind: "field", field: counter })
    : uncounted;
  const isMember = record && object && type.kind !== "reference" && result.access === "view";
  const overload = planOverload(planner, {
    invocation: { kind: "access", place },
    parameters: [],
    result: isMember ? { ...result, access: "member" } : result,
    self: record && { record, access: "field" },
    binding,
  });
  return { get: overload.body, type: overload.result };
}

/** A pointer that crosses in any other way would lead to a converted copy, and so dangle at once. */
const LASTING_POINTERS: ReadonlySet<Crossing["kind"]> = new Set([
  "object",
  "buffer",
  "text",
  "callback",
  "formatting-callback",
  "stream",
  "array",
  "user-data",
  "file",
  "function-address",
]);

function setter(planner: Planner, place: Place): Pick<Accessors, "set" | "accepts"> {
  const { declaration } = place;
  const record = holderOf(place);
  const value = atomicValue(bareType(declaration.type)) ?? bareType(declaration.type);
  if (declaration.kind === "field" && declaration.bits)
    return { set: { kind: "place", place, form: "write-bits" }, accepts: convert(planner, value, "in").type };
  const movable = ownershipOf(value) === "unique";
  // Eigen declares an assignment to a const view, which does not compile.
  if (isEigenView(value) && typeArguments(value).slice(0, 1).some(isConst)) return {};
  if (value.kind === "array" || (!movable && !planner.index.isAssignable(value))) return {};
  const overload = attempt(() =>
    planOverload(planner, {
      invocation: { kind: "assign", target: { kind: "access", place }, replaces: isViewed(planner, value) },
      parameters: [storedValue(value, record ? "self" : LIBRARY, declaration)],
      result: NO_RESULT,
      self: record && { record, access: "write" },
      binding: declaration.binding,
    }),
  );
  if (overload instanceof Refusal || overload.outputs > 0) return {};
  const dangles =
    value.kind === "pointer" && overload.body.arguments.some(({ crossing }) => !LASTING_POINTERS.has(crossing.kind));
  return dangles ? {} : { set: overload.body, accepts: overload.parameters[0]?.type };
}

function valueAccessors(planner: Planner, place: Place): Accessors {
  const { type, binding } = place.declaration;
  const stored = nonReferenceType(type);
  const read = getter(planner, place);
  const write = isConst(stored) ? {} : setter(planner, place);
  if (!isViewed(planner, stored) || binding?.bytes) return { ...read, ...write };
  const writable = write.set !== undefined && !binding?.readonly && !convert(planner, stored, "out").moveOnly;
  return { ...viewGetter(planner, place, read.type, writable), ...write };
}

/** Throws a refusal if the place cannot even be read. */
export function planAccessors(planner: Planner, place: Place): Accessors {
  const { type, binding } = place.declaration;
  const all = type.kind === "array" && type.length ? arrayAccessors(planner, place) : valueAccessors(planner, place);
  return isConst(type) || binding?.readonly ? { get: all.get, type: all.type } : all;
}
