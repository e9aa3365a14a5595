// The text that sources start from, in layers. clang precompiles each on top of the one below.

import { writeFileSync } from "node:fs";
import { restoreCached, storeCached } from "../../system/cache.js";
import { digest, isFile } from "../../system/files.js";
import { instantiatingEarly, readingPrecompiled, withoutPreprocessorFlags } from "../../system/flags/compiler-flags.js";
import { join } from "../../system/platform/paths.js";
import type { CompilerRuns } from "./compiler-runs.js";

export interface Layer {
  /** It has one character for each byte. */
  readonly text: string;
  /** Of its text and of all below it. */
  readonly digest: string;
  /** The lowest layer has the runtime's headers, which other modules share. So that one is cached. */
  readonly below?: Layer;
}

const PRECOMPILING = ["-x", "c++-header", "-Xclang", "-fno-pch-timestamp", "-w"];

export const bytesOf = (text: string) => Buffer.from(text, "latin1");

export function layerOf(text: string, below?: Layer): Layer {
  return { text, below, digest: digest(below?.digest ?? "", bytesOf(text)) };
}

/** Precompiles the layers of one build. A run with a memory keeps the files for its later ones. */
export class Precompiler {
  readonly flags: readonly string[];
  private readonly started = new Map<string, Promise<string[] | undefined>>();

  constructor(private readonly runs: CompilerRuns) {
    this.flags = withoutPreprocessorFlags(runs.flags);
  }

  /** The flags with which a source starts from the layer. Undefined if clang cannot precompile it. */
  startingFrom(layer: Layer): Promise<string[] | undefined> {
    const started = this.started.get(layer.digest) ?? this.precompile(layer);
    this.started.set(layer.digest, started);
    return started;
  }

  private async precompile({ text, digest: own, below }: Layer): Promise<string[] | undefined> {
    const { runs, flags } = this;
    const { options, scratch } = runs.build;
    const key = runs.keyOf("layer", flags, own);
    const path = join(options.memory?.folder ?? scratch, `${key}.pch`);
    const reading = ["-w", ...readingPrecompiled(path, flags)];
    if (isFile(path) || (!below && restoreCached(key, path))) return reading;
    const base = below ? await this.startingFrom(below) : [];
    if (!base) return undefined;
    const words = [...flags, ...base, ...PRECOMPILING, ...instantiatingEarly(flags), "-o", path];
    // clang reads a source file again whenever it uses the result, so what is cached must come from none.
    if (below) writeFileSync(`${path}.ii`, bytesOf(text));
    const { ok } = await (below
      ? runs.invoke("precompile the headers", [...words, `${path}.ii`])
      : runs.invoke("precompile the runtime's headers", [...words, "-"], bytesOf(text)));
    if (ok && !below) storeCached(key, path);
    return ok ? reading : undefined;
  }
}
