// Prints functions, with their keywords, defaults and attributes.

import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString } from "../common/literals.js";
import { braced, call, configCode, docLiteral, type Expression } from "../cxx/code.js";
import { constantExpression, integerLiteral } from "../cxx/constants.js";
import { printEffect } from "../cxx/effects.js";
import { directCallee, printLambda } from "../cxx/lambdas.js";
import { effectsOf } from "../python/calls/effects.js";
import type { Body, Default, Effect } from "../python/model/calls.js";
import type { Constant } from "../python/model/crossing.js";
import type { FunctionEntry, Overload, Protocol, PyParameter } from "../python/model/entries.js";
import type { ModuleNames } from "./library.js";

/** A constant as an expression that gives the Python object. */
export function constantObject(constant: Constant): string {
  const cxx = constantExpression(constant);
  switch (constant.kind) {
    case "null":
      return "bindline::none()";
    case "bool":
      return `bindline::truth(${cxx})`;
    case "float":
      return `bindline::float_of(${cxx})`;
    case "integer":
      return `bindline::integer_of(${integerLiteral(constant.value)})`;
    case "text":
      return `bindline::text_of(${constant.value.includes("\0") ? `{${cxx}, ${Buffer.byteLength(constant.value)}}` : cxx})`;
    case "bytes":
      return `bindline::bytes_of({${cxx}, ${constant.value.length}})`;
    case "character":
    case "enumerator":
      return `bindline::to_object(${cxx})`;
  }
}

/** The same for a constant that the C++ expression `name` gives. */
export function namedObject(constant: Constant, name: string): string {
  switch (constant.kind) {
    case "bool":
      return `bindline::truth(bool(${name}))`;
    case "float":
      return `bindline::float_of(double(${name}))`;
    case "text":
      return `bindline::text_of(${name})`;
    case "integer":
      return `bindline::integer_of(${name})`;
    case "character":
    case "enumerator":
      return `bindline::to_object(static_cast<${cxxSpelling(constant.type)}>(${name}))`;
    default:
      return constantObject(constant);
  }
}

function defaultValue(given: Default): string {
  if (given.kind === "late") return "bindline::late()";
  if (given.kind === "python") return `bindline::evaluated(m.ptr(), scope, ${cxxString(given.source)})`;
  const { constant } = given;
  if (constant.kind === "integer") return integerLiteral(constant.value);
  return ["null", "bool", "float"].includes(constant.kind) ? constantExpression(constant) : constantObject(constant);
}

const RELUCTANCE = { numbers: ".reluctant()", "zero-or-one": ".zero_or_one()" };

function keyword({ name, noConvert, reluctant, default: given }: PyParameter): string {
  const restraint = (noConvert && ".strict()") || (reluctant && RELUCTANCE[reluctant]) || "";
  return `bindline::arg(${cxxString(name)}${given ? `, ${defaultValue(given)}` : ""})${restraint}`;
}

/** A view implies the policy `reference`, and the address of a non-const method implies that it writes its object. */
function attributes(body: Body, isDirect = false): string[] {
  const effects = effectsOf(body);
  const policy = effects.find((effect) => effect.kind === "policy")?.policy;
  const isView = effects.some((effect) => effect.kind === "result" && effect.access !== "borrows");
  const writesSelf = isDirect && body.kind === "call" && body.self?.access === "write";
  const isImplied = (effect: Effect) => effect.kind === "writes" && writesSelf && effect.written.length === 1;
  return [
    ...effects.flatMap((effect) => (effect.kind === "policy" || isImplied(effect) ? [] : [printEffect(effect)])),
    ...(policy === (isView ? "reference" : undefined) ? [] : [`bindline::Policy::${policy ?? "automatic"}`]),
  ];
}

/** A body as a Python function with no name, for a property. */
export function functionObject(names: ModuleNames, body: Body): Expression {
  return body.kind === "config-lambda"
    ? names.library.handWritten.function(configCode(body.code), attributes(body))
    : call("bindline::function", printLambda(names, body), braced(attributes(body)));
}

const DEFINERS = { function: "def", method: "def", static: "def_static", constructor: "def_init" } as const;

/** The `def` of one overload. */
export function definition(
  names: ModuleNames,
  { name, role, isOperator }: Pick<FunctionEntry, "name" | "role" | "isOperator">,
  { body, parameters, doc }: Overload,
): Expression {
  const docstring = doc ? docLiteral(doc) : undefined;
  if (body.kind === "config-lambda")
    return names.library.handWritten.method(cxxString(name), configCode(body.code), Boolean(isOperator), docstring);
  const direct = directCallee(names, body);
  const through = body.kind === "call" ? body.throughResult : undefined;
  const address = direct?.mayDiffer ? `bindline::usually<${direct.signature}>(${direct.address})` : direct?.address;
  const definer = role === "constructor" && name !== "__init__" ? "def_setstate" : DEFINERS[role];
  return call(
    `scope.${definer}${direct && !direct.mayDiffer ? `<${direct.signature}>` : ""}`,
    role === "constructor" ? undefined : cxxString(name),
    address ?? printLambda(names, body),
    braced([
      ...parameters.filter((each) => !each.name.startsWith("*")).map(keyword),
      ...parameters.flatMap(({ takes }, position) =>
        takes
          ? [`bindline::takes<${position + Number(role === "method" || role === "constructor")}>(${cxxString(takes)})`]
          : [],
      ),
      ...attributes(body, direct !== undefined),
      through && call("bindline::result_calls", functionObject(names, through)),
      isOperator ? "bindline::is_operator()" : undefined,
      docstring,
    ]),
  );
}

/** The constructors that no declaration stands for. */
export function constructions(names: ModuleNames, protocol: Protocol): Expression[] {
  const constructing = (each: Overload) =>
    definition(names, { name: "__init__", role: "constructor", isOperator: false }, each);
  if (protocol.kind !== "keyword-constructor")
    return protocol.kind === "implicit-copy" ? [constructing(protocol.copy)] : [];
  const { construct, conversions, copy } = protocol;
  return [
    call("scope.def_init", printLambda(names, construct), braced(attributes(construct))),
    ...[...conversions, ...(copy ? [copy] : [])].map(constructing),
  ];
}
