// What a call does to lifetimes and to const objects, from the answers on the IR.

import type { Parameter } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, parameterAnswer, referencedParameter } from "../../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import type { Body, Effect, Position } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { CallSpec, Passed, PlannedResult } from "./call-spec.js";

/** Finds the arguments that answers and rules name. */
class Positions {
  readonly visible: readonly Passed[];

  constructor(
    private readonly spec: CallSpec,
    passed: readonly Passed[],
  ) {
    this.visible = passed.filter(({ input }) => input);
  }

  of(each: Passed): Position {
    return this.visible.indexOf(each) + (this.spec.self ? 1 : 0);
  }

  /** Undefined for what Python does not pass. With `lentOnly`, also for what C++ gets no address in. */
  named(reference: string, lentOnly = false): Position | undefined {
    const { declaration, parameters, self, selfParameter } = this.spec;
    if (reference === "self" && self && !selfParameter) return 0;
    const declared = declaration && isCallable(declaration) ? declaration.parameters : parameters;
    const parameter = referencedParameter(declared, reference);
    if (parameter && parameter === selfParameter) return 0;
    const position = declared.filter((each) => each !== selfParameter).indexOf(parameter as Parameter);
    const found = this.visible.find((each) => each.parameter === parameters[position]);
    if (!found) return reference === "self" && self ? 0 : undefined;
    return lentOnly && !found.lends ? undefined : this.of(found);
  }
}

function resultEffects(
  spec: CallSpec,
  passed: readonly Passed[],
  result: PlannedResult,
  positions: Positions,
): Effect[] {
  const { self, binding } = spec;
  if (binding?.returnPolicy) return [{ kind: "policy", policy: binding.returnPolicy }];
  const outputsPoint = passed.some(({ output }) => output?.holdsPointers);
  const hasParent = self !== undefined || positions.visible.some(({ lends }) => lends);
  const own = result.policy === "reference_internal" && !hasParent ? "copy" : result.policy;
  const policy = own ?? (outputsPoint ? "reference" : undefined);
  const access = result.access ?? (outputsPoint ? "view" : undefined);
  const named = declarationAnswer(spec, "pointsInto") ?? (self ? ["self"] : []);
  const sources = named.flatMap((reference) => positions.named(reference, true) ?? []);
  const isTied = access !== undefined && (sources.length > 0 || access === "const-view");
  return [
    ...(policy ? [{ kind: "policy" as const, policy }] : []),
    ...(isTied ? [{ kind: "result" as const, access, sources }] : []),
  ];
}

function keepingEffects(positions: Positions): Effect[] {
  const byKeeper = new Map<Position | "library", Position[]>();
  for (const each of positions.visible) {
    const keptBy = parameterAnswer(each.parameter, "keptBy");
    if (!keptBy || !(each.lends || each.lendsCopy)) continue;
    const keeper = positions.named(keptBy) ?? "library";
    byKeeper.set(keeper, [...(byKeeper.get(keeper) ?? []), ...(each.lends ? [positions.of(each)] : [])]);
  }
  return Array.from(byKeeper, ([keeper, kept]) => ({ kind: "keeps", keeper, kept }));
}

function ruleEffects({ binding }: CallSpec, positions: Positions): Effect[] {
  const resolve = (name: string): Position | "result" | undefined =>
    name === "return" ? "result" : positions.named(name);
  const ties = (binding?.keepAlive ?? []).flatMap((rule): Effect[] => {
    const [nurse, patient] = [resolve(rule.nurse), resolve(rule.patient)];
    return nurse === undefined || patient === undefined ? [] : [{ kind: "keep-alive", nurse, patient }];
  });
  return binding?.releaseGil ? [...ties, { kind: "releases-gil" }] : ties;
}

/** The effects that keep objects alive for as long as C++ may use them, and keep const objects unchanged. */
export function planEffects(spec: CallSpec, passed: readonly Passed[], result: PlannedResult): Effect[] {
  const positions = new Positions(spec, passed);
  const written = [
    ...(spec.self?.access === "write" ? [0] : []),
    ...positions.visible.filter(({ writes }) => writes).map((each) => positions.of(each)),
  ];
  const lengths = positions.visible.flatMap((each) =>
    (parameterAnswer(each.parameter, "textLengths") ?? []).map(
      (pair): Effect => ({ kind: "text-length", callback: positions.of(each), ...pair }),
    ),
  );
  return [
    ...resultEffects(spec, passed, result, positions),
    ...keepingEffects(positions),
    ...(written.length > 0 ? [{ kind: "writes" as const, written }] : []),
    ...lengths,
    ...ruleEffects(spec, positions),
  ];
}

/** The positions of the objects that an overload may change. */
export function writtenBy({ body }: Overload): readonly Position[] {
  return (body.kind === "call" && body.effects.find((effect) => effect.kind === "writes")?.written) || [];
}

/** The effects of any kind of body. */
export function effectsOf(body: Body): readonly Effect[] {
  switch (body.kind) {
    case "call":
      return body.effects;
    case "config-lambda":
      return body.policy ? [{ kind: "policy", policy: body.policy }] : [];
    case "iteration":
      return [];
    case "place":
      if (body.place.declaration.kind !== "field") return [];
      if (body.form === "read-elements") return [{ kind: "result", access: "member", sources: [0] }];
      return body.form.startsWith("write") ? [{ kind: "writes", written: [0] }] : [];
  }
}
