// Dumps a translation unit with the further headers that its API needs.

import type { Diagnostic } from "../../ir-schema/ir.js";
import { readUnit } from "../normalize/for-dump.js";
import type { RunOptions } from "../system/run-options.js";
import { type DumpedUnit, dumpUnit, type UnitJob } from "./dump-unit.js";
import { includeName } from "./inputs/included-headers.js";
import type { KeptFiles } from "./inputs/kept-files.js";
import { MOST_ADDED, type Need, NeededFiles } from "./inputs/needed-files.js";

/** Each round parses the unit again. */
const MOST_ROUNDS = 3;
const MOST_NAMED = 5;

function describe(needed: ReadonlyMap<string, Need>, searchPath: readonly string[]): Diagnostic {
  const named = [...needed]
    .slice(0, MOST_NAMED)
    .map(([file, { type }]) => `${includeName(file, searchPath)} (for ${type})`);
  const list = [...named, ...(needed.size > MOST_NAMED ? [`${needed.size - MOST_NAMED} more`] : [])].join(", ");
  const message = `also bound, since the API uses their types: ${list}; --files chooses the headers instead`;
  return { severity: "note", code: "added-headers", message };
}

/** The user has not chosen the files, and has no other module to take types from. */
function mayGrow({ config, setup }: UnitJob): boolean {
  return !config["File List"]?.length && !config.Imports?.length && setup.language !== "cuda";
}

export async function dumpClosure(job: UnitJob & KeptFiles, options: RunOptions): Promise<DumpedUnit & KeptFiles> {
  const needed = new Map<string, Need>();
  let { kept } = job;
  let dumped = await dumpUnit(job, options);
  for (let round = 0; mayGrow(job) && round < MOST_ROUNDS; round += 1) {
    const search = new NeededFiles(job.source, kept);
    if (search.isHopeless) break;
    const reading = dumped.reading ?? readUnit({ ...job, unit: dumped.unit });
    const more = [...search.find(reading.declarations, needed)]
      // The declarations of a C header are written again for C++, which includes another library's header as it is.
      .filter(([, { isOfDependency }]) => !isOfDependency || job.setup.language !== "c")
      .slice(0, MOST_ADDED - needed.size);
    dumped = { ...dumped, reading };
    if (more.length === 0) break;
    for (const [file, need] of more) needed.set(file, need);
    kept = new Set([...kept, ...needed.keys()]);
    dumped = await dumpUnit({ ...job, kept, answers: dumped.unit.answers }, options);
  }
  const notes = needed.size > 0 ? [describe(needed, job.source.searchPath)] : [];
  return { ...dumped, diagnostics: [...dumped.diagnostics, ...notes], kept, added: [...job.added, ...needed.keys()] };
}
