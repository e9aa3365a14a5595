// Compiles bindings with clang on top of precompiled headers: the runtime's, which are cached, and the library's.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { restoreCached, storeCached } from "../../system/cache.js";
import { digest, isFile } from "../../system/files.js";
import { instantiatingEarly, withoutPreprocessorFlags } from "../../system/flags/compiler-flags.js";
import { once } from "../../system/once.js";
import type { CompiledObject, CompilerRuns } from "./compiler-runs.js";
import type { ModuleText } from "./module-text.js";

/** Headers that are longer than this are read once for all sources. */
const LONG_HEADERS = 200_000;
export const PRECOMPILING = ["-x", "c++-header", "-Xclang", "-fno-pch-timestamp", "-w"];

/** The cache's key has settled that it fits. */
export const usingPrecompiled = (path: string) => [
  "-w",
  ...["-include-pch", path, "-fno-validate-pch"].flatMap((word) => ["-Xclang", word]),
];

const bytesOf = (text: string) => Buffer.from(text, "latin1");

export class PrecompiledBindings {
  private readonly flags: readonly string[];
  private readonly runtimePath: string;
  private readonly runtimeDigest: string;
  private readonly headersDigest: string;

  constructor(
    private readonly runs: CompilerRuns,
    private readonly text: ModuleText,
  ) {
    this.flags = withoutPreprocessorFlags(runs.flags);
    this.runtimeDigest = digest(bytesOf(text.runtime));
    this.headersDigest = digest(bytesOf(text.headers));
    this.runtimePath = this.precompiledPath(this.runtimeDigest);
  }

  /** A run with a memory keeps the file for its later modules. */
  private precompiledPath(...digests: string[]): string {
    const { options, scratch } = this.runs.build;
    return join(options.memory?.folder ?? scratch, `${this.runs.keyOf("path", this.flags, ...digests)}.pch`);
  }

  private write(name: string, content: string): string {
    const path = join(this.runs.build.scratch, name);
    writeFileSync(path, bytesOf(content));
    return path;
  }

  /** False if clang cannot precompile the runtime's headers with these flags. */
  async prepare(): Promise<boolean> {
    const { runs, flags, runtimePath } = this;
    const key = runs.keyOf("runtime headers", flags, this.runtimeDigest);
    if (isFile(runtimePath) || restoreCached(key, runtimePath)) return true;
    const words = [...flags, ...PRECOMPILING, ...instantiatingEarly(flags), "-o", runtimePath, "-"];
    const { ok } = await runs.invoke("precompile the runtime's headers", words, bytesOf(this.text.runtime));
    if (ok) storeCached(key, runtimePath);
    return ok;
  }

  /** The precompiled header that a source starts from, and the text that it must still read before its own. */
  private readonly start = once(async () => {
    const { runs, flags, runtimePath, text } = this;
    const plain = { path: runtimePath, before: text.headers + text.preamble };
    const isReadOften = text.sources.size > 2 || runs.build.options.memory;
    if (!isReadOften || text.headers.length <= LONG_HEADERS) return plain;
    const path = this.precompiledPath(this.runtimeDigest, this.headersDigest);
    const precompile = () => {
      const words = [...flags, ...usingPrecompiled(runtimePath), ...PRECOMPILING, "-o", path];
      // clang reads the source again whenever it uses the result.
      writeFileSync(`${path}.ii`, bytesOf(text.headers));
      return runs.invoke("precompile the headers", [...words, `${path}.ii`]);
    };
    return isFile(path) || (await precompile()).ok ? { path, before: text.preamble } : plain;
  });

  private async compileOne(name: string, own: string): Promise<CompiledObject> {
    const words = async () => {
      const { path, before } = await this.start();
      return [...this.flags, ...usingPrecompiled(path), "-x", "c++", this.write(`${name}.ii`, before + own)];
    };
    const key = this.runs.keyOf(
      "bindings",
      this.flags,
      this.runtimeDigest,
      this.headersDigest,
      this.text.preamble,
      own,
    );
    return { ...(await this.runs.object({ name, key, words, label: "compile", isBindings: true })), words };
  }

  /** In the order of the sources. */
  compile(): Promise<CompiledObject>[] {
    // An empty one includes no header, whose definitions it would repeat.
    const sources = new Map([...this.text.sources].filter(([, own]) => /^\s*[^#\s]/m.test(own)));
    // A long source that starts last leaves the other processors idle.
    const longestFirst = [...sources].toSorted(([, a], [, b]) => b.length - a.length);
    const started = new Map(longestFirst.map(([name, own]) => [name, this.compileOne(name, own)]));
    return [...sources.keys()].flatMap((name) => started.get(name) ?? []);
  }
}
