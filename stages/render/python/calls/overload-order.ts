// The order in which a function's overloads are tried.

import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { displayName } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { Refusal } from "../../common/outcomes.js";
import type { FunctionEntry, Overload, PyParameter } from "../model/entries.js";
import { spellType } from "../model/python-types.js";
import type { PyScope } from "../model/scopes.js";
import type { Planner } from "../planner.js";
import { RANK } from "../values/conversion.js";
import { yieldContested } from "./contested-arguments.js";
import { writtenBy } from "./effects.js";

const NARROWEST_FIRST = [
  "unsigned char",
  "signed char",
  "unsigned short",
  "short",
  "unsigned int",
  "int",
  "unsigned long",
  "unsigned long long",
  "long",
  "long long",
  "float",
  "double",
  "long double",
];

/** An `&&` method would move from an object that Python still holds. */
function movesFromSelf({ declaration }: Overload): boolean {
  return declaration?.kind === "method" && declaration.refQualifier === "&&";
}

/** Of the conversions that one of Python's stands for, such as `int(obj)`, the one that loses least has the most. */
function width({ declaration }: Overload): number {
  const type = declaration?.kind === "conversion" ? bareType(declaration.result) : undefined;
  return type?.kind === "builtin" ? NARROWEST_FIRST.indexOf(type.name) : 0;
}

function compare(a: Overload, b: Overload): number {
  for (let position = 0; position < Math.max(a.parameters.length, b.parameters.length); position += 1) {
    const difference = (a.parameters[position]?.rank ?? -1) - (b.parameters[position]?.rank ?? -1);
    if (difference !== 0) return difference;
  }
  const loss = Number(movesFromSelf(a)) - Number(movesFromSelf(b)) || width(b) - width(a);
  if (loss !== 0) return loss;
  // A non-const overload declines a const object, and so can go before its const twin.
  return writtenBy(b).length - writtenBy(a).length || a.outputs - b.outputs;
}

/** Two overloads with one key take the same Python values. */
export function parameterKey(overload: Overload): string {
  return overload.parameters.map(({ key }) => key).join(",");
}

function signatureText({ parameters, result }: Overload): string {
  const list = parameters.map(
    ({ name, type, shownDefault: value }) => `${name}: ${spellType(type)}${value ? ` = ${spellType(value)}` : ""}`,
  );
  return `(${list.join(", ")}) -> ${spellType(result)}`;
}

function family({ rank, type }: PyParameter): string {
  if (rank >= RANK.string && rank < RANK.character) return "text";
  return rank >= RANK.integer && rank < RANK.complex ? String(Math.floor(rank)) : spellType(type);
}

/** Of a declared overload and a deduced call that take the same kinds of value, C++ would pick the declared one. */
function withoutCoveredCalls({ index, outcomes }: Planner, overloads: readonly Overload[], as: string): Overload[] {
  const requested = Object.values(index.ir.instantiated ?? {});
  const isGuess = ({ declaration }: Overload) =>
    declaration !== undefined && "deduced" in declaration && !requested.includes(declaration.id);
  const declared = overloads.filter((each) => !isGuess(each));
  return overloads.filter((overload) => {
    if (!isGuess(overload)) return true;
    const required = overload.parameters.filter((each) => !each.default).map(family);
    const covers = ({ parameters }: Overload) =>
      parameters.length >= required.length &&
      parameters.every((each, position) =>
        position < required.length ? family(each) === required[position] : each.default,
      );
    if (!declared.some(covers)) return true;
    if (overload.declaration) outcomes.bound(overload.declaration, as);
    return false;
  });
}

/** An operator that would convert the object gives way to one that takes the object as it is. */
function withoutCoveredConversions(overloads: readonly Overload[]): Overload[] {
  const converts = ({ body }: Overload) =>
    body.kind === "call" && body.invocation.kind === "operand" && body.invocation.converts !== undefined;
  const direct = new Set(overloads.filter((each) => !converts(each)).map(parameterKey));
  return overloads.filter((each) => !converts(each) || !direct.has(parameterKey(each)));
}

/** Tries `operator int` after a conversion that `fallsBack`. */
function withNarrowerFallback(widest: Overload, overloads: readonly Overload[]): Overload {
  if (!widest.declaration || !declarationAnswer(widest.declaration, "fallsBack")) return widest;
  const narrow = overloads.find(
    ({ declaration }) => declaration?.kind === "conversion" && declaration.result.spelling === "int",
  );
  const { body } = widest;
  if (!narrow || width(narrow) >= width(widest) || body.kind !== "call" || narrow.body.kind !== "call") return widest;
  if (writtenBy(narrow).length > writtenBy(widest).length) return widest;
  return {
    ...widest,
    body: { ...body, invocation: { kind: "either", first: body.invocation, second: narrow.body.invocation } },
  };
}

/** Puts the overloads in the order that picks by Python type, and drops those that could never be picked. */
export function settleOverloads(planner: Planner, scope: PyScope, entry: FunctionEntry): void {
  const reachable = new Map<string, Overload>();
  for (const overload of withoutCoveredCalls(
    planner,
    withoutCoveredConversions(entry.overloads),
    scope.dotted(entry.name),
  ).sort(compare)) {
    const key = `${parameterKey(overload)} ${writtenBy(overload)}`;
    const twin = movesFromSelf(overload)
      ? [...reachable.values()].find((each) => parameterKey(each) === parameterKey(overload))
      : undefined;
    const winner = twin ?? reachable.get(key) ?? overload;
    if (!twin) reachable.set(key, winner);
    if (!overload.declaration) continue;
    // One that differs only in what Python cannot tell apart, such as `long` and `long long`, is served by its twin.
    if (winner.outputs === overload.outputs)
      planner.outcomes.bound(overload.declaration, scope.dotted(entry.name), signatureText(winner));
    else
      planner.outcomes.set(
        overload.declaration,
        new Refusal(
          "shadowed-overload",
          `in Python it takes the same arguments as ${winner.declaration ? displayName(winner.declaration) : entry.name}`,
        ),
      );
  }
  const kept = [...reachable.values()].map((each) =>
    entry.name === "__int__" ? withNarrowerFallback(each, entry.overloads) : each,
  );
  entry.overloads = yieldContested(planner, kept);
  // When it may convert, bool takes any value, and would take those meant for a later overload.
  for (const { parameters, declaration } of entry.overloads) {
    const isDeduced = declaration !== undefined && "deduced" in declaration;
    for (const [position, parameter] of parameters.entries()) {
      const contested = entry.overloads.some((other) => (other.parameters[position]?.rank ?? RANK.bool) !== RANK.bool);
      if (parameter.rank === RANK.bool && (contested || (isDeduced && !parameter.default))) parameter.noConvert = true;
    }
  }
}
