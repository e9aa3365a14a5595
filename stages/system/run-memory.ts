// What a process that builds many modules of the same headers keeps from one build to the next.

import { withTemporaryFolder } from "./files.js";

export class RunMemory {
  private readonly known = new Map<string, unknown>();

  /** Files in `folder` last as long as the memory. */
  constructor(readonly folder: string) {}

  /** The result of the first call with this key, a rejected promise too. */
  remember<T>(key: readonly unknown[], make: () => T): T {
    const text = JSON.stringify(key);
    if (!this.known.has(text)) this.known.set(text, make());
    return this.known.get(text) as T;
  }
}

export function withMemory<T>(work: (memory: RunMemory) => Promise<T>): Promise<T> {
  return withTemporaryFolder((folder) => work(new RunMemory(folder)));
}

/** Does the work, unless the run has a memory of it. */
export function remembered<T>({ memory }: { readonly memory?: RunMemory }, key: readonly unknown[], make: () => T): T {
  return memory ? memory.remember(key, make) : make();
}
