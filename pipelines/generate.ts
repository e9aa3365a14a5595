// Chains the stages, from headers to sources and modules.

import type { Config } from "../ir-schema/config.js";
import type { Ir } from "../ir-schema/ir.js";
import { type DumpOptions, dumpAndRead } from "../stages/dump/dump.js";
import { filter } from "../stages/filter/filter.js";
import { joinReadings, normalize } from "../stages/normalize/normalize.js";
import { isFile, realPath } from "../stages/system/files.js";
import { step } from "../stages/system/run-options.js";
import { writeDepfile } from "./depfile.js";
import { defaultTargets, renderToFolder, type WriteOptions, type Written } from "./render-to-folder.js";
import { standardUses } from "./standard-uses.js";

export interface GenerateOptions extends DumpOptions, WriteOptions {
  /** Where to write a Make rule that lists the headers and the other files that were read. */
  depfile?: string;
  /** Leaves out what the libraries do not export, as `compile` does, for sources that something else compiles. */
  checkSymbols?: boolean;
}

/** `dump`, `normalize` and `filter`. */
export async function parseHeaders(headers: readonly string[], options: DumpOptions = {}): Promise<Ir> {
  const { dump, readings } = await dumpAndRead(headers, options);
  const ir = await step(options, "normalize", () =>
    readings ? joinReadings(dump, readings, options) : normalize(dump, options),
  );
  const more = standardUses(ir);
  if (more.length === 0) return step(options, "filter", () => filter(ir, options));
  return parseHeaders(headers, {
    ...options,
    config: { ...options.config, Uses: [...(ir.config.Uses ?? []), ...more] },
  });
}

/** Writes the depfile, if one is wanted, with all that the work has read. */
async function withDepfile<T extends Written>(given: GenerateOptions, work: (options: GenerateOptions) => Promise<T>) {
  if (given.depfile === undefined) return work(given);
  const read = new Set<string>(Object.values(given.configLines ?? {}).map((place) => place.replace(/:\d+$/, "")));
  const onInput: GenerateOptions["onInput"] = (path, kind) => {
    if (kind === "file") read.add(path);
    given.onInput?.(path, kind);
  };
  const written = await work({ ...given, onInput, depfile: undefined });
  const [main] = written.files;
  const own = new Set(written.files.map(realPath));
  const inputs = [...read].filter((path) => isFile(path) && !own.has(realPath(path)));
  if (main) writeDepfile(given.depfile, main, inputs.sort());
  return written;
}

/** From headers to the sources of the config's targets. */
export function generate(
  headers: readonly string[],
  folder: string,
  given: GenerateOptions = {},
): Promise<Written & { modules: string[] }> {
  return withDepfile(given, async (options) => {
    const parsed = await parseHeaders(headers, options);
    const ir = options.checkSymbols
      ? await (await import("./compile-folder.js")).withoutUnlinkable(parsed, folder, options)
      : parsed;
    const written = await renderToFolder(ir, defaultTargets(ir), folder, options);
    return { ...written, modules: written.reports.map(({ module }) => module) };
  });
}

/** Compiles the modules that have just been rendered. `config` adds to their flags. */
export async function compileWritten(
  rendered: Written,
  folder: string,
  options: GenerateOptions & { sharesState?: boolean },
  config?: Config,
): Promise<Written> {
  const modules = rendered.reports.map(({ module }) => module);
  if (options.check || modules.length === 0) return rendered;
  const { compile } = await import("./compile-folder.js");
  const compiled = await compile(folder, { ...options, config, modules });
  const reports = rendered.reports.map(
    (report) => compiled.reports.find(({ module }) => module === report.module) ?? report,
  );
  return { files: [...new Set([...rendered.files, ...compiled.files])].filter(isFile), reports };
}

/** From headers to importable modules. */
export async function build(headers: readonly string[], folder: string, given: GenerateOptions = {}): Promise<Written> {
  return withDepfile(given, async (options) =>
    compileWritten(await generate(headers, folder, options), folder, options),
  );
}
