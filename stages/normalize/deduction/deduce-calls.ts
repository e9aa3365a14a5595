// Searches for the valid calls of the function templates, nearest first and within a limit.

import { append } from "../../../ir-schema/collections.js";
import { INSTANTIATION_LIMITS } from "../../../ir-schema/config.js";
import type { Callable, Declaration, TemplateDeclaration, UsingDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import type { Reading } from "../reading.js";
import { type Entity, isReachable, scopeChain } from "../symbols/entities.js";
import { warnOnce } from "../unit-state.js";
import { type Candidate, candidatesFor } from "./call-candidates.js";
import { type CallPattern, readCallPattern } from "./call-patterns.js";
import { contestedCalls } from "./contested-calls.js";
import { enabledAmong } from "./enabled-templates.js";
import {
  elementsUsedBy,
  generalClasses,
  isNameableOutside,
  type NearClass,
  nearestClasses,
  privateNameOf,
} from "./nearest-classes.js";
import { notePrivate, noteSearch, ruleToDeduce } from "./search-answers.js";
import { askSignature, tryCall } from "./try-call.js";

/** A call's distance is the place of its class among the nearest, and these on top. */
const NAMED_DISTANCE = 2;
const MIXED_DISTANCE = 16;
/** So many templates that involve no specialization count as one class. */
const PLAIN_PER_CLASS = 40;
/** How many classes may be instantiated only because a deduced call returns them. */
const MOST_NEW_CLASSES = 20;

interface Search {
  readonly declared: ReadonlyMap<Entity, Declaration>;
  /** The specializations that `Instantiate` lists. */
  readonly requested: ReadonlySet<Entity>;
  /** The templates whose arguments `Instantiate` chooses. */
  readonly chosen: ReadonlySet<Entity | undefined>;
}

type Templates = Map<Entity | undefined, [Entity, TemplateDeclaration][]>;

interface Placed {
  readonly candidate: Candidate;
  readonly distance: number;
}

/** The function templates by the specialization that has them. The others are under `undefined`. */
function templatesByOwner(reading: Reading, { declared, chosen }: Search): Templates {
  const found: Templates = new Map();
  for (const [entity, template] of declared) {
    if (template.kind !== "template" || entity.dependent || !isCallable(template.pattern)) continue;
    const deduce = ruleToDeduce(reading, entity);
    if (deduce !== undefined) template.binding = { ...template.binding, deduce };
    const owner = scopeChain(entity.friendOf ?? entity.parent).find((each) => each.template);
    if (!(deduce ?? !chosen.has(entity)) || !(owner ? isReachable(entity) : isNameableOutside(entity))) continue;
    const privateName = owner || deduce ? undefined : privateNameOf(entity);
    if (privateName) notePrivate(template, privateName);
    else append(found, owner, [entity, template]);
  }
  return found;
}

/** A free operator needs an operand of a class. */
function isBindable({ callable, entity, parameters }: CallPattern): boolean {
  const hasClass = parameters.some(
    ({ core, declared }) => core.kind === "class" || bareType(declared.type).kind === "record",
  );
  if (/^(new|delete|"")/.test(callable.operator ?? "")) return false;
  return callable.kind !== "function" || callable.operator === undefined || hasClass || entity.friendOf !== undefined;
}

const isNamed = ({ callable }: CallPattern) => callable.operator === undefined && callable.kind !== "constructor";
const isWanted = ({ template }: CallPattern) => template.binding?.deduce === true;

/** Operators and constructors stay, since conversions and protocols are made of them. */
function withinPlainLimit({ config }: Reading, patterns: readonly CallPattern[]): readonly CallPattern[] {
  const isWithin = patterns.filter(isNamed).length <= (config["Max Plain Templates"] ?? Number.POSITIVE_INFINITY);
  return isWithin ? patterns : patterns.filter((each) => !isNamed(each) || isWanted(each));
}

/** Goes on somewhat past the limit, since what a near class has may be farther than what the next one has. */
function placeCandidates(reading: Reading, search: Search, templates: Templates, limit: number): Placed[] {
  if (templates.size === 0) return [];
  const classes = nearestClasses(reading, search.declared, search.requested);
  const byTemplate = new Map<Entity | undefined, NearClass[]>();
  for (const each of classes) append(byTemplate, each.entity.template, each);
  const patternsOf = (owner?: Entity) =>
    (templates.get(owner) ?? []).flatMap((each) => readCallPattern(reading, ...each) ?? []).filter(isBindable);

  const general = generalClasses(search.declared);
  const placed: Placed[] = [];
  const place = (pattern: CallPattern, start: number, around: { anchor?: NearClass; owner?: NearClass }) => {
    for (const candidate of candidatesFor(pattern, (template) => byTemplate.get(template) ?? [], {
      ...around,
      general: general.get(pattern.entity.parent),
      elements: pattern.parameters.some(({ core }) => core.kind === "standard")
        ? elementsUsedBy(pattern, search.declared)
        : [],
    }))
      placed.push({
        candidate,
        distance: start + Number(isNamed(pattern)) * NAMED_DISTANCE + Number(candidate.mixed) * MIXED_DISTANCE,
      });
  };
  const anchored = new Map<Entity | undefined, CallPattern[]>();
  for (const pattern of patternsOf()) {
    const [first] = pattern.parameters.flatMap(({ core }) => (core.kind === "class" ? core.template : []));
    append(anchored, first, pattern);
  }
  for (const [position, pattern] of withinPlainLimit(reading, anchored.get(undefined) ?? []).entries())
    place(pattern, position / PLAIN_PER_CLASS, {});
  const plainCount = placed.length;
  for (const [position, each] of classes.entries()) {
    if (placed.length - plainCount > 4 * limit) break;
    for (const pattern of patternsOf(each.entity)) place(pattern, position, { owner: each });
    for (const pattern of anchored.get(each.entity.template) ?? []) place(pattern, position, { anchor: each });
  }
  const turn = ({ candidate }: Placed) => Number(!isWanted(candidate.pattern));
  return placed.sort((a, b) => turn(a) - turn(b) || a.distance - b.distance);
}

/** With an explicit object parameter of a deduced type, a method is both const and not. */
function modelsOf({ callable }: CallPattern): Callable[] {
  if (!callable.explicitObject || callable.const) return [callable];
  const { refQualifier: _qualifier, ...rest } = callable;
  return [rest, { ...rest, const: true }];
}

function callKey({ pattern: { entity, callable }, types }: Candidate): string {
  return `${entity.qualifiedName}(${types}) ${callable.const} ${callable.refQualifier}`;
}

/** Adds a call to its template or using-declaration, unless that has it. */
export function addCall(holder: TemplateDeclaration | UsingDeclaration, call: Callable): void {
  if (!holder.calls?.some(({ id }) => id === call.id)) holder.calls = [...(holder.calls ?? []), call];
}

/** Tries each call once, and adds those that compile to their templates. */
class Trials {
  readonly tried = new Set<string>();
  readonly made = new Set<string>();

  constructor(private readonly reading: Reading) {}

  /** `alike` are the candidates of all templates for the same call. */
  run(candidate: Candidate, alike: readonly Candidate[]): void {
    const { reading, tried, made } = this;
    if (tried.has(callKey(candidate))) return;
    tried.add(callKey(candidate));
    const { pattern: reached, types, otherwise } = enabledAmong(reading, alike) ?? candidate;
    const { entity, template } = reached;
    for (const model of modelsOf(reached)) {
      const first = tryCall(reading, { entity, model, types });
      // Asked now, it spares a round if the first fails.
      if (first === undefined && otherwise) askSignature(reading, { entity, model, types: otherwise });
      const call =
        typeof first === "string" && otherwise ? tryCall(reading, { entity, model, types: otherwise }) : first;
      if (typeof call !== "object" || made.has(call.id)) continue;
      made.add(call.id);
      addCall(template, call);
    }
  }
}

function byCall(candidates: readonly Candidate[]): (candidate: Candidate) => Candidate[] {
  const alike = new Map<string, Candidate[]>();
  for (const candidate of candidates) append(alike, callKey(candidate), candidate);
  return (candidate) => alike.get(callKey(candidate)) ?? [];
}

/** Gives how many of the candidates it has tried. */
function searchWithin(limit: number, reading: Reading, all: readonly Placed[], trials: Trials): number {
  const alike = byCall(all.map(({ candidate }) => candidate));
  let last: Placed | undefined;
  for (const [count, placed] of all.entries()) {
    const { pattern } = placed.candidate;
    // Python's types stay together: without the call for a `bool`, that for an `int` would take it.
    if (trials.tried.size >= limit && (pattern !== last?.candidate.pattern || placed.distance !== last.distance)) {
      const message = `stopped trying calls of function templates at ${pattern.template.qualifiedName}; the limit is ${limit}, and --max-deduced-calls raises it`;
      if (trials.made.size > 0) warnOnce(reading, "deduced-calls", message);
      return count;
    }
    if (!trials.tried.has(callKey(placed.candidate))) last = placed;
    trials.run(placed.candidate, alike(placed.candidate));
  }
  return all.length;
}

/** Writes onto each function template the calls of it that compile. */
export function deduceCalls(reading: Reading, search: Search): void {
  const limit = reading.config["Max Deduced Calls"] ?? INSTANTIATION_LIMITS["Max Deduced Calls"];
  const { instantiator } = reading.types;
  const trials = new Trials(reading);
  const templates = templatesByOwner(reading, search);
  if (limit > 0 && !instantiator.isSparing) {
    instantiator.allowOnly(MOST_NEW_CLASSES);
    const all = placeCandidates(reading, search, templates, limit);
    const count = searchWithin(limit, reading, all, trials);
    noteSearch(
      all.map(({ candidate }) => candidate),
      count,
      limit,
    );
  }
  const contested = [...templates.values()].flat().flatMap((each) => contestedCalls(reading, ...each));
  const alike = byCall(contested);
  // A dump of an earlier release has no answers for them.
  for (const candidate of contested) reading.probes.aside(() => trials.run(candidate, alike(candidate)));
}
