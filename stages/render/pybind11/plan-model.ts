import type { Declaration } from "../../../ir-schema/declarations.js";
import type { Lambda, Statement } from "./cxx-code.js";
import type { PyType } from "./python-types.js";

export interface PyParameter {
  readonly name: string;
  readonly type: PyType;
  /** As Python source, or an enumerator. */
  readonly default?: PyType;
  /** The default as a C++ expression for `py::arg`. */
  readonly defaultCxx?: string;
  /** Overloads are tried in the order of their parameters' ranks. */
  readonly rank: number;
  /** Two parameters with one key take the same Python values. */
  readonly key: string;
  noConvert?: boolean;
}

/** One way to call a Python function. */
export interface Overload {
  readonly declaration?: Declaration;
  /** Text is a lambda from the config. */
  readonly function: Lambda | string;
  readonly parameters: readonly PyParameter[];
  readonly result: PyType;
  /** pybind11's attributes, besides the arguments' names and the docstring. */
  readonly extras: readonly string[];
  readonly doc: string;
  /** It refuses a const object. */
  readonly writesSelf: boolean;
  /** What it adds to the result, which tells it from an overload with the same parameters. */
  readonly outputs: number;
  /** A subscript that raises `IndexError` past the end. */
  readonly checksIndex?: boolean;
  /** The id of the class, if the compiler declares it and not the header. */
  readonly implicitIn?: string;
}

export interface FunctionEntry {
  readonly kind: "function";
  readonly name: string;
  readonly role: "function" | "method" | "static" | "constructor";
  overloads: Overload[];
  /** It gives `NotImplemented` for operands that it does not take. */
  readonly isOperator: boolean;
}

/** A name with a value: a field, property, variable, constant or alias. */
export interface AttributeEntry {
  readonly kind: "attribute";
  readonly name: string;
  readonly form: "field" | "read-only-field" | "variable" | "constant" | "alias";
  readonly type: PyType;
  /** What can be assigned, where that is more than what is read. */
  readonly accepts?: PyType;
  /** A constant's value as Python source. */
  readonly value?: string;
  readonly doc: string;
  readonly statement?: Statement;
}

export interface EnumEntry {
  readonly kind: "enum";
  readonly name: string;
  readonly base: "IntEnum" | "IntFlag";
  /** Made by `py::native_enum`, which marks it with an attribute. */
  readonly isNative: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value: string; readonly doc: string }[];
  readonly doc: string;
}

export interface ScopeEntry {
  readonly kind: "scope";
  readonly scope: PyScope;
}

/** Something that only one of the two outputs shows: a C++ statement, or lines of a stub. */
export interface CodeEntry {
  readonly kind: "code";
  readonly statement?: Statement;
  readonly stub?: (spell: (type: PyType) => string) => string[];
}

/** A section's title in the header. */
export interface HeadingEntry {
  readonly kind: "heading";
  readonly text: string;
}

export type Entry = HeadingEntry | FunctionEntry | AttributeEntry | EnumEntry | ScopeEntry | CodeEntry;

/** A Python module or class, with its contents in header order. */
export class PyScope {
  readonly entries: Entry[] = [];
  readonly functions = new Map<string, FunctionEntry>();
  readonly names = new Set<string>();
  bases: PyType[] = [];
  doc = "";
  final = false;
  /** For a bound class: its C++ name, and the type of its `cls`. */
  cxx = "";
  classType = "";
  /** The C++ definitions that its statements need before them, such as its trampoline. */
  readonly helpers: HelperClass[] = [];

  constructor(
    readonly kind: "module" | "class" | "exception",
    readonly name: string,
    readonly parent?: PyScope,
  ) {}

  /** The dotted path below the extension module. */
  get path(): string {
    return this.parent ? [this.parent.path, this.name].filter(Boolean).join(".") : "";
  }

  /** The full name of the module that it is, or is in. */
  get module(): string {
    if (this.kind !== "module") return this.parent?.module ?? "";
    return this.parent ? `${this.parent.module}.${this.name}` : this.name;
  }

  dotted(name: string): string {
    return this.path ? `${this.path}.${name}` : name;
  }

  /** The annotation for one of its members. */
  member(name: string): PyType & { kind: "name" } {
    const within = this.kind === "module" || !this.parent ? name : `${this.parent.member(this.name).name}.${name}`;
    return { kind: "name", module: this.module, name: within, arguments: [] };
  }

  get type(): PyType {
    return (this.parent ?? this).member(this.name);
  }
}

export interface HelperMethod {
  readonly signature: string;
  readonly body: readonly string[];
}

/** A class that derives from a bound one: a trampoline, or one that reaches protected members. */
export interface HelperClass {
  readonly marker: string;
  readonly name: string;
  readonly bases: readonly string[];
  readonly declarations: string[];
  readonly methods: readonly HelperMethod[];
}

/** Creates a Python type. These run before all other statements, each after those of its scope and its bases. */
export interface Registration {
  readonly scope: PyScope;
  /** The class that it creates, whose helpers it needs. */
  readonly creates?: PyScope;
  readonly statements: readonly Statement[];
}
