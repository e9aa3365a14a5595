// Describes C++ types to the Numba runtime.

import { configPlace } from "../../../ir-schema/config-place.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { dtypeName, isArithmetic, isVoid } from "../../../ir-schema/queries/builtins.js";
import {
  isConst,
  isNameable,
  templateValues,
  typeArguments,
  typesWithin,
  unqualifiedType,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { FunctionType, NamedType, Type } from "../../../ir-schema/types.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { refuseType } from "../common/screening.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { type Data, PythonCall, Source, Tuple } from "./python-data.js";

const HALVES: ReadonlyMap<string, string> = new Map([
  ["__half", "float16"],
  ["__nv_bfloat16", "bfloat16"],
  ["__nv_bfloat16_raw", "bfloat16_raw"],
]);
const LANES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    char: "int8",
    uchar: "uint8",
    short: "int16",
    ushort: "uint16",
    int: "int32",
    uint: "uint32",
    long: "int64",
    ulong: "uint64",
    longlong: "int64",
    ulonglong: "uint64",
    float: "float32",
    double: "float64",
  }),
);

/** numba-cuda's own name for a half-precision or vector type. */
function cudaBuiltin(name: string): string | undefined {
  const [, element = "", lanes] = name.match(/^([a-z]+)([1-4])$/) ?? [];
  return HALVES.get(name) ?? (LANES.has(element) ? `${LANES.get(element)}x${lanes}` : undefined);
}

/** Whether it is one of the toolkit's vector types, which numba-cuda has no operators for. */
export function isCudaVector({ target, index }: NumbaPlanner, type: Type): boolean {
  return (
    target === "cuda" &&
    type.kind === "record" &&
    !index.get(type.declaration) &&
    cudaBuiltin(type.name)?.includes("x") === true
  );
}

function externalEntry({ index }: NumbaPlanner, name: string): { type: string; override?: boolean } | undefined {
  const found = Object.entries(index.ir.config["External Types"] ?? {}).find(
    ([cxx]) => cxx.replace(/\s+|^::/g, "") === name.replace(/\s+/g, ""),
  )?.[1];
  return typeof found === "string" ? { type: found } : found;
}

/** Whether `External Types` gives the type a Numba type. */
export function isRemapped(planner: NumbaPlanner, name: string): boolean {
  return externalEntry(planner, name) !== undefined;
}

/** Replacing a type that bindline binds by itself is more often a slip than a wish. */
export function checkExternalTypes(planner: NumbaPlanner): void {
  const { index } = planner;
  for (const name of Object.keys(index.ir.config["External Types"] ?? {})) {
    const declared = index.get(`record:${name}`) ?? index.get(`enum:${name}`);
    const known =
      (declared && !("noLayout" in declared)) ||
      (planner.target === "cuda" && cudaBuiltin(name)) ||
      dtypeName({ kind: "builtin", name, spelling: name }, index.ir.provenance);
    if (!known || externalEntry(planner, name)?.override) continue;
    throw new BindlineError(
      `External Types: ${name} has a Numba type already; to replace it, write ${name}: {type: ..., override: true}`,
      configPlace(index.ir.configLines, ["External Types", name]),
    );
  }
}

function remapped(planner: NumbaPlanner, type: Type & { name: string }): Data | undefined {
  const entry = externalEntry(planner, type.name);
  if (!entry) return undefined;
  const layout = planner.index.layoutOf(type);
  if (!layout) throw new Refusal("incomplete-type", `${type.name} is not defined, so its size is unknown`);
  const cxx = type.kind === "builtin" ? type.name : globalName(type.name);
  // A bare name is one of Numba's own types, unless the module has imported it.
  const source = /^(bool_?|boolean|u?int(8|16|32|64|p)|float(16|32|64)|complex(64|128)|voidptr)$/.test(entry.type)
    ? `numba.types.${entry.type.replace(/^bool$/, "boolean")}`
    : entry.type.replace(/^types\./, "numba.types.");
  planner.prelude.set(cxx, new PythonCall("_bindline.external", [cxx, new Source(source), layout.size, layout.align]));
  return cxx;
}

/** The standard's types whose bytes Numba can read as they lie. */
function standardLayout(planner: NumbaPlanner, type: NamedType): Data | undefined {
  const [first, second] = typeArguments(type);
  const template = type.kind === "record" && planner.target === "cpu" ? type.template : undefined;
  if (!first || [first, second].some((each) => objectOf(planner, each))) return undefined;
  if (template === "std::complex") return { float: "complex64", double: "complex128" }[first.spelling];
  if (template === "std::pair" && second) return new Tuple(["pair", cType(planner, first), cType(planner, second)]);
  const [length] = templateValues(type);
  return template === "std::array" && length ? new Tuple(["array", cType(planner, first), length]) : undefined;
}

/** A function pointer whose values are all numbers or pointers, which a `@cfunc` passes as C does. */
function functionPointer(planner: NumbaPlanner, { result, parameters, variadic }: FunctionType): Data | undefined {
  const isPlain = (type: Type) =>
    isArithmetic(type) || type.kind === "enum" || (type.kind === "pointer" && type.pointee.kind !== "function");
  if (planner.target !== "cpu" || variadic || !parameters.every(isPlain) || !(isVoid(result) || isPlain(result)))
    return undefined;
  return new Tuple([
    "function",
    isVoid(result) ? null : cType(planner, result),
    ...parameters.map((each) => cType(planner, each)),
  ]);
}

function namedType(planner: NumbaPlanner, type: NamedType): Data {
  const { index } = planner;
  const bound = planner.records.get(type.declaration ?? "") ?? planner.enums.get(type.declaration ?? "");
  if (bound) return bound.cxx;
  const standard = standardLayout(planner, type);
  if (standard) return standard;
  const underlying = index.underlyingOf(type);
  if (underlying) return cType(planner, underlying);
  const builtin = planner.target === "cuda" && !index.get(type.declaration) ? cudaBuiltin(type.name) : undefined;
  const layout = index.layoutOf(type);
  if (!builtin || !layout) throw refuseType(index, type);
  planner.prelude.set(
    builtin,
    new PythonCall("_bindline.builtin", [builtin, globalName(type.name), layout.size, layout.align]),
  );
  return builtin;
}

/** The class behind a type, if it is one that Numba does not hold as bytes. */
export function objectOf(planner: NumbaPlanner, type: Type | undefined): BoundRecord | undefined {
  const bound = type?.kind === "record" ? planner.records.get(type.declaration ?? "") : undefined;
  return bound?.isValue === false ? bound : undefined;
}

/** Throws a refusal for a type that a shim cannot name. */
export function requireSpellable({ index }: NumbaPlanner, type: Type): void {
  const hidden = typesWithin(type).find((each) => {
    const declaration = "declaration" in each ? index.get(each.declaration) : undefined;
    return declaration && !index.isAccessible(declaration);
  });
  if (hidden) throw new Refusal("unbound-type", `${cxxSpelling(hidden).replace("::", "")} is not public`);
  if (!isNameable(type)) throw refuseType(index, type);
}

/** How the runtime is told of a type. Throws a refusal for one that Numba cannot hold. */
export function cType(planner: NumbaPlanner, type: Type): Data {
  const { index } = planner;
  const external = "name" in type ? remapped(planner, type) : undefined;
  if (external) return external;
  if (type.kind === "record" || type.kind === "enum") return namedType(planner, type);
  if (type.kind === "array" && type.length && !objectOf(planner, type.element))
    return new Tuple(["array", cType(planner, type.element), type.length]);
  if (type.kind === "pointer" && type.pointee.kind !== "function") {
    const target = isVoid(type.pointee) ? null : attempt(() => cType(planner, type.pointee));
    // A pointer to a class that Numba cannot look into is still a handle to pass on.
    if (target instanceof Refusal && type.pointee.kind !== "record") throw target;
    return new Tuple(["pointer", target instanceof Refusal ? null : target, isConst(type.pointee)]);
  }
  const callee =
    type.kind === "pointer" && type.pointee.kind === "function" ? functionPointer(planner, type.pointee) : undefined;
  const complex =
    planner.target === "cpu"
      ? { "_Complex float": "complex64", "_Complex double": "complex128" }[unqualifiedType(type).spelling]
      : undefined;
  const dtype = callee ?? complex ?? dtypeName(type, index.ir.provenance);
  if (!dtype) throw refuseType(index, type);
  return dtype;
}
