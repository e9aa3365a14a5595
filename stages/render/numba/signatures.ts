// Plans one overload for Numba.

import type { Declaration, Parameter } from "../../../ir-schema/declarations.js";
import { firmCounterOf, parameterAnswer } from "../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { declaredType, isCallable, patternOf } from "../../../ir-schema/queries/declaration-queries.js";
import { isCString } from "../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  referenceTo,
  targetType,
  unqualifiedType,
  withConst,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { type Subject, subjectMarker } from "../../system/build-recipe.js";
import { docstringOf } from "../common/docstrings.js";
import { pythonLiteral } from "../common/literals.js";
import { attempt, concerning, Refusal } from "../common/outcomes.js";
import { parameterNames } from "../common/python-names.js";
import { cType, objectOf, requireSpellable } from "./c-types.js";
import { convertedValue } from "./converted-values.js";
import type { BoundRecord, GeneratedShim, NumbaPlanner } from "./numba-planner.js";
import { type Data, dictionary, PythonCall, printData, Source, Tuple } from "./python-data.js";
import { type Slot, shimSource, storeResult } from "./shims.js";

/** The runtime's `Parameter.mode`. */
export type Mode = "in" | "reference" | "address" | "out" | "inout" | "count";

/** How one parameter crosses, on either target. */
export interface Crossing {
  readonly mode: Mode;
  /** The type of the value in the slot. */
  readonly held: Type;
  /** The C++ argument, from the slot's address. */
  argument(address: string): string;
  readonly counts?: number;
}

export interface Signature {
  readonly subject: Subject;
  readonly name: string;
  readonly declaration?: Declaration;
  /** For a method, the first is the object. */
  readonly parameters: readonly Parameter[];
  readonly result: Type;
  /** The C++ expression. It gets fewer arguments when C++ is to fill in the defaults. */
  invoke(values: readonly string[]): string;
  readonly implicit?: boolean;
  /** Its parameters are the fields of an aggregate. */
  readonly aggregate?: boolean;
  /** It is reached by its template's name, so the arguments must have the types that were deduced. */
  readonly deduced?: boolean;
}

export interface PlannedOverload {
  readonly call: PythonCall;
  /** Two overloads with one key take the same arguments. */
  readonly key: string;
  readonly outputs: number;
  readonly text: string;
  readonly shims: readonly GeneratedShim[];
}

/** A method's object as its first parameter. */
export function selfParameter({ record }: BoundRecord, writes: boolean): Parameter & { isObject: true } {
  return {
    isObject: true,
    name: "self",
    type: referenceTo(writes ? declaredType(record) : withConst(declaredType(record))),
  };
}

/** A method's object stands first here, and is none of the parameters that an answer numbers. */
function counterAmong(parameters: readonly Parameter[], pointer: Parameter): Parameter | undefined {
  return firmCounterOf(
    parameters.filter((each) => !("isObject" in each)),
    pointer,
  );
}

/** For the runtime: the parameter that says how long an array must be at least, and whether it counts bytes. */
function leastLength(parameters: readonly Parameter[], pointer: Parameter): Data | undefined {
  const isPlain = pointer.binding?.intent === undefined && !parameterAnswer(pointer, "times")?.length;
  const counter = isPlain ? counterAmong(parameters, pointer) : undefined;
  if (counter?.type.kind === "pointer") return undefined;
  const inBytes = parameterAnswer(pointer, "unit") === "bytes" || isVoid(targetType(pointer.type) ?? pointer.type);
  return counter && new Tuple([parameters.indexOf(counter), inBytes]);
}

/** How the parameter at `position` crosses. `isStruct` says which types Numba holds as structs. */
export function crossingOf(
  parameters: readonly Parameter[],
  position: number,
  isStruct: (type: Type) => boolean,
): Crossing {
  const parameter = parameters[position] as Parameter;
  const { type, binding } = parameter;
  const counted = parameters.findIndex(
    (each) => each.binding?.intent === "array" && counterAmong(parameters, each) === parameter,
  );
  const target = targetType(type);
  const value = (address: string) => `*${address}`;
  if (counted >= 0) return { mode: "count", held: bareType(type), argument: value, counts: counted };
  if (target && (binding?.intent === "out_return" || binding?.intent === "inout_return")) {
    const length = binding.length ?? parameter.arrayLength;
    const held =
      length === undefined
        ? unqualifiedType(target)
        : makeType({ kind: "array", element: unqualifiedType(target), length });
    return {
      mode: binding.intent === "out_return" ? "out" : "inout",
      held,
      argument: type.kind === "pointer" && length === undefined ? (address) => address : value,
    };
  }
  const held = bareType(type);
  if (type.kind !== "reference") return { mode: "in", held, argument: value };
  if (type.rvalue || isConst(type.referent)) return { mode: "in", held, argument: value };
  if (["inout_ptr", "out_ptr", "boxed"].includes(binding?.intent ?? ""))
    return { mode: "address", held, argument: value };
  // As in Numbast, what C++ writes to a number that is passed `in` is dropped.
  return { mode: isStruct(held) && binding?.intent !== "in" ? "reference" : "in", held, argument: value };
}

/** The memory through which a value of the type is passed. */
export function slotOf(planner: NumbaPlanner, type: Type): Slot {
  const converted = convertedValue(planner, type);
  if (converted) return { cxx: converted.cxx };
  return { cxx: cxxSpelling(type), size: objectOf(planner, type) ? undefined : planner.index.layoutOf(type)?.size };
}

/** The argument with exactly the parameter's type, so that C++ picks the same overload. */
function exactArgument(planner: NumbaPlanner, { type }: Parameter, crossing: Crossing, address: string): string {
  const converted = convertedValue(planner, crossing.held);
  if (converted) return converted.argument(`*${address}`);
  const object = objectOf(planner, crossing.held);
  const cxx = cxxSpelling(crossing.held);
  if (object && type.kind !== "reference" && !object.record.traits?.copyable)
    throw new Refusal("not-copyable", `${type.spelling} is passed by value and cannot be copied`);
  if (type.kind !== "reference") return crossing.argument(address);
  if (type.rvalue)
    return object?.record.traits?.copyable
      ? `bindline::same<${cxx}>(*${address})`
      : `static_cast<${cxxSpelling(type)}>(*${address})`;
  return isConst(type.referent) ? `static_cast<${cxxSpelling(type)}>(*${address})` : crossing.argument(address);
}

/** A default as Python source, or `by C++` if only a shim with fewer parameters can supply it. */
function defaultOf({ default: given, type }: Parameter, mode: Mode): Data | undefined {
  if (!given || mode === "out" || mode === "count") return undefined;
  const isNumber =
    given.value !== undefined &&
    mode === "in" &&
    (given.value === null || ["builtin", "enum"].includes(bareType(type).kind)) &&
    bareType(type).kind !== "record";
  return isNumber ? new Source(pythonLiteral(given.value ?? null, bareType(type))) : "by C++";
}

function isText({ target }: NumbaPlanner, type: Type): boolean {
  return target === "cpu" && isCString(type) && isConst(targetType(type) ?? type);
}

/** Throws a refusal if the parameter cannot cross. */
function parameterSpec(
  planner: NumbaPlanner,
  { declaration }: Signature,
  { type }: Parameter,
  { held, mode }: Crossing,
): Data {
  const converted = convertedValue(planner, held);
  const isWritten = mode !== "in" || (type.kind === "reference" && !type.rvalue && !isConst(type.referent));
  if (converted && isWritten)
    throw new Refusal("unsupported-type", `${held.spelling} is copied, so C++ cannot write to it`);
  // A field would go on pointing to the bytes of a string after those are gone.
  const takesText = isText(planner, held) && mode === "in" && declaration !== undefined && isCallable(declaration);
  return converted?.spec ?? (takesText ? "text parameter" : cType(planner, held));
}

/** The parameters whose types a template's arguments were deduced from. */
function deducedPositions({ index }: NumbaPlanner, { declaration, parameters, deduced }: Signature): number[] {
  const template = deduced && declaration ? index.templateOf(declaration) : undefined;
  const pattern = template && patternOf(template);
  if (!pattern || !isCallable(pattern)) return [];
  const first = Number(parameters.some((each) => "isObject" in each));
  return pattern.parameters.flatMap(({ type }, position) =>
    bareType(type).kind === "dependent" ? [first + position] : [],
  );
}

interface ResultPlan {
  readonly spec?: Data;
  readonly slot?: Slot;
  readonly returns?: "reference" | "pointer";
  store(call: string): string;
}

function planResult(planner: NumbaPlanner, type: Type): ResultPlan {
  if (isVoid(type)) return { store: (call) => `(void)(${call});` };
  requireSpellable(planner, type);
  const value = bareType(type);
  const object = objectOf(planner, targetType(type) ?? type);
  if (value.kind === "array") throw new Refusal("unsupported-type", "a reference to an array cannot be returned");
  const converted = convertedValue(planner, value);
  const toSlot = converted?.result;
  if (converted && toSlot)
    return { spec: converted.spec, slot: { cxx: converted.cxx }, store: (call) => `*result = ${toSlot(call)};` };
  if (!object)
    return {
      spec: isText(planner, value) ? "text result" : cType(planner, value),
      slot: slotOf(planner, value),
      store: (call) => storeResult(cxxSpelling(value), call),
    };
  const slot = { cxx: `const ${object.cxx} *` };
  if (type.kind === "pointer")
    return { spec: object.cxx, slot, returns: "pointer", store: (call) => `*result = ${call};` };
  if (type.kind === "reference")
    return { spec: object.cxx, slot, returns: "reference", store: (call) => `*result = __builtin_addressof(${call});` };
  if (!object.record.traits?.destructible)
    throw new Refusal(
      "not-constructible",
      `${object.record.qualifiedName} cannot be destroyed, so Numba cannot own an object of it`,
    );
  return { spec: object.cxx, slot, store: (call) => `*result = new ${object.cxx}(${call});` };
}

function planParameters(
  planner: NumbaPlanner,
  signature: Signature,
): { parameter: Parameter; name: string; crossing: Crossing; spec: Data }[] {
  const { parameters } = signature;
  const names = parameterNames(signature);
  const planned = [];
  for (const [position, parameter] of parameters.entries()) {
    const name = names[position] ?? "";
    const crossing = crossingOf(
      parameters,
      position,
      (type) => type.kind === "record" && planner.records.has(type.declaration ?? ""),
    );
    const spec = attempt(() =>
      concerning(`parameter ${name}`, () => {
        requireSpellable(planner, parameter.type);
        if (objectOf(planner, crossing.held) && /out$/.test(crossing.mode))
          throw new Refusal("unsupported-type", "only values can be returned through a parameter");
        return parameterSpec(planner, signature, parameter, crossing);
      }),
    );
    // What Numba cannot pass is no obstacle if C++ has defaults from there on.
    if (spec instanceof Refusal && parameters.slice(position).every((each) => each.default)) break;
    if (spec instanceof Refusal) throw spec;
    planned.push({ parameter, name, crossing, spec });
  }
  return planned;
}

/** Plans one overload with its shims. Throws a refusal if a parameter or the result cannot cross. */
export function planOverload(planner: NumbaPlanner, signature: Signature): PlannedOverload {
  const { declaration, subject } = signature;
  const planned = planParameters(planner, signature);
  const result = concerning("its result", () => planResult(planner, signature.result));
  const lastHidden = planned.findLastIndex(({ crossing }) => crossing.mode === "out" || crossing.mode === "count");
  const defaults = planned.map(({ parameter, crossing }, position) => {
    const found = defaultOf(parameter, crossing.mode);
    return found === "by C++" && position < lastHidden ? undefined : found;
  });
  const counts = [...defaults.flatMap((each, position) => (each === "by C++" ? [position] : [])), planned.length];
  const values = planned.map(({ parameter, crossing }, position) =>
    exactArgument(planner, parameter, crossing, `a${position}`),
  );
  const shims = counts.map((count) => {
    const statement = result.store(signature.invoke(values.slice(0, count)));
    const parameters = planned.slice(0, count).map(({ crossing }) => slotOf(planner, crossing.held));
    const symbol = planner.symbol(signature.name, subject.id, statement, JSON.stringify([parameters, result.slot]));
    return {
      count,
      symbol,
      source: shimSource(planner.target, { symbol, result: result.slot, parameters, statement }),
    };
  });
  const exact = deducedPositions(planner, signature);
  const parameters = planned.map(({ parameter, name, crossing, spec }, position) =>
    dictionary({
      name,
      type: spec,
      mode: crossing.mode === "in" ? undefined : crossing.mode,
      default: defaults[position],
      counts: crossing.counts,
      exact: exact.includes(position) || undefined,
      // A kernel cannot raise.
      at_least: planner.target === "cpu" ? leastLength(signature.parameters, parameter) : undefined,
    }),
  );
  const template = declaration && planner.index.templateOf(declaration);
  const call = new PythonCall("_bindline.overload", [], {
    parameters,
    result: result.spec,
    returns: result.returns,
    implicit: signature.implicit || undefined,
    aggregate: (signature.aggregate && planner.target === "cuda") || undefined,
    cooperative: declaration?.binding?.cooperative ?? template?.binding?.cooperative,
    doc: (declaration && docstringOf(declaration, template)) || undefined,
    shims: new Map(
      shims.map(({ count, symbol, source }) => [count, new Tuple([symbol, planner.target === "cuda" ? source : ""])]),
    ),
  });
  const visible = planned.filter(({ crossing }) => crossing.mode !== "out" && crossing.mode !== "count");
  return {
    call,
    key: visible.map(({ spec, crossing }) => `${printData(spec)} ${crossing.mode === "address"}`).join(),
    outputs: planned.filter(({ crossing }) => /out$/.test(crossing.mode)).length,
    text: `(${visible.map(({ name, parameter }) => `${name}: ${parameter.type.spelling}`).join(", ")})`,
    shims: shims.map(({ symbol, source }) => ({ symbol, marker: subjectMarker(subject), source })),
  };
}
