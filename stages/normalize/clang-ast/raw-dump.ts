// Makes a dump of clang's own JSON.

import type { Config } from "../../../ir-schema/config.js";
import type { Dump } from "../../../ir-schema/dump.js";
import { isFileScopeKind, isRecordNode, type PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";
import { fileMatcher } from "../../system/file-list.js";
import { preprocessorFlags } from "../../system/flags/config-flags.js";
import type { Reducer } from "../../system/json-stream.js";
import { basename, dirname, normalize } from "../../system/platform/paths.js";
import { emptyAnswers } from "../questions.js";
import { numberNodes } from "./number-nodes.js";
import { AstPruner } from "./prune.js";

const ABSENT = [
  "layouts and field offsets",
  "the canonical form of types from outside the kept files",
  "whether copying, moving and destroying really compile",
  "values of constants and default arguments, except literals",
  "class specializations",
  "macros",
  "which constructors are explicit",
  "comments, except those that clang attached",
  "the compiler, its target and its flags",
];

/** Makes a dump from clang's own JSON while that is read. It keeps the main file, or `File List`. */
export class RawDump {
  private readonly pruner: AstPruner;
  private mainFile: string | undefined;

  constructor(private readonly config: Config) {
    const listed = config["File List"]?.map(fileMatcher) ?? [];
    const verdicts = new Map<string, boolean>();
    this.pruner = new AstPruner(({ file, inMainFile }) => {
      if (inMainFile && !file.startsWith("<")) this.mainFile ??= normalize(file);
      if (listed.length === 0) return inMainFile;
      const verdict = verdicts.get(file) ?? listed.some((matches) => matches(file));
      verdicts.set(file, verdict);
      return verdict;
    });
  }

  get reduce(): Reducer {
    return this.pruner.reduce;
  }

  private place(node: PrunedNode): void {
    const at = node.at ?? node.begin;
    if (at && node.kind.endsWith("Decl"))
      node.location = { file: normalize(at.file), line: at.line, column: at.column };
    if (at && !node.name && (isRecordNode(node) || node.kind === "EnumDecl"))
      node.place = `${at.file.replace(/^\.\//, "")}:${at.line}:${at.column}`;
    if (node.comment) node.comment = node.comment.replace(/^[ \t]+/gm, "");
    for (const child of node.inner ?? []) this.place(child);
  }

  finish(root: PrunedNode): Dump {
    this.place(root);
    const hasKind = (node: PrunedNode, kind: string): boolean =>
      node.kind === kind || (isFileScopeKind(node.kind) && (node.inner ?? []).some((child) => hasKind(child, kind)));
    const path = this.mainFile;
    const unit = {
      strategy: "raw" as const,
      nodes: numberNodes(root, this.pruner.definedElsewhere).inner ?? [],
      macros: [],
      inlineNamespaces: [...this.pruner.inlineNamespaces],
      foreignAliases: Object.fromEntries(this.pruner.foreignAliases),
      answers: emptyAnswers(),
    };
    const provenance = {
      compiler: "unknown",
      triple: "unknown",
      language: this.config.Language ?? (hasKind(root, "RecordDecl") ? ("c" as const) : ("c++" as const)),
      flags: [`-std=${this.config["Language Standard"] ?? "c++17"}`, ...preprocessorFlags(this.config)],
      headers: path ? [{ path, include: basename(path), folder: dirname(path) }] : [],
      sizes: {},
      absent: ABSENT,
    };
    const message = `this is clang's raw dump, so the IR lacks: ${ABSENT.join("; ")}. \`bindline dump\` gives them all`;
    return {
      dumpVersion: 1,
      provenance,
      config: this.config,
      units: [unit],
      diagnostics: [{ severity: "note", code: "raw-dump", message }],
    };
  }
}
