// The dump: clang's nodes, cut down, with the answers to the reader's questions.

import type { Config } from "./config.js";
import type { CallbackParameter, Location } from "./declarations.js";
import type { ConfigLines, Diagnostic, Provenance } from "./ir.js";

export const DUMP_VERSION = 1;

/** A node of clang's JSON dump, without bodies and addresses, and with what only the source text tells. */
export interface AstNode {
  kind: string;
  id?: number;
  name?: string;
  location?: Location;
  /** `file:line:column` as clang prints it in the name of an unnamed type. */
  place?: string;
  type?: string;
  desugaredType?: string;
  mangledName?: string;
  /** clang's boolean properties that are true, and `hasBody`, `hasInit`, `explicit`, `staticLocal`. */
  flags?: string[];
  /** `tagUsed` of a record, `scopedEnumTag` of an enum, `access` of an access specifier. */
  keyword?: string;
  storageClass?: string;
  /** Of an enumerator, a literal initializer, a template argument or an attribute. */
  value?: string;
  bases?: { type: string; desugaredType?: string; access: string; virtual?: boolean }[];
  /** The declaration that this one repeats. -1 if that is outside the kept files. */
  previous?: number;
  /** The scope that it belongs to, when it is written elsewhere. -1 if that is outside the kept files. */
  parent?: number;
  /** The declarations that a body, a using-declaration or a typedef refers to. */
  uses?: number[];
  /** The specializations that a body's local variables have as their types. */
  locals?: string[];
  comment?: string;
  heading?: string;
  /** The initializer or default argument. */
  initializer?: string;
  /** The first array bound of a parameter. */
  bound?: string;
  /** A parameter is declared as an array with no bound. */
  unbounded?: boolean;
  /** The function that the `malloc` attribute names. */
  freedBy?: string;
  /** The parameters of the function type that the declaration spells out. */
  callbackParameters?: CallbackParameter[];
  /** The name of a specialization, with its qualifier and arguments, or of the namespace that an alias or `using` names. */
  writtenName?: string;
  /** The compiler's error inside this declaration. */
  error?: string;
  inner?: AstNode[];
}

export interface Macro {
  name: string;
  text: string;
  parameters?: string[];
  /** With every macro in it expanded, and `bindline_0` and so on for its parameters. */
  expansion?: string;
  /** It could break a probe, or has no steady value, and so is not tried as a constant. */
  unsafe?: boolean;
  location: Location;
  comment?: string;
  heading?: string;
}

/** A record's layout. Offsets are in bits. */
export interface LayoutAnswer {
  size: number;
  align: number;
  /** Direct fields in order. `inner` is the layout of a field's unnamed type. */
  fields: { offset: number; width?: number; inner?: LayoutAnswer }[];
  bases: { name: string; offset: number }[];
  /** Only where they are asked for: the names of the fields, and of those of anonymous members. */
  names?: string[];
}

/** What the probes told, by question. `null` means that the probe did not compile. */
export interface Answers {
  types: { [question: string]: string | null };
  values: { [question: string]: string[] | null };
  layouts: { [question: string]: LayoutAnswer | null };
  /** A specialization with its members, or the compiler's error. */
  instances: { [question: string]: AstNode | string };
  /** The parameters of a template from outside the kept files. */
  templates: { [question: string]: AstNode[] };
  /** The compiler's error, or the empty string for code that compiles. */
  checks: { [question: string]: string };
}

/** One translation unit. */
export interface DumpUnit {
  /** How clang's output was kept small. The declarations do not depend on it. */
  strategy: "split" | "prefix" | "plain" | "raw";
  nodes: AstNode[];
  macros: Macro[];
  inlineNamespaces: string[];
  /** The tags whose names a function or variable from outside the kept files hides. */
  hiddenTags?: string[];
  /** Only from a raw dump: typedefs outside the kept files that stand for builtin types. */
  foreignAliases?: { [name: string]: string };
  /** It has the answers for the private and foreign classes that `Uses` reaches. */
  followsUses?: boolean;
  answers: Answers;
  /** Nodes that give the same declaration as in an earlier unit. */
  repeated?: number[];
}

export interface Dump {
  dumpVersion: 1;
  provenance: Provenance;
  config: Config;
  configLines?: ConfigLines;
  units: DumpUnit[];
  diagnostics: Diagnostic[];
}
