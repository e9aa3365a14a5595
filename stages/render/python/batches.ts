// Chooses the members that a large loaded module compiles only when one of them is needed.

import type { BatchContents } from "../../system/build-recipe.js";
import { effectsOf } from "./calls/effects.js";
import type { AttributeEntry, FunctionEntry, Overload, ProtocolEntry } from "./model/entries.js";
import type { Plan } from "./model/plan-model.js";
import { type Entry, type PyScope, scopesWithin } from "./model/scopes.js";

/** A function, a field, or a way to construct. */
export type Deferred = FunctionEntry | AttributeEntry | ProtocolEntry;

/** Members of one scope that are compiled together. */
export interface Batch {
  readonly scope: PyScope;
  readonly entries: readonly Deferred[];
}

/** In overloads. Starting the compiler costs as much as about forty, and most batches are never needed. */
const [SMALLEST_BATCH, LARGEST_BATCH] = [4, 80];
/** The fields of one type share their code. */
const PLAIN_FIELD_WEIGHT = 0.2;

const nameOf = (entry: Deferred) => (entry.kind === "protocol" ? "__init__" : entry.name);

export function overloadsOf(entry: Deferred): readonly Overload[] {
  if (entry.kind === "function") return entry.overloads;
  return entry.kind === "protocol" && entry.protocol.kind === "keyword-constructor" ? entry.protocol.conversions : [];
}

function weightOf(entries: readonly Deferred[]): number {
  const own = (entry: Deferred) => {
    if (entry.kind === "function") return entry.overloads.length;
    return entry.kind === "attribute" && entry.source.kind === "plain-field" ? PLAIN_FIELD_WEIGHT : 1;
  };
  return entries.reduce((sum, entry) => sum + own(entry), 0);
}

function constructs(entry: Entry): boolean {
  if (entry.kind === "function") return entry.role === "constructor" && entry.overloads.length > 0;
  return entry.kind === "protocol" && entry.protocol.kind === "keyword-constructor";
}

/** Whether the class that forwards to Python's overrides is in this batch, since only constructors name it. */
export const hasTrampoline = ({ scope, entries }: Batch) => scope.overrides !== undefined && entries.some(constructs);

/** The constructors and fields of a class, which stay together since each is of little use alone. */
function stateOf({ kind, record, entries }: PyScope): Deferred[] {
  if (kind !== "class" || !record) return [];
  const hasConstructor = entries.some(constructs);
  return entries.filter((entry): entry is Deferred => {
    if (entry.kind === "protocol" && entry.protocol.kind === "implicit-copy") return hasConstructor;
    if (entry.kind !== "attribute") return constructs(entry);
    const { source } = entry;
    return source.kind === "plain-field" || (source.kind === "accessors" && source.holder === "object");
  });
}

/** The others must be there from the start, since the runtime runs them with no call of their name. */
function functionsOf({ entries }: PyScope): FunctionEntry[] {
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

/** Cuts the members, in order, into batches of about equal size. */
function batchesOf(scope: PyScope): Batch[] {
  const state = stateOf(scope);
  const groups = [state, ...functionsOf(scope).map((each) => [each])];
  const total = weightOf(groups.flat());
  if (total < SMALLEST_BATCH && !hasTrampoline({ scope, entries: state })) return [];
  const runs = Array.from({ length: Math.ceil(total / LARGEST_BATCH) }, (): Deferred[] => []);
  let before = 0;
  for (const group of groups) {
    runs[Math.floor((before / total) * runs.length)]?.push(...group);
    before += weightOf(group);
  }
  return runs.filter((run) => run.length > 0).map((entries) => ({ scope, entries }));
}

/** None, unless they would hold more than `mostEager` overloads. */
export function planBatches(plan: Plan, mostEager: number): Batch[] {
  const batches = scopesWithin(plan.root).flatMap(batchesOf);
  return weightOf(batches.flatMap(({ entries }) => entries)) > mostEager ? batches : [];
}

export const contentsOf = ({ scope, entries }: Batch): BatchContents => ({
  scope: scope.path,
  names: [...new Set(entries.map(nameOf))],
});

/** The batches of a module that is loaded already, from a plan that may since have lost some declarations. */
export function batchesWith(plan: Plan, contents: readonly BatchContents[]): Batch[] {
  const scopes = new Map(scopesWithin(plan.root).map((scope) => [scope.path, scope]));
  return contents.map(({ scope: path, names }) => {
    const scope = scopes.get(path);
    const all = scope ? [...stateOf(scope), ...functionsOf(scope)] : [];
    return { scope: scope ?? plan.root, entries: all.filter((entry) => names.includes(nameOf(entry))) };
  });
}
