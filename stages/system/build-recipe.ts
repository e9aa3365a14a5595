// What `render` tells `compile`.
import type { Omission } from "../../ir-schema/bindings.js";
import type { Language } from "../../ir-schema/ir.js";
import { ANY_LIBRARY } from "./platform/object-formats.js";

/** A declaration, or a part of a class, that a piece of generated code binds. */
export interface Subject {
  /** The declaration's id. */
  readonly id: string;
  /** The part of it, if not the whole. */
  readonly part?: Omission["part"];
}

/** The lines of a source that bind a subject, where the source has no markers. */
export interface SubjectSpan extends Subject {
  /** The source's name, without its folder. */
  readonly file: string;
  /** Its first line, from 1. */
  readonly from: number;
  /** Its last line. */
  readonly to: number;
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
  /** Its sources use only the library's documented API, so that any version will do. */
  readonly isPlain?: boolean;
  /** What the lines of such sources bind. */
  readonly subjects?: readonly SubjectSpan[];
  /** The user's own source that the bindings are written into. It is the first of `sources`. */
  readonly into?: string;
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
  /** That of the target which the headers were read for, and which the symbols are of. Absent for ELF. */
  readonly objectFormat?: string;
  /** The lines that include the headers, which define the `inline` symbols. */
  readonly includes?: readonly string[];
}

/** The comment above each binding, by which a compiler's message is traced to its declaration. */
export function subjectMarker({ id, part }: Subject): string {
  return `// ${part ? `${part} ` : ""}[${id}]`;
}

/** The subject of a line that `subjectMarker` made. Undefined for any other line. */
export function readSubjectMarker(line: string): Subject | undefined {
  // Earlier releases have written the part last.
  const [, first, id, last] =
    line.match(/^\s*\/\/ (?:(overrides|implicit) )?\[(.*)\](?: (overrides|implicit))?$/) ?? [];
  return id === undefined ? undefined : { id, part: (first ?? last) as Subject["part"] };
}

/** A source without its markers, and what those have said. One with an empty id only ends the one before. */
export function withoutMarkers(file: string, text: string): { path: string; content: string; spans: SubjectSpan[] } {
  const lines: string[] = [];
  const starts: { subject: Subject; from: number }[] = [];
  for (const line of text.split("\n")) {
    const subject = readSubjectMarker(line);
    if (subject) starts.push({ subject, from: lines.length + 1 });
    else if (line.trim() !== "" || lines.at(-1) !== "")
      lines.push(line.trimEnd().replace(/^\s+(?=#(ifdef|endif))/, ""));
  }
  const spans = starts.map(({ subject, from }, at) => ({
    ...subject,
    file,
    from,
    to: (starts[at + 1]?.from ?? lines.length + 1) - 1,
  }));
  return {
    path: file,
    content: lines.join("\n").replace(/\n\n(?=\}\n$)/, "\n"),
    spans: spans.filter(({ id }) => id !== ""),
  };
}

/** The files beside a module of the `numba` target: what `render` writes, and what `compile` makes of it. */
export function numbaFileNames(module: string): { source: string; library: string; inline: string } {
  return { source: `${module}_shims.cpp`, library: `lib${module}_shims${ANY_LIBRARY}`, inline: `${module}_shims.json` };
}

/** Also the targets that give an extension module on bindline's runtime. */
export const BINDING_LIBRARIES = ["pybind11", "nanobind"] as const;
export type BindingLibrary = (typeof BINDING_LIBRARIES)[number];

export function isBindingLibrary(target: string): target is BindingLibrary {
  return BINDING_LIBRARIES.some((each) => each === target);
}

const PLAIN = "plain-";

/** The binding library of a target such as `plain-nanobind`, whose sources use nothing else. */
export function plainLibraryOf(target: string | undefined): BindingLibrary | undefined {
  return BINDING_LIBRARIES.find((each) => target === PLAIN + each);
}

/** Whether the target gives an extension module, on bindline's runtime or with none. */
export const isExtensionTarget = (target: string) => isBindingLibrary(target) || plainLibraryOf(target) !== undefined;

export const isCudaTarget = (target: string) => target === "numba-cuda" || target === "numba-cuda-mlir";
