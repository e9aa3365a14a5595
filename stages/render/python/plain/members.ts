// Narrows the members of a finished class to what a binding library does by itself.

import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import { mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import { optionalValue } from "../../../../ir-schema/queries/standard-types.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { hasEffect } from "../calls/effects.js";
import { allFields } from "../members/constructors.js";
import { inherits } from "../members/protocols.js";
import type { AttributeEntry, FunctionEntry, Overload, Protocol } from "../model/entries.js";
import { NONE, optionsOf } from "../model/python-types.js";
import { type Entry, type PyScope, scopesWithin } from "../model/scopes.js";
import type { BoundClass, Planner } from "../planner.js";
import { type Abilities, needsRuntime } from "./abilities.js";
import { byPosition } from "./calls.js";
import {
  annotated,
  conversionSource,
  directForm,
  forwardedConstructors,
  withoutUsualPolicy,
  withPolicy,
} from "./forms.js";

const PLAIN_PROTOCOLS: ReadonlySet<Protocol["kind"]> = new Set([
  ...([
    "keyword-constructor",
    "implicit-copy",
    "no-constructor",
    "copy",
    "pickle",
    "repr-of-fields",
    "repr-of-str",
  ] as const),
  ...(["no-iteration", "hide", "attributes", "needs-module", "vector", "map"] as const),
]);

/** A rule has asked for these, so the report says that they are lacking. */
const RULED: Partial<Record<Protocol["kind"], string>> = { buffer: "its buffer", identity: "its identity" };
/** With `None` for the method, Python raises `TypeError`. */
const REFUSED: Partial<Record<Protocol["kind"], string>> = { "no-pickle": "__reduce__", "no-equality": "__eq__" };

const hiding = (name: string): Entry => ({ kind: "protocol", protocol: { kind: "hide", name } });

/** The fields that are set by a plain assignment. `None` leaves one as it is, so it must be no value of the field. */
function keywordFields(planner: Planner, bound: BoundClass): { name: string; isPlain: boolean }[] {
  const scopes = [bound.record, ...planner.index.ancestors(bound.record)].flatMap(
    ({ id }) => planner.classes.get(id)?.scope ?? [],
  );
  const places = scopes
    .flatMap(({ entries }) => entries)
    .flatMap((each) =>
      each.kind === "attribute" && each.source.kind === "plain-field" ? each.source.place.declaration : [],
    );
  return allFields(planner, bound)
    .filter(({ accepts }) => accepts)
    .map(({ name, field }) => ({ name, isPlain: places.includes(field) && !optionalValue(bareType(field.type)) }));
}

function plainProtocol(planner: Planner, bound: BoundClass, protocol: Protocol): Protocol {
  if (protocol.kind === "copy") return { ...protocol, isTied: mayKeep(planner.index, bound.record) };
  if (protocol.kind === "pickle")
    return keywordFields(planner, bound).every(({ isPlain }) => isPlain) ? protocol : { kind: "no-pickle" };
  if (protocol.kind !== "keyword-constructor") return protocol;
  const all = keywordFields(planner, bound);
  const fields = protocol.fields.filter(({ name }) => all.some((each) => each.name === name && each.isPlain));
  return { ...protocol, fields, isKeywordOnly: fields.some((each, at) => each !== protocol.fields[at]) };
}

function plainAttribute({ asksForNone }: Abilities, entry: AttributeEntry): AttributeEntry {
  const { source, accepts } = entry;
  const isOfObject = source.kind === "accessors" && source.holder === "object";
  return {
    ...entry,
    ...(isOfObject && { source: { ...source, get: withoutUsualPolicy(source.get) } }),
    ...(accepts && asksForNone && { takesNone: optionsOf(accepts).includes(NONE) }),
  };
}

function plainEntries(planner: Planner, plain: Abilities, scope: PyScope): Entry[] {
  const bound = planner.classes.get(scope.record?.id ?? "");
  const isUnhashable =
    !plain.dropsHash && scope.functions.has("__eq__") && !scope.functions.has("__hash__") && !scope.from;
  const entries = scope.entries.flatMap((entry): Entry[] => {
    if (entry.kind === "attribute") return [plainAttribute(plain, entry)];
    if (entry.kind !== "protocol") return [entry];
    const protocol = bound ? plainProtocol(planner, bound, entry.protocol) : entry.protocol;
    const [ruled, refused] = [RULED[protocol.kind], REFUSED[protocol.kind]];
    if (ruled && bound) planner.outcomes.bindsInPart(bound.record, needsRuntime(plain, ruled));
    if (refused) return [hiding(refused)];
    return PLAIN_PROTOCOLS.has(protocol.kind) ? [{ ...entry, protocol }] : [];
  });
  return isUnhashable ? [...entries, hiding("__hash__")] : entries;
}

/** An object is said to be taken as it is only if something converts to its class. */
function annotatedParameters(plain: Abilities, converting: ReadonlySet<string>, { body, parameters }: Overload) {
  const passed = body.kind === "call" ? byPosition(body).slice(body.self ? 1 : 0) : [];
  return parameters.map((each, at) => {
    const type = passed[at]?.crossing.kind === "object" ? passed[at].parameter.type : undefined;
    const mayConvert = !type || (type.kind !== "pointer" && converting.has(bareType(type).spelling));
    return annotated(plain, { ...each, noConvert: mayConvert && each.noConvert }, passed[at]);
  });
}

/** The copy that the compiler declares is an overload like any other. It comes first if another would take its object. */
function addImplicitCopy(scope: PyScope, entry: FunctionEntry | undefined): void {
  const at = scope.entries.findIndex((each) => each.kind === "protocol" && each.protocol.kind === "implicit-copy");
  const [found] = at < 0 ? [] : scope.entries.splice(at, 1);
  if (!entry || found?.kind !== "protocol" || found.protocol.kind !== "implicit-copy") return;
  const copy = { ...found.protocol.copy, subject: found.subject };
  const isFirst = entry.overloads.some((each) => hasEffect(each, "leaves-copies"));
  entry.overloads = isFirst ? [copy, ...entry.overloads] : [...entry.overloads, copy];
}

function exportEnumerators({ definitions }: Planner): void {
  for (const [at, definition] of definitions.entries()) {
    if (definition.kind !== "enum") continue;
    const { scope, declaration, entry } = definition;
    const isOwn = (each: Entry): each is AttributeEntry =>
      each.kind === "attribute" && each.subject?.id === declaration.id;
    if (entry.enumerators.length === 0 || scope.entries.filter(isOwn).length !== entry.enumerators.length) continue;
    definitions[at] = { ...definition, exportsValues: true };
    for (const [place, each] of scope.entries.entries())
      if (isOwn(each)) scope.entries[place] = { ...each, isExported: true };
  }
}

export function narrowMembers(planner: Planner, plain: Abilities): void {
  const scopes = [...planner.imported, ...scopesWithin(planner.root)];
  const converts = ({ functions }: PyScope) =>
    functions.get("__init__")?.overloads.some((each) => hasEffect(each, "converts"));
  // Nothing tells what another module's classes are made from.
  const converting = new Set(
    scopes.flatMap((each) => (each.record && (each.from || converts(each)) ? declaredType(each.record).spelling : [])),
  );
  const { index } = planner;
  const inexact = new Set(
    index.all.flatMap((each) => (["template", "using"].includes(each.kind) ? each.qualifiedName : [])),
  );
  const constructs = (entry: Entry) => entry.kind === "function" && entry.role === "constructor";
  const narrowedAs = (name: string) => (each: Overload) => ({
    ...each,
    body: withPolicy(each.body),
    parameters: annotatedParameters(plain, converting, each),
    direct: directForm(index, plain, name, each, inexact),
    convertsFrom: conversionSource(each),
  });
  const withConstructors = (entry: Entry): Entry => {
    if (entry.kind !== "protocol" || entry.protocol.kind !== "keyword-constructor") return entry;
    const [{ construct, fields, copy }, narrow] = [entry.protocol, narrowedAs("__init__")];
    const empty: Overload = { body: construct, parameters: [], result: NONE, doc: "", outputs: 0 };
    const conversions = [...(fields.length === 0 ? [empty] : []), ...entry.protocol.conversions];
    return {
      ...entry,
      protocol: { ...entry.protocol, conversions: conversions.map(narrow), copy: copy && narrow(copy) },
    };
  };
  const narrowed = scopes.map((scope) => plainEntries(planner, plain, scope).map(withConstructors));
  for (const [at, scope] of scopes.entries()) {
    scope.entries.splice(0, scope.entries.length, ...(narrowed[at] ?? []));
    addImplicitCopy(scope, scope.functions.get("__init__"));
    scope.forwarded = forwardedConstructors(scope);
    const bound = planner.classes.get(scope.record?.id ?? "");
    scope.overrides &&= scope.overrides.map((slot) => ({
      ...slot,
      isUnbound: bound && !inherits(planner, bound, slot.pythonName ?? ""),
    }));
    for (const entry of scope.functions.values()) entry.overloads = entry.overloads.map(narrowedAs(entry.name));
    // Those that the compiler declares are planned last.
    scope.entries.sort((a, b) => Number(constructs(b)) - Number(constructs(a)));
  }
  exportEnumerators(planner);
  const overloads = scopes.flatMap(({ functions }) => [...functions.values()].flatMap((each) => each.overloads));
  planner.mayLeak = overloads.some((each) => hasEffect(each, "keep-alive"));
}
