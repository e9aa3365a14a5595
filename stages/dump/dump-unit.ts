// Dumps one translation unit, and answers the questions about it.

import { mkdtempSync } from "node:fs";
import type { Config } from "../../ir-schema/config.js";
import type { Answers, AstNode, DumpUnit } from "../../ir-schema/dump.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { ConfigLines, Diagnostic, Provenance } from "../../ir-schema/ir.js";
import { earlyRules } from "../../ir-schema/rule-patterns.js";
import { emptyAnswers, readUnit, requireRequests, type UnitResult } from "../normalize/for-dump.js";
import { cacheKey, readCached, writeCached } from "../system/cache.js";
import { type CompilerError, compilerErrors } from "../system/compiler-messages.js";
import { readIfPresent, withTemporaryFolder } from "../system/files.js";
import { watchIncludes } from "../system/include-watch.js";
import { once } from "../system/once.js";
import { join } from "../system/platform/paths.js";
import { allFinished, type RunOptions, step } from "../system/run-options.js";
import { ClangSession } from "./clang-session.js";
import { findHiddenTags } from "./inputs/included-headers.js";
import { type Headers, messagesAsWritten, parseFailure } from "./parse-failure.js";
import { type ParsedUnit, parseUnit } from "./parse-unit.js";
import { ProbeRunner } from "./probes/probe-runner.js";
import { Prober } from "./probes/prober.js";
import { guessedEncodings } from "./text/legacy-text.js";
import { expandMacros } from "./text/macro-expansion.js";
import { keptMacros } from "./text/macros.js";
import { splits } from "./text/split.js";

/** Each level of specializations takes a few rounds, so this is far above any depth limit in use. */
const MOST_ROUNDS = 400;

export interface UnitJob extends Headers {
  readonly kept: ReadonlySet<string>;
  readonly config: Config;
  readonly configLines: ConfigLines | undefined;
  readonly provenance: Provenance;
  readonly plainOnly: boolean;
  /** The order of its headers is not the user's, and so may not compile. A split hides that: it moves all includes up. */
  readonly isRearranged?: boolean;
  readonly boundElsewhere?: ReadonlySet<string>;
  /** Those of an earlier dump of the same text, which kept fewer files. */
  readonly answers?: Answers;
}

export interface DumpedUnit {
  readonly unit: DumpUnit;
  readonly diagnostics: Diagnostic[];
  /** The last reading, if that was whole. */
  readonly reading?: UnitResult;
}

/** A unit that is parsed, and can be asked about. */
interface OpenUnit extends DumpedUnit {
  readonly prober: Prober;
}

/** Another split is tried only for errors that may come from moving text, or if the valid declarations are wanted. */
async function parseBestSplit(job: UnitJob, session: ClangSession, asWritten: () => Promise<string>) {
  const isRejected = async ({ message }: CompilerError) =>
    !job.config["Bypass Parse Error"] && compilerErrors(await asWritten())[0]?.message === message;
  let parsed: ParsedUnit | undefined;
  for (const split of splits(job.source.segments, job.kept, job.plainOnly)) {
    const attempt = await parseUnit(session, split, job.kept, job.config);
    parsed = attempt ?? parsed;
    const [error] = attempt?.errors ?? [];
    if (attempt && (!error || !split.reordered || (await isRejected(error)))) break;
  }
  return parsed as ParsedUnit;
}

/** Reads the unit and asks clang in turn, until nothing is open. Gives the last reading, if that was whole. */
async function answerAll(
  { headers, provenance, config, configLines, boundElsewhere }: UnitJob,
  { unit, prober }: OpenUnit,
  options: RunOptions,
): Promise<UnitResult | undefined> {
  const finished = new Set<AstNode>();
  let isWhole = false;
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const reading = await step(options, "read", () =>
      readUnit({ unit, provenance, config, configLines, boundElsewhere }, isWhole ? undefined : finished),
    );
    const { open } = reading.probes;
    // With several units, an entry need be in only one.
    if (provenance.headers.length === headers.length) requireRequests([reading]);
    // `normalize` cannot read a selection, so that ends with a whole reading.
    if (open.length === 0 && (isWhole || !boundElsewhere)) return isWhole ? reading : undefined;
    // The checks come last, so the next reading is most likely the one that `normalize` would make.
    isWhole = open.every(({ kind }) => kind === "checks");
    if (open.length > 0) await step(options, "probe", () => prober.answer(open));
  }
  throw new BindlineError(`instantiation did not end after ${MOST_ROUNDS} rounds; lower --max-instantiation-depth`);
}

async function openUnit(job: UnitJob, session: ClangSession): Promise<OpenUnit> {
  const { source, config } = job;
  const asWritten = once(() => messagesAsWritten(job, session.options));
  const [parsed, expansions, hidden] = await allFinished([
    parseBestSplit(job, session, asWritten),
    step(session.options, "expand macros", () => expandMacros(source.macros, job.kept, session)),
    // An earlier dump of the same text has shown that there are none.
    job.isRearranged && !job.answers ? asWritten().then(compilerErrors) : [],
  ]);
  const errors = [...compilerErrors(source.errors), ...(parsed.errors.length > 0 ? parsed.errors : hidden)];
  if (errors.length > 0 && !config["Bypass Parse Error"]) throw parseFailure(job, errors, await asWritten());
  const inline = source.segments.flatMap(({ text }) =>
    Array.from(
      text.matchAll(
        /\binline\s+namespace\s+(?:\[\[.*?\]\]\s*|__attribute__\s*\(\(.*?\)\)\s*)*(\w+)|::\s*inline\s+(\w+)/g,
      ),
      (match) => match[1] ?? match[2] ?? "",
    ),
  );
  const hiddenTags = findHiddenTags(source, job.kept);
  const unit: DumpUnit = {
    strategy: parsed.strategy,
    nodes: parsed.nodes,
    macros: keptMacros(source.macros, job.kept, parsed.files, expansions),
    inlineNamespaces: [...new Set(inline)].sort(),
    ...(hiddenTags.length > 0 && { hiddenTags }),
    answers: job.answers ? structuredClone(job.answers) : emptyAnswers(),
  };
  const runner = new ProbeRunner(session, parsed.pch);
  const prober = new Prober(runner, parsed, source.macros, unit.answers);
  const diagnostics = errors.map(
    ({ message, places }): Diagnostic => ({ severity: "warning", code: "parse-error", message, location: places[0] }),
  );
  return { unit, diagnostics: [...diagnostics, ...guessedEncodings(job.kept, unit, config)], prober };
}

async function dumpOpened(job: UnitJob, opened: OpenUnit, options: RunOptions): Promise<DumpedUnit> {
  const unit = job.config.Uses?.length ? { ...opened.unit, followsUses: true } : opened.unit;
  return { unit, diagnostics: opened.diagnostics, reading: await answerAll(job, { ...opened, unit }, options) };
}

/** With a memory, the parse and the answers serve the later dumps of the same text too. */
function withOpenUnit(
  job: UnitJob,
  options: RunOptions,
  work: (opened: OpenUnit) => Promise<DumpedUnit>,
): Promise<DumpedUnit> {
  const { setup, source, kept, config } = job;
  const { memory } = options;
  const open = (folder: string) => openUnit(job, new ClangSession(setup, folder, options));
  if (!memory) return withTemporaryFolder((folder) => open(folder).then(work));
  const key = ["unit", setup.parseFlags, source.digest, [...kept], config.Instantiate ?? []];
  return memory.remember(key, () => open(mkdtempSync(join(memory.folder, "unit-")))).then(work);
}

export async function dumpSelection(job: UnitJob, options: RunOptions): Promise<DumpedUnit> {
  return { ...(await withOpenUnit(job, options, (opened) => dumpOpened(job, opened, options))), diagnostics: [] };
}

/** Dumps one translation unit and answers every question about it, or takes both from the cache. */
export async function dumpUnit(job: UnitJob, options: RunOptions): Promise<DumpedUnit> {
  const { setup, source, config } = job;
  const keptTexts = [...job.kept].map((file) => readIfPresent(file) ?? Buffer.alloc(0));
  watchIncludes(source.files, source.searchPath, setup.preprocessFlags, options);
  const settings = [
    config.Instantiate,
    config.Uses,
    config["Bypass Parse Error"],
    config["Max Specializations"],
    config["Max Instantiation Depth"],
    config["Max Member Checks"],
    config["Max Deduced Calls"],
    config["Max Plain Templates"],
    config["Max Eager Aliases"],
    config["Source Encoding"],
    earlyRules(config),
    job.plainOnly,
    job.isRearranged,
    job.answers !== undefined,
  ];
  const key = cacheKey(
    JSON.stringify([
      "unit",
      setup.clang.identity,
      source.compiler,
      setup.parseFlags,
      settings,
      [...job.kept],
      source.errors,
    ]),
    source.digest,
    ...keptTexts,
  );
  const cached = readCached(key);
  if (cached) return JSON.parse(cached.toString());
  const { reading, ...dumped } = await withOpenUnit(job, options, (opened) => dumpOpened(job, opened, options));
  const text = JSON.stringify(dumped);
  writeCached(key, text);
  // The same form as when it comes from the cache or a file.
  return { ...JSON.parse(text), reading };
}
