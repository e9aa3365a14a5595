// Facts about the builtin types.
import type { Provenance } from "../ir.js";
import type { Type } from "../types.js";

export type BuiltinClass =
  "void" | "bool" | "character" | "signed" | "unsigned" | "float" | "complex" | "nullptr" | "extended";

/** Each builtin's class and usual size. `Provenance.sizes` corrects the sizes that differ between targets. */
const BUILTINS: ReadonlyMap<string, readonly [BuiltinClass, number]> = new Map([
  ["void", ["void", 0]],
  ["bool", ["bool", 1]],
  ["char", ["character", 1]],
  ["wchar_t", ["character", 4]],
  ["char8_t", ["character", 1]],
  ["char16_t", ["character", 2]],
  ["char32_t", ["character", 4]],
  ["signed char", ["signed", 1]],
  ["short", ["signed", 2]],
  ["int", ["signed", 4]],
  ["long", ["signed", 8]],
  ["long long", ["signed", 8]],
  ["unsigned char", ["unsigned", 1]],
  ["unsigned short", ["unsigned", 2]],
  ["unsigned int", ["unsigned", 4]],
  ["unsigned long", ["unsigned", 8]],
  ["unsigned long long", ["unsigned", 8]],
  ["float", ["float", 4]],
  ["double", ["float", 8]],
  ["long double", ["float", 16]],
  ["_Complex float", ["complex", 8]],
  ["_Complex double", ["complex", 16]],
  ["_Complex long double", ["complex", 32]],
  ["std::nullptr_t", ["nullptr", 8]],
  ["__int128", ["extended", 16]],
  ["unsigned __int128", ["extended", 16]],
  ["__float128", ["extended", 16]],
  ["_Float16", ["extended", 2]],
  ["__fp16", ["extended", 2]],
  ["__bf16", ["extended", 2]],
] as const);

export type TargetSizes = Pick<Provenance, "sizes" | "unsignedChar">;

export function isBuiltinName(name: string): boolean {
  return BUILTINS.has(name);
}

/** Which family of builtin types it belongs to. Undefined for any other type. */
export function builtinClass(type: Type): BuiltinClass | undefined {
  return type.kind === "builtin" ? BUILTINS.get(type.name)?.[0] : undefined;
}

export function builtinSize(name: string, target: TargetSizes): number {
  return target.sizes[name] ?? BUILTINS.get(name)?.[1] ?? 0;
}

export function isVoid(type: Type): boolean {
  return builtinClass(type) === "void";
}

export function isInteger(type: Type): boolean {
  return builtinClass(type) === "signed" || builtinClass(type) === "unsigned";
}

/** Whether it is unsigned and as wide as a pointer, as `size_t` is. */
export function isSizeType(type: Type, target: TargetSizes): boolean {
  return (
    type.kind === "builtin" &&
    builtinClass(type) === "unsigned" &&
    builtinSize(type.name, target) === target.sizes.pointer
  );
}

/** A bool, character, integer or floating-point type of standard C++. */
export function isArithmetic(type: Type): boolean {
  const found = builtinClass(type);
  return isInteger(type) || found === "bool" || found === "character" || found === "float";
}

/** Whether it can be negative on the target, which for `char` differs between machines. */
export function isSigned(type: Type, target: TargetSizes): boolean {
  if (type.kind !== "builtin") return false;
  return builtinClass(type) === "signed" || type.name === "wchar_t" || (type.name === "char" && !target.unsignedChar);
}

/** The name of the numpy dtype that has an arithmetic type's representation. */
export function dtypeName(type: Type, target: TargetSizes): string | undefined {
  if (type.kind !== "builtin" || !isArithmetic(type) || type.name === "long double") return undefined;
  if (type.name === "bool") return "bool";
  const bits = 8 * builtinSize(type.name, target);
  if (builtinClass(type) === "float") return `float${bits}`;
  return isSigned(type, target) ? `int${bits}` : `uint${bits}`;
}
