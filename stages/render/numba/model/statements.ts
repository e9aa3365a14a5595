// The plan of a Numba module: all that its printer is told.

import type {
  EnumDeclaration,
  FieldDeclaration,
  RecordDeclaration,
  TemplateDeclaration,
} from "../../../../ir-schema/declarations.js";
import type { BuildRecipe } from "../../../system/build-recipe.js";
import type { Outcomes } from "../../common/outcomes.js";
import type { Candidate, Cursor, Overload, Template } from "./calls.js";
import type { NumbaType, ProvidedType } from "./types.js";

/** What tells the code that Numba compiles for one processor from that for the other. */
export interface Abilities {
  readonly space: "host" | "device";
  /** It has a heap, and so objects, converted values, function pointers and variables. */
  readonly hasHeap: boolean;
  /** It can raise, and so checks its arguments. */
  readonly raises: boolean;
  /** Templates are deduced when a function compiles. */
  readonly deducesLate: boolean;
}

export const CPU: Abilities = { space: "host", hasHeap: true, raises: true, deducesLate: false };
export const CUDA: Abilities = { space: "device", hasHeap: false, raises: false, deducesLate: true };

export interface BoundRecord {
  readonly record: RecordDeclaration;
  readonly path: string;
  /** Numba holds its bytes. Otherwise it is a counted reference to an object on the C++ heap. */
  readonly isValue: boolean;
}

/** Where a candidate goes: to a dotted name, to a class under a method's name, or to a Python operator. */
export type Destination =
  | { readonly function: string }
  | { readonly owner: BoundRecord; readonly method: string }
  | { readonly operator: string };

/** What makes a specialization when a function compiles. */
export interface ClassPattern {
  /** Those that its defaults are written in. */
  readonly namespaces: readonly string[];
  readonly methods: ReadonlyMap<string, readonly Template[]>;
  readonly statics: ReadonlyMap<string, readonly Template[]>;
  readonly nested: readonly string[];
  /** It has bases or partial specializations, whose members are not listed. */
  readonly isOpen: boolean;
}

/** A constructor's parameter that has a template's type parameter, or a pointer to it, as its type. */
export interface Deduction {
  readonly position: number;
  readonly keyword: string;
  readonly isPointer: boolean;
}

export type GivenArgument = NumbaType | { readonly kind: "value"; readonly value: number | string | boolean };

/** One thing that the module declares. A `path` is a dotted name, and a `value` Python source. */
export type Statement =
  | { readonly kind: "record"; readonly bound: BoundRecord; readonly base?: string; readonly doc: string }
  | { readonly kind: "base"; readonly owner: BoundRecord; readonly base: BoundRecord; readonly offset: number }
  | {
      readonly kind: "field";
      readonly owner: BoundRecord;
      readonly field: FieldDeclaration;
      readonly name: string;
      readonly type: NumbaType;
      readonly offset: number;
      readonly isWritable: boolean;
    }
  /** The class that an entry of `Instantiate` or `Uses` names. */
  | { readonly kind: "use"; readonly cxx: string; readonly owner: BoundRecord }
  | { readonly kind: "candidate"; readonly destination: Destination; readonly candidate: Candidate }
  /** The methods behind `len` and `in`, by their Python names, and the steps of `for`. */
  | {
      readonly kind: "container";
      readonly owner: BoundRecord;
      readonly length?: string;
      readonly membership?: string;
      readonly iteration?: { readonly cursor: Cursor; readonly steps: readonly Overload[] };
      /** The method that adds an element, or `setitem`, if a list or a dict may stand for the container. */
      readonly adds?: string;
    }
  | {
      readonly kind: "enum";
      readonly path: string;
      readonly declaration: EnumDeclaration;
      readonly underlying: NumbaType;
      readonly members: ReadonlyMap<string, string>;
      readonly doc: string;
    }
  | { readonly kind: "constant"; readonly path: string; readonly value: string; readonly type?: NumbaType }
  /** One that `isLive` is read at each use, and any other once. */
  | {
      readonly kind: "variable";
      readonly path: string;
      readonly isLive: boolean;
      readonly accessors: readonly Overload[];
    }
  /** Another name for the thing at a path, or for one of numba-cuda's types. */
  | { readonly kind: "alias" | "type-name"; readonly path: string; readonly meaning: string }
  | {
      readonly kind: "class-template";
      readonly path: string;
      readonly template: TemplateDeclaration;
      readonly deductions: ReadonlyMap<string, readonly Deduction[]>;
      readonly pattern?: ClassPattern;
    }
  | {
      readonly kind: "specialization";
      readonly template: string;
      readonly path: string;
      readonly arguments: ReadonlyMap<string, GivenArgument>;
      /** How many of the arguments are no defaults. */
      readonly shown: number;
    };

export type SymbolGroup =
  "_NBTYPE_SYMBOLS" | "_RECORD_SYMBOLS" | "_FUNCTION_SYMBOLS" | "_ENUM_SYMBOLS" | "_OTHER_SYMBOLS";

export interface NumbaPlan {
  readonly abilities: Abilities;
  /** They are declared before everything else. */
  readonly provided: ReadonlyMap<string, ProvidedType>;
  readonly statements: readonly Statement[];
  readonly exported: Readonly<Record<SymbolGroup, readonly string[]>>;
  readonly symbols: BuildRecipe["symbols"];
  readonly outcomes: Outcomes;
}
