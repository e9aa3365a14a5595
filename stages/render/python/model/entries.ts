// What a module or class holds.

import type { Callable, Declaration, FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { ImportedModule } from "../../../../ir-schema/ir.js";
import type { ReadableMember } from "../../../../ir-schema/queries/readable-members.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Subject } from "../../../system/build-recipe.js";
import type { Body, Call, Default, Place } from "./calls.js";
import type { Constant, NamedConstant } from "./crossing.js";
import type { PyType } from "./python-types.js";

export interface NumberRange {
  readonly kind: "signed" | "unsigned" | "float";
  /** In bytes. */
  readonly size: number;
}

export interface PyParameter {
  readonly name: string;
  readonly type: PyType;
  /** As a stub shows it. */
  readonly shownDefault?: PyType;
  readonly default?: Default;
  /** Overloads are tried in the order of their parameters' ranks. */
  readonly rank: number;
  /** Two parameters with one key take the same Python values. */
  readonly key: string;
  /** What a TypeError says that it takes, where the name of a class would not tell. */
  readonly takes?: string;
  /** The numbers that it takes, if it takes nothing else. */
  readonly numbers?: NumberRange;
  /** It takes only values of its own type. */
  noConvert?: boolean;
  /** With no runtime: whether it takes `None`, where the binding library must be told. */
  readonly takesNone?: boolean;
  /** It is a `bool` that converts only these, and only if no other overload takes them. */
  reluctant?: "numbers" | "zero-or-one";
}

/** One way to call a Python function. */
export interface Overload<B extends Body = Body> {
  readonly declaration?: Declaration;
  readonly body: B;
  readonly parameters: readonly PyParameter[];
  readonly result: PyType;
  readonly doc: string;
  /** How many values it adds to the result, which tells it from an overload with the same parameters. */
  readonly outputs: number;
  /** What is left out if it does not build. */
  readonly subject?: Subject;
  /** With no runtime: how it is bound without a lambda. */
  readonly direct?: Direct;
  /** With no runtime: what it makes an object from, wherever one is needed. */
  readonly convertsFrom?: Type | "text";
}

/** A function by its address, a constructor by its parameters, or an operator by its operands. */
export type Direct =
  | { readonly kind: "address"; readonly callable: Callable }
  | { readonly kind: "constructor" }
  | { readonly kind: "operator"; readonly symbol: string; readonly operands: readonly (Type | "self")[] };

export interface FunctionEntry {
  readonly kind: "function";
  readonly name: string;
  readonly role: "function" | "method" | "static" | "constructor";
  overloads: Overload[];
  /** It gives `NotImplemented` for operands that it does not take. */
  readonly isOperator: boolean;
}

/** Where an attribute's value comes from. */
export type AttributeSource =
  | { readonly kind: "constant"; readonly constant: Constant; readonly named?: NamedConstant }
  /** Another name for the class or function at this dotted path, which may lie in another module. */
  | { readonly kind: "class"; readonly path: string; readonly from?: ImportedModule }
  /** Another name for `int`. */
  | { readonly kind: "integer-class" }
  /** A field that can be read and written knowing only its type and offset. */
  | { readonly kind: "plain-field"; readonly place: Place; readonly writable: boolean; readonly isViewed: boolean }
  /** `holder` is what the accessors are given: the `object`, the `class`, or `nothing`. */
  | {
      readonly kind: "accessors";
      readonly get: Body;
      readonly set?: Body;
      readonly holder: "object" | "class" | "nothing";
      /** For a function pointer: the call through it. */
      readonly call?: Body;
    }
  | { readonly kind: "config-expression"; readonly code: string }
  /** The table from OpenCV's depths to dtypes. */
  | { readonly kind: "opencv-dtypes" };

/** A name with a value: a field, property, variable, constant or alias. */
export interface AttributeEntry {
  readonly kind: "attribute";
  readonly name: string;
  readonly form: "field" | "read-only-field" | "variable" | "constant" | "alias" | "function-alias";
  readonly type: PyType;
  /** What can be assigned, where that is more than what is read. */
  readonly accepts?: PyType;
  /** With no runtime: the binding library must be told that `None` can be. */
  readonly takesNone?: boolean;
  /** With no runtime: it is an enumerator, which its enum's definition puts here. */
  readonly isExported?: boolean;
  /** A constant's value, or what a function's alias names, as Python source. */
  readonly value?: string;
  readonly doc: string;
  readonly source: AttributeSource;
  readonly subject?: Subject;
}

export interface EnumEntry {
  readonly kind: "enum";
  readonly name: string;
  readonly base: "IntEnum" | "IntFlag";
  readonly isScoped: boolean;
  readonly enumerators: readonly {
    readonly name: string;
    readonly value: string;
    readonly doc: string;
    readonly named?: NamedConstant;
  }[];
  readonly doc: string;
}

/** What an error needs to say how a function template is instantiated. */
export interface TemplateHint {
  readonly name: string;
  readonly cxx: string;
  /** The names of its required template parameters. */
  readonly parameters: string;
  /** A call's arguments settle those. */
  readonly deducible: boolean;
}

/** `count` values of one type in an object. `kind` is numpy's letter, `s` for a `std::string`, or `v` for anything else. */
export interface FieldLayout {
  readonly offset: number;
  readonly kind: string;
  readonly size: number;
  readonly count: number;
}

/** A number, or the member that gives one or several. */
export type Extent = number | ReadableMember;

export const C_HELPERS = ["sizeof", "free", "get_errno", "set_errno"] as const;

/** Behaviour of a class that no one declaration stands for. */
export type Protocol =
  /** `construct` makes the object, and then the fields are set one by one. */
  | {
      readonly kind: "keyword-constructor";
      readonly construct: Call;
      readonly fields: readonly { readonly name: string; readonly accepts: PyType; readonly field: FieldDeclaration }[];
      /** Some field is left out, so positions would mislead. */
      readonly isKeywordOnly?: boolean;
      /** The overloads that take an object with a conversion operator. */
      readonly conversions: readonly Overload[];
      readonly copy?: Overload;
    }
  /** It is in no signature. */
  | { readonly kind: "implicit-copy"; readonly copy: Overload }
  | { readonly kind: "no-constructor" }
  /** C++ has an `==` that could not be bound, so comparing raises. */
  | { readonly kind: "no-equality" }
  | { readonly kind: "templates"; readonly hints: readonly TemplateHint[] }
  /** A list or tuple of one of these lengths becomes an object of the class where one is needed. */
  | { readonly kind: "from-sequence"; readonly lengths: readonly number[] }
  /** A list of the structs will do for any pointer to one. */
  | { readonly kind: "from-list" }
  /** A pointer to the struct will do for one to each of these, whose fields it starts with. */
  | { readonly kind: "starts-as"; readonly heads: readonly RecordDeclaration[] }
  /** What tells one object from another in a container, and what an array must hold to stand for some. */
  | { readonly kind: "layout"; readonly size: number; readonly fields: readonly FieldLayout[] }
  /** A handle class that is called with nothing makes this many bytes of zeros. It may be given values for its `fields`. */
  | { readonly kind: "zeroed"; readonly size: number; readonly fields: readonly string[] }
  /** A macro that stands for several arguments gives what these functions give. With no parameters it is a constant. */
  | {
      readonly kind: "spread";
      readonly name: string;
      readonly parts: readonly string[];
      readonly parameters?: readonly string[];
    }
  /** The members of `target` are reached through the method `arrow`. */
  | { readonly kind: "forwarding"; readonly arrow: string; readonly target: RecordDeclaration }
  /** The `operators` go on to what the method `number` gives. The class has no other method for those that are `added`. */
  | {
      readonly kind: "number";
      readonly number: string;
      readonly operators: readonly string[];
      readonly added: readonly string[];
    }
  /** The namespace `std` has the containers that `load` offers. */
  | { readonly kind: "standard-containers" }
  /** A name for one of those. `parts` are the template's name and its arguments. */
  | { readonly kind: "container-alias"; readonly name: string; readonly parts: readonly string[] }
  /** The module's function for C++'s `delete`. */
  | { readonly kind: "delete"; readonly name: string }
  /** A function of the module that stands for something of C's own. */
  | { readonly kind: "c-helper"; readonly name: (typeof C_HELPERS)[number] }
  /** The method `name` passes the calls that it cannot take to a static one. */
  | { readonly kind: "static-twin"; readonly name: string; readonly staticName: string }
  /** The virtual methods that C++ would not call in a Python subclass. */
  | { readonly kind: "fixed-methods"; readonly names: readonly string[] }
  /** Iterators of the class run from `begin` to `end`. `size()` counts the elements of one that `isWhole`. */
  | { readonly kind: "range"; readonly begin: Callable; readonly end: Callable; readonly isWhole: boolean }
  /** They run through the container that `accessor` gives. */
  | { readonly kind: "held-range"; readonly accessor: Callable; readonly iterator: Type }
  | { readonly kind: "pickle" | "repr-of-fields"; readonly fields: readonly string[] }
  | { readonly kind: "no-pickle" | "repr-of-str" | "no-iteration" }
  /** With no runtime, a copy that `isTied` keeps the original, and so what that keeps. */
  | { readonly kind: "copy"; readonly isTied?: boolean }
  /** Handles are one Python object if `key` is the same for them: a member, or some of their bytes. */
  | { readonly kind: "identity"; readonly key: ReadableMember | readonly FieldLayout[] }
  /** Python can set any attribute. A class is pickled as its `__getstate__`. */
  | { readonly kind: "attributes" | "pickle-state" }
  /** The buffer protocol and DLPack. With no `strides`, the numbers lie side by side. */
  | {
      readonly kind: "buffer";
      readonly data: ReadableMember;
      readonly shape: readonly Extent[];
      readonly strides: readonly Extent[];
      readonly isFortran: boolean;
      readonly isReadOnly: boolean;
    }
  /** A hand-written module, whose classes this one uses. */
  | { readonly kind: "needs-module"; readonly name: string }
  /** Hides an attribute of a base, whose name a method takes. */
  | { readonly kind: "hide"; readonly name: string }
  /** An exception passes look-ups on to its `native`. */
  | { readonly kind: "native"; readonly type: PyType }
  | { readonly kind: "pointer" | "iterator" | "character" | "ref" | "closable" }
  /** A view on a struct indexes as a pointer does. With `counted`, some have a length. */
  | { readonly kind: "indexable"; readonly counted: boolean }
  | { readonly kind: "box"; readonly value: PyType }
  | { readonly kind: "vector"; readonly element: PyType; readonly comparable: boolean }
  | { readonly kind: "map"; readonly key: PyType; readonly value: PyType };

export interface ProtocolEntry {
  readonly kind: "protocol";
  readonly protocol: Protocol;
  readonly subject?: Subject;
}

/** A section's title in the header, or text from the config for the sources or the stub. */
export interface TextEntry {
  readonly kind: "heading" | "config-code" | "config-stub";
  readonly text: string;
}
