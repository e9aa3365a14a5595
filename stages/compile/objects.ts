// Compiles sources to objects, through the cache.

import { statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import pLimit from "p-limit";
import { unescapeBytes } from "../../ir-schema/syntax/cxx-tokens.js";
import { cacheKey, restoreCached, storeCached } from "../system/cache.js";
import { realPath } from "../system/files.js";
import { commandWords } from "../system/flags/command-words.js";
import { choosesWarnings, includeFolders, withoutPreprocessorFlags } from "../system/flags/compiler-flags.js";
import { watchIncludes } from "../system/include-watch.js";
import { once } from "../system/once.js";
import { run } from "../system/process.js";
import { allFinished, jobCount, step } from "../system/run-options.js";
import { withColdFunctionsApart } from "./binding-library.js";
import { type Build, flagsForSource } from "./build-tools.js";
import { cutModuleText, includingAll, type ModuleText, namesInSupport, sourceDigests } from "./module-text.js";
import { withOneState } from "./shared-statics.js";

export interface CompiledObject {
  readonly path: string;
  readonly ok: boolean;
  readonly stderr: string;
  /** For bindings: the words that compile them again, with no output named. */
  readonly words?: () => Promise<string[]> | string[];
}

const LINE_MARKER = /^# \d+ "(.*)"[ \d]*$/gm;
/** Where each compiler must read the support code again, one gets about this much generated source. */
const BYTES_PER_GROUP = 250_000;
/** Headers that are longer than this are read once for all sources. */
const LONG_HEADERS = 200_000;
const PRECOMPILING = ["-x", "c++-header", "-Xclang", "-fno-pch-timestamp", "-w"];

const usingPrecompiled = (path: string) => [
  "-w",
  "-Xclang",
  "-include-pch",
  "-Xclang",
  path,
  "-Xclang",
  "-fno-validate-pch",
];

/** Compiles sources to objects. Their preprocessed text, the flags and the compiler are an object's key in the cache. */
export class ObjectBuilder {
  private readonly pool;
  private readonly flags: readonly string[];
  private readonly inCxx: readonly string[];

  constructor(private readonly build: Build) {
    this.pool = pLimit(jobCount(build.options));
    const traceable = build.compiler.isClang
      ? ["-ferror-limit=0", "-ftemplate-backtrace-limit=0", "-fno-color-diagnostics"]
      : ["-ftemplate-backtrace-limit=0"];
    this.flags = [...build.flags, ...traceable];
    this.inCxx = build.recipe.sources.filter((source) => !source.endsWith(".c"));
  }

  private invoke(label: string, words: readonly string[], input?: Buffer | string, launcher: readonly string[] = []) {
    const { compiler, options, folder } = this.build;
    return this.pool(() =>
      step(options, label, () => run([...launcher, ...compiler.command, ...words], options, { cwd: folder, input })),
    );
  }

  private async preprocess(words: readonly string[], input?: string) {
    const { options, folder } = this.build;
    const { ok, output, stderr } = await this.invoke("preprocess", [...words, "-E"], input);
    const text = output.toString("latin1");
    if (ok && options.onInput) {
      const names = new Set(Array.from(text.matchAll(LINE_MARKER), (match) => match[1] ?? ""));
      const home = realPath(folder);
      const files = [...names]
        .filter((name) => !name.startsWith("<"))
        .map((name) => realPath(resolve(home, Buffer.from(unescapeBytes(name), "latin1").toString())));
      watchIncludes(
        files,
        includeFolders(this.flags).map((path) => resolve(home, path)),
        this.flags,
        options,
      );
    }
    return { ok, text, stderr };
  }

  private keyOf(kind: string, text: string): string {
    return cacheKey(kind, this.build.compiler.identity, ...withoutPreprocessorFlags(this.flags), text);
  }

  /** `words` is asked only if the cache does not have the object. */
  private async object(
    name: string,
    key: string,
    words: () => Promise<string[]> | string[],
    label = "compile",
  ): Promise<CompiledObject> {
    const { scratch, recipe } = this.build;
    const path = join(scratch, `${basename(name)}.o`);
    // A launcher has a cache of its own.
    if (!recipe.launcher && restoreCached(key, path)) return { path, ok: true, stderr: "" };
    const launcher = commandWords(recipe.launcher ?? "", "the launcher");
    const { ok, stderr } = await this.invoke(label, [...(await words()), "-c", "-o", path], undefined, launcher);
    if (ok && stderr === "" && !recipe.launcher) storeCached(key, path);
    return { path, ok, stderr };
  }

  /** Compiles one source, with others included before it. */
  private async plain(source: string, included: readonly string[] = []): Promise<CompiledObject> {
    const words = [...flagsForSource(this.flags, source), ...included.flatMap((name) => ["-include", name]), source];
    const { ok, text, stderr } = await this.preprocess(words);
    if (!ok) return { path: "", ok, stderr };
    const made = await this.object(source, this.keyOf("object", text), () => words);
    return source.endsWith(".c") ? made : { ...made, words: () => words };
  }

  /** Each compiler reads all headers, so there are no more of them than is of use. */
  private inGroups(sources: readonly string[]): Promise<CompiledObject>[] {
    const { folder, options, recipe } = this.build;
    if (recipe.statics) return sources.slice(0, 1).map((first) => this.plain(first));
    const bytes = sources.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    const count = recipe.joinable ? Math.max(jobCount(options), Math.ceil(bytes / BYTES_PER_GROUP)) : sources.length;
    const groups = Array.from({ length: count }, (_, group) => sources.filter((_, at) => at % count === group));
    return groups.flatMap(([first, ...others]) => (first === undefined ? [] : [this.plain(first, others)]));
  }

  /** The support code's functions are compiled once, into an object of their own. */
  private precompileSupport(moduleText: ModuleText, flags: readonly string[]) {
    const { support, supportDigest } = moduleText;
    const key = this.keyOf("support", supportDigest);
    const path = join(this.build.scratch, "support.pch");
    const make = async () => {
      if (restoreCached(key, path)) return true;
      const words = [...flags, ...PRECOMPILING, "-fpch-instantiate-templates", "-fpch-codegen", "-o", path, "-"];
      const text = Buffer.from(withColdFunctionsApart(support), "latin1");
      const { ok } = await this.invoke("precompile the support code", words, text);
      // They are cached beside it, so that no later build has to search its text.
      namesInSupport(moduleText);
      if (ok) storeCached(key, path);
      return ok;
    };
    const ready = once(make);
    const compiled = async () => {
      await ready();
      // A constructor that is an alias would never be inlined.
      return [...flags, "-w", "-Xclang", "-fno-validate-pch", "-Xclang", "-mno-constructor-aliases", path];
    };
    return {
      path,
      ready,
      object: () =>
        this.object(
          "bindline-support",
          this.keyOf("support object", supportDigest),
          compiled,
          "compile the support code",
        ),
    };
  }

  private async fromText(text: ModuleText): Promise<CompiledObject[] | undefined> {
    const { scratch, recipe } = this.build;
    const flags = withoutPreprocessorFlags(this.flags);
    const support = this.precompileSupport(text, flags);
    if (!(await support.ready())) return undefined;
    const write = (name: string, content: string) => {
      writeFileSync(join(scratch, name), content, "latin1");
      return join(scratch, name);
    };
    const sharing = once(async () => {
      const path = join(scratch, "headers.pch");
      const words = [...flags, ...usingPrecompiled(support.path), ...PRECOMPILING, "-o", path];
      const isWorthIt = text.sources.size > 2 && text.shared.length > LONG_HEADERS;
      const isMade =
        isWorthIt && (await this.invoke("precompile the headers", [...words, write("headers.ii", text.shared)])).ok;
      return isMade ? { path, shared: "" } : { path: support.path, shared: text.shared };
    });
    const functions = new Set(recipe.symbols.flatMap(({ id }) => id.match(/(\w+)\(/)?.[1] ?? []));
    const digests = sourceDigests(
      text,
      functions,
      flags.some((flag) => /^(-g[^0]*|-?-coverage|-fsanitize=.*|-fprofile.*)$/.test(flag)),
    );
    const compile = async (name: string, own: string) => {
      const words = async () => {
        const { path, shared } = await sharing();
        return [...flags, ...usingPrecompiled(path), "-x", "c++", write(`${name}.ii`, shared + own)];
      };
      return { ...(await this.object(name, this.keyOf("bindings", digests.get(name) ?? ""), words)), words };
    };
    const supportObject = support.object();
    // A long source that starts last leaves the other processors idle.
    const longestFirst = [...text.sources].toSorted(([, a], [, b]) => b.length - a.length);
    const started = new Map(longestFirst.map(([name, own]) => [name, compile(name, own)]));
    return allFinished([supportObject, ...[...text.sources.keys()].flatMap((name) => started.get(name) ?? [])]);
  }

  /** The preprocessed text of all bindings. Undefined where they are compiled from their sources. */
  readonly readBindings = once(async () => {
    const { compiler, recipe } = this.build;
    // Warnings are about source text, and a compiler gives some only for text that no macro made.
    if (!compiler.isClang || recipe.kind === "numba" || recipe.launcher || choosesWarnings(this.flags))
      return undefined;
    return this.preprocess([...this.flags, "-DBINDLINE_APART", "-x", "c++", "-"], includingAll(this.inCxx));
  });

  private async bindings(): Promise<CompiledObject[]> {
    const read = await this.readBindings();
    if (read && !read.ok) return [{ path: "", ok: false, stderr: read.stderr }];
    const parts = read && cutModuleText(read.text, this.inCxx);
    const objects = parts?.support && (await this.fromText(withOneState(parts, this.build.recipe.statics ?? [])));
    return objects || allFinished(this.inGroups(this.inCxx));
  }

  /** The binding library's own source, which changes only with its version. */
  private library({ source, flags, identity }: NonNullable<Build["library"]>): Promise<CompiledObject> {
    const key = this.keyOf("library", [identity, ...this.flags.filter((flag) => flag.startsWith("-D"))].join(" "));
    return this.object(source, key, () => [...this.flags, ...flags, "-w", source], "compile the binding library");
  }

  async all(): Promise<CompiledObject[]> {
    const { recipe, library } = this.build;
    const inC = recipe.sources.filter((source) => !this.inCxx.includes(source));
    const [bindings, ...others] = await allFinished([
      this.bindings(),
      ...inC.map((source) => this.plain(source)),
      ...(library ? [this.library(library)] : []),
    ]);
    return [...bindings, ...others];
  }
}
