// Offers what C itself gives a program, in the module of a C library: `errno`, `sizeof` and `free`.

import { C_HELPERS } from "../model/entries.js";
import type { Planner } from "../planner.js";

/** The library's own names go first. */
export function bindCHelpers(planner: Planner): void {
  const { root } = planner;
  if (!planner.hasCFunctions) return;
  for (const name of C_HELPERS.filter((each) => !root.names.has(each))) {
    planner.claim(root, name);
    root.entries.push({ kind: "protocol", protocol: { kind: "c-helper", name } });
  }
}
