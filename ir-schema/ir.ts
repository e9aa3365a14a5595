// The top level of the IR.
import type { Config } from "./config.js";
import type { Declaration, Layout, Location, Traits } from "./declarations.js";
import type { Type } from "./types.js";

export const IR_VERSION = 1;

export type Language = "c" | "c++" | "cuda";

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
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
  compiler: string;
  triple: string;
  language: Language;
  /** The flags that decide what the headers mean, and that compiling the bindings needs too. */
  flags: string[];
  headers: Header[];
  /** The sizes in bytes of `pointer` and of the builtin types that differ between targets. */
  sizes: { [type: string]: number };
  unsignedChar?: boolean;
  /** How many headers were kept, and which of those that they include were not, the standard library's aside. */
  files?: { kept: number; notKept: string[] };
  /** The C headers are no valid C++. `includes` are the other headers that they include. */
  cOnly?: { includes: string[] };
  /** For CUDA: the first use, in each header, of a part of the standard library that only the host has. */
  hostOnly?: { name: string; location: Location }[];
  /** The headers that are saved as UTF-16, of which a compiler must be given copies. */
  utf16?: string[];
  /** Facts that this IR lacks, because it was made from clang's raw dump. */
  absent?: string[];
}

/** A type that kept code uses and that is declared outside the kept files. */
export interface ExternalType {
  name: string;
  layout?: Layout;
  traits?: Traits;
  /** Of an enum. */
  underlying?: Type;
}

/** `file:line` of each config entry, by JSON pointer. */
export type ConfigLines = { [pointer: string]: string };

export interface Ir {
  irVersion: 1;
  /** The last stage that wrote it. A file without this has no inferred answers, and its config counts as applied. */
  stage?: "normalize" | "filter";
  provenance: Provenance;
  config: Config;
  configLines?: ConfigLines;
  declarations: Declaration[];
  externalTypes?: ExternalType[];
  /** What each `Instantiate` entry gave: the id of its specialization. */
  instantiated?: { [cxx: string]: string };
  /** The config's `Opaque Containers`, with their types resolved by `filter`. */
  opaqueContainers?: { type: Type; name: string; local?: boolean }[];
  /** Ids that declarations refer to and that were left out on purpose. */
  excluded?: string[];
  diagnostics: Diagnostic[];
}
