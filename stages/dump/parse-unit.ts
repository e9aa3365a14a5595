// Parses preprocessed text into annotated nodes.

import { readFileSync } from "node:fs";
import { type Config, instantiateEntries } from "../../ir-schema/config.js";
import type { Location } from "../../ir-schema/declarations.js";
import type { AstNode, DumpUnit } from "../../ir-schema/dump.js";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import type { Position, PrunedNode } from "../../ir-schema/queries/dump-nodes.js";
import { tokenize } from "../../ir-schema/syntax/cxx-tokens.js";
import { AstPruner, numberNodes, requestName, splitRequest } from "../normalize/for-dump.js";
import { type CompilerError, compilerErrors } from "../system/compiler-messages.js";
import { LATE_TEMPLATES } from "../system/flags/compiler-flags.js";
import { run } from "../system/process.js";
import { allFinished, step } from "../system/run-options.js";
import { Annotator, SourceFiles } from "./annotate/annotate.js";
import { restoreBodies } from "./annotate/unread-bodies.js";
import { type ClangSession, FOREIGN_FILE } from "./clang-session.js";
import { toBytes } from "./text/preprocess.js";
import { SourceText } from "./text/source-text.js";
import type { Split } from "./text/split.js";

const REQUEST_FILE = "<Instantiate>";

export interface ParsedUnit {
  readonly strategy: DumpUnit["strategy"];
  readonly nodes: AstNode[];
  /** The errors in the headers themselves. */
  readonly errors: CompilerError[];
  /** Everything, precompiled for the probes. */
  readonly pch: string;
  readonly annotator: Annotator;
  readonly files: SourceFiles;
  /** Each parses one part of the text again, with a line after it, and gives what clang prints. */
  readonly parts: readonly ParseAgain[];
}

export type ParseAgain = (line: string, flags: readonly string[]) => Promise<string>;

/** A function template is instantiated by being used, so each `Instantiate` entry is tried as a use. */
function requestLines(config: Config): string[] {
  return instantiateEntries(config).flatMap(({ cxx }, index) => {
    const { name, qualifier, parameters } = splitRequest(cxx.replace(/\s+/g, " "));
    const values = parameters?.map((type) => `__bindline::value<${type}>()`).join(", ");
    const asMethod = qualifier ? [`__bindline::value<${qualifier} &>().${name}(${values})`] : [];
    const uses = parameters ? [`${name}(${values})`, ...asMethod] : [`auto address = &${name}`];
    return uses.map(
      (use, form) => `__BINDLINE_ANYWHERE inline void ${requestName(index)}(char (*)[${form + 1}]) { ${use}; }`,
    );
  });
}

function epilogue(config: Config, isC: boolean): string {
  if (isC) return "";
  const prelude = readFileSync(packagePath("templates/probes/prelude.hpp"), "latin1");
  return `\n# 1 "<bindline>"\n${prelude}# 1 "${REQUEST_FILE}"\n${toBytes(requestLines(config).join("\n"))}\n`;
}

/** After an error clang reads an unknown type as `int`, and so every declaration that uses an alias of one. */
function spreadInvalidAliases(root: PrunedNode, names: Set<string>): void {
  const visit = (node: PrunedNode): boolean => {
    const named = node.type && tokenize(node.type).find(({ text }) => names.has(text))?.text;
    if (named) node.error ??= `its type ${named} is invalid`;
    const invalid = node.error !== undefined || node.flags?.includes("isInvalid") === true;
    if (invalid && node.name && /^Type(def|Alias)Decl$/.test(node.kind)) names.add(node.name);
    const broken = (node.inner ?? []).filter(visit).find(({ kind }) => kind === "ParmVarDecl" || kind === "FieldDecl");
    if (broken) node.error ??= broken.error ?? `${broken.name ?? "a parameter"} has an invalid type`;
    return invalid;
  };
  visit(root);
}

const isOfRequest = ({ file }: Location) => file === REQUEST_FILE;

/** clang crashes on some templates that it reads late. */
const asNothing = (error: unknown) => (error instanceof BindlineError ? undefined : Promise.reject(error));

/**
 * The bodies of templates are most of a dump, and only the compiler needs them. So they are checked as they are
 * precompiled, and are dumped only if the unit has errors and is read all the same.
 */
async function dumpBriefly(
  session: ClangSession,
  { file, foreign, isKept }: { file: string; foreign?: string; isKept: (position: Position) => boolean },
  config: Config,
) {
  const dumpWith = async (...flags: string[]) => {
    const pruner = new AstPruner(isKept);
    return { pruner, ...(await session.dump(file, foreign, pruner.reduce, flags)) };
  };
  const { language, parseFlags } = session.setup;
  const skipsBodies = language !== "c" && !parseFlags.includes(LATE_TEMPLATES);
  const [first, { pch, stderr }] = await allFinished([
    skipsBodies ? dumpWith(LATE_TEMPLATES).catch(asNothing) : dumpWith(),
    session.precompile(file, foreign),
  ]);
  const errors = compilerErrors(stderr);
  if (first && (!skipsBodies || (first.ok && errors.length === 0))) return { ...first, pch };
  const isRejected = !config["Bypass Parse Error"] && errors.some(({ places }) => !places.some(isOfRequest));
  return first && isRejected ? { ...first, stderr, pch } : { ...(await dumpWith()), pch };
}

/** Dumps one way of splitting the text. Undefined if its foreign part does not compile alone. */
export async function parseUnit(
  session: ClangSession,
  split: Split,
  kept: ReadonlySet<string>,
  config: Config,
): Promise<ParsedUnit | undefined> {
  const { options, setup } = session;
  const foreign = split.precompiled
    ? await step(options, "precompile", () => session.precompileForeign(split.precompiled))
    : undefined;
  if (split.precompiled && !foreign) return undefined;
  const dumped = new SourceText(split.dumped + epilogue(config, setup.language === "c"));
  const file = session.write(Buffer.from(dumped.bytes, "latin1"));
  const precompiled = new SourceText(split.precompiled);
  const texts = new Map([
    [file, dumped],
    [FOREIGN_FILE, precompiled],
  ]);
  const files = new SourceFiles(config["Source Encoding"]);
  const annotator = new Annotator((position) => texts.get(position.file), files, split.dumped);
  const isKept = (position: Position) => {
    const origin = annotator.locate(position)?.file ?? "";
    return kept.has(origin) || origin === REQUEST_FILE;
  };
  const {
    pruner,
    output: root,
    stderr,
    pch,
  } = await step(options, "parse", () => dumpBriefly(session, { file, foreign, isKept }, config));
  restoreBodies(root, file, dumped.bytes);

  const again =
    (text: SourceText, base: string | undefined): ParseAgain =>
    async (line, flags) => {
      const copy = session.write(Buffer.from(`${text.bytes}\n${toBytes(line)}\n`, "latin1"));
      texts.set(copy, text);
      return (await run(session.command(base, [...flags, copy]), options)).output.toString();
    };

  annotator.annotate(root);
  const errors: CompilerError[] = [];
  for (const error of compilerErrors(stderr)) {
    const requests = error.places.filter(isOfRequest);
    annotator.blame(root, requests.length > 0 ? { ...error, places: requests } : error);
    if (requests.length === 0) errors.push(error);
  }
  if (errors.length > 0) spreadInvalidAliases(root, pruner.invalidAliases);
  return {
    strategy: split.strategy,
    nodes: numberNodes(root, pruner.definedElsewhere).inner ?? [],
    errors,
    pch,
    annotator,
    files,
    parts: [again(precompiled, undefined), again(dumped, foreign)],
  };
}
