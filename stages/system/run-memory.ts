// What a process that builds many modules of the same headers keeps from one build to the next.

import { withTemporaryFolder } from "./files.js";

export class Memory {
  private readonly known = new Map<string, unknown>();

  /** The result of the first call with this key, a rejected promise too. */
  remember<T>(key: readonly unknown[], make: () => T): T {
    const text = JSON.stringify(key);
    if (!this.known.has(text)) this.known.set(text, make());
    return this.known.get(text) as T;
  }
}

export class RunMemory extends Memory {
  /** Files in `folder` last as long as the memory. */
  constructor(readonly folder: string) {
    super();
  }
}

export function withMemory<T>(work: (memory: RunMemory) => Promise<T>): Promise<T> {
  return withTemporaryFolder((folder) => work(new RunMemory(folder)));
}

/** Does the work, unless the run has a memory of it. */
export function remembered<T>({ memory }: { readonly memory?: RunMemory }, key: readonly unknown[], make: () => T): T {
  return memory ? memory.remember(key, make) : make();
}

/** Looks for a tool, unless the run has found it already. */
export function foundOnce<T>({ tools }: { readonly tools?: Memory }, key: readonly unknown[], find: () => T): T {
  return tools ? tools.remember(key, find) : find();
}
