// Narrows a planned call to what a binding library does by itself.

import { mayPointTo } from "../../../../ir-schema/queries/pointer-holding.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, pointerTo, targetType, typesWithin, withConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Argument, Call, Effect, Invocation, Position } from "../model/calls.js";
import type { ResultCrossing } from "../model/crossing.js";
import type { Overload } from "../model/entries.js";
import type { Planner } from "../planner.js";
import { type Abilities, needsRuntime, requireRuntime } from "./abilities.js";
import { isHandle } from "./values.js";

const LACKING_EFFECTS: Partial<Record<Effect["kind"], string>> = {
  "freed-by": "a result that Python frees",
  "takes-over": "giving an object up to C++",
  "text-length": "a callback that is given a text with its length",
};

/** What an invocation is, if only the runtime has it. */
function lacking(invocation: Invocation): string | undefined {
  switch (invocation.kind) {
    case "assign":
    case "spread":
      return lacking(invocation.target);
    case "checked-subscript":
      return lacking(invocation.subscript);
    case "construct":
      return invocation.isMoved ? "a class whose virtual bases take arguments" : undefined;
    case "operand":
      return invocation.moves ? "an operator that moves from its object" : undefined;
    case "non-empty":
    case "broadcast":
    case "through-pointer":
    case "identity":
    case "not-overridden":
      return "this form of the call";
    default:
      return undefined;
  }
}

function plainResult(planner: Planner, result: ResultCrossing): ResultCrossing {
  const target = "type" in result ? targetType(result.type) : undefined;
  if (result.kind === "counted" && !result.count && target && isCString(result.type))
    return { kind: "plain", type: pointerTo(withConst(target)) };
  if (!["none", "plain", "pinned", "pointee", "bytes", "self", "printed", "deduced"].includes(result.kind))
    requireRuntime(planner, result.kind === "container" ? "a view on a container" : "its result");
  if (result.kind !== "plain" && result.kind !== "pinned") return result;
  if (isHandle(planner, target) && result.type.kind !== "pointer") requireRuntime(planner, "a reference to a handle");
  if (isHandle(planner, target)) return { kind: "plain", type: result.type, isHandle: true };
  const record = planner.classes.get(planner.index.recordOf(target ?? result.type)?.id ?? "")?.record;
  if (record) planner.plainClasses?.requireGivable(record, target !== undefined);
  const holdsUnique = typesWithin(result.type).some(
    (each) => each.kind === "record" && each.template === "std::unique_ptr",
  );
  if (target && !record && holdsUnique) requireRuntime(planner, "a view on a unique_ptr");
  if (result.kind === "pinned" && result.global) requireRuntime(planner, "a class with no plain operator delete");
  return result;
}

const isPassed = ({ crossing }: Argument) =>
  crossing.kind !== "length" &&
  !(crossing.kind === "returned" && crossing.start === "zero") &&
  !(crossing.kind === "fixed-list" && crossing.mode === "out");

/** The argument at each position of what Python passes. The object of a method has none. */
export function byPosition({ self, arguments: list }: Call): (Argument | undefined)[] {
  return [...(self ? [undefined] : []), ...list.filter(isPassed)];
}

/** A keep-alive needs a wrapper to hold it. */
function givesWrapper(planner: Planner, { result }: Call, outputs: number): boolean {
  if (outputs > 0 || (result.kind !== "plain" && result.kind !== "pinned")) return false;
  const [, held = result.type] = /^std::(unique|shared)_ptr</.test(result.type.spelling)
    ? typesWithin(result.type)
    : [];
  const type = targetType(held) ?? held;
  return type.kind === "record" && (planner.classes.has(type.declaration ?? "") || isHandle(planner, type));
}

/** A clone is not tied, since each step of `x = x + y` would then keep the one before. */
function tiesOf(effect: Effect): { nurse: Position | "result"; patient: Position }[] {
  if (effect.kind === "result") return effect.sources.map((patient) => ({ nurse: "result", patient }));
  if (effect.kind !== "keeps" || effect.how === "cloned") return [];
  const { keeper, kept } = effect;
  return keeper === "library" ? [] : kept.map((patient) => ({ nurse: keeper, patient }));
}

/**
 * Ties become keep-alives, and that of a view to its own object becomes the policy `reference_internal`. Those of a result
 * stay an effect of their own where the library cannot be told of them.
 */
function plainEffects(planner: Planner, call: Call, outputs: number): Effect[] {
  const ties = [...call.effects.flatMap(tiesOf), ...call.effects.filter((each) => each.kind === "keep-alive")];
  const given = call.effects.find((each) => each.kind === "policy")?.policy;
  const distinct = [...new Map(ties.map((tie) => [`${tie.nurse} ${tie.patient}`, tie])).values()];
  const sources = distinct.flatMap(({ nurse, patient }) => (nurse === "result" && patient !== "result" ? patient : []));
  const isInternal = given === "reference" && call.self !== undefined && sources.includes(0);
  const tied = givesWrapper(planner, call, outputs) ? sources.filter((each) => !isInternal || each !== 0) : [];
  const isByHand = tied.length > 0 && !planner.plain?.tiesResults && call.arguments.length > 0;
  const policy = isInternal && !isByHand ? "reference_internal" : given;
  const told = distinct.filter(
    ({ nurse, patient }) => nurse !== "result" || (!isByHand && tied.some((each) => each === patient)),
  );
  const stays = (effect: Effect) =>
    effect.kind === "keeps"
      ? effect.keeper === "library" && effect.how !== "cloned"
      : !["policy", "result", "keep-alive"].includes(effect.kind);
  return [
    ...(policy ? [{ kind: "policy" as const, policy }] : []),
    ...told.map(({ nurse, patient }) => ({ kind: "keep-alive" as const, nurse, patient })),
    ...(isByHand ? [{ kind: "result" as const, access: "borrows" as const, sources }] : []),
    ...call.effects.filter(stays),
  ];
}

/** Whether the converted value may be pointed to on better grounds than that an object holds some pointer. */
function needsRetaining({ index }: Planner, { self, invocation }: Call, { retained, parameter }: Argument): boolean {
  const isOnlyGuess = invocation.kind === "construct" && self && !parameter.binding?.keptBy;
  return (
    retained && (!isOnlyGuess || mayPointTo(index, self.record, targetType(parameter.type) ?? bareType(parameter.type)))
  );
}

function requirePlainEffects(planner: Planner, call: Call): void {
  const passed = byPosition(call);
  const classAt = (at: Position) => {
    const type = passed[at]?.parameter.type;
    return type ? planner.index.recordOf(targetType(type) ?? type) : call.self?.record;
  };
  const holdsPython = call.arguments.some(({ crossing }) => ["buffer", "span"].includes(crossing.kind));
  for (const effect of call.effects) {
    const isForGood = effect.kind === "keeps" && effect.keeper === "library";
    const what =
      LACKING_EFFECTS[effect.kind] ??
      (isForGood &&
        effect.kept.some((at) => passed[at]?.crossing.kind !== "object") &&
        "what the library keeps for good");
    if (what) requireRuntime(planner, what);
    const hasWrapper = (at: Position) =>
      ["object", "text", "buffer", "span", undefined].includes(passed[at]?.crossing.kind);
    if (effect.kind === "result" && !effect.sources.every(hasWrapper))
      requireRuntime(planner, "a result that points into a converted value");
    // Such a tie finds each wrapper by casting its object.
    for (const record of effect.kind === "result" ? effect.sources.flatMap((at) => classAt(at) ?? []) : [])
      planner.plainClasses?.requireGivable(record, false);
    if (effect.kind === "releases-gil" && (holdsPython || call.result.kind === "bytes"))
      requireRuntime(planner, "releasing the GIL around a buffer");
  }
}

/** Throws a refusal if the call needs the runtime. */
export function asPlainCall(planner: Planner, plain: Abilities, overload: Overload<Call>): Overload<Call> {
  const { body } = overload;
  const what = body.rest ? "a variadic call" : lacking(body.invocation);
  if (what) throw needsRuntime(plain, what);
  const retained = body.arguments.find((each) => needsRetaining(planner, body, each));
  if (retained) throw needsRuntime(plain, `the parameter ${retained.name}, which C++ may go on pointing to,`);
  const call = { ...body, result: plainResult(planner, body.result) };
  const effects = plainEffects(planner, call, overload.outputs);
  requirePlainEffects(planner, { ...call, effects });
  const patients = effects.flatMap((each) => {
    if (each.kind === "result") return each.sources;
    return each.kind === "keep-alive" && each.patient !== "result" ? each.patient : [];
  });
  const kept = new Set(patients.map((at) => byPosition(body)[at]));
  const narrowed = ({ crossing, ...rest }: Argument, at: number): Argument => {
    const isViewed = crossing.kind === "text" && plain.copiesText && kept.has(body.arguments[at]);
    const own =
      crossing.kind === "returned" ? { ...crossing, result: plainResult(planner, crossing.result) } : crossing;
    return { ...rest, retained: false, crossing: isViewed ? { ...crossing, isViewed } : own };
  };
  // An object that is converted for the call would not outlive it.
  const stored = body.effects.flatMap((each) =>
    each.kind === "keeps" && each.keeper !== "result" && ["kept", "stored", "probed"].includes(each.how)
      ? each.kept
      : [],
  );
  const isStored = (at: number) => stored.includes(at + Number(body.self !== undefined));
  const parameters = overload.parameters.map((each, at) =>
    isStored(at) && byPosition(body)[at + Number(body.self !== undefined)]?.crossing.kind === "object"
      ? { ...each, noConvert: true }
      : each,
  );
  const rest = { effects, throughResult: undefined, hasOptionalOutputs: false };
  return { ...overload, parameters, body: { ...call, arguments: body.arguments.map(narrowed), ...rest } };
}
