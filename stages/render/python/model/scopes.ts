// The modules and classes of a plan, and the order in which they are made.

import type { Callable, Declaration, EnumDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { ImportedModule, MappedException } from "../../../../ir-schema/ir.js";
import type { TextLength } from "../../../../ir-schema/meaning.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Box } from "./crossing.js";
import type { AttributeEntry, EnumEntry, FunctionEntry, ProtocolEntry, TextEntry } from "./entries.js";
import type { PyType } from "./python-types.js";

export interface ScopeEntry {
  readonly kind: "scope";
  readonly scope: PyScope;
}

/** What a namespace has from another: a second name for that, or some of its names. */
export type BorrowedEntry =
  | { readonly kind: "module-alias"; readonly name: string; readonly module: PyScope }
  | { readonly kind: "shown"; readonly names: readonly string[]; readonly module: PyScope };

/** A template that gives an instance for its arguments. It takes the place of a function of its name. */
export interface SubscriptEntry {
  readonly kind: "subscript";
  readonly name: string;
  readonly cxx: string;
  readonly isMethod: boolean;
  /** A class has the name, and is indexed in the template's place. */
  readonly isOnClass: boolean;
  /** Dotted paths, by the arguments. */
  readonly instances: Map<string, string>;
}

export type Entry =
  FunctionEntry | AttributeEntry | EnumEntry | ScopeEntry | BorrowedEntry | ProtocolEntry | SubscriptEntry | TextEntry;

/** A virtual method in the class that forwards to Python. */
export interface OverrideSlot {
  readonly method: Callable;
  /** The class whose method runs if Python has none. */
  readonly owner: RecordDeclaration;
  /** Absent for a pure method that Python cannot override, and that only raises. */
  readonly pythonName?: string;
  readonly textLengths: readonly TextLength[];
  /** C++ takes over the object that the override returns. */
  readonly takesResult?: boolean;
  /** A derived class finds it under its name in the bound class. */
  readonly isNameable: boolean;
  /** With no runtime: the bound class has no method of that name. */
  readonly isUnbound?: boolean;
}

/** A Python module or class, with its contents in header order. */
export class PyScope {
  readonly entries: Entry[] = [];
  readonly functions = new Map<string, FunctionEntry>();
  readonly names = new Set<string>();
  bases: PyType[] = [];
  doc = "";
  final = false;
  /** Python's own rule finds no order for its bases. */
  isTangled = false;
  /** Of a handle class with fields: the struct. */
  handle?: Type;
  /** The C++ class that it binds. */
  record?: RecordDeclaration;
  /** The virtual methods that Python subclasses can override. Absent if there can be no such subclass. */
  overrides?: readonly OverrideSlot[];
  /** The virtual bases, if some of them cannot be made with no arguments. */
  movedBases?: readonly Type[];
  /** With no runtime: the constructors that its trampoline cannot inherit. Absent if it inherits all that it needs. */
  forwarded?: readonly Callable[];
  /** The protected members that it binds. */
  readonly exposed = new Set<Declaration>();

  constructor(
    readonly kind: "module" | "class" | "exception",
    readonly name: string,
    readonly parent?: PyScope,
    /** The other module that it belongs to. */
    readonly from: ImportedModule | undefined = parent?.from,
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

  get hasSubmodules(): boolean {
    return this.entries.some((entry) => entry.kind === "scope" && entry.scope.kind === "module");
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

/** A type of another module. `path` is its dotted name there. */
export interface ImportedType {
  readonly role: "class" | "exception" | "handle" | "enum";
  readonly declaration: RecordDeclaration | EnumDeclaration;
  readonly path: string;
}

/** The methods by which Python holds a reference to an object, and where the count is, if that is known. */
export interface Counting {
  readonly add: string;
  readonly drop: string;
  /** They are no methods, and take the object's address. */
  readonly isFree: boolean;
  readonly count?: { readonly owner: RecordDeclaration; readonly offset: number; readonly type: Type };
}

/** Creates one Python type or submodule. `scope` is the type itself, but for an enum, where it is the enum's home. */
export type Definition = { readonly scope: PyScope } & (
  | { readonly kind: "submodule" | "pointer" | "iterator" }
  /** `scope` is another module. */
  | { readonly kind: "import"; readonly types: readonly ImportedType[] }
  /** A class that the runtime has under the name `own`. */
  | { readonly kind: "value-class"; readonly own: "Char" | "Ref" }
  | {
      readonly kind: "class";
      readonly record: RecordDeclaration;
      readonly bases: readonly RecordDeclaration[];
      /** Some base does not lie at the start of the object. */
      readonly displaced: boolean;
      readonly tangled: boolean;
      readonly hasVirtualBase: boolean;
      /** A plain `delete` of one would not compile. */
      readonly deletion?: "global" | "never";
      /** It is no exception class, and may be thrown all the same. */
      readonly thrown: boolean;
      /** The member that has the text of one that is thrown. */
      readonly message?: string;
      /** One that a callback is given outlives that. */
      readonly lasting: boolean;
      /** The copy of one that a callback was lent could point to memory that is gone. */
      readonly borrowing: boolean;
      /** Its destructor is written by hand, and so may follow its pointers. */
      readonly tidying: boolean;
      /** Its destructor waits for no other call. */
      readonly synchronized: boolean;
      /** Its destructor needs the GIL. */
      readonly usingPython: boolean;
      /** It has the buffer protocol. */
      readonly exporting: boolean;
      readonly counting?: Counting;
      /** With no runtime: Python holds its objects by a `shared_ptr`, or deletes none. */
      readonly holder?: "shared" | "none";
    }
  | {
      readonly kind: "exception";
      readonly record: RecordDeclaration;
      readonly bases: readonly RecordDeclaration[];
      /** The built-in class that it derives from if it has no `bases`. */
      readonly standard: string;
      /** The method that gives its text, if that is not `what`. */
      readonly message?: string;
      readonly hasVirtualBase: boolean;
    }
  | {
      readonly kind: "enum";
      readonly declaration: EnumDeclaration;
      readonly entry: EnumEntry;
      /** A plain integer will do for one. */
      readonly takesIntegers: boolean;
      /** With no runtime: the scope around it has all of its enumerators. */
      readonly exportsValues?: boolean;
    }
  /** It makes no type. Of two that can catch an exception, the later one does. */
  | {
      readonly kind: "mapped-exception";
      readonly exception: MappedException;
      readonly module: string;
      readonly name: string;
    }
  | { readonly kind: "handle"; readonly type: Type }
  | { readonly kind: "box"; readonly box: Box }
  | { readonly kind: "container"; readonly type: Type; readonly shape: "vector" | "map"; readonly local: boolean }
);

/** A scope and all the scopes inside it. */
export function scopesWithin(scope: PyScope): PyScope[] {
  return [scope, ...scope.entries.flatMap((entry) => (entry.kind === "scope" ? scopesWithin(entry.scope) : []))];
}

/** The class or enum that a definition is for. */
export function declarationOf(definition: Definition): RecordDeclaration | EnumDeclaration | undefined {
  if ("record" in definition) return definition.record;
  return definition.kind === "enum" ? definition.declaration : undefined;
}
