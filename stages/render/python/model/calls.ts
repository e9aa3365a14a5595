// One call from Python into C++: what is called, with which arguments, and to what effect.

import type { ReturnPolicy } from "../../../../ir-schema/bindings.js";
import type {
  Callable,
  FieldDeclaration,
  FunctionDeclaration,
  Parameter,
  RecordDeclaration,
  VariableDeclaration,
} from "../../../../ir-schema/declarations.js";
import type { TextLength } from "../../../../ir-schema/meaning.js";
import type { FunctionType, Type } from "../../../../ir-schema/types.js";
import type { Constant, Crossing, ResultCrossing } from "./crossing.js";

/** A field or variable. */
export interface Place {
  readonly declaration: FieldDeclaration | VariableDeclaration;
  /** The class through which Python reaches it. */
  readonly owner?: RecordDeclaration;
  /** It is protected, so only a derived class can name it. */
  readonly exposed: boolean;
}

/** Which objects a constructor makes: of the class itself, of the class that forwards to Python's overrides, or both. */
export interface Construction {
  readonly record: RecordDeclaration;
  /** The constructor of the header. Without one, the arguments, if any, are the fields of an aggregate. */
  readonly declared?: Callable;
  /** In place of that, the conversion operator of the one argument. */
  readonly conversion?: Callable;
  /** In place of that, a function that returns the object, or a pointer to a new one. */
  readonly factory?: Callable;
  /** In place of that, the copy constructor that the compiler declares. */
  readonly isCopy?: boolean;
  /** What the class itself, not derived from in Python, gets. `refused` raises. */
  readonly forClass: "plain" | "overriding" | "refused";
  /** How a Python subclass holds its object. `shared` is for one that cannot be deleted through its base. */
  readonly forSubclass?: "owned" | "shared";
  /** A subclass's object is moved from one of the class itself, which alone knows how to make its virtual bases. */
  readonly isMoved?: boolean;
}

/** What a call does with its arguments. */
export type Invocation =
  /** Calls a function or method. `route` is how it is named: as itself, `inherited` by `owner`, or `exposed` there. */
  | {
      readonly kind: "call";
      readonly callable: Callable;
      readonly route: "direct" | "inherited" | "exposed";
      readonly owner?: RecordDeclaration;
    }
  /** Calls a free operator with the object as the operand at `position`, which it is first converted to with `converts`. */
  | {
      readonly kind: "operand";
      readonly callable: Callable;
      readonly position: number;
      readonly moves: boolean;
      readonly converts?: Type;
    }
  | ({ readonly kind: "construct" } & Construction)
  | { readonly kind: "access"; readonly place: Place }
  /** A part of the pair that the object's `operator->` leads to. */
  | { readonly kind: "entry-part"; readonly part: "first" | "second" }
  /** Assigns the last argument to what `target` gives for the others. Python may hold views on what it `replaces`. */
  | { readonly kind: "assign"; readonly target: Invocation; readonly replaces?: boolean }
  /** Holds the argument against the object's size, and subscripts with it as `index`. */
  | { readonly kind: "checked-subscript"; readonly subscript: Invocation; readonly index: Type }
  /** Raises if the standard container that the object derives from is empty. */
  | { readonly kind: "non-empty"; readonly target: Invocation; readonly container: Type }
  /** Gives `target` the items of the one argument, a tuple. */
  | { readonly kind: "spread"; readonly target: Invocation; readonly count: number }
  /** Makes the call for each element of the arrays at these positions. `element` is what it gives. */
  | {
      readonly kind: "broadcast";
      readonly target: Invocation;
      readonly arrays: readonly number[];
      readonly element: Type;
    }
  /** Makes the second call if the first throws. */
  | { readonly kind: "either"; readonly first: Invocation; readonly second: Invocation }
  /** Compares what a three-way comparison gives with zero. */
  | { readonly kind: "ordering"; readonly threeWay: Invocation; readonly relation: "lt" | "le" | "gt" | "ge" }
  /** Gives `printer` a stream. */
  | { readonly kind: "print"; readonly printer: Invocation }
  /** Runs what a macro stands for. */
  | { readonly kind: "macro"; readonly callable: FunctionDeclaration }
  /** Calls the function that the first argument points to. */
  | { readonly kind: "through-pointer"; readonly signature: FunctionType }
  /** Gives the argument back. */
  | { readonly kind: "identity" }
  | { readonly kind: "equality" | "inequality" | "truth" | "size" | "hash" | "constant-hash" }
  /** Calls a lambda from the config. */
  | { readonly kind: "config-lambda"; readonly code: string }
  /** Raises: only a Python subclass implements it. */
  | { readonly kind: "not-overridden"; readonly name: string };

/** What stands in for an argument that is left out. */
export type Default =
  /** A constant is Python's default too. */
  | { readonly kind: "constant"; readonly constant: Constant }
  /** The config gives it, as Python source. */
  | { readonly kind: "python"; readonly source: string; readonly isLiteral: boolean }
  /** C++ evaluates it at each call: `value` if the IR has one, or else by being given fewer arguments. */
  | { readonly kind: "late"; readonly value?: Constant | { readonly kind: "expression"; readonly code: string } };

/** One C++ parameter in its call. */
export interface Argument {
  readonly parameter: Parameter;
  /** Its keyword. */
  readonly name: string;
  readonly crossing: Crossing;
  readonly default?: Default;
  /** C++ goes on pointing to the converted value, which must therefore outlive the call. */
  readonly retained: boolean;
  /** A null pointer raises. */
  readonly refusesNull?: boolean;
}

/** Among the values that Python passes, with the object of a method at 0. */
export type Position = number;

/** What a call does to lifetimes, to const objects and to the GIL. */
export type Effect =
  | { readonly kind: "policy"; readonly policy: ReturnPolicy }
  /** The result points into these. A `member` is as writable as its object; one that `borrows` has storage of its own. */
  | { readonly kind: "result"; readonly access: ResultAccess; readonly sources: readonly Position[] }
  /** `keeper` keeps these alive. Unless they are copied, it keeps the retained arguments too. */
  | { readonly kind: "keeps"; readonly keeper: Keeper; readonly how: Keeping; readonly kept: readonly Position[] }
  | { readonly kind: "writes"; readonly written: readonly Position[] }
  /** From a `keep_alive` rule. */
  | { readonly kind: "keep-alive"; readonly nurse: Position | "result"; readonly patient: Position | "result" }
  /** The callback at `callback` is given a text with its length. */
  | ({ readonly kind: "text-length"; readonly callback: Position } & TextLength)
  /** The overload declines a callable that suits one of `rivals` better. Each is the names of its parameters' types. */
  | {
      readonly kind: "callable";
      readonly callback: Position;
      readonly own: readonly string[];
      readonly rivals: readonly (readonly string[])[];
    }
  /** A constructor `converts` a value where an object is needed. An operator's result can stand for its object. */
  | { readonly kind: "converts" | "converts-self" }
  /** The copy constructor that the compiler declares is tried last, so one that would take its object declines that. */
  | { readonly kind: "implicit-copy" | "leaves-copies" }
  /** The namesake in this base gets the calls that no overload takes. */
  | { readonly kind: "hides-base"; readonly base: RecordDeclaration }
  /** It changes no container, though it is not const. */
  | { readonly kind: "keeps-iterators" }
  /** An iterator that it returns is sure to be of its object's own range. */
  | { readonly kind: "gives-own-iterator" }
  /** Its first argument must be an iterator into its object, and one that it `removes` must have an element. */
  | { readonly kind: "takes-position"; readonly removes: boolean }
  /** What is given there, if it is such a `holder`, gets the value that is returned for it: an item of the result, or all of that. */
  | {
      readonly kind: "refills";
      readonly given: Position;
      readonly item: number | undefined;
      readonly holder: "list" | "container" | "array";
    }
  /** It raises while an array shows the buffer of its object. */
  | { readonly kind: "moves-buffer" }
  /** The object that it constructs is the one that stands for its handle from then on. */
  | { readonly kind: "identifies" }
  /** Its object is an iterator, which must not be the `end()` of the container that it has come from. */
  | { readonly kind: "needs-element" }
  /** Python frees the result with this function, which `takes` such a pointer. */
  | { readonly kind: "freed-by"; readonly name: string; readonly takes: Type }
  /** It `frees` its argument, so that Python does not. The `Pointer` that it gives is `binary`, and never text. */
  | { readonly kind: "frees" | "binary" }
  /** A `str` of one character does for an integer, as a literal would in C. */
  | { readonly kind: "takes-characters" }
  /** It frees its handle, which then needs nothing that it has kept. */
  | { readonly kind: "ends-handle" }
  /** It is another form of an earlier overload, and the two have one signature. */
  | { readonly kind: "further-form" }
  /** C++ takes over the object at this position. */
  | { readonly kind: "takes-over"; readonly taken: Position }
  /** The overload declines an object that Python owns at this position. */
  | { readonly kind: "leaves-owned"; readonly left: Position; readonly subclassesToo: boolean }
  /** The overload declines what would have to be converted to this parameter's class, other than a list or a tuple. */
  | { readonly kind: "deduces"; readonly deduced: Position }
  /** C++ is done with this function pointer or user data after the call: `surely`, or if it has used it meanwhile. */
  | { readonly kind: "passing"; readonly passed: Position; readonly surely: boolean }
  /** A callback's exception is thrown only to a `catch` inside the function, or is never thrown. */
  | { readonly kind: "catches-inside" | "catches-nothing" }
  /** A `synchronized` call waits for no other. One that is `on-field` touches nothing but a field of its object. */
  | { readonly kind: "releases-gil" | "keeps-gil" | "synchronized" | "on-field" };

export type Keeper = Position | "library" | "result";

/**
 * `stored` is `kept` on good evidence, so that a buffer cannot be resized. Of what is `copied`, C++ keeps a copy with
 * the same pointers; a `cloned` one has none into the original's owner. Of what is `shared`, it keeps a `shared_ptr`.
 * What is `probed` is kept only if the keeper's fields point to it after the call. Of what is `streamed`, only
 * the latest is kept.
 */
export type Keeping = "kept" | "stored" | "copied" | "cloned" | "shared" | "probed" | "streamed";

export type ResultAccess = "view" | "const-view" | "member" | "borrows";

/** The object of a call. A `field` is read through a mutable object, so that what it gives can be written. */
export interface Receiver {
  readonly record: RecordDeclaration;
  readonly access: "read" | "write" | "construct" | "field" | "ignored";
}

/** Variable arguments. The fixed ones take so many registers of each kind, and the one at `format` describes the rest. */
export interface Rest {
  readonly words: number;
  readonly doubles: number;
  readonly format?: number;
}

export interface Call {
  readonly kind: "call";
  readonly invocation: Invocation;
  readonly self?: Receiver;
  readonly arguments: readonly Argument[];
  readonly rest?: Rest;
  readonly result: ResultCrossing;
  /** The caller may leave out all of its outputs, so what Python gets is as true as the result alone. */
  readonly hasOptionalOutputs?: boolean;
  /** For a result that is a function pointer: the call through that. */
  readonly throughResult?: Call;
  readonly effects: readonly Effect[];
}

/** A lambda from the config, which is handed on as it stands. */
export interface ConfigLambda {
  readonly kind: "config-lambda";
  readonly code: string;
  readonly policy?: ReturnPolicy;
}

/** Iteration from `begin()` to `end()`. With `copies`, the elements are no views. */
export interface Iteration {
  readonly kind: "iteration";
  readonly record: RecordDeclaration;
  readonly copies: boolean;
  /** With no runtime, how the library hands each element over. */
  readonly policy?: "copy" | "move" | "reference_internal";
}

/** Reads or writes a place that needs more than a conversion. */
export interface PlaceAccess {
  readonly kind: "place";
  readonly place: Place;
  readonly form:
    | "read-text"
    | "write-text"
    | "read-numbers"
    | "read-const-numbers"
    | "write-elements"
    /** Elements that hold pointers. */
    | "write-objects"
    | "read-eigen"
    | "read-matx"
    | "write-bits";
}

/** What runs when Python calls a function, or uses an attribute. */
export type Body = Call | ConfigLambda | Iteration | PlaceAccess;
