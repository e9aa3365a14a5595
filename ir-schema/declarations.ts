// The declarations of the IR.
import type { Binding } from "./bindings.js";
import type {
  Base,
  CallbackParameter,
  DeclarationBase,
  Doc,
  ExecutionSpace,
  Layout,
  Parameter,
  Specialization,
  Traits,
  Value,
} from "./declaration-parts.js";
import type { FunctionType, Integer, Type } from "./types.js";

export type * from "./declaration-parts.js";

export interface NamespaceDeclaration extends DeclarationBase {
  kind: "namespace";
  /** It is an inline namespace. */
  inline?: boolean;
  /** What it holds, in source order. */
  members: Declaration[];
}

export interface RecordDeclaration extends DeclarationBase {
  kind: "record";
  /** The keyword that declares it. */
  tag: "struct" | "class" | "union";
  /** How C++ code names the type, where `::` and `qualifiedName` would not do. Empty if it cannot be named. */
  cxx?: string;
  /** It has no name in the header; `name` is made from what it declares. */
  unnamed?: boolean;
  /** An unnamed struct or union whose fields belong to the enclosing record. */
  anonymous?: boolean;
  /** No class can derive from it. */
  final?: boolean;
  /** What template it is made from. */
  specialization?: Specialization;
  /** Its size and alignment. */
  layout?: Layout;
  /** Why there is no `layout`. */
  noLayout?: "incomplete" | "dependent" | "invalid" | "limit" | "unavailable";
  /** It has the attribute `packed`. */
  packed?: boolean;
  /** What can be done with its objects. */
  traits?: Traits;
  /** What iterating from `begin()` to `end()` yields. */
  elementType?: Type;
  /** Its direct bases, in order. */
  bases?: Base[];
  /** Its friends, as qualified names. */
  friends?: string[];
  /** Its fields, functions and nested types, in source order. */
  members: Declaration[];
}

export interface FieldDeclaration extends DeclarationBase {
  kind: "field";
  /** Its type. */
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  /** In bytes from the start of the record. */
  offset?: number;
  /** For a bit-field. `offset` is in bits from the start of the record. */
  bits?: { width: number; offset?: number };
  /** It is declared `mutable`. */
  mutable?: boolean;
  /** The default member initializer, as written. */
  initializer?: string;
}

export interface CallableBase extends DeclarationBase {
  /** Its symbol. */
  mangledName?: string;
  /** The type that it returns. */
  result: Type;
  /** In order. */
  parameters: Parameter[];
  /** Its parameters end in `...`. */
  variadic?: boolean;
  /** The operator's symbol, such as `+=` or `()`. */
  operator?: string;
  /** The headers hold its definition. Otherwise a library must. */
  defined?: boolean;
  /** Each translation unit has its own state for it, or defines its symbol again. */
  singleUnit?: boolean;
  /** It is declared `static`. */
  static?: boolean;
  /** It is declared `constexpr`. */
  constexpr?: boolean;
  /** It cannot throw. */
  noexcept?: boolean;
  /** It is deleted. */
  deleted?: boolean;
  /** It is defined by `= default`. */
  defaulted?: boolean;
  /** It is declared `explicit`. */
  explicit?: boolean;
  /** Also set when it overrides without saying so. */
  virtual?: boolean;
  /** It is pure virtual. */
  pure?: boolean;
  /** It cannot be overridden. */
  final?: boolean;
  /** It is a const method. */
  const?: boolean;
  /** It is a volatile method. */
  volatile?: boolean;
  /** It takes only lvalues, or only rvalues, as its object. */
  refQualifier?: "&" | "&&";
  /** Left out when it is only `host`. */
  executionSpaces?: ExecutionSpace[];
  /** What template it is made from. */
  specialization?: Specialization;
  /** A limit stopped bindline from checking that its body compiles. */
  unchecked?: boolean;
  /** It is declared with `this` before its first parameter, which `parameters` leaves out. */
  explicitObject?: boolean;
  /** It is one of the `calls` of a template or using-declaration: it can be called with these types, and has no address. */
  deduced?: boolean;
  /** Of a deduced call: its last parameter is assigned to the result for the others, as in `a(i, j) = x`. */
  assigns?: boolean;
  /** If the result is one of the standard's range views: what iterating it yields. */
  elementType?: Type;
  /** If the result is a lambda: how that is called. */
  closure?: FunctionType;
  /** The standard container from which its class has it. The header does not declare it. */
  inheritedFrom?: Type;
}

export interface FunctionDeclaration extends CallableBase {
  kind: "function";
  /** Declared only as a friend, so that only argument-dependent lookup finds it. */
  hiddenFriend?: boolean;
  /** It stands for a use of its operator, as in `a + b`, whichever function C++ picks for that. */
  infix?: boolean;
  /** Of a macro's function: the code that it stands for, with `bindline_0` and so on for its parameters. */
  expansion?: string;
}

export interface MethodDeclaration extends CallableBase {
  kind: "method";
}

export interface ConstructorDeclaration extends CallableBase {
  kind: "constructor";
  /** A `converting` one can be called implicitly with one argument. */
  constructorKind: "default" | "copy" | "move" | "converting" | "other";
}

export interface DestructorDeclaration extends CallableBase {
  kind: "destructor";
}

export interface ConversionDeclaration extends CallableBase {
  kind: "conversion";
}

export interface Enumerator {
  /** Its name. */
  name: string;
  /** Absent only in a template. */
  value?: Integer;
  /** Its comment. */
  doc?: Doc;
  /** How it is to be bound. */
  binding?: Binding;
}

export interface EnumDeclaration extends DeclarationBase {
  kind: "enum";
  /** As for a record. */
  cxx?: string;
  /** It has no name in the header. */
  unnamed?: boolean;
  /** It is an `enum class`. */
  scoped?: boolean;
  /** The integer type that holds it. */
  underlying: Type;
  /** In source order. */
  enumerators: Enumerator[];
}

export interface AliasDeclaration extends DeclarationBase {
  kind: "alias";
  /** What it stands for. */
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
}

export interface VariableDeclaration extends DeclarationBase {
  kind: "variable";
  /** Its type. */
  type: Type;
  /** If the type is or holds a function type: the parameters of that. */
  callbackParameters?: CallbackParameter[];
  /** Its symbol. */
  mangledName?: string;
  /** Present if it is a constant. */
  value?: Value;
  /** It is declared `constexpr`. */
  constexpr?: boolean;
  /** The headers hold its definition. Otherwise a library must. */
  defined?: boolean;
  /** Each translation unit has its own, or defines its symbol again. */
  singleUnit?: boolean;
  /** Left out when it is only `host`. */
  executionSpaces?: ExecutionSpace[];
}

/** An object-like macro with a constant value, or a function-like macro. */
export interface MacroDeclaration extends DeclarationBase {
  kind: "macro";
  /** Its body as written. */
  text: string;
  /** Present if it is function-like. */
  parameters?: string[];
  /** The type of its `value`. */
  type?: Type;
  /** Present if it is a constant. */
  value?: Value;
  /** The global function, type, variable or macro that it is another name for. */
  aliasOf?: string;
  /** The ways to call it. For a macro with no `parameters`, the one function computes its value. */
  functions?: FunctionDeclaration[];
  /** For one that stands for several arguments: a function for each, in order. Overloads share a name. */
  parts?: FunctionDeclaration[];
}

export interface TemplateParameter {
  /** `unknown` holds the place of a kind that bindline does not model. */
  kind: "type" | "value" | "template" | "unknown";
  /** Empty if it has none. */
  name: string;
  /** It is a parameter pack. */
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
  /** In order. */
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
  /** It gives a namespace another name, or is `using namespace`. Its one target is that namespace. */
  namespace?: "alias" | "directive";
  /** In a class: the base that it names. */
  from?: Type;
  /** It names the base's constructors. */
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
