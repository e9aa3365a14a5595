// The `Instantiate` entries that name a constructor, or a call or the use of an operator by its arguments' types.

import { configPlace } from "../../../ir-schema/config-place.js";
import type { Declaration } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { formatLocation } from "../../../ir-schema/queries/declaration-queries.js";
import { childrenOfKind, isFunctionNode } from "../../../ir-schema/queries/dump-nodes.js";
import { isNameable } from "../../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { type Request, requestedScope, splitRequest, type UnmetRequest } from "../types/named-specializations.js";
import { type CallPattern, type PatternParameter, readCallPattern, substitute } from "./call-patterns.js";
import { addCall } from "./deduce-calls.js";
import { declareOperatorUse } from "./operator-uses.js";
import { tryCall } from "./try-call.js";

/** The function templates that an entry could mean. `C(int)` is short for `C::C(int)`. */
function templatesFor(reading: Reading, request: Request, declared: ReadonlyMap<Entity, Declaration>): CallPattern[] {
  const scopes = [
    requestedScope(reading, request.qualifier),
    request.parameters && requestedScope(reading, request.name),
  ];
  return scopes.flatMap((scope) =>
    (scope?.members ?? []).flatMap((entity) => {
      const template = declared.get(entity);
      const pattern = template?.kind === "template" ? readCallPattern(reading, entity, template) : undefined;
      const isMeant =
        scope === scopes[0] ? pattern?.callable.name === request.template : pattern?.callable.kind === "constructor";
      return pattern && isMeant ? [pattern] : [];
    }),
  );
}

const byReference = (type: string) => (/[*&]$/.test(type) ? type : `const ${type} &`);

/** A value is given as a variable or by its address, where the template's parameter is written to or is a pointer. */
function inFormOf(type: string, parameter: PatternParameter | undefined): string {
  if (parameter && isNameable(parameter.declared.type)) return parameter.text;
  const [, isConst, form] = parameter?.text.match(/^(const )?.*[^&]([*&])$/s) ?? [];
  if (form === undefined || type.endsWith("*")) return byReference(type);
  const value = type.replace(/ ?&$/, "");
  return isConst && form === "&"
    ? byReference(type)
    : `${isConst ? value.replace(/^(const )?/, "const ") : value} ${form}`;
}

/** The lists of types to try, in order. */
function typesFor({ parameters: given, arguments: list }: Request, pattern: CallPattern): (readonly string[])[] {
  if (given) return [given.map(byReference), given.map((type, at) => inFormOf(type, pattern.parameters[at]))];
  if (pattern.callable.kind !== "constructor") return [];
  const bindings = new Map(list.map((type, position) => [pattern.template.parameters[position]?.name ?? "", type]));
  return [pattern.parameters.map(({ text }) => substitute(text, bindings))];
}

function requestedUse(reading: Reading, request: Request, declared: Map<Entity, Declaration>): string | undefined {
  const symbol = request.template.match(/^operator([^\w([]+)$/)?.[1];
  if (!symbol || request.qualifier || request.arguments.length > 0 || request.parameters?.length !== 2)
    return undefined;
  const location = { file: "<Instantiate>", line: 1, column: 1 };
  const use = declareOperatorUse(reading, { symbol, types: request.parameters.map(byReference), location }, declared);
  return typeof use === "object" ? use.id : undefined;
}

/** Adds the call to its template and gives its id. Undefined if no template takes it, or while a question is open. */
export function requestedCall(reading: Reading, cxx: string, declared: Map<Entity, Declaration>): string | undefined {
  const request = splitRequest(cxx);
  const patterns = templatesFor(reading, request, declared);
  const fits = ({ parameters }: CallPattern) =>
    Number(parameters.length === (request.parameters?.length ?? parameters.length));
  for (const pattern of patterns.sort((a, b) => fits(b) - fits(a))) {
    // A call has no way to give a function's template arguments, and would reach another specialization.
    if (request.arguments.length > 0 && pattern.callable.kind !== "constructor") continue;
    for (const types of typesFor(request, pattern)) {
      const call = tryCall(reading, { entity: pattern.entity, model: pattern.callable, types });
      if (typeof call === "string") continue;
      if (call) addCall(pattern.template, call);
      return call?.id;
    }
  }
  return requestedUse(reading, request, declared);
}

function allTemplates(scope: Entity): Entity[] {
  return scope.members.flatMap((each) => {
    if (each.pattern) return [each];
    return isFunctionNode(each.node) ? [] : allTemplates(each);
  });
}

function advice(reading: Reading, cxx: string, cause: string): string {
  const request = splitRequest(cxx);
  const rivals = requestedScope(reading, request.qualifier)?.names.get(request.template) ?? [];
  const listed = rivals.map(({ qualifiedName, pattern, node }) => {
    const types = childrenOfKind(pattern?.node ?? node, "ParmVarDecl").map(({ type }) => type);
    return `\n  ${qualifiedName}(${types.join(", ")})${node.location ? ` at ${formatLocation(node.location)}` : ""}`;
  });
  if (/overloaded/.test(cause))
    return `; add the parameter types, as in f<int>(int). The candidates are:${listed.join("")}`;
  if (/ambiguous|no matching/.test(cause) && listed.length > 0) return `. The candidates are:${listed.join("")}`;
  const bare = cxx.replace(/[<(].*/s, "");
  const templates = allTemplates(reading.table.global).map(({ qualifiedName }) => qualifiedName);
  return templates.includes(bare) ? "" : didYouMean(bare, templates);
}

/** The error for an entry that gives nothing in this translation unit. */
export function requestError(reading: Reading, { cxx, index, cause }: UnmetRequest): BindlineError {
  return new BindlineError(
    `Instantiate: cannot instantiate "${cxx}": ${cause}${advice(reading, cxx, cause)}`,
    configPlace(reading.configLines, ["Instantiate", index]),
  );
}
