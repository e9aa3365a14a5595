// The commands that the Python package is a thin layer over. Each prints JSON.

import { join } from "node:path";
import { text } from "node:stream/consumers";
import { builtinClass } from "../../ir-schema/queries/builtins.js";
import { bareType } from "../../ir-schema/queries/type-queries.js";
import type { DumpOptions } from "../../stages/dump/dump.js";
import { modulesFolder } from "../../stages/system/cache.js";
import { digest, writeFiles } from "../../stages/system/files.js";
import type { Invocation } from "./invocation.js";
import { unchangedRun } from "./run-record.js";
import { dumpOptions, noteRun, summarize } from "./stage-commands.js";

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

/** A header that is given as text lies in the cache, where the module's sources can include it. */
function storedSource(content: string): string {
  const path = join(modulesFolder(), digest("source", content), "source.hpp");
  writeFiles([{ path, content }]);
  return path;
}

export async function loadCommand(run: Invocation, named: string[]): Promise<void> {
  const content = run.flags.source ? await text(process.stdin) : undefined;
  const source = content === undefined ? [] : [storedSource(content)];
  const words = [...run.words, ...source];
  const earlier = unchangedRun(words);
  if (earlier !== undefined) return void process.stdout.write(earlier);
  const started = Date.now();
  const { instance, beside = [] } = run.flags;
  const options = await optionsFor(named, content, run);
  const { cachedModule } = await import("../load/cached-module.js");
  const request = instance === undefined ? undefined : { cxx: instance, beside };
  const { loaded, ...written } = await cachedModule([...named, ...source], options, request);
  if (!request) summarize(written, join(loaded.file ?? "", ".."), run);
  print(loaded);
  await noteRun(
    run,
    { words, started, outputs: written.files, printed: `${JSON.stringify(loaded)}\n` },
    options.config,
  );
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
