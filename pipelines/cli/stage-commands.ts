// The commands that run stages.

import type { Config } from "../../ir-schema/config.js";
import type { Ir } from "../../ir-schema/ir.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { bindingProblems } from "../../ir-schema/queries/binding-problems.js";
import { displayName } from "../../ir-schema/queries/declaration-queries.js";
import type { DumpOptions } from "../../stages/dump/dump.js";
import { relative } from "../../stages/system/platform/paths.js";
import type { Written } from "../render-to-folder.js";
import { type Invocation, UsageError } from "./invocation.js";
import { recordRun } from "./run-record.js";

// Each command loads only the stages that it runs.

async function emit(document: object, { flags, options }: Invocation): Promise<void> {
  (await import("../documents.js")).writeDocument(document, flags.output, options);
}

/** The IR that a command is given, with the command line's settings over its own. */
export async function inputIr(path: string | undefined, run: Invocation): Promise<Ir> {
  return run.settings(await (await import("../documents.js")).readIr(run.input(path), run.options));
}

/** The IR with its config applied and its meaning inferred, whichever stage it comes from. */
export async function filteredForRendering(ir: Ir, { flags, options }: Invocation): Promise<Ir> {
  const stage = await import("../../stages/filter/filter.js");
  // The rules of a config that comes this late are not on the IR, even if that was filtered.
  const isLate = flags.config !== undefined && ir.stage !== "normalize";
  return isLate ? stage.filter(ir, options) : stage.completeFiltering(ir, options);
}

export async function dumpOptions(headers: readonly string[], run: Invocation): Promise<DumpOptions> {
  const settings = await run.settings({ config: run.inlineConfig() });
  const { compileCommands, precompile } = run.flags;
  if (headers.length === 0 && !compileCommands && !settings.config["Entry Point"]?.length)
    throw new UsageError("no header given: name one, or set `Entry Point` in a config");
  return { ...run.options, ...settings, compileCommands, precompile };
}

export function summarize({ reports }: Written, folder: string, { terminal, flags }: Invocation): void {
  for (const report of reports) terminal.summary(report, folder, flags.verbose === true);
}

export async function dumpCommand(run: Invocation, headers: string[]): Promise<void> {
  const { dump } = await import("../../stages/dump/dump.js");
  await emit(await dump(headers, await dumpOptions(headers, run)), run);
}

export async function normalizeCommand(run: Invocation, path?: string): Promise<void> {
  const { normalize, readDump } = await import("../../stages/normalize/normalize.js");
  const { config } = await run.settings({ config: {} });
  const { bytes, source } = (await import("../documents.js")).openInput(run.input(path), run.options);
  const dump = await readDump(bytes, source, config, run.options);
  const ir = normalize(dump, run.options);
  await emit(await run.settings(dump.provenance.absent ? { ...ir, config: {} } : ir), run);
}

export async function filterCommand(run: Invocation, path?: string): Promise<void> {
  const { filter } = await import("../../stages/filter/filter.js");
  await emit(filter(await inputIr(path, run), run.options), run);
}

export async function mergeCommand(run: Invocation, paths: string[]): Promise<void> {
  const { merge } = await import("../../stages/merge/merge.js");
  const { readIr } = await import("../documents.js");
  const irs: Ir[] = [];
  for (const path of paths) irs.push(await readIr(path, run.options));
  await emit(await run.settings(merge(irs, run.options)), run);
}

export async function renderCommand(run: Invocation, target: string, path?: string): Promise<void> {
  const { renderToFolder } = await import("../render-to-folder.js");
  const { output = "" } = run.flags;
  const ir = await filteredForRendering(await inputIr(path, run), run);
  for (const { declaration, message } of bindingProblems(ir)) {
    const { location } = declaration;
    run.terminal.diagnostic({
      severity: "warning",
      code: "stray-name",
      message: `${displayName(declaration)} ${message}`,
      location,
    });
  }
  const home = (await import("../documents.js")).homeOf(ir, path);
  const inputFolder = home && relative(".", home);
  summarize(await renderToFolder(ir, [target], output, { ...run.options, inputFolder }), output, run);
}

export async function compileCommand(run: Invocation, folder: string): Promise<void> {
  const { compile } = await import("../compile-folder.js");
  const { config } = await run.settings({ config: {} });
  summarize(
    await compile(folder, {
      ...run.options,
      config,
      modules: run.flags.module === undefined ? undefined : [run.flags.module],
    }),
    folder,
    run,
  );
}

/** Lets the same command end at once until an input or an output changes. */
export async function noteRun(
  run: Invocation,
  {
    words,
    started,
    outputs,
    printed,
  }: { words: readonly string[]; started: number; outputs: readonly string[]; printed: string },
  config: Config = {},
): Promise<void> {
  const { check, timings, runRuffFormat } = run.flags;
  // What a custom renderer or ruff reads is not known.
  const { isBuiltInTarget } = await import("../../stages/render/render.js");
  if (check || timings || runRuffFormat || run.hasUnknownInputs || !(config.Targets ?? []).every(isBuiltInTarget))
    return;
  recordRun(words, started, [...run.inputs, packagePath("dist/build-id")], outputs, printed);
}

export async function pipelineCommand(name: "generate" | "build", run: Invocation, headers: string[]): Promise<void> {
  const started = Date.now();
  const { output = "", depfile, checkSymbols } = run.flags;
  const [pipelines, options] = await Promise.all([import("../generate.js"), dumpOptions(headers, run)]);
  const written = await pipelines[name](headers, output, { ...options, depfile, checkSymbols });
  summarize(written, output, run);
  const outputs = [...written.files, ...(depfile === undefined ? [] : [depfile])];
  await noteRun(run, { words: run.words, started, outputs, printed: run.terminal.printed }, options.config);
}
