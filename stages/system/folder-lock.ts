// Lets one process at a time change a folder.

import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "./platform/paths.js";
import { namesIn } from "./toolchain/programs.js";

const CLAIM = /^\.bindline-(\d+)\.lock$/;
/** No update takes this long, so an older claim is that of a killed run whose number another process has now. */
const OLDEST_CLAIM_MS = 60_000;
const LONGEST_PAUSE_MS = 50;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes the claims of killed runs on the way. */
function isClaimedByAnother(folder: string): boolean {
  const standing = namesIn(folder).filter((name) => {
    const pid = Number(name.match(CLAIM)?.[1] ?? process.pid);
    if (pid === process.pid) return false;
    const made = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (isRunning(pid) && Date.now() - made < OLDEST_CLAIM_MS) return true;
    if (made > 0) rmSync(join(folder, name), { force: true });
    return false;
  });
  return standing.length > 0;
}

/** Each process leaves a claim and then looks for others, so two may both step back, but never both go on. */
export function whileLocked<T>(folder: string, work: () => T): T {
  const claim = join(folder, `.bindline-${process.pid}.lock`);
  for (;;) {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(claim, "");
    } catch {
      // Where no claim can be written, `work` has nothing to write or fails with its own message.
      return work();
    }
    try {
      if (!isClaimedByAnother(folder)) return work();
    } finally {
      rmSync(claim, { force: true });
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * LONGEST_PAUSE_MS);
  }
}
