// Decides how Numba holds each C++ type.

import { configPlace } from "../../../../ir-schema/config-place.js";
import { BindlineError } from "../../../../ir-schema/errors.js";
import { dtypeName, isArithmetic, isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  isConst,
  isNameable,
  templateValues,
  typeArguments,
  typesWithin,
  unqualifiedType,
} from "../../../../ir-schema/queries/type-queries.js";
import type { FunctionType, NamedType, Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import type { BoundRecord } from "../model/statements.js";
import type { NumbaType, ProvidedType } from "../model/types.js";
import type { NumbaPlanner } from "./planner.js";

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
export function isCudaVector({ abilities, index }: NumbaPlanner, type: Type): boolean {
  return (
    abilities.space === "device" &&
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
      (planner.abilities.space === "device" && cudaBuiltin(name)) ||
      dtypeName({ kind: "builtin", name, spelling: name }, index.ir.provenance);
    if (!known || externalEntry(planner, name)?.override) continue;
    throw new BindlineError(
      `External Types: ${name} has a Numba type already; to replace it, write ${name}: {type: ..., override: true}`,
      configPlace(index.ir.configLines, ["External Types", name]),
    );
  }
}

function provide(planner: NumbaPlanner, provided: ProvidedType): NumbaType {
  planner.provided.set(provided.kind === "external" ? provided.type.name : provided.numba, provided);
  return provided;
}

function remapped(planner: NumbaPlanner, type: Type & { name: string }): NumbaType | undefined {
  const entry = externalEntry(planner, type.name);
  if (!entry) return undefined;
  const layout = planner.index.layoutOf(type);
  if (!layout) throw new Refusal("incomplete-type", `${type.name} is not defined, so its size is unknown`);
  return provide(planner, { kind: "external", type, numba: entry.type, layout });
}

const COMPLEX_NUMBERS: Readonly<Record<string, string>> = { float: "complex64", double: "complex128" };

/** A complex number of C's, of the standard library's or of libcu++'s. Each is two numbers side by side. */
function complexNumber({ abilities }: NumbaPlanner, type: Type): NumbaType | undefined {
  const isStandard = type.kind === "record" && /^(cuda::)?std::complex$/.test(type.template ?? "");
  const part = isStandard ? typeArguments(type)[0]?.spelling : unqualifiedType(type).spelling.split("_Complex ")[1];
  const name = isStandard || abilities.space === "host" ? COMPLEX_NUMBERS[part ?? ""] : undefined;
  return name ? { kind: "number", name } : undefined;
}

/** The standard's types whose bytes Numba can read as they lie. */
function standardLayout(planner: NumbaPlanner, type: NamedType): NumbaType | undefined {
  const [first, second] = typeArguments(type);
  const template = type.kind === "record" && planner.abilities.space === "host" ? type.template : undefined;
  if (!first || [first, second].some((each) => objectOf(planner, each))) return undefined;
  if (template === "std::pair" && second)
    return { kind: "pair", first: numbaType(planner, first), second: numbaType(planner, second) };
  const [length] = templateValues(type);
  return template === "std::array" && length
    ? { kind: "array", element: numbaType(planner, first), length }
    : undefined;
}

/** A function pointer whose values are all numbers or pointers, which a `@cfunc` passes as C does. */
function functionPointer(planner: NumbaPlanner, { result, parameters, variadic }: FunctionType): NumbaType | undefined {
  const isPlain = (type: Type) =>
    isArithmetic(type) || type.kind === "enum" || (type.kind === "pointer" && type.pointee.kind !== "function");
  if (!planner.abilities.hasHeap || variadic || !parameters.every(isPlain) || !(isVoid(result) || isPlain(result)))
    return undefined;
  return {
    kind: "function",
    result: isVoid(result) ? undefined : numbaType(planner, result),
    parameters: parameters.map((each) => numbaType(planner, each)),
  };
}

/** What the plan knows a class by. One of the standard's has no declaration. */
export function classKey(type: Type | undefined): string {
  return type?.kind === "record" || type?.kind === "enum" ? (type.declaration ?? `standard:${type.name}`) : "";
}

/** The bound class or enum that a type is. */
export function boundType({ records, enums }: NumbaPlanner, type: Type | undefined): NumbaType | undefined {
  const id = classKey(type);
  const declaration = records.get(id)?.record ?? enums.get(id)?.declaration;
  return declaration && { kind: "declared", declaration };
}

function namedType(planner: NumbaPlanner, type: NamedType): NumbaType {
  const { index } = planner;
  const known = boundType(planner, type) ?? complexNumber(planner, type) ?? standardLayout(planner, type);
  if (known) return known;
  const underlying = index.underlyingOf(type);
  if (underlying) return numbaType(planner, underlying);
  const numba =
    planner.abilities.space === "device" && !index.get(type.declaration) ? cudaBuiltin(type.name) : undefined;
  const layout = index.layoutOf(type);
  if (!numba || !layout) throw refuseType(index, type);
  return provide(planner, { kind: "built-in", type, numba, layout });
}

/** The class behind a type, if it is one that Numba does not hold as bytes. */
export function objectOf(planner: NumbaPlanner, type: Type | undefined): BoundRecord | undefined {
  const bound = planner.records.get(classKey(type));
  return bound?.isValue === false ? bound : undefined;
}

/** Throws a refusal for a type that a shim cannot name. */
export function requireSpellable({ index }: NumbaPlanner, type: Type): void {
  const hidden = typesWithin(type).find((each) => {
    const declaration = "declaration" in each ? index.get(each.declaration) : undefined;
    return declaration && !index.isAccessible(declaration);
  });
  if (hidden) throw new Refusal("unbound-type", `${hidden.spelling} is not public`);
  if (!isNameable(type)) throw refuseType(index, type);
}

/** Throws a refusal for a type that Numba cannot hold. */
export function numbaType(planner: NumbaPlanner, type: Type): NumbaType {
  const { index } = planner;
  const external = "name" in type ? remapped(planner, type) : undefined;
  if (external) return external;
  if (type.kind === "record" || type.kind === "enum") return namedType(planner, type);
  if (type.kind === "array" && type.length && !objectOf(planner, type.element))
    return { kind: "array", element: numbaType(planner, type.element), length: type.length };
  if (type.kind === "pointer" && type.pointee.kind !== "function") {
    const target = isVoid(type.pointee) ? undefined : attempt(() => numbaType(planner, type.pointee));
    // A pointer to a class that Numba cannot look into is still a handle to pass on.
    if (target instanceof Refusal && type.pointee.kind !== "record") throw target;
    return { kind: "pointer", target: target instanceof Refusal ? undefined : target, isConst: isConst(type.pointee) };
  }
  const callee =
    type.kind === "pointer" && type.pointee.kind === "function" ? functionPointer(planner, type.pointee) : undefined;
  const name = dtypeName(type, index.ir.provenance);
  const found = callee ?? complexNumber(planner, type) ?? (name ? { kind: "number" as const, name } : undefined);
  if (!found) throw refuseType(index, type);
  return found;
}
