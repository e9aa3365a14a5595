// Makes a class of a type that has a lambda's in it. No dump shows its members, so each is bound by a use of its own.

import type { AstNode } from "../../../ir-schema/dump.js";
import { canBeReached } from "../../../ir-schema/queries/standard-types.js";
import { madeUpName, replaceMadeUpNames, typeOfExpression } from "../../../ir-schema/syntax/lambda-types.js";
import { splitFunctionType } from "../../../ir-schema/syntax/type-syntax.js";
import { GLOBAL } from "../questions.js";
import { cxxName, type Entity, scopeChain } from "../symbols/entities.js";
import { OF_USES } from "../symbols/symbol-table.js";
import type { ReadingBase } from "../unit-state.js";

const LAMBDA = /\(lambda at .*?:\d+:\d+\)/gs;
/** What `splitLambdaResult` puts in the place of clang's words for one. */
export const BARE_LAMBDA = "__lambda";

export const holdsLambda = (canonical: string) => canonical.includes("(lambda at ");

/** A canonical function type as its result, if that holds a lambda, and as a function that gives nothing. */
export function splitLambdaResult(signature: string): { result?: string; rest: string } {
  const plain = signature.replace(LAMBDA, BARE_LAMBDA);
  const result = plain === signature ? undefined : splitFunctionType(plain)?.result;
  if (!result?.includes(BARE_LAMBDA) || !plain.startsWith(result)) return { rest: signature };
  const rest = plain.slice(result.length).trim();
  return rest.includes(BARE_LAMBDA) ? { rest: signature } : { result, rest: `void ${rest}` };
}

/** Code with each made-up name replaced by what it stands for. `near` is any entity of the unit. */
export function withRealTypes(code: string, near: Entity): string {
  const { names } = scopeChain(near).at(-1) ?? near;
  return replaceMadeUpNames(code, (name) => names.get(name)?.map(cxxName)[0] ?? name);
}

/** Whatever it has captured may point anywhere. */
const CAPTURES: AstNode = { kind: "FieldDecl", name: "captures", type: "void *", location: OF_USES };

function classOf({ table, probes }: ReadingBase, expression: string): Entity | undefined {
  const spelledAs = typeOfExpression(expression.replaceAll("__bindline::value<", "::bindline::some<"));
  const symbol = probes.symbol(spelledAs);
  const measured = probes.values(GLOBAL, `measures ${spelledAs}`, [`sizeof(${spelledAs})`, `alignof(${spelledAs})`]);
  if (!symbol || !measured) return undefined;
  const name = madeUpName(symbol);
  if (!table.types.has(name)) {
    const node = { kind: "CXXRecordDecl", keyword: "class", name, location: OF_USES, flags: ["completeDefinition"] };
    const layout = { size: Number(measured[0]), align: Number(measured[1]), fields: [], bases: [] };
    const own = { spelledAs, layout, depth: 1, ids: new Map(), instantiated: true, isReached: true };
    table.declareForeign({ ...node, inner: [CAPTURES] }, table.global, { ...own, hasUnreadMembers: true });
  }
  return table.types.get(name);
}

/**
 * The type of an expression, which clang has printed as `canonical`, with a made-up name. Undefined for a pointer, for
 * what Python converts piece by piece, such as a pair, and while a question is open.
 */
export function nameLambdaType(reading: ReadingBase, expression: string, canonical: string): string | undefined {
  const [, constant = "", name = "", reference = ""] = canonical.match(/^(const )?(.*?)( ?&&?)?$/s) ?? [];
  const isObject = !/[*\]] ?(const)?$/.test(name) && (canBeReached(name) || name.startsWith("std::ranges::"));
  const made = isObject ? classOf(reading, expression) : undefined;
  return made && constant + made.name + reference;
}
