// Reads the entries of `Uses`: asks the compiler whether each is valid, and makes a declaration of one that is.

import { configPlace } from "../../../ir-schema/config-place.js";
import type { Callable, Declaration } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { isStandardContainer } from "../../../ir-schema/queries/standard-types.js";
import { builtinType } from "../../../ir-schema/queries/type-queries.js";
import { askSignature, type Trial, tryCall, whyInvalid } from "../deduction/try-call.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { OF_USES } from "../symbols/symbol-table.js";
import { formsFor } from "./use-forms.js";
import { classNamed, namedIn, scopeNamed, siteOfUse, splitUse, type Use } from "./use-sites.js";

/** An entry that is valid. */
export interface MetUse {
  readonly cxx: string;
  /** The class, or the function that stands for the call. */
  readonly entity: Entity;
  /** The template that it gives arguments to, and those arguments. */
  readonly subscript?: { readonly template: Entity; readonly arguments: string };
}

/** C++ does not accept an entry. */
export class InvalidUse extends BindlineError {
  constructor(
    readonly cxx: string,
    readonly reason: string,
    where?: string,
  ) {
    super(`Uses: ${cxx} is not valid: ${reason}`, where);
  }
}

/** The entity, the reason why there is none, or undefined while a question is open. */
type Outcome = Entity | string | undefined;

function readClassUse(reading: Reading, cxx: string): Outcome {
  const { probes } = reading;
  const { misses } = probes;
  const entity = classNamed(reading, cxx);
  if (entity) return entity.failure ?? entity;
  if (probes.misses > misses) return undefined;
  if (probes.type(GLOBAL, cxx))
    return cxx.startsWith("std::")
      ? "bindline makes no class of this standard type"
      : "it is no class of the kept files";
  return probes.check("void", `(void)sizeof(${cxx});`);
}

function declare(scope: Entity, entity: Entity, call: Callable, declared: Map<Entity, Declaration>): Entity {
  const id = `${call.kind}:${call.qualifiedName}${signatureOf(call)} used`;
  const twin = scope.members.find((each) => declared.get(each)?.id === id);
  if (twin) return twin;
  scope.members.push(entity);
  declared.set(entity, { ...call, id });
  return entity;
}

function readCallUse(reading: Reading, use: Use, declared: Map<Entity, Declaration>): Outcome {
  const { table, probes } = reading;
  const { misses } = probes;
  const site = siteOfUse(reading, use);
  const forms = site && formsFor(reading, use.parameters ?? [], site.overloads);
  if (probes.misses > misses) return undefined;
  if (!site || !forms) return `${use.qualifier} is no class of the kept files`;
  const { scope, name, overloads, form } = site;
  const friendOf = "hiddenFriend" in form ? overloads[0]?.friendOf : undefined;
  const entity = table.create({ kind: "FunctionDecl", name }, name, scope, { friendOf });
  const model = {
    id: "",
    name,
    qualifiedName: entity.qualifiedName,
    location: overloads[0]?.node.location ?? OF_USES,
    result: builtinType("void"),
    parameters: forms.names.map((each) => ({ name: each, type: builtinType("void") })),
    ...form,
  } as Callable;
  const trials = forms.lists.map((types): Trial => ({ entity, model, types, isGlobal: true }));
  // Asked together, they take one round.
  const signatures = trials.map((trial) => askSignature(reading, trial));
  if (signatures.includes(undefined)) return undefined;
  let problem: string | undefined;
  for (const trial of trials.filter((_, at) => signatures[at])) {
    const call = tryCall(reading, trial);
    if (typeof call !== "string") return call && declare(scope, entity, call, declared);
    problem ??= call;
  }
  return problem ?? (trials[0] ? whyInvalid(reading, trials[0]) : "an argument has no C++ type");
}

function subscriptOf(reading: Reading, use: Use): MetUse["subscript"] {
  const scope = use.name.endsWith(">") ? scopeNamed(reading, use.qualifier) : undefined;
  const template = scope && namedIn(reading, scope, use.template).find(({ pattern }) => pattern);
  return template && { template, arguments: use.arguments.join(",").replace(/\s/g, "") };
}

/** The entries that are valid, and the errors of those that are not. One that waits for an answer is in neither. */
export function readUses(reading: Reading, declared: Map<Entity, Declaration>) {
  const met: MetUse[] = [];
  const unmet = new Map<string, BindlineError>();
  (reading.raw ? [] : (reading.config.Uses ?? [])).forEach((cxx, index) => {
    if (isStandardContainer(cxx)) return;
    const use = splitUse(cxx);
    const outcome = use.parameters ? readCallUse(reading, use, declared) : readClassUse(reading, cxx);
    if (typeof outcome === "string") {
      // An explicit specialization that is not entered yet may still make it valid.
      if (reading.probes.settled)
        unmet.set(cxx, new InvalidUse(cxx, outcome, configPlace(reading.configLines, ["Uses", index])));
    } else if (outcome) {
      const isConstructor = declared.get(outcome)?.kind === "constructor";
      met.push({ cxx, entity: outcome, subscript: isConstructor ? undefined : subscriptOf(reading, use) });
    }
  });
  return { met, unmet };
}
