// Offers what C itself gives a program, in the module of a C library: `errno`, `sizeof` and `free`.

import type { Declaration } from "../../../../ir-schema/declarations.js";
import { C_HELPERS } from "../model/entries.js";
import type { Planner } from "../planner.js";

function isOfC(each: Declaration): boolean {
  if (each.kind !== "function" || each.qualifiedName !== each.name) return false;
  return each.mangledName === each.name || each.location.file.endsWith(".h");
}

/** The library's own names go first. */
export function bindCHelpers(planner: Planner): void {
  const { index, root } = planner;
  if (!index.ir.declarations.some(isOfC)) return;
  for (const name of C_HELPERS.filter((each) => !root.names.has(each))) {
    planner.claim(root, name);
    root.entries.push({ kind: "protocol", protocol: { kind: "c-helper", name } });
  }
}
