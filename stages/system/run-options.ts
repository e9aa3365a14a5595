// The settings of a run that do not change its result.

import { availableParallelism } from "node:os";
import type { Diagnostic } from "../../ir-schema/ir.js";
import type { Memory, RunMemory } from "./run-memory.js";

/** Settings of one run that do not change its result. */
export interface RunOptions {
  clang?: string;
  python?: string;
  /** The compiler that builds an extension module. The default is `CXX`, then clang. */
  cxx?: string;
  jobs?: number;
  /** Seconds that one run of a compiler may take. */
  timeout?: number;
  /** The largest input file, in megabytes. */
  maxInputSize?: number;
  /** How deeply JSON or YAML input may nest. */
  maxNesting?: number;
  maxYamlAliases?: number;
  /** Overwrites files that bindline did not write. */
  force?: boolean;
  signal?: AbortSignal;
  /** Only for builds whose headers and tools are known not to change. */
  memory?: RunMemory;
  /** The compilers and the Python that the run has found. */
  tools?: Memory;
  onDiagnostic?: (diagnostic: Diagnostic) => void;
  /** Called when a step starts. The function that it returns is called when the step ends. */
  onStep?: (label: string) => () => void;
  /** Called with each file or folder whose change could change the result. */
  onInput?: (path: string, kind: "file" | "folder") => void;
  /** Called when the result may depend on a file that `onInput` cannot name. */
  onUnknownInput?: () => void;
}

const DEFAULT_LIMITS = { timeout: 1800, maxInputSize: 8192, maxNesting: 2000, maxYamlAliases: 1000 } as const;

/** The limit that the user has set, or its default. */
export function limit(options: RunOptions, name: keyof typeof DEFAULT_LIMITS): number {
  return options[name] ?? DEFAULT_LIMITS[name];
}

export function jobCount(options: RunOptions): number {
  return options.jobs ?? availableParallelism();
}

/** Runs one step of the work under a label, for progress and timings. */
export async function step<T>(options: RunOptions, label: string, work: () => T | Promise<T>): Promise<T> {
  options.signal?.throwIfAborted();
  const done = options.onStep?.(label);
  try {
    return await work();
  } finally {
    done?.();
  }
}

/** Like `Promise.all`, but waits for every job, so that none still uses a temporary folder when it is removed. */
export async function allFinished<T extends readonly unknown[] | []>(
  jobs: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}
