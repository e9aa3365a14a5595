// What the `#include` lines of a module's header have given, for the later modules of a run that start with the same.
//
// Those are compiled after that text and its macros, so that no preprocessor reads the library again.

import { readIfPresent } from "../../system/files.js";
import { join } from "../../system/platform/paths.js";
import { remembered } from "../../system/run-memory.js";
import type { CompilerRuns } from "./compiler-runs.js";
import { type Layer, layerOf } from "./layers.js";
import type { ModuleText } from "./module-text.js";

interface KnownIncludes {
  /** The header, up to its last `#include`. */
  readonly start: string;
  /** The texts of the rendered files that it names. */
  readonly rendered: string;
  readonly headers: Layer;
  withMacros?: Promise<Layer | undefined>;
}

/** A module's header, as the layer that has its includes and the source that follows those. */
export interface HeaderAfterIncludes {
  readonly layer: Layer;
  readonly rest: string;
}

/** Texts that are compiled after a layer, by the names of their files. */
export interface LayeredSources {
  readonly layer: Layer;
  readonly sources: ReadonlyMap<string, string>;
}

const INCLUDE = /^\s*#\s*include/m;

const readRendered = ({ build }: CompilerRuns, name: string) =>
  readIfPresent(join(build.folder, name))?.toString("latin1") ?? "";

const knownTo = (runs: CompilerRuns) =>
  remembered(runs.build.options, ["includes", runs.flags], (): KnownIncludes[] => []);

function renderedIn(runs: CompilerRuns, start: string): string {
  return Array.from(start.matchAll(/^#include "([^/].*)"/gm), ([, name = ""]) => readRendered(runs, name)).join();
}

/** `headers` is the layer that ends with the text's. */
export function noteIncludes(runs: CompilerRuns, { header, linesIncluded }: ModuleText, headers: Layer): void {
  const lines = readRendered(runs, header).split(/^/m);
  // A file that was read already leaves no trace in the text.
  const end = lines.findIndex((line, at) => at >= linesIncluded && !INCLUDE.test(line));
  const start = lines.slice(0, end).join("");
  if (end >= 0) knownTo(runs).push({ start, rendered: renderedIn(runs, start), headers });
}

async function addMacros(runs: CompilerRuns, { start, headers }: KnownIncludes): Promise<Layer | undefined> {
  const { ok, text } = await runs.preprocess([...runs.flags, "-dM", "-x", "c++", "-"], Buffer.from(start, "latin1"));
  return ok ? layerOf(`# 1 "<macros>"\n${text}`, headers) : undefined;
}

/** Undefined unless an earlier module has had the same includes. */
export async function afterKnownIncludes(runs: CompilerRuns, header: string): Promise<HeaderAfterIncludes | undefined> {
  const text = readRendered(runs, header);
  const known = knownTo(runs).find(
    ({ start, rendered }) =>
      text.startsWith(start) && !INCLUDE.test(text.slice(start.length)) && renderedIn(runs, start) === rendered,
  );
  if (!known) return undefined;
  known.withMacros ??= addMacros(runs, known);
  const layer = await known.withMacros;
  const line = known.start.split("\n").length;
  return layer && { layer, rest: `#line ${line} "${header}"\n${text.slice(known.start.length)}` };
}

/** The sources, each with the rest of the header in place of the line that includes that. Undefined if one includes more. */
export async function sourcesAfterKnownIncludes(
  runs: CompilerRuns,
  names: readonly string[],
): Promise<LayeredSources | undefined> {
  const texts = names.map((name) => readRendered(runs, name));
  const [line, header] = texts[0]?.match(/^#include "(.*_bindings\.hpp)"$/m) ?? [];
  const known = header === undefined ? undefined : await afterKnownIncludes(runs, header);
  if (!known || !line) return undefined;
  const sources = new Map<string, string>();
  for (const [at, name] of names.entries()) {
    const [before = "", own] = texts[at]?.split(line) ?? [];
    if (own === undefined) continue;
    if (INCLUDE.test(own)) return undefined;
    sources.set(name, `${known.rest}\n#line ${before.split("\n").length} "${name}"\n${own}`);
  }
  return { layer: known.layer, sources };
}
