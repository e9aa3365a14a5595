// Runs clang on the pieces of one translation unit.

import { writeFileSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import type { PrunedNode } from "../../ir-schema/queries/dump-nodes.js";
import { cacheKey, readCached, restoreCached, storeCached, writeCached } from "../system/cache.js";
import { fileError } from "../system/files.js";
import { instantiatingEarly, LONG_BACKTRACE, readingPrecompiled } from "../system/flags/compiler-flags.js";
import type { Reducer } from "../system/json-stream.js";
import { join } from "../system/platform/paths.js";
import { type Finished, run, runStreaming } from "../system/process.js";
import type { RunOptions } from "../system/run-options.js";
import { readAst } from "./ast-output.js";
import type { ParseSetup } from "./inputs/parse-setup.js";

/** The name under which clang remembers the precompiled foreign text. */
export const FOREIGN_FILE = "<stdin>";
export const AST_DUMP = ["-fsyntax-only", "-Xclang", "-ast-dump=json"];

const ALLOW_ERRORS = ["-Xclang", "-fallow-pch-with-compiler-errors"];
const EMIT_PCH = ["-S", "-Xclang", "-emit-pch", "-Xclang", "-fno-pch-timestamp"];

/** Runs clang on preprocessed text, in a temporary folder, on top of what has been precompiled there. */
export class ClangSession {
  private written = 0;

  constructor(
    readonly setup: ParseSetup,
    private readonly folder: string,
    readonly options: RunOptions,
  ) {}

  private get emitting(): string[] {
    return [...EMIT_PCH, ...instantiatingEarly(this.setup.parseFlags)];
  }

  write(content: Buffer | string): string {
    const path = join(this.folder, `input-${this.written++}`);
    try {
      writeFileSync(path, content);
    } catch (error) {
      throw fileError("write", path, error);
    }
    return path;
  }

  command(pch: string | undefined, flags: readonly string[]): string[] {
    const base = pch ? [...readingPrecompiled(pch, this.setup.parseFlags), ...ALLOW_ERRORS] : [];
    return [...this.setup.clang.command, ...this.setup.parseFlags, ...base, ...flags];
  }

  /** Precompiles foreign text, or takes it from the cache. Undefined if the text does not compile on its own. */
  async precompileForeign(text: string): Promise<string | undefined> {
    const input = Buffer.from(text, "latin1");
    const key = cacheKey("foreign", this.setup.clang.identity, ...this.setup.parseFlags, input);
    const failedKey = cacheKey("failed", key);
    const path = join(this.folder, `${key}.pch`);
    if (restoreCached(key, path)) return path;
    if (readCached(failedKey)) return undefined;
    const { ok, stderr } = await run(this.command(undefined, [...this.emitting, "-o", path, "-"]), this.options, {
      input,
    });
    if (ok) storeCached(key, path);
    else if (/^.*:\d+:\d+: error: /m.test(stderr)) writeCached(failedKey, stderr.slice(0, 1000));
    return ok ? path : undefined;
  }

  /** The result can be used even if the text is not valid. */
  async precompile(file: string, base: string | undefined): Promise<{ pch: string; stderr: string }> {
    const pch = `${file}.pch`;
    const { stderr } = await run(
      this.command(base, [...this.emitting, ...ALLOW_ERRORS, LONG_BACKTRACE, "-o", pch, file]),
      this.options,
    );
    return { pch, stderr };
  }

  async dump(
    file: string,
    pch: string | undefined,
    reduce: Reducer,
    flags: readonly string[] = [],
  ): Promise<Finished<PrunedNode>> {
    const command = this.command(pch, [...AST_DUMP, ...flags, LONG_BACKTRACE, file]);
    const { output, ...rest } = await runStreaming(command, this.options, {}, (stdout) => readAst(stdout, reduce));
    if (!output) throw new BindlineError(`clang printed no dump\n${rest.stderr}`.trimEnd());
    return { output, ...rest };
  }
}
