// What declarations are made of.
import type { Binding, ParameterBinding } from "./bindings.js";
import type { TemplateArgument, Type } from "./types.js";

export interface Location {
  /** The path of the file. */
  file: string;
  /** The first is 1. */
  line: number;
  /** The first is 1. */
  column: number;
}

export interface Doc {
  /** The whole comment without its markers. */
  text: string;
  /** Doxygen's brief, where it is not the whole text. */
  brief?: string;
  /** The text of each `@param`. */
  parameters?: { [name: string]: string };
  /** The text of `@return`. */
  returns?: string;
}

export interface Attribute {
  /** In lower case: `deprecated`, `nodiscard`, `lifetimebound`, `noreturn`, `packed`, `annotate`, ... */
  name: string;
  /** Its argument, such as the reason for a deprecation. */
  message?: string;
}

export type Access = "public" | "protected" | "private";
export type ExecutionSpace = "host" | "device" | "global";

/**
 * A constant. The declaration's type says how to read it: a wide integer is a decimal string, a floating-point
 * value may be `"inf"`, `"-inf"`, `"nan"` or `"-0"`, and `null` is a null pointer. A string that is not UTF-8 is
 * the list of its bytes.
 */
export type Value = number | string | boolean | null | number[];

export interface DeclarationBase {
  /** The same on every run and in every translation unit. */
  id: string;
  /** Its own name. Editing it renames the binding. */
  name: string;
  /** Its name with the scopes around it, by which C++ code reaches it. */
  qualifiedName: string;
  /** Where it is declared. */
  location: Location;
  /** Its comment. */
  doc?: Doc;
  /** Comments above that belong to no declaration, such as a section's title. */
  heading?: string;
  /** Left out when public. */
  access?: Access;
  /** Its attributes. */
  attributes?: Attribute[];
  /** The compiler's message, if it rejected the declaration or, in a specialization, its body. */
  invalid?: string;
  /** How it is to be bound. */
  binding?: Binding;
}

export interface Specialization {
  /** The template's id. */
  template: string;
  /** Every argument, defaults included. */
  arguments: TemplateArgument[];
  /** Written out in the header with `template <>`. */
  explicit?: boolean;
  /** The header declares it with `extern template`. */
  extern?: boolean;
}

export interface Layout {
  /** In bytes. */
  size: number;
  /** In bytes. */
  align: number;
}

/** The copy, move and destruction traits hold only if the operation really compiles. */
export interface Traits {
  /** It is plain old data. */
  pod?: boolean;
  /** Its bytes can be copied. */
  triviallyCopyable?: boolean;
  /** Its destructor does nothing. */
  triviallyDestructible?: boolean;
  /** Braces initialize its fields one by one. */
  aggregate?: boolean;
  /** It has a pure method that nothing overrides. */
  abstract?: boolean;
  /** It has a virtual method. */
  polymorphic?: boolean;
  /** Its destructor is virtual. */
  virtualDestructor?: boolean;
  /** It can be made with no arguments. */
  defaultConstructible?: boolean;
  /** It can be made from a const object of it. */
  copyable?: boolean;
  /** It can be made from a temporary of it. */
  movable?: boolean;
  /** A const object of it can be assigned to one. */
  assignable?: boolean;
  /** Code outside it can destroy one. */
  destructible?: boolean;
  /** The type traits say that it can be copied or moved, and that does not compile. */
  feignsCopy?: boolean;
  /** It derives publicly from `std::exception`. */
  exception?: boolean;
  /** C++ has an `operator==` for two const objects of it. */
  comparable?: boolean;
}

export interface Base {
  /** The base class. */
  type: Type;
  /** Left out when public. */
  access?: Access;
  /** It is a virtual base. */
  virtual?: boolean;
  /** In bytes. For a virtual base, in a complete object of this class. */
  offset?: number;
}

export interface DefaultArgument {
  /** As written, after macro expansion. */
  text: string;
  /** Present if it is a constant. */
  value?: Value;
  /** For a default with no `value` that another parameter follows, or that a protected method has: an equal expression that compiles in any scope. */
  expression?: string;
}

/** A parameter of a function type, as the header writes it. The name is empty if it has none. */
export interface CallbackParameter {
  /** Its name. */
  name: string;
  /** The spelling of its type. */
  written: string;
}

export interface Parameter {
  /** Empty if it has none. */
  name: string;
  /** Its type. */
  type: Type;
  /** For `T name[N]`, whose type is a pointer: N. */
  arrayLength?: number;
  /** For `T name[n]`, where `n` is another parameter: that name. For `T name[]`, it is empty. */
  arrayBound?: string;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  /** In a call of a template: it is a forwarding reference that is given a container to write to. */
  forwarded?: true;
  /** Its default argument. */
  default?: DefaultArgument;
  /** Its attributes. */
  attributes?: Attribute[];
  /** How it is to cross. */
  binding?: ParameterBinding;
}
