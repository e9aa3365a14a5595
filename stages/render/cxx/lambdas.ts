// The C++ function behind a Python call: a lambda that adapts, or the declaration's own address.

import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { bareType, unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { hasAddress } from "../common/overload-sets.js";
import { argumentCounts } from "../python/calls/parameters/defaults.js";
import type { Body, Call, ConfigLambda, PlaceAccess, Receiver } from "../python/model/calls.js";
import { type OutputText, type OwnWords, printArguments } from "./arguments.js";
import { declared, type Lambda } from "./code.js";
import { type CxxNames, variableNames } from "./cxx-names.js";
import { placeExpression, printInvocation } from "./invocations.js";
import { printResult, type ResultText } from "./results.js";

/** A function or method that needs no adapting. `signature` picks it among its overloads. */
export interface DirectCallee {
  readonly signature: string;
  readonly address: string;
  /** It has no overload, and a `long` that another system may have as `long long`, as it has `int64_t`. */
  readonly mayDiffer: boolean;
}

/** The first parameter of a lambda whose class has the alias `Self`. */
function selfType({ access }: Receiver): string {
  if (access === "construct") return "bindline::Unbuilt";
  if (access === "ignored") return "bindline::Handle";
  return access === "read" ? "const Self &" : "Self &";
}

/** The statements that make the call and return what it gives. A result that `isSimple` has nothing to move. */
function finishing(
  expression: string,
  result: ResultText,
  outputs: readonly OutputText[],
  isSimple: boolean,
): string[] {
  const returned = (values: readonly string[]) =>
    `return ${values.length === 1 ? values[0] : `{${values.join(", ")}}`};`;
  const [only] = outputs.length === 1 ? outputs : [];
  // A local that is returned alone moves by itself.
  const values = only?.local ? [only.local] : outputs.map(({ value }) => value);
  if (result.type === "void") return [`${result.wrap(expression)};`, ...(values.length > 0 ? [returned(values)] : [])];
  if (outputs.length === 0) return [returned([result.wrap(expression)])];
  const type = result.type.includes("(") ? `bindline::same<${result.type}>` : result.type;
  return [
    `${declared(type, "result")} = ${result.wrap(expression)};`,
    returned([isSimple ? "result" : "std::move(result)", ...outputs.map(({ value }) => value)]),
  ];
}

/** `gives` is the result's type as it is declared. */
export function callLambda(
  names: CxxNames,
  call: Call,
  words?: OwnWords,
  gives?: Type,
): Lambda & { givesTuple?: boolean } {
  const { self, invocation, rest } = call;
  const variables = variableNames(call.arguments, "callable" in invocation ? invocation.callable : undefined);
  const texts = printArguments(call.arguments, variables, words);
  const own = self && (words ? words.self(self) : selfType(self));
  const spell = words?.spellerFor(gives) ?? cxxSpelling;
  const result = words?.result(call.result, spell) ?? printResult(call.result, variables, own, spell);
  const isSimple = call.result.kind === "plain" && call.result.type.kind !== "record";
  const outputs = texts.flatMap(({ output }) => output ?? []);
  const types = [...(result.type === "void" ? [] : [result.type]), ...outputs.map(({ type }) => type)];
  const tuple = call.hasOptionalOutputs ? "bindline::WithOptional" : "std::tuple";
  const returned = types.length > 1 ? `${tuple}<${types.join(", ")}>` : types[0];
  const taken = [
    ...(own ? [{ type: own, name: self?.access === "ignored" ? "" : "self" }] : []),
    ...texts.flatMap(({ taken: type }, position) =>
      type === undefined ? [] : [{ type, name: variables[position] ?? "" }],
    ),
    ...(rest ? [{ type: "bindline::Variadic", name: "bindline_rest" }] : []),
  ];
  if (invocation.kind === "not-overridden")
    return {
      parameters: taken.map(({ type }) => type),
      result: returned,
      body: [`${printInvocation(names, invocation, [])};`],
    };

  const finish = (count: number) => {
    const values = texts.slice(0, count).map(({ passed }) => passed);
    const variadic = () =>
      `bindline_rest.call<${rest?.words}, ${rest?.doubles}>([&](auto... bindline_more) -> decltype(auto) { return ${printInvocation(names, invocation, [...values, "bindline_more..."])}; })`;
    const made = rest
      ? variadic()
      : (words?.invocation(invocation, values) ?? printInvocation(names, invocation, values));
    return finishing(made, result, outputs, isSimple);
  };
  const whenOmitted = (position: number) => {
    const omitted = cxxString(call.arguments[position]?.name ?? "");
    const checks = call.arguments.flatMap((later, at) =>
      at > position && later.default?.kind === "late"
        ? [`bindline::require_omitted(bool(${variables[at]}), ${cxxString(later.name)}, ${omitted});`]
        : [],
    );
    const statements = [...checks, ...finish(position), ...(returned === undefined ? ["return;"] : [])];
    const condition = `if (!${variables[position]})`;
    return statements.length === 1
      ? [`${condition} ${statements[0]}`]
      : [`${condition} {`, ...statements.map((line) => `    ${line}`), "}"];
  };
  return {
    parameters: taken.map(({ type, name }) => declared(type, name).trimEnd()),
    result: returned,
    givesTuple: types.length > 1,
    body: [
      ...texts.flatMap(({ before }) => before ?? []),
      ...(rest?.format === undefined ? [] : [`bindline_rest.check(${variables[rest.format]});`]),
      ...argumentCounts(call.arguments).slice(0, -1).flatMap(whenOmitted),
      ...finish(texts.length),
    ],
  };
}

/** Assigns `value` to the bit-field `at`, or throws and leaves that as it was. */
export function settingBits(type: string, at: string): string[] {
  const refuse = 'throw std::overflow_error("the value does not fit in the bit-field");';
  return [`const ${type} old = ${at};`, `${at} = value;`, `if (${at} == value) return;`, `${at} = old;`, refuse];
}

function placeLambda(names: CxxNames, { place, form }: PlaceAccess): Lambda {
  const at = placeExpression(names, place);
  const isField = place.declaration.kind === "field";
  const self = isField ? ["Self &self"] : [];
  const owner = isField ? "bindline::wrapper_of(self)" : "bindline::no_owner()";
  const reading = (value: string): Lambda => ({
    parameters: self,
    result: "bindline::Object",
    body: [`return ${value};`],
  });
  const writing = (taken: string, ...body: string[]): Lambda => ({
    parameters: [...self, declared(taken, "value")],
    body,
  });
  switch (form) {
    case "read-text":
      return reading(`bindline::text_in(${at})`);
    case "write-text":
      return writing("const std::string &", `bindline::assign_text(${at}, value);`);
    case "read-numbers":
      return reading(`bindline::array_view(${at}, ${owner})`);
    case "read-const-numbers":
      return reading(`bindline::array_view(std::as_const(${at}), ${owner})`);
    case "write-elements":
    case "write-objects":
      return writing("const bindline::Sequence &", `bindline::assign_array(bindline::replacing(${at}), value);`);
    case "read-eigen":
      return reading(`bindline::converted_view(${at}, ${owner})`);
    case "read-matx":
      return reading(`bindline::opencv::matx_view(${at}, ${owner})`);
    case "write-bits": {
      const type = cxxSpelling(bareType(place.declaration.type));
      return writing(type, ...settingBits(type, at));
    }
  }
}

/** The lambda that runs a body. Its class, if it has one, must be known as `Self`. */
export function printLambda(names: CxxNames, body: Exclude<Body, ConfigLambda>): Lambda {
  if (body.kind === "call") return callLambda(names, body);
  if (body.kind === "place") return placeLambda(names, body);
  return {
    parameters: ["Self &self"],
    result: "bindline::Object",
    body: [`return bindline::iterate<${body.copies}>(self);`],
  };
}

/** The callee itself, if a lambda would do no more than pass everything on. */
export function directCallee(names: CxxNames, body: Body): DirectCallee | undefined {
  if (body.kind !== "call" || body.rest || body.invocation.kind !== "call" || body.invocation.route !== "direct")
    return undefined;
  const { callable, owner } = body.invocation;
  const isOwn = names.index.ownerOf(callable) === owner;
  if (
    !isOwn ||
    !hasAddress(callable) ||
    callable.specialization ||
    body.arguments.length !== callable.parameters.length
  )
    return undefined;
  const types = callable.parameters.map(({ type }) => unqualifiedType(type));
  const variables = variableNames(body.arguments);
  const passesOn = printArguments(body.arguments, variables).every(
    ({ taken, before = [], passed }, position) =>
      before.length === 0 && passed === variables[position] && taken === cxxSpelling(types[position] as Type),
  );
  const returnsIt =
    body.result.kind === "plain"
      ? body.result.type.spelling === callable.result.spelling
      : body.result.kind === "none" && isVoid(callable.result);
  if (!passesOn || !returnsIt) return undefined;
  const signature = makeType({ kind: "function", result: callable.result, parameters: types, const: callable.const });
  const name = owner ? `Self::${names.speller.memberName(callable)}` : names.speller.qualified(callable);
  const mayDiffer = /\blong\b(?! (long|double))/.test(signature.spelling) && !names.isOverloaded(callable);
  return { signature: cxxSpelling(signature), address: `&${name}`, mayDiffer };
}
