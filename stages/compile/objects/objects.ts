// Compiles a module's sources to objects. An object's key in the cache is all its preprocessed text, the flags and the compiler.

import { statSync } from "node:fs";
import { choosesWarnings } from "../../system/flags/compiler-flags.js";
import { once } from "../../system/once.js";
import { basename, join } from "../../system/platform/paths.js";
import { allFinished, jobCount } from "../../system/run-options.js";
import { type Build, flagsForSource } from "../build-tools.js";
import { type CompiledObject, CompilerRuns, failedObject } from "./compiler-runs.js";
import { sourcesAfterKnownIncludes } from "./known-includes.js";
import { cutModuleText, includingAll } from "./module-text.js";
import { PrecompiledBindings } from "./precompiled.js";
import { libraryObject, RuntimeObjects } from "./runtime-objects.js";

/** Where each compiler must read all headers again, one gets about this much generated source. */
const BYTES_PER_GROUP = 250_000;

export class ObjectBuilder {
  private readonly runs: CompilerRuns;
  private readonly inCxx: readonly string[];

  constructor(private readonly build: Build) {
    this.runs = new CompilerRuns(build);
    this.inCxx = build.recipe.sources.filter((source) => !source.endsWith(".c"));
  }

  /** Compiles one source, with others included before it. */
  private async plain(source: string, included: readonly string[] = []): Promise<CompiledObject> {
    const { runs } = this;
    const words = [...flagsForSource(runs.flags, source), ...included.flatMap((name) => ["-include", name]), source];
    const { ok, text, stderr } = await runs.preprocess(words);
    if (!ok) return failedObject(stderr);
    // A launcher has a cache of its own.
    const key = this.build.recipe.launcher ? undefined : runs.keyOf("object", runs.flags, text);
    const made = await runs.object({
      name: basename(source),
      key,
      words: () => words,
      label: "compile",
      isBindings: !source.endsWith(".c"),
    });
    return source.endsWith(".c") ? made : { ...made, words: () => words };
  }

  /** Each compiler reads all headers, so there are no more of them than is of use. */
  private inGroups(sources: readonly string[]): Promise<CompiledObject>[] {
    const { folder, options, recipe } = this.build;
    const bytes = sources.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    const count = recipe.joinable ? Math.max(jobCount(options), Math.ceil(bytes / BYTES_PER_GROUP)) : sources.length;
    const groups = Array.from({ length: count }, (_, group) => sources.filter((_, at) => at % count === group));
    return groups.flatMap(([first, ...others]) => (first === undefined ? [] : [this.plain(first, others)]));
  }

  /** Warnings are about source text, and a compiler gives some only for text that no macro made. */
  private get precompiles(): boolean {
    const { compiler, recipe } = this.build;
    return compiler.isClang && recipe.runtime !== undefined && !recipe.launcher && !choosesWarnings(this.runs.flags);
  }

  /** Does what comes before compiling: it finds the includes known, or else preprocesses all bindings. */
  readonly readBindings = once(async () => {
    if (!this.precompiles) return undefined;
    const known = await sourcesAfterKnownIncludes(this.runs, this.inCxx);
    return known ?? this.runs.preprocess([...this.runs.flags, "-x", "c++", "-"], includingAll(this.inCxx));
  });

  private async startBindings(): Promise<Promise<CompiledObject>[]> {
    const read = await this.readBindings();
    const precompiled = new PrecompiledBindings(this.runs);
    if (read && "layer" in read) return (await precompiled.fromLayer(read)) ?? this.inGroups(this.inCxx);
    if (read && !read.ok) return [Promise.resolve(failedObject(read.stderr))];
    const text = read && cutModuleText(read.text, this.inCxx);
    return (text && (await precompiled.fromText(text))) ?? this.inGroups(this.inCxx);
  }

  private async bindings(runtime?: RuntimeObjects): Promise<CompiledObject[]> {
    const started = await this.startBindings();
    return allFinished(
      started.map(async (compiling) => {
        const object = await compiling;
        runtime?.startFor(object);
        return object;
      }),
    );
  }

  private async bindingsWithRuntime(folder: string): Promise<CompiledObject[]> {
    const runtime = new RuntimeObjects(this.runs, folder);
    runtime.startBase();
    const bindings = this.bindings(runtime);
    await Promise.allSettled([bindings]);
    return (await allFinished([bindings, runtime.finished()])).flat();
  }

  async all(): Promise<CompiledObject[]> {
    const { recipe, library } = this.build;
    const inC = recipe.sources.filter((source) => !this.inCxx.includes(source));
    const made = await allFinished([
      recipe.runtime ? this.bindingsWithRuntime(recipe.runtime) : this.bindings(),
      ...inC.map((source) => this.plain(source)),
      ...(library && !recipe.runtime ? [libraryObject(this.runs, library)] : []),
    ]);
    return made.flat();
  }
}
