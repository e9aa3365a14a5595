// Reads the calls that need no specialization: those that `Instantiate` lists, and those that a search finds.

import type { Declaration, UsingDeclaration } from "../../../ir-schema/declarations.js";
import type { BindlineError } from "../../../ir-schema/errors.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { type enterRequested, splitRequest } from "../types/named-specializations.js";
import { deduceCalls } from "./deduce-calls.js";
import { deduceExposedCalls } from "./exposed-templates.js";
import { deduceInheritedConstructors } from "./inherited-constructors.js";
import { deduceMixinOperators } from "./operator-uses.js";
import { requestError, requestedCall } from "./requested-calls.js";
import { deduceStandardMembers } from "./standard-members.js";

export interface Calls {
  /** The id of the call that an `Instantiate` entry names. */
  readonly calls: ReadonlyMap<string, string>;
  readonly unmet: ReadonlyMap<string, BindlineError>;
}

/** It waits for every other type, since the classes that there are decide what is tried. */
export function readCalls(
  reading: Reading,
  declared: Map<Entity, Declaration>,
  requests: ReturnType<typeof enterRequested>,
  targetsOf: (entity: Entity, using: UsingDeclaration) => Entity[],
): Calls {
  const { probes, raw, isC, provenance } = reading;
  const [calls, unmet] = [new Map<string, string>(), new Map<string, BindlineError>()];
  if (!probes.settled) return { calls, unmet };
  for (const request of requests.unmet) {
    const { misses } = probes;
    const id = requestedCall(reading, request.cxx, declared);
    if (id) calls.set(request.cxx, id);
    else if (probes.misses === misses) unmet.set(request.cxx, requestError(reading, request));
  }
  // A kernel deduces for itself, with the types that it has.
  if (raw || isC || provenance.language === "cuda") return { calls, unmet };
  const explicit = [...requests.found].filter(([cxx]) => splitRequest(cxx).arguments.length > 0);
  const chosen = new Set(explicit.map(([, entity]) => entity.template));
  deduceInheritedConstructors(reading, declared);
  deduceExposedCalls(reading, declared, targetsOf);
  deduceStandardMembers(reading, declared);
  deduceMixinOperators(reading, declared);
  deduceCalls(reading, { declared, requested: new Set(requests.found.values()), chosen });
  return { calls, unmet };
}
