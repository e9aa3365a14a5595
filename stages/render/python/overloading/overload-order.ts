// The order in which a function's overloads are tried.

import { append } from "../../../../ir-schema/collections.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { displayName } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import { type NotBound, Refusal } from "../../common/outcomes.js";
import { hasEffect, writtenBy } from "../calls/effects.js";
import type { FunctionEntry, Overload, PyParameter } from "../model/entries.js";
import { spellType, typeKey } from "../model/python-types.js";
import type { PyScope } from "../model/scopes.js";
import type { Planner } from "../planner.js";
import { RANK } from "../values/conversion.js";
import { withoutAdoption } from "./adopting-overloads.js";
import { yieldContested } from "./contested-arguments.js";
import { coverageGroup, covers } from "./covered-overloads.js";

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
  const formsLast = Number(hasEffect(a, "further-form")) - Number(hasEffect(b, "further-form"));
  if (formsLast !== 0) return formsLast;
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
  return rank >= RANK.integer && rank < RANK.complex ? String(Math.floor(rank)) : typeKey(type);
}

/** As `int` does to `long`. */
function leavesLargeNumbers(earlier: PyParameter, later: PyParameter): boolean {
  const [narrow, wide] = [earlier.numbers, later.numbers];
  return narrow?.kind === "signed" && wide?.kind === "signed" && narrow.size < wide.size && earlier.rank < later.rank;
}

function servedBy({ declaration }: Overload, name: string): NotBound {
  const message = `in Python, ${declaration ? displayName(declaration) : name} takes all of its calls`;
  return { status: "ignored", reason: "same-in-python", message };
}

/** Of a declared overload and a deduced call that take the same kinds of value, C++ would pick the declared one. */
function withoutCoveredCalls({ index, outcomes }: Planner, overloads: readonly Overload[], as: string): Overload[] {
  const requested = Object.values(index.ir.instantiated ?? {});
  const isGuess = ({ declaration }: Overload) =>
    declaration !== undefined && "deduced" in declaration && !requested.includes(declaration.id);
  const declared = overloads.filter((each) => !isGuess(each));
  return overloads.filter((overload) => {
    if (!isGuess(overload)) return true;
    const required = overload.parameters.filter((each) => !each.default);
    const isPreferred = (rival: Overload) =>
      rival.parameters.length >= required.length &&
      rival.parameters.every((each, position) => {
        const own = required[position];
        return own ? family(each) === family(own) && !leavesLargeNumbers(each, own) : each.default;
      }) &&
      (hasEffect(rival, "converts") || !hasEffect(overload, "converts"));
    const preferred = declared.find(isPreferred);
    if (preferred && overload.declaration) outcomes.set(overload.declaration, servedBy(preferred, as));
    return !preferred;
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

/** With no runtime no object is const, so an overload that writes takes all calls of its const twin. */
function withoutWrites(overload: Overload): Overload {
  const { body } = overload;
  if (body.kind !== "call") return overload;
  return { ...overload, body: { ...body, effects: body.effects.filter(({ kind }) => kind !== "writes") } };
}

/** Drops each overload that takes just what an earlier one does. */
function withoutTwins({ outcomes }: Planner, overloads: readonly Overload[], as: string): Overload[] {
  const byParameters = new Map<string, Overload[]>();
  return overloads.filter((overload) => {
    const alike = byParameters.get(parameterKey(overload)) ?? [];
    const isTwin = (each: Overload) =>
      String(writtenBy(each)) === String(writtenBy(overload)) &&
      (each.outputs !== overload.outputs || covers(each, overload));
    const twin = movesFromSelf(overload) ? alike[0] : alike.find(isTwin);
    if (!twin) append(byParameters, parameterKey(overload), overload);
    if (!twin || !overload.declaration) return !twin;
    const rival = twin.declaration ? displayName(twin.declaration) : as;
    const lost = new Refusal("shadowed-overload", `in Python it takes the same arguments as ${rival}`);
    outcomes.set(overload.declaration, twin.outputs === overload.outputs ? servedBy(twin, as) : lost);
    return false;
  });
}

/** One that no call reaches here, as `long long` after `long`, stays in the sources for systems where the two differ. */
function reportOverloads({ outcomes }: Planner, overloads: readonly Overload[], as: string): void {
  const reached = new Map<string, Overload[]>();
  for (const overload of overloads) {
    const cover = reached.get(coverageGroup(overload))?.find((each) => covers(each, overload));
    if (!cover) append(reached, coverageGroup(overload), overload);
    if (!overload.declaration) continue;
    if (cover) outcomes.set(overload.declaration, servedBy(cover, as));
    else outcomes.bound(overload.declaration, as, signatureText(overload));
  }
}

/** When it may convert, `bool` takes any value, and would take those that are meant for another overload. */
function restrainBools({ overloads, isOperator }: FunctionEntry): void {
  const isDeduced = ({ declaration }: Overload) => declaration !== undefined && "deduced" in declaration;
  // The constructors that the class does not declare convert nothing, so they have had their turn before a `bool` does.
  const contesting = overloads.filter(
    ({ body }) => !(body.kind === "call" && body.invocation.kind === "construct" && !body.invocation.declared),
  );
  for (const overload of overloads) {
    for (const [position, parameter] of overload.parameters.entries()) {
      if (parameter.rank !== RANK.bool) continue;
      const rivals = contesting.filter((other) => (other.parameters[position]?.rank ?? RANK.bool) !== RANK.bool);
      // A number that is too large for its own overload must not become true.
      const wantsNumbers = (other: Overload) => other.parameters[position]?.numbers !== undefined || isDeduced(other);
      if (isDeduced(overload) && (rivals.length > 0 || !parameter.default)) parameter.noConvert = true;
      else if (rivals.length > 0)
        parameter.reluctant = isOperator || rivals.some(wantsNumbers) ? "zero-or-one" : "numbers";
    }
  }
}

/** Puts the overloads in the order that picks by Python type, and drops those that could never be picked. */
export function settleOverloads(planner: Planner, scope: PyScope, entry: FunctionEntry): void {
  const as = scope.dotted(entry.name);
  const ordered = withoutCoveredCalls(
    planner,
    withoutCoveredConversions(withoutAdoption(planner.index, entry.overloads)),
    as,
  ).sort(compare);
  const kept = withoutTwins(planner, planner.plain ? ordered.map(withoutWrites) : ordered, as).map((each) =>
    entry.name === "__int__" && !planner.plain ? withNarrowerFallback(each, entry.overloads) : each,
  );
  entry.overloads = yieldContested(kept);
  reportOverloads(planner, entry.overloads, as);
  restrainBools(entry);
}
