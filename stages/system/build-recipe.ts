// What `render` tells `compile`.
import type { Omission } from "../../ir-schema/bindings.js";
import type { Language } from "../../ir-schema/ir.js";

/** A declaration, or a part of a class, that a piece of generated code binds. */
export interface Subject {
  /** The declaration's id. */
  readonly id: string;
  /** The part of it, if not the whole. */
  readonly part?: Omission["part"];
}

/** The members of one module or class that `load` compiles together. */
export interface BatchContents {
  /** Its dotted path below the module. */
  readonly scope: string;
  /** In Python. */
  readonly names: readonly string[];
}

/** How `compile` turns rendered sources into a module. Relative paths start at the output folder. */
export interface BuildRecipe {
  readonly kind: BindingLibrary | "numba";
  /** It is built for Python's stable ABI. */
  readonly stableAbi?: boolean;
  /** The module's name. */
  readonly module: string;
  /** What the headers were read as. */
  readonly language: Language;
  /** The files to compile. */
  readonly sources: readonly string[];
  /** The user's own files, which are compiled one by one and linked too. */
  readonly handWritten?: readonly string[];
  /** Several of the C++ sources can be compiled as one. */
  readonly joinable?: boolean;
  /** The sources that `load` compiles later, each after the text of `header`, and what each of them binds. */
  readonly batches?: {
    readonly header: string;
    readonly sources: readonly string[];
    readonly contents?: readonly BatchContents[];
  };
  /** Other modules of the same headers use its variables, or it uses theirs. */
  readonly sharesState?: boolean;
  /** Accepted, and not used. */
  readonly statics?: readonly { readonly name: string; readonly line: number }[];
  /** The folder of the runtime, whose parts are compiled beside the sources. Without it the sources are whole. */
  readonly runtime?: string;
  /** For compiling and linking. */
  readonly flags: readonly string[];
  /** Names as for `-l`, or paths. */
  readonly libraries: readonly string[];
  /** The folders that hold them. */
  readonly libraryPaths: readonly string[];
  /** Names for `pkg-config`. */
  readonly packages: readonly string[];
  /** A command that runs the compiler. */
  readonly launcher?: string;
  /** clang must leave the bodies of templates unread until they are used. */
  readonly lateTemplates?: boolean;
  /** The headers that are saved as UTF-16. */
  readonly utf16?: readonly string[];
  /** The symbols that the bindings call. The libraries must define those that are not `inline`. */
  readonly symbols: readonly (Subject & { readonly symbol: string; readonly inline?: boolean })[];
  /** The lines that include the headers, which define the `inline` symbols. */
  readonly includes?: readonly string[];
}

/** The comment above each binding, by which a compiler's message is traced to its declaration. */
export function subjectMarker({ id, part }: Subject): string {
  return `// [${id}]${part ? ` ${part}` : ""}`;
}

/** The subject of a line that `subjectMarker` made. Undefined for any other line. */
export function readSubjectMarker(line: string): Subject | undefined {
  const [, id, part] = line.match(/^\s*\/\/ \[(.*)\](?: (overrides|implicit))?$/) ?? [];
  return id === undefined ? undefined : { id, part: part as Subject["part"] };
}

/** The files beside a module of the `numba` target: what `render` writes, and what `compile` makes of it. */
export function numbaFileNames(module: string): { source: string; library: string; inline: string } {
  return { source: `${module}_shims.cpp`, library: `lib${module}_shims.so`, inline: `${module}_shims.json` };
}

/** The targets that give an extension module. */
export const BINDING_LIBRARIES = ["pybind11", "nanobind"] as const;
export type BindingLibrary = (typeof BINDING_LIBRARIES)[number];

export function isBindingLibrary(target: string): target is BindingLibrary {
  return BINDING_LIBRARIES.some((each) => each === target);
}
