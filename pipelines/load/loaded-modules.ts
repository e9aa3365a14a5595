// The modules that `load` has built of one version of some headers.

import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { type Report, reportFileName } from "../../stages/render/common/report.js";
import { digest, type FileContent, readIfPresent } from "../../stages/system/files.js";
import { storedIrPath } from "../../stages/system/output-folder.js";
import { basename, dirname, join } from "../../stages/system/platform/paths.js";
import { remembered } from "../../stages/system/run-memory.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import type { Neighbour } from "./open-names.js";
import { freeOperators } from "./open-operators.js";

const HEADERS_FILE = "headers.json";

/** The headers as they were when the first module was built. */
export interface LoadedHeaders {
  readonly digests: Readonly<Record<string, string>>;
  readonly kept: readonly string[];
  /** Those that are not kept, and not the standard's. */
  readonly others: readonly string[];
}

/** Where a class or function is found. */
export interface Place {
  readonly module: string;
  /** Dotted, from the module. */
  readonly path: string;
}

export const moduleIn = (file: string) => basename(file).replace(/\..*/, "");
const digestOf = (path: string) => digest(readIfPresent(path) ?? "");

export function headersFile(all: readonly string[], kept: readonly string[], others: readonly string[]): FileContent {
  const headers: LoadedHeaders = {
    digests: Object.fromEntries(all.map((path) => [path, digestOf(path)])),
    kept,
    others,
  };
  return { path: HEADERS_FILE, content: JSON.stringify(headers) };
}

export function placeIn({ module, bound }: Report, id: string | undefined): Place | undefined {
  const found = bound.find((each) => each.id === id);
  return found && { module, path: found.as };
}

export function readBeside<T>(file: string, path: string, options: RunOptions = {}): Promise<T> {
  return remembered(options, ["beside", file, path], async () => {
    const text = readIfPresent(join(dirname(file), path));
    if (!text) throw new BindlineError(`${moduleIn(file)} has left the cache; load it again`);
    return JSON.parse(text.toString());
  });
}

export const loadedHeaders = (first: string, options?: RunOptions) =>
  readBeside<LoadedHeaders>(first, HEADERS_FILE, options);

/** Throws if a header has been edited, since its new classes would not fit the objects that there are. */
export function requireUnchanged({ digests }: LoadedHeaders, options: RunOptions): void {
  for (const [path, known] of Object.entries(digests)) {
    options.onInput?.(path, "file");
    if (digestOf(path) !== known)
      throw new BindlineError(`${path} has changed since this module was loaded; load it again`);
  }
}

/** Whether a header outside the kept files has this word. It spares a misspelled name the parsing. */
export function mayDeclare({ others }: LoadedHeaders, name: string): boolean {
  return others.some((path) => readIfPresent(path)?.includes(name));
}

export interface LoadedModules extends Neighbour {
  readonly first: Ir;
  /** Where the first of them that binds a type has it. */
  find(id: string | undefined): Place | undefined;
}

/** `files` are in the order in which they were made. */
export async function loadedModules(files: readonly string[], options: RunOptions): Promise<LoadedModules> {
  const reports = await Promise.all(
    files.map((file) => readBeside<Report>(file, reportFileName(moduleIn(file)), options)),
  );
  const [file = ""] = files;
  const first = await readBeside<Ir>(file, storedIrPath(moduleIn(file)), options);
  const types = reports.flatMap(({ bound }) => bound).filter(({ kind }) => kind === "record" || kind === "enum");
  return {
    first,
    boundElsewhere: new Set(types.map(({ id }) => id)),
    operators: await remembered(options, ["operators", file], async () =>
      freeOperators(new IrIndex(first), reports[0] as Report),
    ),
    find: (id) => reports.map((report) => placeIn(report, id)).find((each) => each !== undefined),
  };
}
