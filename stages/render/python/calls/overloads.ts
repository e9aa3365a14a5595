// Plans one call: its arguments, its result and its effects.

import type { Callable, CallbackParameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { builtinClass, isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { isStandardComplex, ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  builtinType,
  nonReferenceType,
  pointerTo,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { docstringOf } from "../../common/docstrings.js";
import { isPostfix } from "../../common/operators.js";
import { attempt, concerning, Refusal } from "../../common/outcomes.js";
import { parameterNames } from "../../common/python-names.js";
import { starsOf } from "../libraries/python-objects.js";
import type { Argument, Call, Default, Invocation } from "../model/calls.js";
import type { Crossing } from "../model/crossing.js";
import type { NumberRange, Overload, PyParameter } from "../model/entries.js";
import { ANY, NONE, spellType, tupleOf, typeKey } from "../model/python-types.js";
import { asPlainCall } from "../plain/calls.js";
import { asPlainParameter } from "../plain/parameters.js";
import type { Planner } from "../planner.js";
import { planBroadcastForm } from "./broadcasts.js";
import {
  type CallSpec,
  isFilledList,
  type ParameterSite,
  type Passed,
  type PlannedResult,
  withRole,
} from "./call-spec.js";
import { applyCounts } from "./counted-results.js";
import { isKeptByResult, planEffects } from "./effects.js";
import { iteratorResult } from "./iterators.js";
import { outsideListCopy } from "./list-iterators.js";
import { planDefaults, shownDefault } from "./parameters/defaults.js";
import { asLastingVariable } from "./parameters/lasting-variables.js";
import { lengthCheck } from "./parameters/length-checks.js";
import { planParameter } from "./parameters/parameters.js";
import { shapedCrossing } from "./parameters/shaped-parameters.js";
import { planRest, restParameter } from "./parameters/variadics.js";
import { accessorResult, closureResult, planResult, viewResult } from "./results.js";

/** The crossings that make a null pointer of `None`. */
const NULLABLE: ReadonlySet<Crossing["kind"]> = new Set([
  ...(["object", "optional", "buffer", "text", "wide-text", "array", "user-data", "file", "callback"] as const),
]);

function crossParameters(planner: Planner, spec: CallSpec): Passed[] {
  const { parameters, self, binding } = spec;
  const names = parameterNames(spec, self ? ["self"] : []);
  const checks = parameters.map((each) => lengthCheck(spec, each));
  const plan = (site: ParameterSite) =>
    asPlainParameter(
      site,
      shapedCrossing(planner, parameters, site.parameter) ?? asLastingVariable(site, planParameter(site), spec),
    );
  const passed: Passed[] = [];
  for (const [position, parameter] of parameters.entries()) {
    const name = names[position] ?? "";
    const arrays = parameters.flatMap((each, other) =>
      checks[other]?.position === position && each.binding?.intent === "array" ? [other] : [],
    );
    const counted = checks[position];
    const planned =
      arrays.length > 0
        ? asPlainParameter({ planner, parameter }, { crossing: { kind: "length", arrays } })
        : attempt(() => concerning(`parameter ${name}`, () => plan({ planner, parameter, counted, binding })));
    // What Python cannot pass is no obstacle if C++ has defaults from there on.
    if (planned instanceof Refusal && parameters.slice(position).every((each) => each.default)) break;
    if (planned instanceof Refusal) throw planned;
    // Only the last ones can take what is left.
    const later = parameters.slice(position).map(({ type }) => starsOf(type));
    const stars = ["*", "**", "*,**"].includes(later.join()) ? later[0] : undefined;
    passed.push({ ...planned, parameter, name, stars });
  }
  return passed;
}

function numberRange({ index }: Planner, type: Type): NumberRange | undefined {
  const size = index.layoutOf(type)?.size;
  if (size === undefined) return undefined;
  if (builtinClass(type) === "float") return { kind: "float", size };
  return isInteger(type) ? { kind: type.spelling.includes("unsigned") ? "unsigned" : "signed", size } : undefined;
}

function pythonParameter(
  planner: Planner,
  { parameter, name, input, crossing, stars }: Passed,
  given: Default | undefined,
): PyParameter[] {
  if (!input) return [];
  if (stars) return [{ name: stars + name, type: ANY, rank: 99, key: stars }];
  const { type, rank, key = "", hint } = input;
  const noConvert = input.noConvert || parameter.binding?.convert === false || undefined;
  const isPlain =
    crossing.kind === "object" ||
    (type.kind === "name" && type.arguments.length === 0) ||
    spellType(type) === "str | bytes | None" ||
    spellType(type) === "str | int";
  const takes = isPlain ? undefined : spellType(type) + (hint ? ` (${hint})` : "");
  const shown = given && shownDefault(planner, parameter, given);
  return [
    {
      name,
      type,
      takes,
      rank,
      key: `${rank} ${typeKey(type)} ${key}`,
      numbers: crossing.kind === "value" ? numberRange(planner, crossing.type) : undefined,
      noConvert,
      default: given,
      shownDefault: shown,
    },
  ];
}

function resultOf(planner: Planner, spec: CallSpec, list: readonly Argument[]): PlannedResult {
  const { result, binding, declaration } = spec;
  if ("crossing" in result) return result;
  const view = concerning("its result", () => accessorResult(planner, spec, result, list));
  if (view) return view;
  const { elementType, closure } = declaration && isCallable(declaration) ? declaration : ({} as Partial<Callable>);
  if (elementType) return concerning("its result", () => viewResult(planner, elementType));
  if (closure) return concerning("its result", () => closureResult(planner, closure));
  const copied = concerning("its result", () => outsideListCopy(planner, spec, result));
  if (copied) return copied;
  const iterator = concerning("its result", () => iteratorResult(planner, spec, result));
  if (iterator) return iterator;
  // The reference may be to a default argument, or to a converted one, which is gone when the call ends.
  const mayDangle =
    result.kind === "reference" &&
    result.referent.const &&
    planner.index.isCopyable(result.referent) &&
    list.some(
      (each) =>
        nonReferenceType(each.parameter.type).spelling === result.referent.spelling &&
        (each.default?.kind === "late" || !planner.index.traitsOf(result.referent)?.polymorphic),
    );
  return concerning("its result", () =>
    planResult(planner, mayDangle && !binding?.returnPolicy ? bareType(result) : result, binding),
  );
}

/** Throws a refusal if C++ would take the call, with `count` of Python's arguments, for another overload's. */
function requireReachable(planner: Planner, invocation: Invocation, count: number): void {
  const check = (callable: Callable, more: number, via?: RecordDeclaration) =>
    planner.overloadSets.requireReachable(callable, count + more + Number(isPostfix(callable)), via);
  if (invocation.kind === "call" && invocation.route === "direct") check(invocation.callable, 0, invocation.owner);
  else if (invocation.kind === "operand") check(invocation.callable, 1);
  else if (invocation.kind === "construct" && invocation.declared) check(invocation.declared, 0);
  else if (invocation.kind === "construct" && invocation.factory) check(invocation.factory, 0);
  else if (invocation.kind === "assign") requireReachable(planner, invocation.target, count - 1);
  else if (invocation.kind === "checked-subscript") requireReachable(planner, invocation.subscript, count);
  else if (invocation.kind === "non-empty") requireReachable(planner, invocation.target, count);
  else if (invocation.kind === "spread") requireReachable(planner, invocation.target, invocation.count);
  else if (invocation.kind === "ordering") requireReachable(planner, invocation.threeWay, count);
  else if (invocation.kind === "print") requireReachable(planner, invocation.printer, count + 1);
}

function isNoRequiredOutput(passed: Passed): boolean {
  const { output, crossing } = passed;
  return !output || isFilledList(passed) || (crossing.kind === "returned" && crossing.start === "optional");
}

function throughResult(planner: Planner, { invocation, result }: CallSpec): Call | undefined {
  return invocation.kind === "call" && !("crossing" in result)
    ? planPointerCall(planner, { type: bareType(result) })
    : undefined;
}

/** The call through a function pointer. Undefined if Python cannot make it. */
export function planPointerCall(
  planner: Planner,
  { type, callbackParameters }: { type: Type; callbackParameters?: CallbackParameter[] },
): Call | undefined {
  const signature = type.kind === "pointer" ? type.pointee : undefined;
  if (signature?.kind !== "function" || signature.variadic) return undefined;
  const parameters = [pointerTo(withConst(builtinType("void"))), ...signature.parameters].map((each, position) => ({
    name: position === 0 ? "pointer" : callbackParameters?.[position - 1]?.name || `arg${position - 1}`,
    type: each,
  }));
  const overload = attempt(() =>
    planOverload(planner, { invocation: { kind: "through-pointer", signature }, parameters, result: signature.result }),
  );
  return overload instanceof Refusal || overload.body.arguments.length < parameters.length ? undefined : overload.body;
}

/** The calls with fewer arguments, for the defaults that `whole` cannot have. They return nothing of what is left out. */
function planShorterForms(planner: Planner, spec: CallSpec, whole: Overload<Call>): Overload<Call>[] {
  const isRequired = ({ name }: Argument) => whole.parameters.some((each) => each.name === name && !each.default);
  const count = whole.body.arguments.findLastIndex((each) => each.parameter.default && isRequired(each));
  if (count < 0) return [];
  const shorter = { ...spec, parameters: spec.parameters.slice(0, count) };
  const overload = attempt(() => planOverload(planner, shorter));
  return overload instanceof Refusal ? [] : [overload, ...planShorterForms(planner, shorter, overload)];
}

function planFormWithRefs(planner: Planner, spec: CallSpec, whole: Overload<Call>): Overload<Call>[] {
  const isKeptCopy = ({ retained, crossing }: Argument) => retained && ["returned", "written"].includes(crossing.kind);
  const refsIn = ({ body }: Overload<Call>) => body.arguments.filter(({ crossing }) => "lasts" in crossing).length;
  const overload =
    whole.body.arguments.some(isKeptCopy) && attempt(() => planOverload(planner, { ...spec, takesRefs: true }));
  return !overload || overload instanceof Refusal || refsIn(overload) === refsIn(whole) ? [] : [overload];
}

/** A pointer to `std::complex` with no count takes one number, and an array in this form. */
function planFormWithArrays(planner: Planner, spec: CallSpec, whole: Overload<Call>): Overload<Call>[] {
  const isOneComplex = ({ parameter: { type, binding }, crossing }: Argument) =>
    type.kind === "pointer" &&
    isStandardComplex(type.pointee) &&
    crossing.kind !== "buffer" &&
    !binding?.intent &&
    !binding?.role;
  const singles = whole.body.arguments.filter(isOneComplex).map(({ parameter }) => parameter);
  const parameters = spec.parameters.map((each) => (singles.includes(each) ? withRole(each, "elements") : each));
  const overload = singles.length > 0 && attempt(() => planOverload(planner, { ...spec, parameters }));
  return !overload || overload instanceof Refusal ? [] : [overload];
}

/** The further overloads of the call that `whole` is the usual form of. */
export function planOtherForms(planner: Planner, spec: CallSpec, whole: Overload<Call>): Overload<Call>[] {
  return [
    ...planShorterForms(planner, spec, whole),
    ...planFormWithRefs(planner, spec, whole),
    ...planFormWithArrays(planner, spec, whole),
    ...planBroadcastForm(planner, spec, whole),
  ];
}

/** Plans one call. Throws a refusal if a parameter or the result cannot cross. */
export function planOverload(planner: Planner, spec: CallSpec): Overload<Call> {
  const { declaration, self, invocation } = spec;
  const passed = crossParameters(planner, spec);
  const canEndAt = (count: number) => !(attempt(() => requireReachable(planner, invocation, count)) instanceof Refusal);
  const defaults = planDefaults(planner, passed, canEndAt);
  const rest = planRest(spec, passed);
  const argumentsOf = () =>
    passed.map((each, position): Argument => {
      const { parameter, name, crossing, lends, lendsCopy } = each;
      // Of a container of pointers, a method is taken to keep only the pointers.
      const isKept = lendsCopy && parameterAnswer(parameter, "keptBy") && (!lends || self?.access === "construct");
      return {
        parameter,
        name,
        crossing,
        default: defaults[position],
        retained: Boolean(isKept) || isKeptByResult(planner, spec, each),
        refusesNull:
          parameterAnswer(parameter, "nullable") === false &&
          (NULLABLE.has(crossing.kind) || ownershipOf(bareType(parameter.type)) !== undefined),
      };
    });
  const result = applyCounts(planner, spec, passed, resultOf(planner, spec, argumentsOf()));
  const list = argumentsOf();
  const outputs = passed.flatMap(({ output }) => output?.type ?? []);
  requireReachable(planner, invocation, list.length + Number(rest !== undefined));
  const returned = [...(result.crossing.kind === "none" ? [] : [result.type]), ...outputs];
  const template = declaration && planner.index.templateOf(declaration);
  const mayLeaveOutputs = spec.returnsOutputs === true || passed.every(isNoRequiredOutput);
  const overload: Overload<Call> = {
    declaration,
    subject: declaration && !declaration.binding?.injected ? { id: declaration.id } : undefined,
    body: {
      kind: "call",
      invocation,
      self,
      arguments: list,
      rest,
      result: result.crossing,
      hasOptionalOutputs: returned.length > outputs.length && outputs.length > 0 && mayLeaveOutputs,
      throughResult: throughResult(planner, spec),
      effects: planEffects(planner, spec, passed, result),
    },
    parameters: [
      ...passed.flatMap((each, position) => pythonParameter(planner, each, defaults[position])),
      ...(rest ? [restParameter(passed)] : []),
    ],
    result: returned.length > 1 ? tupleOf(returned) : (returned[0] ?? NONE),
    doc: declaration ? docstringOf(declaration, template) : "",
    outputs: outputs.length,
  };
  return planner.plain ? asPlainCall(planner, planner.plain, overload) : overload;
}
