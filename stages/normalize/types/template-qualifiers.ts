// Before version 16, clang qualifies an alias that depends on no parameter by its template, as in `Vec::size_type`.

import { type Entity, scopeChain } from "../symbols/entities.js";

function qualifierOf(name: string): RegExp {
  // A partial specialization has its arguments, as in `Vec<type-parameter-0-0 *>::size_type`.
  const within = String.raw`(?:(?!>::|\b${name}<).)*`;
  return new RegExp(String.raw`(?:\b\w+::)*\b${name}(?:<${within}type-parameter-${within}>)?::`, "g");
}

/** The type as it can be written in `scope`. */
export function withoutTemplateQualifiers(printed: string, scope: Entity): string {
  return scopeChain(scope)
    .flatMap(({ name, instantiated }) => (instantiated && name.match(/^\w+/)?.[0]) || [])
    .reduce((text, name) => text.replace(qualifierOf(name), ""), printed);
}
