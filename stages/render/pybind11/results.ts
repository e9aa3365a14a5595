import type { Binding, ReturnPolicy } from "../../../ir-schema/bindings.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { isStandardString, isStringView } from "../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  targetType,
  typeArguments,
  typesWithin,
  unqualifiedType,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { Refusal } from "../common/outcomes.js";
import { pointerClass } from "./glue.js";
import type { Planner } from "./planner.js";
import { builtin, NONE, type PyType, union } from "./python-types.js";
import {
  convert,
  isCString,
  objectConversion,
  pointsOutward,
  referentConversion,
  requireNameable,
} from "./value-types.js";

/** How a C++ result crosses into Python. */
export interface ResultCrossing {
  /** The lambda's result type. */
  readonly cxx: string;
  wrap(call: string): string;
  readonly type: PyType;
  readonly policy?: ReturnPolicy;
  /** How the result is tied to the arguments that it may point into. */
  readonly view?: "view" | "const_view" | "borrows";
}

const unchanged = (call: string) => call;
export const NO_RESULT: ResultCrossing = { cxx: "void", wrap: unchanged, type: NONE };

function objectByValue(planner: Planner, type: Type, python: PyType): ResultCrossing {
  const record = planner.index.recordOf(type);
  const traits = record?.traits ?? { destructible: true, movable: true };
  const cxx = cxxSpelling(type);
  if (!traits.destructible)
    throw new Refusal("not-copyable", `${type.spelling} cannot be destroyed, so Python cannot own one`);
  // A class with a destructor of its own is taken to own what it points to.
  const owning =
    record?.members.some((member) => member.kind === "destructor" && !member.defaulted) &&
    !/iterator|handle|view|ref|cursor/i.test(record.name);
  const view = pointsOutward(planner, record) && !owning ? "borrows" : undefined;
  if (traits.movable || traits.copyable) return { cxx, wrap: unchanged, type: python, view };
  return {
    cxx: `std::unique_ptr<${cxx}>`,
    wrap: (call) => `std::unique_ptr<${cxx}>(new ${cxx}(${call}))`,
    type: python,
    view,
  };
}

function pointerResult(planner: Planner, type: Type, target: Type): ResultCrossing {
  if (isCString(type)) return { cxx: "const char *", wrap: unchanged, type: union(builtin("str"), NONE) };
  if (target.kind !== "record")
    return {
      cxx: "bindline::Address",
      wrap: (call) => `bindline::address(${call})`,
      type: union(pointerClass(planner), NONE),
      view: "view",
    };
  const conversion = convert(planner, target, "out");
  if (conversion.moveOnly) throw new Refusal("not-copyable", `${target.spelling} cannot be copied for Python`);
  const pointers = conversion.holdsPointers ? ({ policy: "reference", view: "view" } as const) : {};
  return {
    cxx: `std::optional<${cxxSpelling(unqualifiedType(target))}>`,
    wrap: (call) => `bindline::copy_of(${call})`,
    type: union(conversion.type, NONE),
    ...pointers,
  };
}

function valueResult(planner: Planner, type: Type, binding: Binding | undefined): ResultCrossing {
  const value = bareType(type);
  const cxx = cxxSpelling(value);
  if (value.kind === "record" && value.template === "std::span") {
    const [element = value] = typeArguments(value);
    planner.includes.add('"bindline/span.hpp"');
    return {
      cxx: `std::vector<${cxxSpelling(unqualifiedType(element))}>`,
      wrap: (call) => `bindline::vector_of(${call})`,
      type: builtin("list", convert(planner, element, "out").type),
    };
  }
  if (binding?.bytes && (isStandardString(value) || isStringView(value)))
    return { cxx: "py::bytes", wrap: (call) => `py::bytes(std::string(${call}))`, type: builtin("bytes") };
  const conversion = convert(planner, value, "out");
  const plain = { cxx, wrap: unchanged, type: conversion.type };
  const isReference = type.kind === "reference" && !type.rvalue;
  if (conversion.array === "mat" && binding?.shareMemory === false)
    return { ...plain, wrap: (call) => `(${call}).clone()` };
  if (isReference && conversion.array === "mat") return { ...plain, cxx: cxxSpelling(type) };
  if (isReference && (conversion.moveOnly || (conversion.array === "eigen" && !isConst(type.referent)))) {
    return { ...plain, cxx: conversion.moveOnly ? `const ${cxx} &` : cxxSpelling(type), policy: "reference_internal" };
  }
  // Without this, pybind11 would make a view on the memory that a Map or Ref points to, with nothing to keep it.
  if (value.kind === "record" && /^Eigen::(Map|Ref)$/.test(value.template ?? "")) return { ...plain, policy: "copy" };
  const constant = typesWithin(value).some((each) => {
    const pointee =
      each.kind === "record" && /^std::(shared|unique)_ptr$/.test(each.template ?? "")
        ? typeArguments(each)[0]
        : targetType(each);
    return pointee?.kind === "record" && isConst(pointee) && objectConversion(planner, pointee);
  });
  if (conversion.holdsPointers) return { ...plain, policy: "reference", view: constant ? "const_view" : "view" };
  const borrows = typesWithin(value).some(
    (each) =>
      each.kind === "record" &&
      objectConversion(planner, each) &&
      planner.index.traitsOf(each)?.triviallyDestructible &&
      pointsOutward(planner, planner.index.recordOf(each)),
  );
  return { ...plain, view: constant ? "const_view" : borrows ? "borrows" : undefined };
}

/** Decides how a result crosses. Throws a refusal if it cannot. */
export function planResult(planner: Planner, type: Type, binding?: Binding): ResultCrossing {
  requireNameable(planner, type);
  const target = targetType(type);
  // A function returns its stream only so that calls can be chained.
  if (isVoid(type) || /^std::(basic_)?[io]stream(<char>)? &$/.test(type.spelling)) return NO_RESULT;
  const referent = type.kind === "reference" && type.rvalue ? undefined : referentConversion(planner, type);
  if (target && referent) {
    const python = type.kind === "pointer" ? union(referent.type, NONE) : referent.type;
    return {
      cxx: cxxSpelling(unqualifiedType(type)),
      wrap: unchanged,
      type: python,
      policy: "reference",
      view: isConst(target) ? "const_view" : "view",
    };
  }
  if (target && type.kind === "pointer") return pointerResult(planner, type, target);
  if (target?.kind === "pointer") return planResult(planner, unqualifiedType(target), binding);
  const object = objectConversion(planner, bareType(type));
  return object ? objectByValue(planner, bareType(type), object.type) : valueResult(planner, type, binding);
}
