// Compiles the parts of the runtime that a module uses. The cache gives them to every later module.

import { readFileSync } from "node:fs";
import { digest } from "../../system/files.js";
import {
  LATE_TEMPLATES,
  withoutPreprocessorFlags,
  withoutQuoteFolders,
  withoutWarnings,
} from "../../system/flags/compiler-flags.js";
import { once } from "../../system/once.js";
import { remembered } from "../../system/run-memory.js";
import { allFinished } from "../../system/run-options.js";
import {
  BASE_PART,
  partFile,
  partsUsedBy,
  RUNTIME_PARTS,
  type RuntimePart,
  wholeRuntimeFile,
} from "../../system/runtime-parts.js";
import type { Build } from "../build-tools.js";
import { type CompiledObject, type CompilerRuns, failedObject } from "./compiler-runs.js";
import { RuntimeText, type TextDigest } from "./runtime-text.js";

/** The binding library's own source, which changes only with its version. */
export function libraryObject(runs: CompilerRuns, library: NonNullable<Build["library"]>): Promise<CompiledObject> {
  const flags = withoutWarnings(runs.flags);
  return runs.object({
    name: "binding-library",
    key: runs.keyOf("library", flags, library.identity, ...flags.filter((flag) => /^-[DU]/.test(flag))),
    words: () => [...flags, ...library.flags, "-w", library.source],
    label: "compile the binding library",
  });
}

export class RuntimeObjects {
  private readonly flags: readonly string[];
  private readonly text: RuntimeText;
  private readonly started = new Map<RuntimePart, Promise<CompiledObject[]>>();

  /** `folder` holds the rendered runtime. */
  constructor(
    private readonly runs: CompilerRuns,
    private readonly folder: string,
  ) {
    // The runtime finds its own headers beside its files.
    const flags = withoutQuoteFolders(withoutWarnings(runs.flags));
    this.flags = [...flags.filter((flag) => flag !== LATE_TEMPLATES), "-w"];
    this.text = new RuntimeText(runs, this.flags, folder);
  }

  private read(file: string): Promise<TextDigest> {
    return remembered(this.runs.build.options, ["runtime", this.flags, file], () => this.text.digestOf(file));
  }

  /** One reading of all parts gives the key of each. */
  private readonly readWhole = once(() => this.read(wholeRuntimeFile(this.folder)));

  private async compile(part: RuntimePart): Promise<CompiledObject[]> {
    const { runs, flags } = this;
    const file = partFile(this.folder, part);
    // Many modules need only this part, and most of the whole is the binding library.
    const read = await (part === BASE_PART ? this.read(file) : this.readWhole());
    if ("stderr" in read) return [failedObject(read.stderr)];
    const own = runs.object({
      name: `runtime-${part.name}`,
      // Nothing else goes into it, so another version of bindline with the same runtime can use it too.
      key: digest("runtime", runs.build.compiler.identity, ...withoutPreprocessorFlags(flags), part.name, read.digest),
      words: () => [...flags, "-x", "c++", file],
      label: `compile the runtime (${part.name})`,
    });
    const { library, recipe } = runs.build;
    // Hand-written sources have brought it along.
    return allFinished([
      own,
      ...(library && part.name === "backend" && !recipe.handWritten ? [libraryObject(runs, library)] : []),
    ]);
  }

  private start(parts: readonly RuntimePart[]): void {
    for (const part of parts.filter((each) => !this.started.has(each))) {
      const compiling = this.compile(part);
      // `finished` reports a failure, once the other compilers have stopped.
      compiling.catch(() => undefined);
      this.started.set(part, compiling);
    }
  }

  /** Starts on what the module is sure to need. Its batches may need any part. */
  startBase(): void {
    this.start(this.runs.build.recipe.batches ? RUNTIME_PARTS : [BASE_PART]);
  }

  /** Starts on what an object needs. */
  startFor({ ok, path }: CompiledObject): void {
    if (ok) this.start(partsUsedBy(readFileSync(path)));
  }

  /** The objects of all that was started, in an order that does not depend on when. */
  async finished(): Promise<CompiledObject[]> {
    return (await allFinished(RUNTIME_PARTS.map((part) => this.started.get(part) ?? []))).flat();
  }
}
