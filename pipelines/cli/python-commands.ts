// The commands that the Python package is a thin layer over. Each prints JSON.

import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { builtinClass } from "../../ir-schema/queries/builtins.js";
import { bareType } from "../../ir-schema/queries/type-queries.js";
import type { DumpOptions } from "../../stages/dump/dump.js";
import { storeAmongModules } from "../../stages/system/cache.js";
import { dirname } from "../../stages/system/platform/paths.js";
import { type RunMemory, withMemory } from "../../stages/system/run-memory.js";
import type { BatchRequest } from "../load/batches.js";
import type { InstanceRequest } from "../load/instances.js";
import type { EntryRequest } from "../load/numba-entries.js";
import { type Invocation, UsageError } from "./invocation.js";
import { recordRun, unchangedRun } from "./run-record.js";
import { REPLY, recordedAs } from "./served-requests.js";
import { dumpOptions, noteRun } from "./stage-commands.js";

function print(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Text that includes a header in quotes finds it in the working folder. */
async function optionsFor(
  headers: readonly string[],
  source: string | undefined,
  run: Invocation,
): Promise<DumpOptions> {
  const options = await dumpOptions(source === undefined ? headers : ["-"], run);
  if (!/^\s*#\s*include\s*"/m.test(source ?? "")) return options;
  const flags = [...(options.config?.["Compiler Flags"] ?? []), "-iquote", process.cwd()];
  return { ...options, config: { ...options.config, "Compiler Flags": flags } };
}

/** The headers of one `load`. */
interface Loading {
  readonly run: Invocation;
  readonly named: readonly string[];
  readonly content: string | undefined;
}

const headersOf = ({ named, content }: Loading) => [
  ...named,
  // In the cache, the module's sources can include it.
  ...(content === undefined ? [] : [storeAmongModules("source.hpp", content)]),
];

interface Answer {
  readonly value: unknown;
  /** Lets the same request be answered at once, until a file changes. */
  note(run: { words: readonly string[]; started: number; printed: string }): void | Promise<void>;
}

/** The answer as JSON, which the record of an earlier run may have. */
async function recorded(words: readonly string[], answer: () => Promise<Answer>): Promise<string> {
  const earlier = unchangedRun(words);
  if (earlier !== undefined) return earlier;
  const started = Date.now();
  const { value, note } = await answer();
  const printed = `${JSON.stringify(value)}\n`;
  await note({ words, started, printed });
  return printed;
}

/** For the module, or for one instance. */
function loadedJson(loading: Loading, memory: RunMemory, request?: InstanceRequest): Promise<string> {
  const { run, named, content } = loading;
  const headers = headersOf(loading);
  return recorded(recordedAs(run.words, content, request ?? {}), async () => {
    const { cachedModule, watchingOutsideCache } = await import("../load/cached-module.js");
    const { cachedInstance, refusalOf } = await import("../load/instances.js");
    const options = { ...watchingOutsideCache(await optionsFor(named, content, run)), memory };
    const { loaded, ...written } = await (request
      ? cachedInstance(headers, options, request).catch(run.flags.serve ? refusalOf : undefined)
      : cachedModule(headers, options, run.flags.beside));
    for (const report of request ? [] : written.reports)
      run.terminal.summary(report, dirname(loaded.file ?? ""), run.flags.verbose === true, true);
    // Later cells of a notebook include the source from the cache.
    const outputs = [...written.files, ...headers.slice(named.length)];
    return { value: loaded, note: (done) => noteRun(run, { ...done, outputs }, options.config) };
  });
}

function entryJson(loading: Loading, memory: RunMemory, request: EntryRequest): Promise<string> {
  const { run, named, content } = loading;
  const headers = headersOf(loading);
  return recorded(recordedAs(run.words, content, request), async () => {
    const { watchingOutsideCache } = await import("../load/cached-module.js");
    const { cachedEntry } = await import("../load/numba-entries.js");
    const options = { ...watchingOutsideCache(await optionsFor(named, content, run)), memory };
    const { loaded, files } = await cachedEntry(headers, options, request);
    return { value: loaded, note: (done) => noteRun(run, { ...done, outputs: files }, options.config) };
  });
}

/** It names the file of a batch, or of the report. */
function batchJson(run: Invocation, request: BatchRequest, memory: RunMemory): Promise<string> {
  return recorded(recordedAs(run.words, undefined, request), async () => {
    const { cachedBatch } = await import("../load/batches.js");
    const file = await cachedBatch(request, { ...run.options, onInput: undefined, onDiagnostic: undefined, memory });
    return {
      value: { file },
      // The module's folder is named after all that a batch is made from.
      note: ({ words, started, printed }) => recordRun(words, started, [packagePath("dist/build-id")], [file], printed),
    };
  });
}

/** `subject` is for the progress that is shown. A request with nothing else is for the module itself. */
type Request = { subject: string } & (InstanceRequest | BatchRequest | EntryRequest | Record<never, never>);

/** A failure of the module itself ends the command, as it would without `--serve`. */
function answer(loading: Loading, memory: RunMemory, { subject, ...request }: Request): Promise<string> {
  const asReply = (error: unknown) =>
    error instanceof BindlineError ? `${JSON.stringify({ error: error.message })}\n` : Promise.reject(error);
  loading.run.terminal.startWork(subject);
  if ("batch" in request) return batchJson(loading.run, request, memory).catch(asReply);
  if ("entry" in request) return entryJson(loading, memory, request).catch(asReply);
  return "cxx" in request ? loadedJson(loading, memory, request).catch(asReply) : loadedJson(loading, memory);
}

/** Answers one request for each line of standard input. The first line has the source, if there is one. */
async function serveRequests(run: Invocation, named: readonly string[], memory: RunMemory): Promise<void> {
  let content: string | undefined;
  for await (const line of createInterface({ input: process.stdin })) {
    if (run.flags.source && content === undefined) content = JSON.parse(line);
    else process.stderr.write(REPLY + (await answer({ run, named, content }, memory, JSON.parse(line))));
  }
}

async function loadingOf(run: Invocation, named: readonly string[]): Promise<Loading> {
  return { run, named, content: run.flags.source ? await text(process.stdin) : undefined };
}

export async function loadCommand(run: Invocation, named: string[]): Promise<void> {
  const { serve, instance: cxx, beside = [] } = run.flags;
  if (serve) return withMemory((memory) => serveRequests(run, named, memory));
  const loading = await loadingOf(run, named);
  if (cxx !== undefined && beside.length === 0)
    throw new UsageError("--instance needs the loaded module: give --beside");
  const request = cxx === undefined ? undefined : { cxx, beside };
  process.stdout.write(await withMemory((memory) => loadedJson(loading, memory, request)));
}

export async function freezeCommand(run: Invocation, named: string[]): Promise<void> {
  const { output = "", use: uses = [], beside: [module] = [] } = run.flags;
  if (module === undefined) throw new UsageError("freeze needs the loaded module: give --beside");
  const loading = await loadingOf(run, named);
  const { config = {} } = await optionsFor(named, loading.content, run);
  await (await import("../load/freezing.js")).freeze(output, { headers: headersOf(loading), config, module, uses });
  print({ output });
}

export async function parseCommand(run: Invocation, headers: string[]): Promise<void> {
  const source = run.flags.source ? await text(process.stdin) : undefined;
  const options = await optionsFor(headers, source, run);
  if (source === undefined) print(await (await import("../generate.js")).parseHeaders(headers, options));
  else print(await (await import("../from-source.js")).parseDeclarations(source, options));
}

export async function evaluateCommand(run: Invocation, name: string): Promise<void> {
  const { findConstant } = await import("../from-source.js");
  const source = await text(process.stdin);
  const { value, type } = await findConstant(source, name, await optionsFor([], source, run));
  const bare = type && bareType(type);
  // JSON has an integer of 64 bits, or a float that is not finite, only as a string.
  const family = bare && (bare.kind === "enum" ? "integer" : builtinClass(bare));
  print({ value, family: family ?? "text" });
}
