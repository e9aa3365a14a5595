// Tunes V8 for a run of a few seconds through much code, in which optimizing takes more processor time than it saves.

import { setFlagsFromString } from "node:v8";

/**
 * Later versions of Node have a cheaper tier of optimizing, and lack the flag. Any flag makes V8 reject the code that
 * Node has compiled for its own modules, so load those first.
 */
export function optimizeLess(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=600000");
}
