// C++ types as Numba holds them.

import type { Layout } from "../../../../ir-schema/declaration-parts.js";
import type { EnumDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Type } from "../../../../ir-schema/types.js";

/** A type that Numba has already: one of numba-cuda's own, or one that `External Types` names by Python source. */
export interface ProvidedType {
  readonly kind: "built-in" | "external";
  readonly type: Type & { readonly name: string };
  readonly numba: string;
  readonly layout: Layout;
}

/** A value that a shim converts from and to what Numba can lay out. */
export type ConvertedType = { readonly type: Type } & (
  | { readonly kind: "text" }
  /** A `long double`, which Numba has as a `double`. */
  | { readonly kind: "wide" }
  /** A smart pointer to an object, which Numba then counts references to. */
  | { readonly kind: "holder"; readonly declaration: RecordDeclaration; readonly isShared: boolean }
  /** A `std::tuple`. It lies in its slot as pairs, of which each holds the next. */
  | { readonly kind: "tuple"; readonly parts: readonly NumbaType[]; readonly partTypes: readonly Type[] }
  | ({
      readonly element: NumbaType;
      readonly elementType: Type;
    } /** One that `isCopiedPart` is a field or an element. Its array is read-only, since a write would be lost. */ & (
      | {
          readonly kind: "sequence";
          readonly isConst: boolean;
          readonly extent?: number;
          readonly isCopiedPart?: boolean;
        }
      | { readonly kind: "optional" }
      /** A `std::function`, which is made from a pointer to a function. */
      | { readonly kind: "functor" }
      | { readonly kind: "matrix"; readonly rows: number; readonly columns: number }
    ))
);

export type NumbaType =
  /** `name` is numpy's. */
  | { readonly kind: "number"; readonly name: string }
  | { readonly kind: "declared"; readonly declaration: RecordDeclaration | EnumDeclaration }
  /** With no `target`, Numba cannot look into it. */
  | { readonly kind: "pointer"; readonly target?: NumbaType; readonly isConst: boolean }
  | { readonly kind: "array"; readonly element: NumbaType; readonly length: number }
  | { readonly kind: "pair"; readonly first: NumbaType; readonly second: NumbaType }
  | { readonly kind: "function"; readonly result?: NumbaType; readonly parameters: readonly NumbaType[] }
  /** A `const char *` that takes a `str`, or gives one. A `char *` is given a `copy`. */
  | { readonly kind: "c-string"; readonly use: "parameter" | "copy" | "result" }
  | ProvidedType
  | ConvertedType;

export function isConverted(type: NumbaType): type is ConvertedType {
  return ["text", "wide", "holder", "tuple", "sequence", "optional", "functor", "matrix"].includes(type.kind);
}

/** Two types with one key take the same values. */
export function typeKey(type: NumbaType): string {
  return JSON.stringify(type, (name, value) => {
    if (name === "declaration") return value.id;
    if (!["type", "elementType", "partTypes"].includes(name)) return value;
    return type.kind === "external" ? value.spelling : undefined;
  });
}
