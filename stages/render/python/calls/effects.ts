// What a call does to lifetimes and to const objects, from the answers on the IR.

import type { Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import {
  declarationAnswer,
  isSurelyKept,
  parameterAnswer,
  referencedParameter,
} from "../../../../ir-schema/queries/answers.js";
import { isNumber } from "../../../../ir-schema/queries/array-types.js";
import { isArithmetic } from "../../../../ir-schema/queries/builtins.js";
import { declaredType, isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { isStandardContainer } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  nonReferenceType,
  referenceTo,
  targetType,
  typeArguments,
} from "../../../../ir-schema/queries/type-queries.js";
import { isLambdaClass } from "../../../../ir-schema/syntax/lambda-types.js";
import type { Type } from "../../../../ir-schema/types.js";
import { isEigenMatrix } from "../libraries/eigen.js";
import type { Body, Effect, PlaceAccess, Position } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { Planner } from "../planner.js";
import { type CallSpec, isFilledList, type Passed, type PlannedResult } from "./call-spec.js";
import { copyingEffects, type PlacedCopies, type PlacedObject, pointingClasses } from "./copies.js";
import { freeingEffects } from "./freeing.js";
import { iteratorEffects } from "./iterators.js";
import { threadEffects } from "./threads.js";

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

function keepingEffects({ index }: Planner, { declaration }: CallSpec, positions: Positions): Effect[] {
  const effects = new Map<string, Effect & { kind: "keeps" }>();
  for (const each of positions.visible) {
    const keptBy = parameterAnswer(each.parameter, "keptBy");
    if (!keptBy || !(each.lends || each.lendsCopy)) continue;
    const keeper = positions.named(keptBy) ?? "library";
    // A C struct shows what it points to, so a guess about one can be checked.
    const handle =
      declaration?.kind === "function" && !declaration.operator
        ? referencedParameter(declaration.parameters, keptBy)
        : undefined;
    const unsure =
      handle && index.recordOf(targetType(handle.type))?.traits && keeper !== "library" ? "probed" : "kept";
    const guess = unsure === "kept" && parameterAnswer(each.parameter, "streamed") ? "streamed" : unsure;
    const how = isSurelyKept(each.parameter) && !each.parameter.binding?.streamed ? "stored" : guess;
    const earlier = effects.get(`${keeper} ${how}`)?.kept ?? [];
    effects.set(`${keeper} ${how}`, {
      kind: "keeps",
      keeper,
      how,
      kept: [...earlier, ...(each.lends ? [positions.of(each)] : [])],
    });
  }
  return [...effects.values()];
}

/** The type of a result that holds objects which Python will own, and which can point to others. */
function ownedResult(planner: Planner, { crossing }: PlannedResult): Type | undefined {
  const type = crossing.kind === "plain" || crossing.kind === "pinned" ? crossing.type : undefined;
  return type && pointingClasses(planner, type).length > 0 ? type : undefined;
}

/** Whether the result may be this number itself, cast to a class with no fields, as an expression template does. */
function isRecast({ index }: Planner, { result }: CallSpec, { parameter, lendsCopy }: Passed): boolean {
  const record = "crossing" in result || result.kind !== "reference" ? undefined : index.recordOf(result.referent);
  const isEmpty = record?.layout?.size === 1 && index.placedFields(record).length === 0;
  return isEmpty && lendsCopy === true && isArithmetic(bareType(parameter.type));
}

/** Whether the result goes on pointing to the value that was converted for this argument. */
export function isKeptByResult(planner: Planner, spec: CallSpec, passed: Passed): boolean {
  if (isRecast(planner, spec, passed)) return true;
  const { parameter, lendsCopy } = passed;
  const callable = spec.declaration && isCallable(spec.declaration) ? spec.declaration : undefined;
  if (callable && (callable.closure || isLambdaClass(callable.result))) return lendsCopy === true;
  const declared = callable?.parameters ?? [];
  const isNamed = declarationAnswer(spec, "pointsInto")?.some(
    (each) => referencedParameter(declared, each) === parameter,
  );
  return Boolean(
    lendsCopy && isNamed && !("crossing" in spec.result) && pointingClasses(planner, spec.result).length > 0,
  );
}

/** Undefined unless the call has just the objects that its declaration has, and so the answer is about it. */
function answeredCopies({ index }: Planner, spec: CallSpec, positions: Positions): PlacedCopies | undefined {
  const { declaration, parameters, self, selfParameter } = spec;
  if (!declaration || !isCallable(declaration)) return undefined;
  const owner = index.ownerOf(declaration);
  const isOwn = (record: RecordDeclaration) => [record, ...index.ancestors(record)].some((each) => each === owner);
  const hasSameObject =
    !self ||
    selfParameter ||
    (isOwn(self.record) && (self.access === "construct") === (declaration.kind === "constructor"));
  if (!hasSameObject || parameters.length + Number(Boolean(selfParameter)) !== declaration.parameters.length)
    return undefined;
  return (declarationAnswer(spec, "pointerCopies") ?? []).map(({ from, to }) => ({
    from: positions.named(from),
    to: to === "return" ? "result" : (positions.named(to) ?? "library"),
  }));
}

function objectEffects(planner: Planner, spec: CallSpec, result: PlannedResult, positions: Positions): Effect[] {
  const { self, binding } = spec;
  const owned = binding?.returnPolicy ? undefined : ownedResult(planner, result);
  const own = self && self.access !== "ignored" ? [self] : [];
  const objects: PlacedObject[] = [
    ...own.map(({ record, access }) => ({
      position: 0,
      type: referenceTo(declaredType(record)),
      writes: access === "write" || access === "construct",
      isSettled: false,
    })),
    ...positions.visible.map((each) => ({
      position: positions.of(each),
      type: each.parameter.type,
      writes: each.writes === true,
      isSettled:
        (each.parameter.binding?.keptBy === false && spec.invocation.kind !== "assign") ||
        Boolean(each.lends && each.crossing.kind === "object" && parameterAnswer(each.parameter, "keptBy")),
    })),
  ];
  // A result that borrows is tied to its sources as a view is.
  const named = owned && result.access !== "borrows" ? (declarationAnswer(spec, "pointsInto") ?? []) : [];
  const kept = named.flatMap((reference) => positions.named(reference, true) ?? []);
  const keepsAny = owned && (kept.length > 0 || positions.visible.some((each) => isKeptByResult(planner, spec, each)));
  const isStatic = spec.invocation.kind === "assign" && !self;
  return [
    ...(keepsAny ? [{ kind: "keeps" as const, keeper: "result" as const, how: "kept" as const, kept }] : []),
    ...(positions.visible.some((each) => isRecast(planner, spec, each))
      ? [{ kind: "keeps" as const, keeper: "result" as const, how: "stored" as const, kept: [] }]
      : []),
    ...copyingEffects(planner, objects, own.length > 0, owned, answeredCopies(planner, spec, positions)),
    ...objects.flatMap(({ type, position }): Effect[] =>
      isStatic && pointingClasses(planner, nonReferenceType(type)).length > 0
        ? [{ kind: "keeps", keeper: "library", how: "copied", kept: [position] }]
        : [],
    ),
  ];
}

/** What rules and answers say of single arguments. */
function argumentEffects({ declaration }: CallSpec, positions: Positions): Effect[] {
  if (!declaration || !isCallable(declaration)) return [];
  const isPassing = ({ parameter }: Passed) => parameterAnswer(parameter, "keptBy") === false;
  const callback = positions.visible.find((each) => each.crossing.kind === "callback" && isPassing(each));
  return positions.visible.flatMap((each): Effect[] => {
    if (parameterAnswer(each.parameter, "taken")) return [{ kind: "takes-over", taken: positions.of(each) }];
    if (each.crossing.kind !== "callback" && each.crossing.kind !== "user-data") return [];
    // User data goes where its callback goes.
    const isUserData = each.crossing.kind === "user-data" && each.parameter.binding?.keptBy === undefined;
    const evidence = isUserData ? callback : each;
    if (!evidence || !isPassing(evidence)) return [];
    const { binding } = evidence.parameter;
    const surely = binding?.keptBy === false || binding?.inferred?.keptBy?.evidence !== "weak";
    return [{ kind: "passing", passed: positions.of(each), surely }];
  });
}

/** Only a loaded or a frozen module has the containers of `std`. */
function refilledHolders(planner: Planner, each: Passed): (Effect & { kind: "refills" })["holder"][] {
  if (isFilledList(each)) return ["list"];
  if (each.crossing.kind !== "returned") return [];
  const { type } = each.crossing;
  const isVector =
    type.kind === "record" && type.template === "std::vector" && typeArguments(type).slice(0, 1).every(isNumber);
  return [
    ...(planner.hasUses && isStandardContainer(type.spelling) ? ["container" as const] : []),
    ...(isVector || isEigenMatrix(type) ? ["array" as const] : []),
  ];
}

/** What is passed for an output gets its new value too, if it is of a kind that Python changes in place. */
function refillEffects(
  planner: Planner,
  passed: readonly Passed[],
  result: PlannedResult,
  positions: Positions,
): Effect[] {
  const outputs = passed.filter(({ output }) => output);
  const first = Number(result.crossing.kind !== "none");
  return outputs.flatMap((each, at) => {
    const item = first + outputs.length > 1 ? first + at : undefined;
    const holders = each.input ? refilledHolders(planner, each) : [];
    return holders.map((holder): Effect => ({ kind: "refills", given: positions.of(each), item, holder }));
  });
}

function ruleEffects({ binding }: CallSpec, positions: Positions): Effect[] {
  const resolve = (name: string): Position | "result" | undefined =>
    name === "return" ? "result" : positions.named(name);
  return (binding?.keepAlive ?? []).flatMap((rule): Effect[] => {
    const [nurse, patient] = [resolve(rule.nurse), resolve(rule.patient)];
    return nurse === undefined || patient === undefined ? [] : [{ kind: "keep-alive", nurse, patient }];
  });
}

/** The effects that keep objects alive for as long as C++ may use them, and keep const objects unchanged. */
export function planEffects(
  planner: Planner,
  spec: CallSpec,
  passed: readonly Passed[],
  result: PlannedResult,
): Effect[] {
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
    ...keepingEffects(planner, spec, positions),
    ...(declarationAnswer(spec, "keepsRest") && spec.declaration && "variadic" in spec.declaration
      ? [
          {
            kind: "keeps",
            keeper: "library",
            how: "kept",
            kept: [positions.visible.length + Number(spec.self !== undefined)],
          } as const,
        ]
      : []),
    ...freeingEffects(planner, spec),
    ...(declarationAnswer(spec, "endsHandle") && passed[0]?.crossing.kind === "object" && !spec.self
      ? [{ kind: "ends-handle" as const }]
      : []),
    ...objectEffects(planner, spec, result, positions),
    ...(written.length > 0 ? [{ kind: "writes" as const, written }] : []),
    ...lengths,
    ...refillEffects(planner, passed, result, positions),
    ...ruleEffects(spec, positions),
    ...argumentEffects(spec, positions),
    ...(declarationAnswer(spec, "text") === false ? [{ kind: "binary" as const }] : []),
    ...(declarationAnswer(spec, "movesBuffer") && passed.length + Number(spec.self !== undefined) > 0
      ? [{ kind: "moves-buffer" as const }]
      : []),
    ...(spec.self?.access === "construct" && spec.self.record.binding?.identity
      ? [{ kind: "identifies" as const }]
      : []),
    ...iteratorEffects(planner, spec, result),
    ...threadEffects(planner, spec),
  ];
}

/** The positions of the objects that an overload may change. */
export function writtenBy({ body }: Overload): readonly Position[] {
  return (body.kind === "call" && body.effects.find((effect) => effect.kind === "writes")?.written) || [];
}

export function hasEffect({ body }: Overload, kind: Effect["kind"]): boolean {
  return effectsOf(body).some((effect) => effect.kind === kind);
}

export function withEffects<O extends Overload>(overload: O, effects: readonly Effect[]): O {
  const { body } = overload;
  if (body.kind !== "call" || effects.length === 0) return overload;
  return { ...overload, body: { ...body, effects: [...body.effects, ...effects] } };
}

function fieldEffects({ form }: PlaceAccess): Effect[] {
  const writes: Effect[] = form.startsWith("write") ? [{ kind: "writes", written: [0] }] : [];
  if (form === "write-objects") return [...writes, { kind: "keeps", keeper: 0, how: "copied", kept: [1] }];
  return form === "write-elements" ? writes : [...writes, { kind: "on-field" }];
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
      return body.place.declaration.kind === "field" ? fieldEffects(body) : [];
  }
}
