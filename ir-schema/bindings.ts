// What rules, edits and inference say about how a declaration is bound.
import type { DeclarationAnswers, DeclarationMeaning, ParameterAnswers, ParameterMeaning } from "./meaning.js";

/**
 * How a parameter crosses.
 * - `in`: passed in; what C++ writes to it is dropped.
 * - `inout_ptr`, `out_ptr`: the caller passes storage (an array) that C++ writes to.
 * - `out_return`: not in the signature; its value is added to the result.
 * - `inout_return`: passed in, and its new value is added to the result.
 * - `boxed`: passed in a `Boxed...` object, whose `value` changes.
 * - `array`: a pointer and its count are one array.
 */
export type Intent = "in" | "inout_ptr" | "out_ptr" | "out_return" | "inout_return" | "boxed" | "array";

export type Scalar = string | number | boolean;

/** A value as the config has it, or a Python expression that is evaluated in the module when that is imported. */
export type DefaultValue = Scalar | null | Scalar[] | { python: string };

/** From each string to what it stands for: a number, or the name of an enumerator or a constant. `true` is an enum's own names. */
export type Strings = boolean | { [text: string]: string | number };

/** `C` has the last index change fastest, and `F` the first. */
export type Order = "C" | "F";

/** What a rule can say of one parameter. */
export interface ParameterRule extends ParameterMeaning {
  /** How it crosses. */
  intent?: Intent;
  /**
   * With `out_return` on a pointer: the number of elements that C++ writes.
   * @asType integer
   * @minimum 1
   */
  length?: number;
  /** The name in Python. */
  name?: string;
  /** The default in Python. */
  default?: DefaultValue;
  /** With `false`, it takes only values of its own type. */
  convert?: boolean;
  /** The strings that will do for an enum or a number. */
  strings?: Strings;
  /** The array's extents: parameters, and numbers. With the intent `array`, those parameters are taken from the array. */
  shape?: (string | number)[];
  /** How an array with a `shape` lies in memory. The default is `C`. */
  order?: Order;
}

export interface ParameterBinding extends ParameterRule {
  /** What `filter` has inferred. An answer that stands directly in the binding wins over it. */
  inferred?: ParameterAnswers;
}

export type ReturnPolicy = "copy" | "move" | "reference" | "reference_internal" | "take_ownership";

/** `nurse` keeps `patient` alive. Each is `self`, `return` or a parameter's name. */
export interface KeepAlive {
  /** What keeps. */
  nurse: string;
  /** What is kept. */
  patient: string;
}

/** A Python property made of methods, or of C++ lambdas. */
export interface Property {
  /** The name in Python. */
  name: string;
  /** The name of a method, or a C++ lambda (text that starts with `[`). */
  getter: string;
  /** The same. Without one it is read-only. */
  setter?: string;
  /** It belongs to the class. */
  static?: boolean;
  /** Its docstring. */
  doc?: string;
  /** The policy for the getter's result. */
  return_policy?: ReturnPolicy;
  /** The Python type in the stub, for a lambda. */
  type?: string;
}

export type MemberRole = "method" | "static" | "property" | "constructor";

/** The class that a function is bound in. */
export interface Membership {
  /** What it is there. A property's getter has one parameter, and its setter two. */
  as: MemberRole;
  /** The class's id. */
  of: string;
}

/** Where an object has its numbers. Each name is that of a field, or of a method with no parameters. */
export interface BufferRule {
  /** What gives the first number, or holds them all. The default is `data`. */
  data?: string;
  /** The extents: numbers, and members that give one or several. The default is `size`. */
  shape?: (string | number)[];
  /** The distances between elements, counted in elements. Without them the numbers lie side by side. */
  strides?: (string | number)[];
  /** How they then lie. The default is `C`. */
  order?: Order;
  /** Python cannot write to them. */
  readonly?: boolean;
}

/** A method that a class gets besides those that bindline finds in it. */
export interface ExtraMethod {
  /** Its name. */
  name: string;
  /** A C++ lambda that takes the object first. `Self` names the class. Without it, the class's own method is bound. */
  cxx?: string;
  /** The C++ result type. */
  returns?: string;
  /** Parameter names with their C++ types. */
  parameters?: { [name: string]: string };
  /** It does not change its object. */
  const?: boolean;
  /** Python subclasses can override it. */
  virtual?: boolean;
  /** Python subclasses must override it. */
  pure?: boolean;
  /** Its docstring. */
  doc?: string;
}

/** Why `compile` left a declaration out. */
export interface Omission {
  /** The code that the report gives. */
  reason: "missing-symbol" | "bindline-fault";
  /** What the compiler or the linker said. */
  detail: string;
  /** Only this much is left out: overriding the class or method, or that and a class's implicit constructors too. */
  part?: "overrides" | "implicit";
}

/** What the config asks for one declaration. `filter` writes it, renderers read it, and it can be edited by hand. */
export interface Binding extends DeclarationMeaning {
  /** The name in Python. */
  name?: string;
  /** Not bound. Excluded fields, constructors and virtual methods stay in the IR, since their class depends on them. */
  exclude?: boolean;
  /** Replaces the docstring. */
  doc?: string;
  /** Extends the docstring. */
  extraDoc?: string;
  /** Python cannot assign to it. */
  readonly?: boolean;
  /** The policy for the result. */
  returnPolicy?: ReturnPolicy;
  /** What keeps what alive after a call. */
  keepAlive?: KeepAlive[];
  /** Whether other threads make calls while it runs. */
  releaseGil?: boolean;
  /** Whether the enumerators are also in the enclosing scope. */
  exportValues?: boolean;
  /** Binds a protected member. */
  expose?: boolean;
  /** Strings in the result are `bytes`. */
  bytes?: boolean;
  /** Whether OpenCV arrays share their memory with numpy. */
  shareMemory?: boolean;
  /** The class that the function is bound in. */
  member?: Membership;
  /** With `false`, the constructor or conversion operator converts no argument by itself. */
  implicit?: boolean;
  /** Special methods that the class does not get. */
  without?: string[];
  /** Copies of one handle are one Python object: those with the same fields, or the same result of this method. */
  identity?: boolean | string;
  /** Python can set any attribute on an object of the class. */
  attributes?: boolean;
  /** A `vector` of numbers or of plain structs is returned as a numpy array. */
  asArray?: boolean;
  /** The function also takes arrays for its numbers. */
  broadcast?: boolean;
  /** The class has the buffer protocol and DLPack. */
  buffer?: BufferRule;
  /** The properties to add to the class. */
  properties?: Property[];
  /** For a method from a method set: the C++ lambda that implements it, or the empty string for the class's own. */
  injected?: string;
  /** C++ statements run after the class is bound, with the class as `cls`. */
  code?: string[];
  /** Text added to the class's stub. */
  stub?: string[];
  /** Kernels that call it are launched cooperatively. */
  cooperative?: boolean;
  /** The `numba.types` class that the struct's Numba type derives from. */
  numbaBase?: string;
  /** The struct's data model in Numba. */
  dataModel?: "StructModel" | "PrimitiveModel";
  /** `compile` has left it out. */
  omitted?: Omission;
  /** What `filter` has inferred. An answer that stands directly in the binding wins over it. */
  inferred?: DeclarationAnswers;
}
