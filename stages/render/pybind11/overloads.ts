import type { Binding } from "../../../ir-schema/bindings.js";
import type { Declaration, Parameter, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { isStandardString, isStringView } from "../../../ir-schema/queries/standard-types.js";
import { bareType, nonReferenceType, unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { attempt, concerning, Refusal } from "../common/outcomes.js";
import { freeName, parameterNames } from "../common/python-names.js";
import { planConstant } from "./constants.js";
import type { Crossing } from "./crossing.js";
import type { Lambda } from "./cxx-code.js";
import { lifetimeExtras } from "./lifetimes.js";
import { counterOf, planParameter } from "./parameters.js";
import type { Overload, PyParameter } from "./plan-model.js";
import type { Planner } from "./planner.js";
import { NONE, spellType, tupleOf, verbatim } from "./python-types.js";
import { NO_RESULT, planResult, type ResultCrossing } from "./results.js";
import { pointsOutward } from "./value-types.js";

/** Something that Python can call: a function, a method, a constructor, or a field's accessor. */
export interface CallSpec {
  readonly declaration?: Declaration;
  readonly parameters: readonly Parameter[];
  /** The C++ result type, or how the result crosses. */
  readonly result: Type | ResultCrossing;
  /** The class of the object, which the lambda has as `self`. */
  readonly self?: { readonly record: RecordDeclaration; readonly access: "read" | "write" | "construct" };
  /** The C++ expression. It gets fewer arguments when C++ is to fill in the defaults. */
  invoke(values: readonly string[]): string;
  readonly binding?: Binding;
}

/** A parameter with everything that the lambda needs to know about it. */
export interface Passed {
  readonly parameter: Parameter;
  readonly name: string;
  readonly variable: string;
  readonly crossing: Crossing;
  /** A constant default is Python's too. A late one is evaluated by C++, at each call. */
  default?: "constant" | "late";
}

/** Lambdas use these names themselves. C++ keywords cannot be a header's names, but a config's and C's can. */
const RESERVED =
  /^(self|cls|py|std|bindline|result|stream|text|class|new|delete|this|template|typename|namespace|operator|private|public|protected|virtual|friend|export|using|try|catch|throw|explicit|mutable|bool|errno|stdin|stdout|stderr|linux|unix|[A-Z\d_]{2,})$/;

function crossParameters(planner: Planner, spec: CallSpec): Passed[] {
  const { parameters, self, binding } = spec;
  const names = parameterNames(spec, self ? ["self"] : []);
  const taken = { has: (name: string) => RESERVED.test(name) && !/_p$/.test(name) };
  const variables = names.map((name) =>
    freeName(taken.has(name) ? `${name.toLowerCase()}_p` : name, {
      has: (each) => each !== name && names.includes(each),
    }),
  );
  const retains = self?.access === "construct" && pointsOutward(planner, self.record);
  const counters = parameters.map((_, position) => counterOf(parameters, position));
  const passed: Passed[] = [];
  for (const [position, parameter] of parameters.entries()) {
    const [name = "", variable = ""] = [names[position], variables[position]];
    const array = counters.findIndex(
      (each, other) => each === position && parameters[other]?.binding?.intent === "array",
    );
    const at = counters[position] ?? -1;
    const counter = parameters[at] && { parameter: parameters[at], variable: variables[at] ?? "" };
    const isStream =
      /stream/.test(parameter.type.spelling) && self?.access === "write" && pointsOutward(planner, self.record);
    const crossing =
      array >= 0
        ? countCrossing(
            parameter,
            variables.filter(
              (_, other) => counters[other] === position && parameters[other]?.binding?.intent === "array",
            ),
          )
        : attempt(() =>
            concerning(`parameter ${name}`, () =>
              planParameter({ planner, parameter, variable, counter, retains: retains || isStream, binding }),
            ),
          );
    // What Python cannot pass is no obstacle if C++ has defaults from there on.
    if (crossing instanceof Refusal && parameters.slice(position).every((each) => each.default)) break;
    if (crossing instanceof Refusal) throw crossing;
    passed.push({ parameter, name, variable, crossing });
  }
  return passed;
}

/** The count of one or more arrays, which Python does not pass. */
function countCrossing({ type }: Parameter, [first, ...others]: readonly string[]): Crossing {
  const count = `${first}.count<${cxxSpelling(bareType(type))}>()`;
  const check = (other: string) =>
    `if (${other}.count<std::size_t>() != ${first}.count<std::size_t>()) throw py::value_error("the arrays must have one length");`;
  return { before: others.map(check), argument: () => count };
}

function assignDefaults(passed: readonly Passed[]): void {
  let omittable = false;
  for (const each of passed) {
    const { crossing, parameter } = each;
    if (!crossing.input || !parameter.default) continue;
    const nullable = parameter.default.value !== null || spellType(crossing.input.type).endsWith("None");
    const isConstant = parameter.default.value !== undefined && nullable;
    // Statements and outputs refer to the variable, which a late default leaves empty.
    const canBeLate =
      !crossing.output &&
      (!crossing.before?.length || crossing.lends === "pointer") &&
      !/\b(std::array|std::vector)</.test(crossing.before?.length ? crossing.input.declared : "") &&
      crossing.argument("@").includes("@");
    each.default = isConstant && !omittable ? "constant" : canBeLate ? "late" : undefined;
    omittable ||= each.default === "late" && !isConstant && parameter.default.expression === undefined;
  }
  // Python allows no required parameter after one with a default.
  const lastRequired = passed.findLastIndex((each) => each.crossing.input && !each.default);
  for (const each of passed.slice(0, Math.max(lastRequired, 0))) each.default = undefined;
}

function pythonParameter(planner: Planner, { parameter, name, crossing, default: kind }: Passed): PyParameter[] {
  if (!crossing.input) return [];
  const { type, rank, key = "", noConvert } = crossing.input;
  const common = { name, type, rank, key: `${rank} ${spellType(type)} ${key}`, noConvert };
  const { value, text = "" } = parameter.default ?? {};
  if (kind === "constant" && value !== undefined) {
    const constant = planConstant(planner, value, parameter.type);
    return [{ ...common, default: constant.python, defaultCxx: constant.object }];
  }
  const isText = isStandardString(bareType(parameter.type)) || isStringView(bareType(parameter.type));
  return [
    kind
      ? {
          ...common,
          default: verbatim(isText && /^"[^"\\]*"$/.test(text) ? text : "..."),
          defaultCxx: "py::ellipsis()",
        }
      : common,
  ];
}

function fallbackOf(planner: Planner, { parameter }: Passed): string | undefined {
  const { value, expression } = parameter.default ?? {};
  return value === undefined ? expression : planConstant(planner, value, parameter.type).cxx;
}

function argumentOf(planner: Planner, each: Passed): string {
  if (each.default !== "late") return each.crossing.argument(each.variable);
  const given = each.crossing
    .argument(`(*${each.variable})`)
    .replace(/^\((\*\w+)\)$/, "$1")
    .replace(/\(\((\*\w+)\)\)/, "($1)");
  const fallback = fallbackOf(planner, each);
  const type = cxxSpelling(unqualifiedType(each.parameter.type));
  return fallback === undefined
    ? given
    : `${each.variable} ? static_cast<${type}>(${given}) : static_cast<${type}>(${fallback})`;
}

/** The statements that make a call and return what it gives. */
function finishing(call: string, result: ResultCrossing, passed: readonly Passed[], spec: CallSpec): string[] {
  const guarded = (wrapper: string, inner: string) =>
    `bindline::${wrapper}([&]() -> decltype(auto) { return (${inner}); })`;
  const released = spec.binding?.releaseGil ? guarded("without_gil", call) : call;
  const made = passed.some(({ crossing }) => crossing.isCallback) ? guarded("with_callbacks", released) : released;
  const outputs = passed.flatMap(({ crossing }) => crossing.output?.value ?? []);
  const returned = (values: readonly string[]) =>
    `return ${values.length === 1 ? values[0]?.replace(/^std::move\((\w+)\)$/, "$1") : `{${values.join(", ")}}`};`;
  if (result === NO_RESULT)
    return [
      `${"kind" in spec.result && spec.result.kind !== "builtin" ? "(void)" : ""}${made};`,
      ...(outputs.length > 0 ? [returned(outputs)] : []),
    ];
  if (outputs.length === 0) return [`return ${result.wrap(made)};`];
  return [
    `bindline::same<${result.cxx}> result = ${result.wrap(made)};`,
    returned([`std::forward<${result.cxx}>(result)`, ...outputs]),
  ];
}

function lambdaBody(planner: Planner, spec: CallSpec, passed: readonly Passed[], result: ResultCrossing): string[] {
  const values = passed.map((each) => argumentOf(planner, each));
  const finish = (count: number) => finishing(spec.invoke(values.slice(0, count)), result, passed, spec);
  const shorter = passed.flatMap((each, position) => {
    if (each.default !== "late" || fallbackOf(planner, each) !== undefined) return [];
    const later = passed.slice(position + 1).filter((other) => other.default === "late");
    const checks = later.map(
      (other) =>
        `bindline::require_omitted(bool(${other.variable}), ${cxxString(other.name)}, ${cxxString(each.name)});`,
    );
    const statements = [...checks, ...finish(position)];
    if (!statements.at(-1)?.startsWith("return")) statements.push("return;");
    return statements.length === 1
      ? [`if (!${each.variable}) ${statements[0]}`]
      : [`if (!${each.variable}) {`, ...statements.map((line) => `    ${line}`), "}"];
  });
  return [
    ...passed.flatMap((each) => (each.default === "late" ? [] : (each.crossing.before ?? []))),
    ...shorter,
    ...finish(passed.length),
  ];
}

function resultOf(planner: Planner, spec: CallSpec, passed: readonly Passed[]): ResultCrossing {
  const { result, binding } = spec;
  if (!("kind" in result)) return result;
  // The reference may be to a default argument, or to a converted one, which is gone when the call ends.
  const mayDangle =
    result.kind === "reference" &&
    result.referent.const &&
    planner.index.isCopyable(result.referent) &&
    passed.some(
      (each) =>
        nonReferenceType(each.parameter.type).spelling === result.referent.spelling &&
        (each.default === "late" || !planner.index.traitsOf(result.referent)?.polymorphic),
    );
  return concerning("its result", () =>
    planResult(planner, mayDangle && !binding?.returnPolicy ? bareType(result) : result, binding),
  );
}

/** Plans one call. Throws a refusal if a parameter or the result cannot cross. */
export function planOverload(planner: Planner, spec: CallSpec): Omit<Overload, "function"> & { function: Lambda } {
  const { declaration, self } = spec;
  const passed = crossParameters(planner, spec);
  assignDefaults(passed);
  const result = resultOf(planner, spec, passed);
  const outputs = passed.flatMap(({ crossing }) => crossing.output ?? []);
  if (self?.access === "construct" && outputs.length > 0)
    throw new Refusal(
      "unsupported-type",
      "a constructor cannot return what it writes through a reference; box the parameter",
    );
  const returned = [...(result === NO_RESULT ? [] : [result]), ...outputs];
  const declared = (each: Passed) => {
    const type =
      each.default === "late"
        ? `bindline::Defaulted<${each.crossing.input?.declared}>`
        : (each.crossing.input?.declared ?? "");
    return `${type}${/[*&]$/.test(type) ? "" : " "}${each.variable}`;
  };
  const object = !self
    ? []
    : self.access === "construct"
      ? ["bindline::Unbuilt self"]
      : [`${self.access === "read" ? "const " : ""}${cxxTypeName(self.record)} &self`];
  const template =
    declaration && "specialization" in declaration
      ? planner.index.get(declaration.specialization?.template)
      : undefined;
  return {
    declaration,
    function: {
      parameters: [...object, ...passed.filter(({ crossing }) => crossing.input).map(declared)],
      result: returned.length > 1 ? `std::tuple<${returned.map(({ cxx }) => cxx).join(", ")}>` : returned[0]?.cxx,
      body: lambdaBody(planner, spec, passed, result),
    },
    parameters: passed.flatMap((each) => pythonParameter(planner, each)),
    result: returned.length > 1 ? tupleOf(returned.map(({ type }) => type)) : (returned[0]?.type ?? NONE),
    extras: lifetimeExtras(planner, spec, passed, result),
    doc: declaration ? docstringOf(declaration, template) : "",
    writesSelf: self?.access === "write",
    outputs: outputs.length,
  };
}
