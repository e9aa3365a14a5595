// Gives a class the members of what its `operator->` leads to.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  nonReferenceType,
  referenceTo,
  targetType,
  typeArguments,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { storedValue } from "../calls/call-spec.js";
import { planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import type { BoundClass, Planner } from "../planner.js";

/** The class's own, or else its nearest base's, with its name in Python. */
function arrowOf(
  { index, classes }: Planner,
  record: RecordDeclaration,
): { name: string; method: Callable } | undefined {
  const entries = [record, ...index.ancestors(record)].flatMap(({ id }) => [
    ...(classes.get(id)?.scope.functions.values() ?? []),
  ]);
  for (const { name, overloads } of entries) {
    for (const { declaration } of overloads)
      if (declaration?.kind === "method" && declaration.operator === "->") return { name, method: declaration };
  }
  return undefined;
}

/** C++ applies `->` again until it has a pointer. */
function targetOf(planner: Planner, { result }: Callable, seen: Set<RecordDeclaration>): RecordDeclaration | undefined {
  const type = bareType(result);
  if (type.kind === "pointer") return planner.index.recordOf(type.pointee);
  if (ownershipOf(type)) return planner.index.recordOf(typeArguments(type)[0]);
  const holder = planner.index.recordOf(type);
  const next = holder && !seen.has(holder) ? arrowOf(planner, holder) : undefined;
  return holder && next && targetOf(planner, next.method, seen.add(holder));
}

/** A pair is a tuple in Python, so the iterator of a map gets the pair's two names itself. */
function bindEntryParts(planner: Planner, { record, scope }: BoundClass, arrow: Callable): void {
  const entry = targetType(arrow.result);
  if (entry?.kind !== "record" || entry.template !== "std::pair") return;
  const self = { record, access: arrow.const ? ("read" as const) : ("write" as const) };
  for (const [at, type] of typeArguments(entry).entries()) {
    const name = at === 0 ? "first" : "second";
    const part = isConst(entry) ? withConst(nonReferenceType(type)) : nonReferenceType(type);
    const invocation = { kind: "entry-part", part: name } as const;
    const get = attempt(() => planOverload(planner, { parameters: [], result: referenceTo(part), self, invocation }));
    if (get instanceof Refusal || scope.names.has(name)) continue;
    const assignment = {
      parameters: [storedValue(part, "self")],
      result: NO_RESULT,
      self,
      invocation: { kind: "assign", target: invocation } as const,
    };
    const planned =
      !isConst(part) && planner.index.isAssignable(part) ? attempt(() => planOverload(planner, assignment)) : undefined;
    const set = planned instanceof Refusal ? undefined : planned;
    planner.addAttribute(scope, {
      name,
      form: set ? "field" : "read-only-field",
      type: get.result,
      accepts: set?.parameters[0]?.type,
      doc: "",
      source: { kind: "accessors", get: get.body, set: set?.body, holder: "object" },
      subject: { id: arrow.id },
    });
  }
}

export function bindForwarding(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  const arrow = arrowOf(planner, record);
  if (!arrow || !scope.functions.has(arrow.name)) return;
  const target = targetOf(planner, arrow.method, new Set([record]));
  if (target && target !== record && planner.classes.has(target.id))
    scope.entries.push({ kind: "protocol", protocol: { kind: "forwarding", arrow: arrow.name, target } });
  else bindEntryParts(planner, bound, arrow.method);
}
