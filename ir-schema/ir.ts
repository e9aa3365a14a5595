// The top level of the IR.
import type { Config } from "./config.js";
import type { Declaration, Layout, Location, Traits } from "./declarations.js";
import type { Type } from "./types.js";

export const IR_VERSION = 1;

export type Language = "c" | "c++" | "cuda";

export interface Diagnostic {
  /** How much it matters. */
  severity: "error" | "warning" | "note";
  /** A short name for its kind, such as `unmatched-rule`. */
  code: string;
  /** The text for the user. */
  message: string;
  /** The place in a header or config that it is about. */
  location?: Location;
}

/** An entry header, as generated code includes it. */
export interface Header {
  /** The file that was parsed. */
  path: string;
  /** The name in the `#include` line. */
  include: string;
  /** The folder that `include` is relative to. Absent when the include path finds it. */
  folder?: string;
}

/** How a dump or an IR was made. */
export interface Provenance {
  /** The clang that read the headers, with its version. */
  compiler: string;
  /** The target that layouts are for. */
  triple: string;
  /** What the headers were read as. */
  language: Language;
  /** The flags that decide what the headers mean, and that compiling the bindings needs too. */
  flags: string[];
  /** The entry headers. */
  headers: Header[];
  /** The sizes in bytes of `pointer` and of the builtin types that differ between targets. */
  sizes: { [type: string]: number };
  /** A plain `char` is unsigned. */
  unsignedChar?: boolean;
  /**
   * How many headers were kept, and which of those that they include were not, the standard library's aside. `added`
   * are the paths of those that were kept only because the others use their types, or are umbrellas that include them.
   */
  files?: { kept: number; notKept: string[]; added?: string[] };
  /** clang accepts the headers only if it leaves the bodies of templates unread until they are used. */
  lateTemplates?: boolean;
  /** The headers are of a C library, and lack `extern "C"`. `compile` finds that out. */
  linksAsC?: boolean;
  /** The C headers are no valid C++. `includes` are the other headers that they include. */
  cOnly?: { includes: string[] };
  /** For CUDA: the first use, in each header, of a part of the standard library that only the host has. */
  hostOnly?: { name: string; location: Location }[];
  /** The headers that are saved as UTF-16, of which a compiler must be given copies. */
  utf16?: string[];
  /** The kept headers that include Python's, and the binding library that they are written for. */
  glue?: { files: string[]; library?: string };
  /** Facts that this IR lacks, because it was made from clang's raw dump. */
  absent?: string[];
}

/** A type that kept code uses and that is declared outside the kept files. */
export interface ExternalType {
  /** Its qualified name, as a type has it. */
  name: string;
  /** Absent if it is incomplete. */
  layout?: Layout;
  /** Of a class. */
  traits?: Traits;
  /** Of an enum. */
  underlying?: Type;
  /** Of a standard container's iterator: what `*` gives. */
  elementType?: Type;
  /** Of a C struct that a function takes by pointer: its public fields. */
  fields?: { name: string; type: Type }[];
}

/** `file:line` of each config entry, by JSON pointer. */
export type ConfigLines = { [pointer: string]: string };

/** Another module, whose classes and enums this one uses in place of binding them. */
export interface ImportedModule {
  /** Its name in Python, without its package. */
  module: string;
  /** The package that it is installed in. */
  package?: string;
  /** By the id of each of its types that the IR holds: the dotted name below the module. */
  types: { [id: string]: string };
  /** The ids of the members of its classes that this module's `Instantiate` adds. */
  added?: string[];
  /** The ids of those of its types that this module's headers declare too, and that it has a name for. */
  shown: string[];
  /** The ids of its types that it does not bind, and that the IR holds only because its classes name them. */
  unbound: string[];
  /** The ids of those of its classes that its headers keep in a `shared_ptr`. */
  shared?: string[];
}

/** A type that hand-written code binds. */
export interface BoundElsewhere {
  /** Its qualified name, as a type has it. */
  name: string;
  /** Its type in Python, as an annotation. */
  python: string;
  /** A `type_caster` converts it, and it has no class. */
  caster?: boolean;
}

/** A C++ exception, and the Python one that is raised for it. */
export interface MappedException {
  /** What is caught. */
  type: Type;
  /** A built-in exception, or a class under its module. */
  raises: string;
  /** The members that give its arguments. Without them it is given the message. */
  args?: { name: string; isMethod: boolean }[];
  /** The ids of the classes that it derives from. */
  bases: string[];
}

export interface Ir {
  /** The version of this format. */
  irVersion: 1;
  /** The last stage that wrote it. A file without this has no inferred answers, and its config counts as applied. */
  stage?: "normalize" | "filter";
  /**
   * Which edition of its questions `filter` has asked. Without this it is the first, and `render` asks the later ones.
   * @asType integer
   */
  questions?: number;
  /** How it was made. */
  provenance: Provenance;
  /** The resolved config. */
  config: Config;
  /** Where each entry of the config stands. */
  configLines?: ConfigLines;
  /** The top level of the tree, in source order. */
  declarations: Declaration[];
  /** The types from outside the kept files. */
  externalTypes?: ExternalType[];
  /** What each entry of `Instantiate` and `Uses` gave: the id of its specialization or call. */
  instantiated?: { [cxx: string]: string };
  /** For each entry of `Uses` that gives template arguments: the id of its template, and those arguments. */
  subscripts?: { [cxx: string]: { template: string; arguments: string } };
  /** The config's `Opaque Containers`, with their types resolved by `filter`. */
  opaqueContainers?: { type: Type; name: string; local?: boolean }[];
  /** The config's `Bound Elsewhere`, and the types that the headers have a `type_caster` for. */
  boundElsewhere?: BoundElsewhere[];
  /** The config's `Exceptions`, with their types resolved by `filter`. */
  exceptions?: MappedException[];
  /** Ids that declarations refer to and that were left out on purpose. */
  excluded?: string[];
  /** Only in the IR that a module with imports is rendered from. */
  imports?: ImportedModule[];
  /**
   * A short digest of each constant and enumerator as clang read it. One that still matches is taken from the compiler
   * that builds the module, and one that was edited from the IR.
   */
  constantDigests?: string;
  /** The warnings so far. */
  diagnostics: Diagnostic[];
}
