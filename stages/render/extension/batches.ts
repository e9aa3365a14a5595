// Chooses the functions that a large loaded module compiles only when one of them is needed.

import { effectsOf } from "../python/calls/effects.js";
import type { FunctionEntry } from "../python/model/entries.js";
import type { Plan } from "../python/model/plan-model.js";
import { type PyScope, scopesWithin } from "../python/model/scopes.js";

/** Functions of one scope that are compiled together. */
export interface Batch {
  readonly scope: PyScope;
  readonly functions: readonly FunctionEntry[];
}

/** In overloads. Starting the compiler costs as much as about forty, and most batches are never needed. */
const [SMALLEST_BATCH, LARGEST_BATCH] = [4, 80];

const overloadsIn = (functions: readonly FunctionEntry[]) =>
  functions.reduce((sum, { overloads }) => sum + overloads.length, 0);

/** The others must be there from the start, since the runtime runs them with no call of their name. */
function deferrable({ entries }: PyScope): FunctionEntry[] {
  const needed = entries.flatMap((entry) => {
    if (entry.kind !== "protocol") return [];
    const { protocol } = entry;
    if (protocol.kind === "spread") return protocol.parts;
    return protocol.kind === "static-twin" ? [protocol.name, protocol.staticName] : [];
  });
  const convertsSelf = ({ overloads }: FunctionEntry) =>
    overloads.some(({ body }) => effectsOf(body).some(({ kind }) => kind === "converts-self"));
  return entries
    .filter((entry) => entry.kind === "function")
    .filter((entry) => entry.role !== "constructor" && entry.overloads.length > 0)
    .filter((entry) => !needed.includes(entry.name) && !convertsSelf(entry));
}

/** Cuts the functions, in order, into batches of about equal size. */
function batchesOf(scope: PyScope): Batch[] {
  const functions = deferrable(scope);
  const total = overloadsIn(functions);
  if (total < SMALLEST_BATCH) return [];
  const runs = Array.from({ length: Math.ceil(total / LARGEST_BATCH) }, (): FunctionEntry[] => []);
  let before = 0;
  for (const each of functions) {
    runs[Math.floor((before / total) * runs.length)]?.push(each);
    before += each.overloads.length;
  }
  return runs.filter((run) => run.length > 0).map((run) => ({ scope, functions: run }));
}

/** None, unless they would hold more than `mostEager` overloads. */
export function planBatches(plan: Plan, mostEager: number): Batch[] {
  const batches = scopesWithin(plan.root).flatMap(batchesOf);
  return overloadsIn(batches.flatMap(({ functions }) => functions)) > mostEager ? batches : [];
}
