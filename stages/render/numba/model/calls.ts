// One way to call C++ from Numba: an overload that is known, or a template that is deduced when a function compiles.

import type {
  Callable,
  FieldDeclaration,
  FunctionDeclaration,
  Parameter,
  RecordDeclaration,
  TemplateDeclaration,
  VariableDeclaration,
} from "../../../../ir-schema/declarations.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Subject } from "../../../system/build-recipe.js";
import type { NumbaType } from "./types.js";

/**
 * `in` is a copy, and `reference` the caller's own struct. `address` takes an array or a pointer for a reference, and
 * `written` takes a number too. `out` is added to the result, and `inout` is passed as well. `count` is an array's length.
 */
export type Mode = "in" | "reference" | "address" | "written" | "out" | "inout" | "count";

export interface Crossing {
  readonly mode: Mode;
  /** The type of the value in the slot. */
  readonly held: Type;
  /** C++ is given the slot's address, and not the value in it. */
  readonly isAddressed?: boolean;
  /** For a `count`: the position of the array. */
  readonly counts?: number;
}

/** The memory through which a value is passed. */
export interface Slot {
  readonly type: NumbaType;
  readonly held: Type;
  /** Absent for an object, which Numba never copies, and for what is converted. */
  readonly size?: number;
}

export interface Argument extends Crossing, Slot {
  readonly name: string;
  readonly parameter: Parameter;
  /** Numba passes a `constant`, as Python source. For any other there is a shim with fewer parameters. */
  readonly default?: { readonly constant: string } | "by C++";
  /** It is an object that C++ would move from, and so is copied first. */
  readonly isCopiedFirst: boolean;
  /** A template's argument is deduced from it. */
  readonly isExact: boolean;
  /** C++ goes on pointing to it. */
  readonly isKept: boolean;
  /** The argument that says how long an array must be. */
  readonly leastLength?: { readonly position: number; readonly inBytes: boolean };
}

export interface Result extends Slot {
  /** How an object of a class that is no value is given. */
  readonly object?: "owned" | "reference" | "pointer";
  /** The function gives a smart pointer, and this is a copy of what that points to. */
  readonly isPointedTo?: boolean;
}

/** The braces of an aggregate: its fields, and inner braces for its bases and its members with no name. */
export type Braces = readonly (FieldDeclaration | Braces)[];

/** It goes through a container by index, or from `begin` to `end`, which for a map gives its keys. That of a value has its own copy. */
export interface Cursor {
  readonly record: RecordDeclaration;
  readonly by: "index" | "counted-range" | "range" | "keys";
  readonly isValue: boolean;
}

/** What a shim does with its arguments, of which an object is the first. */
export type Invocation =
  | { readonly kind: "call"; readonly callable: Callable; readonly hasObject: boolean }
  /** `operator()`, with its arguments in one array. */
  | { readonly kind: "indexed"; readonly callable: Callable }
  /** A method of one of the standard's containers. */
  | { readonly kind: "member"; readonly name: string }
  | { readonly kind: "macro"; readonly callable: FunctionDeclaration }
  | { readonly kind: "construct"; readonly record: RecordDeclaration; readonly callable?: Callable }
  | { readonly kind: "aggregate"; readonly record: RecordDeclaration; readonly braces: Braces }
  | { readonly kind: "read"; readonly place: FieldDeclaration | VariableDeclaration }
  /** The last argument is assigned to what the others give. */
  | { readonly kind: "assign"; readonly target: Invocation }
  | { readonly kind: "cursor"; readonly cursor: Cursor; readonly step: "start" | "more" | "next" };

export interface Overload {
  readonly kind: "overload";
  readonly subject: Subject;
  /** It is a part of the symbols of its shims. */
  readonly name: string;
  readonly invocation: Invocation;
  readonly arguments: readonly Argument[];
  /** Each number of arguments that there is a shim for. */
  readonly counts: readonly number[];
  readonly result?: Result;
  /** It converts without being named. */
  readonly isImplicit: boolean;
  readonly isCooperative?: boolean;
  /** The entries of `Instantiate` that name it. */
  readonly entries: readonly string[];
  readonly doc: string;
}

export interface TemplateParameter extends Crossing {
  readonly name: string;
  readonly isObject: boolean;
  /** Absent if it is deduced. */
  readonly type?: NumbaType;
  /** Deduced parameters with one pattern have one type, which a literal or an output takes from the others. */
  readonly pattern?: string;
  readonly hasDefault: boolean;
  /** In an aggregate's braces: the field that it is for. */
  readonly field?: string;
}

export interface Template {
  readonly kind: "template";
  /** As an error shows it. */
  readonly signature: string;
  /** Those of its own parameters. Absent for a plain member of a class template. */
  readonly names?: readonly string[];
  readonly parameters: readonly TemplateParameter[];
  readonly callee:
    | { readonly kind: "callable"; readonly callable: Callable }
    | { readonly kind: "get" | "set"; readonly field: string }
    | { readonly kind: "aggregate" };
  /** Its class, which for a member of a class template is whatever specialization is `made`. */
  readonly owner?: RecordDeclaration | "made";
  readonly isCooperative?: boolean;
  readonly doc: string;
}

/** A template that only the config or `load` can instantiate. */
export interface Uninstantiated {
  readonly kind: "uninstantiated";
  readonly template: TemplateDeclaration;
  readonly signature: string;
  readonly isMethod: boolean;
  /** Of an operator, which is not found through its class. */
  readonly owner?: RecordDeclaration;
}

export type Candidate = Overload | Template | Uninstantiated;
