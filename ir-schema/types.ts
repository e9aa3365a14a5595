// The types of the IR.

/** An integer. It is a decimal string when a JSON number cannot hold it exactly. */
export type Integer = number | string;

export interface TypeBase {
  /** The canonical, fully qualified spelling. */
  spelling: string;
  /** The spelling in the header, where it differs. */
  written?: string;
  /** It is const. */
  const?: boolean;
  /** It is volatile. */
  volatile?: boolean;
}

/** `void`, `bool`, a character, an integer, a floating-point type or `std::nullptr_t`. */
export interface BuiltinType extends TypeBase {
  kind: "builtin";
  /** Such as `unsigned long`. */
  name: string;
}

export interface PointerType extends TypeBase {
  kind: "pointer";
  /** What it points to. */
  pointee: Type;
}

export interface ReferenceType extends TypeBase {
  kind: "reference";
  /** What it refers to. */
  referent: Type;
  /** It is an rvalue reference. */
  rvalue?: boolean;
}

/** The qualifiers of an array are on its element. */
export interface ArrayType extends TypeBase {
  kind: "array";
  /** The type of its elements. */
  element: Type;
  /** Absent if it has no bound. */
  length?: number;
}

export interface FunctionType extends TypeBase {
  kind: "function";
  /** The type that it returns. */
  result: Type;
  /** In order. */
  parameters: Type[];
  /** Its parameters end in `...`. */
  variadic?: boolean;
  /** It cannot throw. */
  noexcept?: boolean;
  /** It has the attribute `noreturn`, which its spelling leaves out. */
  noreturn?: boolean;
  /** Of a method's type. */
  refQualifier?: "&" | "&&";
}

export interface MemberPointerType extends TypeBase {
  kind: "member-pointer";
  /** The class. */
  owner: Type;
  /** The member's type. */
  member: Type;
}

export interface NamedTypeBase extends TypeBase {
  /** The qualified name, with template arguments and without qualifiers. */
  name: string;
  /** The id of its declaration. A type from outside the kept files has none: see `externalTypes`. */
  declaration?: string;
  /** How C++ code names the type, where `::` and `name` would not do. Empty if it cannot be named. */
  cxx?: string;
}

export interface RecordType extends NamedTypeBase {
  kind: "record";
  /** For a specialization, the template's qualified name. */
  template?: string;
  /** The arguments that the canonical spelling shows: trailing defaults are left out. */
  arguments?: TemplateArgument[];
}

export interface EnumType extends NamedTypeBase {
  kind: "enum";
}

/** A type that depends on a template parameter. */
export interface DependentType extends TypeBase {
  kind: "dependent";
}

/** A type that bindline does not model, or that the compiler could not resolve. It is never bound. */
export interface UnknownType extends TypeBase {
  kind: "unknown";
}

/** @discriminator kind */
export type Type =
  | BuiltinType
  | PointerType
  | ReferenceType
  | ArrayType
  | FunctionType
  | MemberPointerType
  | RecordType
  | EnumType
  | DependentType
  | UnknownType;

export type NamedType = RecordType | EnumType;

/** @discriminator kind */
export type TemplateArgument =
  | { kind: "type"; type: Type }
  | { kind: "value"; spelling: string; value?: Integer | boolean }
  | { kind: "template"; spelling: string }
  | { kind: "pack"; elements: TemplateArgument[] }
  | { kind: "unknown"; spelling: string };
