// How one parameter or result crosses between Python and C++.

import type { Declaration, Enumerator, FieldDeclaration } from "../../../../ir-schema/declarations.js";
import type { Dtype } from "../../../../ir-schema/queries/array-types.js";
import type { FunctionType, Integer, Type } from "../../../../ir-schema/types.js";

/** A constant of the header. */
export type Constant =
  | { readonly kind: "null" }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "text"; readonly value: string }
  | { readonly kind: "bytes"; readonly value: readonly number[] }
  /** `value` is a number, or the IR's word for one that JSON lacks. */
  | { readonly kind: "float"; readonly value: number | string }
  | { readonly kind: "integer" | "character" | "enumerator"; readonly value: Integer; readonly type: Type };

/** A constant that generated code names, so that it has the value which the module's own compiler gives it. */
export interface NamedConstant {
  readonly declaration: Declaration;
  readonly enumerator?: Enumerator;
}

/** What a count is multiplied by: a number, or the argument at a position. */
export type Factor = { readonly constant: number } | { readonly position: number };

/** How many elements a buffer or list must hold at least: a number, or the value of another argument. */
export type LengthCheck =
  | { readonly kind: "fixed"; readonly count: number }
  | {
      readonly kind: "argument";
      readonly position: number;
      readonly factors: readonly Factor[];
      readonly inBytes: boolean;
      /** `None` passes whatever the count is. */
      readonly allowsNone: boolean;
      /** The count is a guess, which holds only for memory that does not end in a zero. */
      readonly isGuess: boolean;
    };

/** Where the number of elements behind a pointer is: in a field of the same object, or where an argument points. */
export type Count =
  | { readonly kind: "field"; readonly field: FieldDeclaration }
  /** One that `isReturned` is a variable of the call's own. */
  | { readonly kind: "argument"; readonly position: number; readonly isReturned: boolean };

/** A class of bindline's own whose `value` C++ changes. */
export interface Box {
  readonly name: string;
  readonly held: Type;
}

/** The extents of an array, and whether its first index changes fastest. */
export interface Shape {
  readonly extents: readonly Factor[];
  readonly isFortran: boolean;
}

/** A string, and the number or the C++ variable that it stands for. */
export interface Choice {
  readonly text: string;
  readonly value: { readonly number: number | string } | { readonly variable: string };
}

/** How a C++ result becomes a Python value. `type` is the type in which it is handed over. */
export type ResultCrossing =
  | { readonly kind: "none"; readonly discards: boolean }
  /** It is converted, or wrapped, as it is. With no runtime, a pointer that `isHandle` is put into a class of its own. */
  | { readonly kind: "plain"; readonly type: Type; readonly isHandle?: boolean }
  /** An object that can be neither copied nor moved is made on the heap, perhaps with the `global` operator. */
  | { readonly kind: "pinned"; readonly type: Type; readonly global?: boolean }
  /** What an optional holds, which can be neither copied nor moved, stays in that. */
  | { readonly kind: "held-in-place"; readonly held: Type }
  /** A lambda. */
  | { readonly kind: "closure"; readonly signature: FunctionType }
  /** An object in the standard container that the call's object derives from: the one at its argument, or at an end. */
  | {
      readonly kind: "element";
      readonly container: Type;
      readonly at: "argument" | "first" | "last";
      readonly writable: boolean;
    }
  /** A `Pointer`. */
  | { readonly kind: "address" }
  /** A pointer with its count, or text that remembers its address. */
  | {
      readonly kind: "counted";
      readonly type: Type;
      readonly count?: Count;
      /** Its elements are of a class that is no C struct. */
      readonly isObjects?: boolean;
    }
  /** A pair of a pointer to numbers or characters and an integer, which may be their count. */
  | { readonly kind: "pointer-pair"; readonly pointer: Type; readonly number: Type; readonly isCount: boolean }
  /** What a pointer leads to is converted. Null is `None`. */
  | { readonly kind: "pointee"; readonly type: Type }
  /** A span, or a range view, is copied into a list. */
  | { readonly kind: "span" | "view"; readonly element: Type }
  /** A view on the container in a field or variable, or behind a `result`. If it is `writable`, Python can make elements. */
  | { readonly kind: "container"; readonly type: Type; readonly of: "field" | "result"; readonly writable: boolean }
  /** A numpy array takes over a vector's memory. `size` is that of one element. */
  | { readonly kind: "as-array"; readonly type: Type; readonly dtype: Dtype; readonly size: number }
  /** The new array that a broadcast has filled. */
  | { readonly kind: "grid"; readonly element: Type }
  /** A string is not decoded. */
  | { readonly kind: "bytes" }
  /** A constant `string_view`, which keeps its address on the way back. */
  | { readonly kind: "constant-text" }
  /** An OpenCV array that shares no memory with C++. */
  | { readonly kind: "clone"; readonly type: Type }
  /** The object of the call, as an in-place operator gives it. */
  | { readonly kind: "self" }
  /** What the call writes to a stream. */
  | { readonly kind: "printed" }
  /** Whatever a lambda from the config returns. */
  | { readonly kind: "deduced" };

/** How one C++ parameter crosses from Python. */
export type Crossing =
  /** A converted value, which C++ gets as a `variable`, `moved` from one, or as a `constant` reference. */
  | { readonly kind: "value"; readonly type: Type; readonly passed: "variable" | "moved" | "constant" }
  /** A pointer to a converted value. `None` is null. */
  | { readonly kind: "optional"; readonly type: Type }
  /** An OpenCV array. */
  | { readonly kind: "image"; readonly type: Type; readonly written: boolean; readonly cloned: boolean }
  /** The object behind a wrapper: `itself`, `moved` from, `copied`, or a `temporary` copy for C++ to move from. */
  | {
      readonly kind: "object";
      readonly type: Type;
      readonly passed: "itself" | "moved" | "copied" | "temporary";
      /** With no runtime: it is a pointer inside a class of its own. */
      readonly isHandle?: boolean;
    }
  /** C++ writes to a variable, whose value is added to the result. `start` says where its first value comes from. */
  | {
      readonly kind: "returned";
      readonly type: Type;
      readonly start: "zero" | "value" | "optional" | "atomic" | "output-image" | "shared-image" | "cloned-image";
      readonly result: ResultCrossing;
    }
  /** C++ writes to a variable, whose value a `Ref` gets. One that `lasts` belongs to the `Ref` from then on. */
  | { readonly kind: "written"; readonly type: Type; readonly lasts?: boolean }
  /** The object behind a wrapper is moved into an optional. `None` is an empty one. */
  | { readonly kind: "moved-into"; readonly type: Type; readonly held: Type }
  | { readonly kind: "boxed"; readonly box: Box; readonly nullable: boolean }
  /** Contiguous memory of numbers or bytes. C++ writes a result's length to one that `isLength`, even for `None`. */
  | {
      readonly kind: "buffer";
      readonly element: Type;
      readonly check?: LengthCheck;
      readonly isLength?: boolean;
      readonly takesLists?: boolean;
      /** A `str` is copied for a `char *`, or encoded for wide characters. */
      readonly takesText?: boolean;
      /** Read-only bytes are copied for a pointer that lacks `const`, and C must not change them. */
      readonly takesCopies?: boolean;
    }
  /** Any Python object as a `void *`, a Python file as a `FILE *`, and a function pointer that takes no callable. */
  | { readonly kind: "user-data" | "file" | "function-address" }
  | { readonly kind: "span"; readonly element: Type; readonly type: Type }
  /** A `const char *`. With a count, any buffer of bytes will do. One that `isViewed` is not left to the library's caster. */
  | { readonly kind: "text"; readonly check?: LengthCheck; readonly isViewed?: boolean }
  | { readonly kind: "wide-text" }
  /** A function pointer or reference. */
  | { readonly kind: "callback"; readonly signature: FunctionType }
  /** One that ends in a format and a `va_list`. Its `signature` has the text that they make in their place. */
  | { readonly kind: "formatting-callback"; readonly signature: FunctionType }
  /** An array of fixed length, as a list. */
  | { readonly kind: "fixed-list"; readonly array: Type; readonly mode: "in" | "in-out" | "out" }
  /** Objects that lie side by side, copied from a list. */
  | { readonly kind: "object-list"; readonly element: Type; readonly check?: LengthCheck; readonly returned: boolean }
  /** Structs or pointers: a list of them, or a pointer to the first. */
  | { readonly kind: "array"; readonly element: Type; readonly check?: LengthCheck }
  | { readonly kind: "stream"; readonly direction: "input" | "output" }
  /** An enum or a number, for which each of some strings will do too. */
  | { readonly kind: "named"; readonly type: Type; readonly choices: readonly Choice[] }
  /** A number, or an array of any shape whose elements the call is made for. */
  | { readonly kind: "broadcast"; readonly element: Type }
  /** An array of just this shape. */
  | { readonly kind: "shaped"; readonly element: Type; readonly shape: Shape; readonly allowsNone: boolean }
  /** A new array, which C++ fills and which is added to the result. */
  | { readonly kind: "new-array"; readonly element: Type; readonly shape: Shape }
  /** One extent of the array at a position, which Python does not pass. */
  | { readonly kind: "extent"; readonly array: number; readonly axis: number }
  /** The length of the arrays at these positions, which Python does not pass. */
  | { readonly kind: "length"; readonly arrays: readonly number[] };
