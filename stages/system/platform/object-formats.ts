// How code is compiled and linked in each format of object files: ELF, Windows' COFF and Apple's Mach-O.

import { lookedUpLater } from "./mach-o.js";

/** What a link has left behind. `output` is absent if it has failed. */
export interface LinkOutcome {
  readonly stderr: string;
  readonly output?: () => Buffer;
}

export interface ObjectFormat {
  readonly name: "ELF" | "COFF" | "Mach-O";
  /** What an object file has before each name of C or mangled name of C++. */
  readonly symbolPrefix: string;
  /** What it has before a symbol to name the slot that holds its address, through which code imports it. */
  readonly importPrefix?: string;
  /** Whether the loader can be told to give a module the variables of another, as `shared-variables.ts` does. */
  readonly joinsVariables: boolean;
  /** Whether a module is linked even if it lacks a symbol. */
  readonly leavesUndefined: boolean;
  /** Whether each of its linkers prints the files that it reads. */
  readonly traces: boolean;
  /** The files that `-l` finds for a name, the preferred one first. */
  readonly libraryFiles: (name: string) => string[];
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** With these a linker tells what `undefinedSymbols` looks for. */
  readonly reportingFlags: readonly string[];
  readonly dropUnusedCode: string;
  /** How a run-time path names the module's own folder. Absent if there are no such paths. */
  readonly ownFolder?: string;
  /** Each source of assembly starts with `start`. The other two open a section, and hide a symbol. */
  readonly assembly: { readonly start: string; readonly constants: string; readonly hide?: string };
  /** What zig calls the system, and what it links with. */
  readonly zig: { readonly system: string; readonly linker: "ld.lld" | "lld-link" | "built-in" };
  /** As the object files spell them. */
  readonly undefinedSymbols: (outcome: LinkOutcome) => string[];
}

/** In the words of GNU's linkers, of lld and of mold. */
function reportedAsUndefined({ stderr }: LinkOutcome): string[] {
  const reports = stderr.matchAll(/undefined (?:reference to [`']([^']+)'|symbol: (?:\S+: )?(\S+))/g);
  return Array.from(reports, (match) => match[1] ?? match[2] ?? "");
}

/** mold takes a symbol that it has warned of for null, so its result is of no use. */
export const isSpoiledByReport = (stderr: string) => stderr.includes("mold: warning: undefined symbol");

const SECTION_FOR_EACH = ["-fPIC", "-ffunction-sections", "-fdata-sections"];

const ELF: ObjectFormat = {
  name: "ELF",
  symbolPrefix: "",
  joinsVariables: true,
  leavesUndefined: true,
  traces: true,
  libraryFiles: (name) => [`lib${name}.so`, `lib${name}.a`],
  compileFlags: SECTION_FOR_EACH,
  linkFlags: ["-shared", "-fPIC"],
  reportingFlags: ["-Wl,--trace,--no-undefined,--warn-unresolved-symbols", "-Wl,--no-demangle"],
  dropUnusedCode: "-Wl,--gc-sections",
  ownFolder: "$ORIGIN",
  assembly: {
    // An object that does not say this makes the stack executable.
    start: '.section .note.GNU-stack,"",%progbits\n',
    constants: '.section .data.rel.ro,"aw"',
    hide: ".hidden",
  },
  // The glibc is the oldest that the wheels of Node run on.
  zig: { system: "linux-gnu.2.28", linker: "ld.lld" },
  undefinedSymbols: reportedAsUndefined,
};

const COFF: ObjectFormat = {
  name: "COFF",
  symbolPrefix: "",
  importPrefix: "__imp_",
  joinsVariables: false,
  leavesUndefined: false,
  traces: false,
  libraryFiles: (name) => [`lib${name}.dll.a`, `lib${name}.a`, `${name}.lib`, `lib${name}.dll`, `${name}.dll`],
  // Each template's instance has a section, and a plain object holds 32,767. pyconfig.h tells 64 bits only from MSVC's macros.
  compileFlags: ["-Wa,-mbig-obj", "-DMS_WIN64"],
  // Python does not look on PATH for the compiler's own DLLs.
  linkFlags: [
    ...["-shared", "-static-libstdc++", "-static-libgcc"],
    "-Wl,-Bstatic,--whole-archive,-lwinpthread,--no-whole-archive,-Bdynamic",
  ],
  reportingFlags: ["-Wl,--no-demangle"],
  dropUnusedCode: "-Wl,--gc-sections",
  assembly: { start: "", constants: '.section .rdata,"dr"' },
  zig: { system: "windows-gnu", linker: "lld-link" },
  undefinedSymbols: reportedAsUndefined,
};

const MACH_O: ObjectFormat = {
  name: "Mach-O",
  symbolPrefix: "_",
  joinsVariables: false,
  leavesUndefined: true,
  traces: false,
  libraryFiles: (name) => [`lib${name}.tbd`, `lib${name}.dylib`, `lib${name}.a`],
  compileFlags: ["-fPIC"],
  linkFlags: ["-bundle", "-Wl,-undefined,dynamic_lookup"],
  reportingFlags: [],
  dropUnusedCode: "-Wl,-dead_strip",
  ownFolder: "@loader_path",
  assembly: { start: "", constants: ".section __DATA,__const", hide: ".private_extern" },
  zig: { system: "macos", linker: "built-in" },
  undefinedSymbols: ({ output }) => (output ? lookedUpLater(output()) : []),
};

/** The format of a recipe that names none. */
export const USUAL_FORMAT = ELF.name;

/** A symbol or a text of assembly, with each symbol as it is in every format. */
export function withPlainSymbols(text: string, { symbolPrefix, importPrefix }: ObjectFormat): string {
  const prefix = symbolPrefix || importPrefix;
  return prefix ? text.replace(new RegExp(`(?<![\\w.$"])${prefix}(?=\\w)`, "g"), "") : text;
}

export function objectFormatOf(triple: string): ObjectFormat {
  if (/windows|mingw/.test(triple)) return COFF;
  return /apple|darwin|macos/.test(triple) ? MACH_O : ELF;
}

/** Whether the target has Microsoft's C++ ABI, in which the runtime's view of classes and exceptions does not hold. */
export const isMsvcTarget = (triple: string) => /windows-msvc/.test(triple);

/** Whether a `va_list` may be only a `char *` there. */
export const hasPlainVaList = (triple: string) =>
  objectFormatOf(triple) !== ELF || /^(i.86|p(owerpc|pc)64)/.test(triple);

/** The name of a declaration's symbol as it is in every format. */
export function withoutSymbolPrefix(symbol: string | undefined, triple: string): string | undefined {
  const { symbolPrefix } = objectFormatOf(triple);
  return symbol?.startsWith(symbolPrefix) ? symbol.slice(symbolPrefix.length) : symbol;
}

/** The file of a shared library in any of the formats. */
export const SHARED_LIBRARY = /\.(so[\d.]*|dylib|dll)$/;
/** The ending of a library that is only ever loaded by its path. Every loader takes it, so sources can name the file. */
export const ANY_LIBRARY = ".so";
/** The file of an extension module. */
export const EXTENSION_MODULE = /\.(so|pyd)$/;
/** The ending of one for Python's stable ABI, given the usual ending. */
export const stableSuffixFor = (usual: string) => (usual.endsWith(".pyd") ? ".pyd" : ".abi3.so");
/** A file that a linker takes. */
export const LINKED_FILE = /^[^-].*\.(a|o|obj|lib|tbd|so[\d.]*|dylib|dll)$/;
