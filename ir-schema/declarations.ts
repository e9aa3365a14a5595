// The declarations of the IR.
import type { Binding, ParameterBinding } from "./bindings.js";
import type { Integer, TemplateArgument, Type } from "./types.js";

export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface Doc {
  /** The whole comment without its markers. */
  text: string;
  /** Doxygen's brief, where it is not the whole text. */
  brief?: string;
  parameters?: { [name: string]: string };
  returns?: string;
}

export interface Attribute {
  /** In lower case: `deprecated`, `nodiscard`, `lifetimebound`, `noreturn`, `packed`, `annotate`, ... */
  name: string;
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
  name: string;
  qualifiedName: string;
  location: Location;
  doc?: Doc;
  /** Comments above that belong to no declaration, such as a section's title. */
  heading?: string;
  /** Left out when public. */
  access?: Access;
  attributes?: Attribute[];
  /** The compiler's message, if it rejected the declaration or, in a specialization, its body. */
  invalid?: string;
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

export interface NamespaceDeclaration extends DeclarationBase {
  kind: "namespace";
  inline?: boolean;
  members: Declaration[];
}

export interface Layout {
  size: number;
  align: number;
}

/** The copy, move and destruction traits hold only if the operation really compiles. */
export interface Traits {
  pod?: boolean;
  triviallyCopyable?: boolean;
  triviallyDestructible?: boolean;
  aggregate?: boolean;
  abstract?: boolean;
  polymorphic?: boolean;
  virtualDestructor?: boolean;
  defaultConstructible?: boolean;
  copyable?: boolean;
  movable?: boolean;
  assignable?: boolean;
  destructible?: boolean;
  /** It derives publicly from `std::exception`. */
  exception?: boolean;
  /** C++ has an `operator==` for two const objects of it. */
  comparable?: boolean;
}

export interface Base {
  type: Type;
  access?: Access;
  virtual?: boolean;
  /** In bytes. For a virtual base, in a complete object of this class. */
  offset?: number;
}

export interface RecordDeclaration extends DeclarationBase {
  kind: "record";
  tag: "struct" | "class" | "union";
  /** How C++ code names the type, where `::` and `qualifiedName` would not do. Empty if it cannot be named. */
  cxx?: string;
  /** It has no name in the header; `name` is made from what it declares. */
  unnamed?: boolean;
  /** An unnamed struct or union whose fields belong to the enclosing record. */
  anonymous?: boolean;
  final?: boolean;
  specialization?: Specialization;
  layout?: Layout;
  /** Why there is no `layout`. */
  noLayout?: "incomplete" | "dependent" | "invalid" | "limit" | "unavailable";
  packed?: boolean;
  traits?: Traits;
  /** What iterating from `begin()` to `end()` yields. */
  elementType?: Type;
  bases?: Base[];
  /** Its friends, as qualified names. */
  friends?: string[];
  members: Declaration[];
}

export interface FieldDeclaration extends DeclarationBase {
  kind: "field";
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  /** In bytes from the start of the record. */
  offset?: number;
  /** For a bit-field. `offset` is in bits from the start of the record. */
  bits?: { width: number; offset?: number };
  mutable?: boolean;
  /** The default member initializer, as written. */
  initializer?: string;
}

export interface DefaultArgument {
  /** As written, after macro expansion. */
  text: string;
  value?: Value;
  /** For a default with no `value` that another parameter follows: an equal expression that compiles in any scope. */
  expression?: string;
}

/** A parameter of a function type, as the header writes it. The name is empty if it has none. */
export interface CallbackParameter {
  name: string;
  /** The spelling of its type. */
  written: string;
}

export interface Parameter {
  name: string;
  type: Type;
  /** For `T name[N]`, whose type is a pointer: N. */
  arrayLength?: number;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  default?: DefaultArgument;
  attributes?: Attribute[];
  binding?: ParameterBinding;
}

export interface CallableBase extends DeclarationBase {
  mangledName?: string;
  result: Type;
  parameters: Parameter[];
  variadic?: boolean;
  /** The operator's symbol, such as `+=` or `()`. */
  operator?: string;
  /** The headers hold its definition. Otherwise a library must. */
  defined?: boolean;
  /** Each translation unit has its own state for it, or defines its symbol again. */
  singleUnit?: boolean;
  static?: boolean;
  constexpr?: boolean;
  noexcept?: boolean;
  deleted?: boolean;
  defaulted?: boolean;
  explicit?: boolean;
  /** Also set when it overrides without saying so. */
  virtual?: boolean;
  pure?: boolean;
  final?: boolean;
  const?: boolean;
  volatile?: boolean;
  refQualifier?: "&" | "&&";
  /** Left out when it is only `host`. */
  executionSpaces?: ExecutionSpace[];
  specialization?: Specialization;
  /** A limit stopped bindline from checking that its body compiles. */
  unchecked?: boolean;
  /** It is declared with `this` before its first parameter, which `parameters` leaves out. */
  explicitObject?: boolean;
  /** It is one of the `calls` of a template or using-declaration: it can be called with these types, and has no address. */
  deduced?: boolean;
  /** If the result is one of the standard's range views: what iterating it yields. */
  elementType?: Type;
}

export interface FunctionDeclaration extends CallableBase {
  kind: "function";
  /** Declared only as a friend, so that only argument-dependent lookup finds it. */
  hiddenFriend?: boolean;
  /** Of a macro's function: the code that it stands for, with `bindline_0` and so on for its parameters. */
  expansion?: string;
}

export interface MethodDeclaration extends CallableBase {
  kind: "method";
}

export interface ConstructorDeclaration extends CallableBase {
  kind: "constructor";
  constructorKind: "default" | "copy" | "move" | "converting" | "other";
}

export interface DestructorDeclaration extends CallableBase {
  kind: "destructor";
}

export interface ConversionDeclaration extends CallableBase {
  kind: "conversion";
}

export interface Enumerator {
  name: string;
  /** Absent only in a template. */
  value?: Integer;
  doc?: Doc;
  binding?: Binding;
}

export interface EnumDeclaration extends DeclarationBase {
  kind: "enum";
  cxx?: string;
  unnamed?: boolean;
  scoped?: boolean;
  underlying: Type;
  enumerators: Enumerator[];
}

export interface AliasDeclaration extends DeclarationBase {
  kind: "alias";
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
}

export interface VariableDeclaration extends DeclarationBase {
  kind: "variable";
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  mangledName?: string;
  value?: Value;
  constexpr?: boolean;
  defined?: boolean;
  singleUnit?: boolean;
  executionSpaces?: ExecutionSpace[];
}

/** An object-like macro with a constant value, or a function-like macro. */
export interface MacroDeclaration extends DeclarationBase {
  kind: "macro";
  text: string;
  parameters?: string[];
  type?: Type;
  value?: Value;
  /** The global function, type, variable or macro that it is another name for. */
  aliasOf?: string;
  /** The ways to call it. For a macro with no `parameters`, the one function computes its value. */
  functions?: FunctionDeclaration[];
}

export interface TemplateParameter {
  /** `unknown` holds the place of a kind that bindline does not model. */
  kind: "type" | "value" | "template" | "unknown";
  name: string;
  pack?: boolean;
  /** Of a `value` parameter. */
  type?: Type;
  /** Of a `template` parameter. */
  parameters?: TemplateParameter[];
  /** As written. */
  default?: string;
}

export interface TemplateDeclaration extends DeclarationBase {
  kind: "template";
  parameters: TemplateParameter[];
  /** How many arguments have no default. */
  requiredArguments: number;
  /** It is declared outside the kept files, so its pattern has no members. */
  foreign?: boolean;
  /** For a partial specialization: its primary template, and the arguments as written. */
  partial?: { template: string; arguments: string };
  /** The class, function, alias or variable that it declares, with dependent types. */
  pattern: Declaration;
  /** For a function template: the calls of it that compile with no template arguments given. */
  calls?: Callable[];
}

export interface UsingDeclaration extends DeclarationBase {
  kind: "using";
  /** In a class: the base that it names. */
  from?: Type;
  inheritsConstructors?: boolean;
  /** The constructors that it inherits are deleted in this class. */
  deleted?: boolean;
  /** The calls that compile only through it: of a protected template, or of a constructor from outside the kept files. */
  calls?: Callable[];
  /** The ids of the kept declarations that it brings in. */
  targets: string[];
}

export type Callable =
  FunctionDeclaration | MethodDeclaration | ConstructorDeclaration | DestructorDeclaration | ConversionDeclaration;

/** @discriminator kind */
export type Declaration =
  | NamespaceDeclaration
  | RecordDeclaration
  | FieldDeclaration
  | FunctionDeclaration
  | MethodDeclaration
  | ConstructorDeclaration
  | DestructorDeclaration
  | ConversionDeclaration
  | EnumDeclaration
  | AliasDeclaration
  | VariableDeclaration
  | MacroDeclaration
  | TemplateDeclaration
  | UsingDeclaration;

export type DeclarationKind = Declaration["kind"];
export type Scope = NamespaceDeclaration | RecordDeclaration;
