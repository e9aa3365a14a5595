// Runs a build's compiler, no more often at once than the user allows, and through the cache.

import { readFileSync, writeFileSync } from "node:fs";
import pLimit from "p-limit";
import { unescapeBytes } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cacheKey, restoreCached, storeCached } from "../../system/cache.js";
import { realPath } from "../../system/files.js";
import { commandWords } from "../../system/flags/command-words.js";
import { includeFolders, LONG_BACKTRACE, withoutPreprocessorFlags } from "../../system/flags/compiler-flags.js";
import { watchIncludes } from "../../system/include-watch.js";
import { join, resolve } from "../../system/platform/paths.js";
import { run } from "../../system/process.js";
import { jobCount, step } from "../../system/run-options.js";
import type { Build } from "../build-tools.js";
import { withSharedState } from "./shared-state.js";

export interface CompiledObject {
  readonly path: string;
  readonly ok: boolean;
  readonly stderr: string;
  /** For bindings: the words that compile them again, with no output named. */
  readonly words?: () => Promise<string[]> | string[];
}

export interface ObjectOrder {
  /** It is unique within the build. */
  readonly name: string;
  /** Undefined for an object that is not to be cached. */
  readonly key: string | undefined;
  /** Asked only if the cache does not have the object. */
  readonly words: () => Promise<string[]> | string[];
  readonly label: string;
  /** It has the library's headers in it, and so their variables. */
  readonly isBindings?: boolean;
}

const LINE_MARKER = /^# \d+ "(.*)"[ \d]*$/gm;

/** What stands for an object whose text could not even be preprocessed. */
export const failedObject = (stderr: string): CompiledObject => ({ path: "", ok: false, stderr });

export class CompilerRuns {
  private readonly pool;
  /** The build's, and those that let an error be traced to its binding. */
  readonly flags: readonly string[];

  constructor(readonly build: Build) {
    this.pool = pLimit(jobCount(build.options));
    const traceable = build.compiler.isClang
      ? ["-ferror-limit=0", LONG_BACKTRACE, "-fno-color-diagnostics"]
      : [LONG_BACKTRACE];
    this.flags = [...build.flags, ...traceable];
  }

  invoke(label: string, words: readonly string[], input?: Buffer | string, launcher: readonly string[] = []) {
    const { compiler, options, folder } = this.build;
    return this.pool(() =>
      step(options, label, () => run([...launcher, ...compiler.command, ...words], options, { cwd: folder, input })),
    );
  }

  /** The real paths of the files that a preprocessed text comes from. */
  filesIn(text: string): string[] {
    const names = new Set(Array.from(text.matchAll(LINE_MARKER), (match) => match[1] ?? ""));
    const home = realPath(this.build.folder);
    return [...names]
      .filter((name) => !name.startsWith("<"))
      .map((name) => realPath(resolve(home, Buffer.from(unescapeBytes(name), "latin1").toString())));
  }

  private watch(text: string): void {
    const { options, folder } = this.build;
    const searched = includeFolders(this.flags).map((path) => resolve(realPath(folder), path));
    watchIncludes(this.filesIn(text), searched, this.flags, options);
  }

  /** The text has one character for each byte. */
  async preprocess(words: readonly string[], input?: Buffer | string) {
    const { ok, output, stderr } = await this.invoke("preprocess", [...words, "-E"], input);
    const text = output.toString("latin1");
    if (ok && this.build.options.onInput) this.watch(text);
    return { ok, text, stderr };
  }

  /** The cache's key for what the compiler makes of preprocessed text, with these flags. */
  keyOf(kind: string, flags: readonly string[], ...texts: readonly string[]): string {
    return cacheKey(kind, this.build.compiler.identity, ...withoutPreprocessorFlags(flags), ...texts);
  }

  private async compileSharingState(label: string, words: readonly string[], path: string) {
    const listing = `${path}.ll`;
    const first = await this.invoke(label, [
      ...words,
      "-S",
      "-emit-llvm",
      "-Xclang",
      "-disable-llvm-passes",
      "-o",
      listing,
    ]);
    if (!first.ok) return first;
    writeFileSync(listing, withSharedState(readFileSync(listing, "latin1")), "latin1");
    const second = await this.invoke(label, [...withoutPreprocessorFlags(this.flags), "-w", "-c", listing, "-o", path]);
    return { ok: second.ok, stderr: first.stderr + second.stderr };
  }

  async object({ name, key: ownKey, words, label, isBindings }: ObjectOrder): Promise<CompiledObject> {
    const { scratch, recipe, compiler } = this.build;
    const path = join(scratch, `${name}.o`);
    const sharesState = isBindings && recipe.sharesState && compiler.isClang;
    const key = ownKey && sharesState ? cacheKey("shared state", ownKey) : ownKey;
    if (key !== undefined && restoreCached(key, path)) return { path, ok: true, stderr: "" };
    const launcher = commandWords(recipe.launcher ?? "", "the launcher");
    const { ok, stderr } = sharesState
      ? await this.compileSharingState(label, await words(), path)
      : await this.invoke(label, [...(await words()), "-c", "-o", path], undefined, launcher);
    if (key !== undefined && ok && stderr === "") storeCached(key, path);
    return { path, ok, stderr };
  }
}
