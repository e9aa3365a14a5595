// Prints what a module has in place of the members of a batch, and what the batch fills that with.

import { cxxString } from "../common/literals.js";
import { call, docLiteral, type Expression, type Statement } from "../cxx/code.js";
import { type Batch, type Deferred, hasTrampoline, overloadsOf } from "../python/batches.js";
import { effectsOf } from "../python/calls/effects.js";
import { entryStatements, keywordStatement } from "./entries.js";
import { constructions } from "./functions.js";
import type { ModuleNames } from "./library.js";

function standIns(entry: Deferred, batch: number): Expression[] {
  const defer = (kind: string, name: string, ...more: Expression[]) =>
    call(`bindline::${kind}`, "m.ptr()", String(batch), "scope", cxxString(name), ...more);
  if (entry.kind === "attribute") {
    const { source } = entry;
    const isWritable = source.kind === "plain-field" ? source.writable : "set" in source && source.set !== undefined;
    return [defer("defer_property", entry.name, String(isWritable), docLiteral(entry.doc))];
  }
  const converts = overloadsOf(entry).some(({ body }) => effectsOf(body).some(({ kind }) => kind === "converts"));
  const deferFunction = (name: string, role: string) => [
    defer("defer", name, `bindline::Role::${role === "static" ? "function" : role}`),
    ...(converts ? [call("bindline::defer_conversions", "scope")] : []),
  ];
  if (entry.kind === "function") return deferFunction(entry.name, entry.role);
  if (entry.protocol.kind !== "keyword-constructor") return [];
  return [...deferFunction("__init__", "constructor"), keywordStatement(entry.protocol)];
}

export const deferringStatements = (entry: Deferred, batch: number): Statement[] =>
  standIns(entry, batch).map((expression) => ({ weight: 0.05, expression }));

export function batchStatements(names: ModuleNames, batch: Batch): Statement[] {
  const { scope, entries } = batch;
  const own = entries.flatMap((entry) =>
    entry.kind === "protocol"
      ? constructions(names, entry.protocol).map((expression) => ({ subject: entry.subject, weight: 1, expression }))
      : entryStatements(names, scope, entry),
  );
  if (!scope.record || !hasTrampoline(batch)) return own;
  const expression = call(`bindline::define_trampoline<${names.overriding(scope.record)}>`, "scope");
  return [{ subject: { id: scope.record.id, part: "overrides" }, weight: 1, expression }, ...own];
}
