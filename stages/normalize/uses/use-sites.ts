// What an entry of `Uses` calls: a function, a method, a constructor, a conversion or an operator.

import type { Callable } from "../../../ir-schema/declarations.js";
import { isFunctionNode, isRecordNode } from "../../../ir-schema/queries/dump-nodes.js";
import { builtinType, isNamed } from "../../../ir-schema/queries/type-queries.js";
import { skipGroup, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { splitFunctionType } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { type Entity, isTypeEntity } from "../symbols/entities.js";
import { type Request, splitRequest } from "../types/named-specializations.js";
import { segmentsOf, siteOf } from "../types/type-sites.js";

const CONVERSION = /^(.*)::(operator \w.*)\(\)$/s;

/** An entry taken apart. */
export interface Use extends Request {
  /** The object of a method is const. */
  readonly isConst: boolean;
  /** It is called with no object, though methods have its name. */
  readonly isStatic: boolean;
  /** Its last parameter is what is assigned to the result of the call. */
  readonly assigns: boolean;
}

export function splitUse(entry: string): Use {
  const [, cxx = entry, assigned] = entry.match(/^(.*\))\s*= (.*)$/s) ?? [];
  const text = cxx.replace(/\)\s*(const|static)$/, ")");
  const [, qualifier = "", conversion] = text.match(CONVERSION) ?? [];
  const request = conversion
    ? { name: `${qualifier}::${conversion}`, qualifier, template: conversion, arguments: [], parameters: [] }
    : splitRequest(text);
  return {
    ...request,
    ...(assigned && { parameters: [...(request.parameters ?? []), assigned] }),
    assigns: assigned !== undefined,
    isConst: text !== cxx && cxx.endsWith("const"),
    isStatic: text !== cxx && cxx.endsWith("static"),
  };
}

/** The last `auto(...)` in an entry, which stands for the type of what the entry inside it gives. It holds no other. */
export function innermostAuto(entry: string): { entry: string; replacedBy(name: string): string } | undefined {
  const tokens = tokenize(entry);
  const at = tokens.findLastIndex(({ text }, index) => text === "auto" && tokens[index + 1]?.text === "(");
  const [keyword, open] = [tokens[at], tokens[at + 1]];
  const close = keyword && tokens[skipGroup(tokens, at + 1) - 1];
  if (!keyword || !open || !close) return undefined;
  return {
    entry: entry.slice(open.end, close.start),
    replacedBy: (name) => entry.slice(0, keyword.start) + name + entry.slice(close.end),
  };
}

/** Whether its own name has template arguments. That of `operator>` has none. */
export const hasArguments = ({ name, template }: Use) => name.endsWith(">") && !template.endsWith(">");

/** Without its qualifier, and with any template arguments. */
export const ownName = (use: Use) =>
  hasArguments(use) ? `${use.template}<${use.arguments.join(", ")}>` : use.template;

/** Where a call is declared, and as what. */
export interface UseSite {
  readonly scope: Entity;
  /** As it is called, with any template arguments. */
  readonly name: string;
  /** The declarations that it may reach, as far as the kept files show them. */
  readonly overloads: readonly Entity[];
  readonly form: Pick<Callable, "kind"> & Partial<Callable>;
}

/** The type of an object that a program has. */
export function reachedType({ table, types }: Reading, canonical: string): Type {
  return types.fromCanonical(canonical, { scope: table.global, depth: 1, reach: "object" });
}

/** The class or enum that a text names, which is instantiated or reached if need be. */
export function typeNamed(reading: Reading, text: string): Entity | undefined {
  const { table, probes } = reading;
  const canonical = text ? probes.type(GLOBAL, text) : undefined;
  const type = canonical ? reachedType(reading, canonical) : undefined;
  const entity = type && isNamed(type) ? table.types.get(type.name) : undefined;
  return entity && isTypeEntity(entity) ? entity : undefined;
}

function classNamed(reading: Reading, text: string): Entity | undefined {
  const entity = typeNamed(reading, text);
  return entity && isRecordNode(entity.node) ? entity : undefined;
}

/** The class or namespace that a qualifier names. */
export function scopeNamed(reading: Reading, qualifier: string): Entity | undefined {
  const isType = qualifier === "" ? null : reading.probes.type(GLOBAL, qualifier);
  if (isType !== null) return classNamed(reading, qualifier);
  return reading.table.namespaceAt(segmentsOf(qualifier).map(({ name }) => name));
}

/** What a name means in a scope, or else in the nearest of its bases that has it. */
export function namedIn(reading: Reading, scope: Entity, name: string): Entity[] {
  const own = (scope.names.get(name) ?? []).filter(({ node }) => !node.kind.includes("Using"));
  return own.length > 0 ? own : reading.types.basesOf(scope).flatMap((base) => namedIn(reading, base, name));
}

const functionNode = ({ pattern, node }: Entity) => pattern?.node ?? node;
const areAll = (overloads: readonly Entity[], holds: (each: Entity) => boolean | undefined) =>
  overloads.length > 0 && overloads.every(holds);

function memberSite(reading: Reading, use: Use, site: Omit<UseSite, "form">): UseSite {
  const { overloads } = site;
  const isStatic = use.isStatic || areAll(overloads, (each) => functionNode(each).storageClass === "static");
  const isConst = use.isConst || areAll(overloads, (each) => splitFunctionType(functionNode(each).type ?? "")?.const);
  const converted = use.template.match(/^operator (\w.*)$/s)?.[1];
  const result = converted ? reading.types.resolve(converted, siteOf(site.scope)) : builtinType("void");
  const form = {
    kind: converted ? ("conversion" as const) : ("method" as const),
    result,
    ...(use.assigns && { assigns: true }),
    ...(isStatic ? { static: true } : isConst && { const: true }),
    ...(/^operator\W/.test(use.template) && !converted && { operator: use.template.slice("operator".length) }),
  };
  return { ...site, form } as UseSite;
}

/** Undefined while a question is open, or if it names a member of a class from outside the kept files. */
export function siteOfUse(reading: Reading, use: Use): UseSite | undefined {
  const symbol = use.template.match(/^operator([^\w ].*)$/)?.[1];
  if (symbol && use.qualifier === "") {
    const form = { kind: "function", operator: symbol, infix: true } as const;
    return { scope: reading.table.global, name: use.template, overloads: [], form };
  }
  const made = use.template.startsWith("operator") ? undefined : classNamed(reading, use.name);
  if (made) {
    const overloads = made.members.filter((each) => functionNode(each).kind === "CXXConstructorDecl");
    const form = { kind: "constructor", constructorKind: "other", explicit: true } as const;
    return { scope: made, name: made.name.replace(/<.*/s, ""), overloads, form };
  }
  const scope = scopeNamed(reading, use.qualifier);
  if (!scope) return undefined;
  const name = ownName(use);
  const overloads = namedIn(reading, scope, use.template).filter((each) => isFunctionNode(functionNode(each)));
  if (isRecordNode(scope.node)) return memberSite(reading, use, { scope, name, overloads });
  const hiddenFriend = areAll(overloads, ({ friendOf }) => friendOf !== undefined);
  return {
    scope,
    name,
    overloads,
    form: { kind: "function", ...(symbol && { operator: symbol }), ...(hiddenFriend && { hiddenFriend }) },
  };
}
