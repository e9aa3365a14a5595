// Plans one call: its arguments, its result and its effects.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { counterOf, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType, nonReferenceType } from "../../../../ir-schema/queries/type-queries.js";
import { docstringOf } from "../../common/docstrings.js";
import { isPostfix } from "../../common/operators.js";
import { attempt, concerning, Refusal } from "../../common/outcomes.js";
import { parameterNames } from "../../common/python-names.js";
import type { Argument, Call, Default, Invocation } from "../model/calls.js";
import type { Overload, PyParameter } from "../model/entries.js";
import { NONE, spellType, tupleOf } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import type { CallSpec, Passed, PlannedResult } from "./call-spec.js";
import { applyCounts } from "./counted-results.js";
import { argumentCounts, planDefaults, shownDefault } from "./defaults.js";
import { isKeptByResult, planEffects } from "./effects.js";
import { planParameter } from "./parameters.js";
import { accessorResult, planResult, viewResult } from "./results.js";
import { planRest, restParameter } from "./variadics.js";

/** The parameter that counts the one at `position`, among those that the call has. */
function counterPosition({ declaration, parameters, selfParameter }: CallSpec, position: number): number {
  // An answer may name a parameter by its index in the declaration.
  const declared = selfParameter && declaration && isCallable(declaration) ? declaration.parameters : parameters;
  const counter = counterOf(declared, parameters[position] as Parameter);
  return counter ? parameters.indexOf(counter) : -1;
}

function crossParameters(planner: Planner, spec: CallSpec): Passed[] {
  const { parameters, self, binding } = spec;
  const names = parameterNames(spec, self ? ["self"] : []);
  const counters = parameters.map((_, position) => counterPosition(spec, position));
  const isScoped = spec.declaration && planner.index.parentOf(spec.declaration) !== undefined;
  const passed: Passed[] = [];
  for (const [position, parameter] of parameters.entries()) {
    const name = names[position] ?? "";
    const arrays = parameters.flatMap((each, other) =>
      counters[other] === position && each.binding?.intent === "array" ? [other] : [],
    );
    const counter = counters[position] ?? -1;
    const inBytes = parameterAnswer(parameter, "unit") === "bytes";
    const counted = counter < 0 ? undefined : { kind: "argument" as const, position: counter, inBytes };
    const planned =
      arrays.length > 0
        ? { crossing: { kind: "length" as const, arrays } }
        : attempt(() =>
            concerning(`parameter ${name}`, () => planParameter({ planner, parameter, counted, binding, isScoped })),
          );
    // What Python cannot pass is no obstacle if C++ has defaults from there on.
    if (planned instanceof Refusal && parameters.slice(position).every((each) => each.default)) break;
    if (planned instanceof Refusal) throw planned;
    passed.push({ ...planned, parameter, name });
  }
  return passed;
}

function pythonParameter(
  planner: Planner,
  { parameter, name, input, crossing }: Passed,
  given: Default | undefined,
): PyParameter[] {
  if (!input) return [];
  const { type, rank, key = "", noConvert, hint } = input;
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
      key: `${rank} ${spellType(type)} ${key}`,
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
  const element = declaration && isCallable(declaration) ? declaration.elementType : undefined;
  if (element) return concerning("its result", () => viewResult(planner, element));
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
  const check = (callable: Callable, more: number) =>
    planner.overloadSets.requireReachable(callable, count + more + Number(isPostfix(callable)));
  if (invocation.kind === "call" && invocation.route === "direct") check(invocation.callable, 0);
  else if (invocation.kind === "operand") check(invocation.callable, 1);
  else if (invocation.kind === "construct" && invocation.declared) check(invocation.declared, 0);
  else if (invocation.kind === "assign") requireReachable(planner, invocation.target, count - 1);
  else if (invocation.kind === "checked-subscript") requireReachable(planner, invocation.subscript, count);
  else if (invocation.kind === "spread") requireReachable(planner, invocation.target, invocation.count);
  else if (invocation.kind === "ordering") requireReachable(planner, invocation.threeWay, count);
  else if (invocation.kind === "print") requireReachable(planner, invocation.printer, count + 1);
}

/** Plans one call. Throws a refusal if a parameter or the result cannot cross. */
export function planOverload(planner: Planner, spec: CallSpec): Overload<Call> {
  const { declaration, self, invocation } = spec;
  const passed = crossParameters(planner, spec);
  const defaults = planDefaults(planner, passed);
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
      };
    });
  const result = applyCounts(planner, spec, passed, resultOf(planner, spec, argumentsOf()));
  const list = argumentsOf();
  const outputs = passed.flatMap(({ output }) => output?.type ?? []);
  if (self?.access === "construct" && outputs.length > 0)
    throw new Refusal(
      "unsupported-type",
      "a constructor cannot return what it writes through a reference; box the parameter",
    );
  for (const count of argumentCounts(list)) requireReachable(planner, invocation, count);
  const returned = [...(result.crossing.kind === "none" ? [] : [result.type]), ...outputs];
  const template = declaration && planner.index.templateOf(declaration);
  return {
    declaration,
    subject: declaration && !declaration.binding?.injected ? { id: declaration.id } : undefined,
    body: {
      kind: "call",
      invocation,
      self,
      arguments: list,
      rest,
      result: result.crossing,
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
}
