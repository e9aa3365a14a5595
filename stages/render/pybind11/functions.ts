// Prints functions, with their keywords, defaults and attributes.

import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString } from "../common/literals.js";
import { braced, call, configCode, docLiteral, type Expression } from "../cxx/code.js";
import { constantExpression, integerLiteral } from "../cxx/constants.js";
import type { CxxNames } from "../cxx/cxx-names.js";
import { printEffect } from "../cxx/effects.js";
import { directCallee, printLambda } from "../cxx/lambdas.js";
import { effectsOf } from "../python/calls/effects.js";
import type { Body, Default, Effect } from "../python/model/calls.js";
import type { Constant } from "../python/model/crossing.js";
import type { FunctionEntry, Overload, PyParameter } from "../python/model/entries.js";

/** A constant as an expression that gives the Python object. */
export function constantObject(constant: Constant): string {
  const cxx = constantExpression(constant);
  switch (constant.kind) {
    case "null":
      return "py::none()";
    case "bool":
      return `py::bool_(${cxx})`;
    case "float":
      return `py::float_(${cxx})`;
    case "integer":
      return `py::int_(${integerLiteral(constant.value)})`;
    case "text":
      return constant.value.includes("\0")
        ? `py::str(${cxx}, ${Buffer.byteLength(constant.value)})`
        : `py::str(${cxx})`;
    case "bytes":
      return `py::bytes(${cxx}, ${constant.value.length})`;
    case "character":
    case "enumerator":
      return `py::cast(${cxx})`;
  }
}

/** The same for a constant that the C++ expression `name` gives. */
export function namedObject(constant: Constant, name: string): string {
  switch (constant.kind) {
    case "bool":
      return `py::bool_(bool(${name}))`;
    case "float":
      return `py::float_(double(${name}))`;
    case "text":
      return `bindline::text_of(${name})`;
    case "integer":
      return `bindline::integer_of(${name})`;
    case "character":
    case "enumerator":
      return `py::cast(static_cast<${cxxSpelling(constant.type)}>(${name}))`;
    default:
      return constantObject(constant);
  }
}

function defaultValue(given: Default): string {
  if (given.kind === "late") return "py::ellipsis()";
  const { constant } = given;
  if (constant.kind === "integer") return integerLiteral(constant.value);
  return ["null", "bool", "float"].includes(constant.kind) ? constantExpression(constant) : constantObject(constant);
}

function keyword({ name, noConvert, default: given }: PyParameter): string {
  return `py::arg(${cxxString(name)})${noConvert ? ".noconvert()" : ""}${given ? ` = ${defaultValue(given)}` : ""}`;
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
    ...(policy === (isView ? "reference" : undefined) ? [] : [`py::return_value_policy::${policy ?? "automatic"}`]),
  ];
}

/** A body as a Python function with no name, for a property. */
export function functionObject(names: CxxNames, body: Body): Expression {
  return body.kind === "config-lambda"
    ? call("py::cpp_function", configCode(body.code), ...attributes(body))
    : call("bindline::function", printLambda(names, body), braced(attributes(body)));
}

const DEFINERS = { function: "def", method: "def", static: "def_static", constructor: "def_init" } as const;

/** The `def` of one overload. */
export function definition(
  names: CxxNames,
  { name, role, isOperator }: FunctionEntry,
  { body, parameters, doc }: Overload,
): Expression {
  const last = [isOperator ? "py::is_operator()" : undefined, doc ? docLiteral(doc) : undefined];
  // Only pybind11's own `def` takes a lambda as the config has it.
  if (body.kind === "config-lambda") return call("cls.def", cxxString(name), configCode(body.code), ...last);
  const direct = directCallee(names, body);
  const address = direct?.mayDiffer ? `bindline::usually<${direct.signature}>(${direct.address})` : direct?.address;
  return call(
    `scope.${DEFINERS[role]}${direct && !direct.mayDiffer ? `<${direct.signature}>` : ""}`,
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
      ...last,
    ]),
  );
}
