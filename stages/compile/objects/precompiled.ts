// Compiles bindings with clang on top of precompiled headers: the runtime's, which are cached, and the library's.

import { writeFileSync } from "node:fs";
import { join } from "../../system/platform/paths.js";
import type { CompiledObject, CompilerRuns } from "./compiler-runs.js";
import { type LayeredSources, noteIncludes } from "./known-includes.js";
import { bytesOf, type Layer, layerOf, Precompiler } from "./layers.js";
import type { ModuleText } from "./module-text.js";

/** Headers that are longer than this are read once for all sources. */
const LONG_HEADERS = 200_000;

/** The flags that a source is compiled with, and the text that it must still read before its own. */
type Start = { readonly flags: readonly string[]; readonly before: string };

export class PrecompiledBindings {
  private readonly precompiler: Precompiler;

  constructor(private readonly runs: CompilerRuns) {
    this.precompiler = new Precompiler(runs);
  }

  private async compileOne(name: string, own: string, layer: Layer, start: () => Promise<Start>) {
    const { runs, precompiler } = this;
    const words = async () => {
      const { flags, before } = await start();
      const path = join(runs.build.scratch, `${name}.ii`);
      writeFileSync(path, bytesOf(before + own));
      return [...precompiler.flags, ...flags, "-x", "c++", path];
    };
    const key = runs.keyOf("bindings", precompiler.flags, layer.digest, own);
    return { ...(await runs.object({ name, key, words, label: "compile", isBindings: true })), words };
  }

  /** In the order of the sources. */
  private compileAll(sources: ReadonlyMap<string, string>, layer: Layer, start: () => Promise<Start>) {
    // A long source that starts last leaves the other processors idle.
    const longestFirst = [...sources].toSorted(([, a], [, b]) => b.length - a.length);
    const started = new Map(longestFirst.map(([name, own]) => [name, this.compileOne(name, own, layer, start)]));
    return [...sources.keys()].flatMap((name) => started.get(name) ?? []);
  }

  /** Undefined if clang cannot precompile the runtime's headers with these flags. */
  async fromText(text: ModuleText): Promise<Promise<CompiledObject>[] | undefined> {
    const { runs, precompiler } = this;
    const runtime = layerOf(text.runtime);
    const headers = layerOf(text.headers, runtime);
    const plain = await precompiler.startingFrom(runtime);
    if (!plain) return undefined;
    noteIncludes(runs, text, headers);
    const isReadOften = text.sources.size > 2 || runs.build.options.memory;
    const start = async () => {
      const flags = isReadOften && text.headers.length > LONG_HEADERS && (await precompiler.startingFrom(headers));
      return flags ? { flags, before: "" } : { flags: plain, before: text.headers };
    };
    // An empty one includes no header, whose definitions it would repeat.
    const sources = [...text.sources].filter(([, own]) => /^\s*[^#\s]/m.test(own));
    return this.compileAll(new Map(sources.map(([name, own]) => [name, text.preamble + own])), headers, start);
  }

  /** Undefined if clang cannot precompile the layer. */
  async fromLayer({ layer, sources }: LayeredSources): Promise<Promise<CompiledObject>[] | undefined> {
    const flags = await this.precompiler.startingFrom(layer);
    return flags && this.compileAll(sources, layer, async () => ({ flags, before: "" }));
  }
}
