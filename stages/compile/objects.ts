// Compiles sources to objects, through the cache.

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import pLimit from "p-limit";
import { unescapeBytes } from "../../ir-schema/syntax/cxx-tokens.js";
import { cacheKey, restoreCached, storeCached } from "../system/cache.js";
import { realPath } from "../system/files.js";
import { commandWords } from "../system/flags/command-words.js";
import { choosesWarnings, includeFolders, withoutPreprocessorFlags } from "../system/flags/compiler-flags.js";
import { watchIncludes } from "../system/include-watch.js";
import { run } from "../system/process.js";
import { allFinished, jobCount, step } from "../system/run-options.js";
import { type Build, flagsForSource } from "./build-tools.js";

export interface CompiledObject {
  readonly path: string;
  readonly ok: boolean;
  readonly stderr: string;
}

const LINE_MARKER = /^# \d+ "(.*)"[ \d]*$/gm;

/** pybind11 and the support code, which are the same for every module, and then the module's own text. */
function splitAtSupport(text: string): { support: string; rest: string } | undefined {
  const start = text.search(/^# 1 "(\.\/)?bindline\/support\.hpp" 1$/m);
  const end = start < 0 ? -1 : text.slice(start).search(/^# \d+ "[^\n]*_bindings\.hpp" 2$/m);
  // The halves are not entered from the files that the markers' flags say.
  const detached = (part: string) => part.replace(/^(# \d+ ".*") [12]\b/gm, "$1");
  const isEmptyBefore = start >= 0 && !/^[^#\s]/m.test(text.slice(0, start));
  return end < 0 || !isEmptyBefore
    ? undefined
    : { support: detached(text.slice(start, start + end)), rest: detached(text.slice(start + end)) };
}

/**
 * Compiles sources to objects. Each is preprocessed first: that text, the flags and the compiler are all that an
 * object depends on, so they are its key in the cache.
 */
export class ObjectBuilder {
  private readonly pool;
  private readonly headers = new Map<string, Promise<string | undefined>>();
  private readonly flags: readonly string[];

  constructor(private readonly build: Build) {
    this.pool = pLimit(jobCount(build.options));
    const traceable = build.compiler.isClang
      ? ["-ferror-limit=0", "-ftemplate-backtrace-limit=0", "-fno-color-diagnostics"]
      : ["-ftemplate-backtrace-limit=0"];
    this.flags = [...build.flags, ...traceable];
  }

  private invoke(label: string, words: readonly string[], input?: Buffer, launcher: readonly string[] = []) {
    const { compiler, options, folder } = this.build;
    return this.pool(() =>
      step(options, label, () => run([...launcher, ...compiler.command, ...words], options, { cwd: folder, input })),
    );
  }

  private reportInputs(text: string): void {
    const { options, folder } = this.build;
    if (!options.onInput) return;
    const names = new Set(Array.from(text.matchAll(LINE_MARKER), (match) => match[1] ?? ""));
    const home = realPath(folder);
    const files = [...names]
      .filter((name) => !name.startsWith("<"))
      .map((name) => realPath(resolve(home, Buffer.from(unescapeBytes(name), "latin1").toString())));
    const searchPath = includeFolders(this.flags).map((path) => resolve(home, path));
    watchIncludes(files, searchPath, this.flags, options);
  }

  private async precompile(support: string, flags: readonly string[]): Promise<string | undefined> {
    const key = cacheKey("support", this.build.compiler.identity, ...flags, support);
    const path = join(this.build.scratch, `${key}.pch`);
    if (restoreCached(key, path)) return path;
    const words = [
      ...flags,
      "-x",
      "c++-header",
      "-fpch-instantiate-templates",
      "-Xclang",
      "-fno-pch-timestamp",
      "-w",
      "-o",
      path,
      "-",
    ];
    if (!(await this.invoke("precompile pybind11", words, Buffer.from(support, "latin1"))).ok) return undefined;
    storeCached(key, path);
    return path;
  }

  async compile(source: string): Promise<CompiledObject> {
    const { compiler, recipe, scratch } = this.build;
    const path = join(scratch, `${source}.o`);
    const all = flagsForSource(this.flags, source);
    const preprocessed = await this.invoke("preprocess", [...all, "-E", source]);
    if (!preprocessed.ok) return { path, ...preprocessed };
    const text = preprocessed.output.toString("latin1");
    this.reportInputs(text);
    // A launcher has a cache of its own, which needs to see the real source.
    if (recipe.launcher)
      return {
        path,
        ...(await this.invoke(
          "compile",
          [...all, "-c", source, "-o", path],
          undefined,
          commandWords(recipe.launcher, "the launcher"),
        )),
      };

    const flags = withoutPreprocessorFlags(all);
    const key = cacheKey("object", compiler.identity, ...flags, preprocessed.output);
    if (restoreCached(key, path)) return { path, ok: true, stderr: "" };
    // Warnings are about source text, and a compiler gives some only for text that no macro made.
    const parts = compiler.isClang && !choosesWarnings(flags) ? splitAtSupport(text) : undefined;
    if (parts && !this.headers.has(parts.support))
      this.headers.set(parts.support, this.precompile(parts.support, flags));
    const header = parts && (await this.headers.get(parts.support));
    const rest = join(scratch, `${source}.ii`);
    if (parts && header) writeFileSync(rest, parts.rest, "latin1");
    const words = header
      ? [
          ...flags,
          "-w",
          "-Xclang",
          "-include-pch",
          "-Xclang",
          header,
          "-Xclang",
          "-fno-validate-pch",
          "-x",
          "c++",
          rest,
        ]
      : [...all, source];
    const { ok, stderr } = await this.invoke("compile", [...words, "-c", "-o", path]);
    if (ok && stderr === "") storeCached(key, path);
    return { path, ok, stderr };
  }

  all(): Promise<CompiledObject[]> {
    return allFinished(this.build.recipe.sources.map((source) => this.compile(source)));
  }
}
