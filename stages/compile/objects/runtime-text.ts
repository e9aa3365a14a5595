// The digest of the runtime's preprocessed text, which keys its objects whatever a user's macros and folders do to it.
//
// Preprocessing takes longer than compiling a small module. So the digest is kept, with all that went into it: the
// runtime's files, the compiler's macros and search path, and the state of each header and of where one could appear.

import { readFileSync, statSync } from "node:fs";
import { cacheKey, readCached, replaceCached } from "../../system/cache.js";
import { areUnchanged, type FileStates, statesSince } from "../../system/file-states.js";
import { digest, isWithin, realPath } from "../../system/files.js";
import { searchPathIn, watchIncludes } from "../../system/include-watch.js";
import { once } from "../../system/once.js";
import { join, pathsBelow, resolve } from "../../system/platform/paths.js";
import type { CompilerRuns } from "./compiler-runs.js";

/** The digest, or the compiler's errors. */
export type TextDigest = { readonly digest: string } | { readonly stderr: string };

interface Inputs {
  readonly files: string[];
  readonly folders: string[];
}

interface KeptDigest extends Inputs {
  readonly digest: string;
  readonly states: FileStates;
}

function digestOfFolder(folder: string): string {
  const listed = pathsBelow(folder).map((name) => join(folder, name));
  const paths = listed.filter((path) => !statSync(path).isDirectory()).sort();
  return digest(...paths.flatMap((path) => [path.slice(folder.length), readFileSync(path)]));
}

export class RuntimeText {
  private readonly home: string;
  private readonly root: string;

  /** `folder` holds the rendered runtime. */
  constructor(
    private readonly runs: CompilerRuns,
    private readonly flags: readonly string[],
    folder: string,
  ) {
    this.home = realPath(runs.build.folder);
    this.root = realPath(join(this.home, folder));
  }

  /** What every file of the runtime is read with. Undefined if the compiler does not say. */
  private readonly surroundings = once(async () => {
    const { runs, flags } = this;
    const { ok, output, stderr } = await runs.invoke("preprocess", [...flags, "-v", "-E", "-dM", "-x", "c++", "-"]);
    const searchPath = searchPathIn(stderr).map((path) => resolve(this.home, path));
    if (!ok || searchPath.length === 0) return undefined;
    const facts = JSON.stringify([runs.build.compiler.identity, flags, searchPath]);
    return { searchPath, key: digest(facts, output, digestOfFolder(this.root)) };
  });

  /** `isWhole` is false if the text may depend on more. */
  private inputsOf(text: string, searchPath: readonly string[]): Inputs & { isWhole: boolean } {
    const found = { file: new Set<string>(), folder: new Set<string>() };
    let isWhole = true;
    const outside = this.runs.filesIn(text).filter((path) => !isWithin(this.root, path));
    watchIncludes(outside, searchPath, this.flags, {
      onInput: (path, kind) => found[kind].add(path),
      onUnknownInput: () => {
        isWhole = false;
      },
    });
    return { files: [...found.file], folders: [...found.folder], isWhole };
  }

  private report({ files, folders }: Inputs): void {
    const { onInput } = this.runs.build.options;
    for (const path of files) onInput?.(path, "file");
    for (const path of folders) onInput?.(path, "folder");
  }

  /** `file` is seen from the build's folder. */
  async digestOf(file: string): Promise<TextDigest> {
    const started = Date.now();
    const around = await this.surroundings();
    const key = cacheKey("runtime text", around?.key ?? "", file);
    const kept: KeptDigest | null = JSON.parse((around && readCached(key)?.toString()) ?? "null");
    if (kept && areUnchanged(kept.states)) {
      this.report(kept);
      return kept;
    }
    const { ok, output, stderr } = await this.runs.invoke("preprocess", [...this.flags, "-E", "-x", "c++", file]);
    if (!ok) return { stderr };
    const { isWhole, ...inputs } = this.inputsOf(output.toString("latin1"), around?.searchPath ?? []);
    this.report(inputs);
    if (!isWhole) this.runs.build.options.onUnknownInput?.();
    const made = { digest: digest(output) };
    const states = around && isWhole ? statesSince(started, [...inputs.files, ...inputs.folders]) : undefined;
    if (states) replaceCached(key, JSON.stringify({ ...made, ...inputs, states } satisfies KeptDigest));
    return made;
  }
}
