// The `def` of one overload: an address or a lambda, with its keywords, policy and keep-alives.

import { unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { configCode } from "../cxx/code.js";
import { constantExpression, integerLiteral } from "../cxx/constants.js";
import { effectsOf } from "../python/calls/effects.js";
import type { Body, Default, Iteration } from "../python/model/calls.js";
import type { Constant } from "../python/model/crossing.js";
import type { Direct, FunctionEntry, Overload, PyParameter } from "../python/model/entries.js";
import { plainLambda } from "./lambdas.js";
import { laidOut, type Piece, type Printing } from "./printing.js";

type Named = Pick<FunctionEntry, "name" | "role" | "isOperator">;

/** A constant as an expression that the library converts to the right Python value. */
export function constantText(printing: Printing, constant: Constant): string {
  const { ns } = printing.dialect;
  if (constant.kind === "null") return `${ns}::none()`;
  if (constant.kind === "integer") return integerLiteral(constant.value);
  if (constant.kind === "bytes") return `${ns}::bytes(${constantExpression(constant)}, ${constant.value.length})`;
  if (constant.kind === "text" && constant.value.includes("\0"))
    return `${ns}::str(${cxxString(constant.value)}, ${Buffer.byteLength(constant.value)})`;
  const code = constant.kind === "character" ? Number(constant.value) : undefined;
  if (code !== undefined) return cxxString(String.fromCodePoint(code < 0 ? code & 0xff : code));
  const enumeration = constant.kind === "enumerator" ? printing.index.enumOf(constant.type) : undefined;
  const named = enumeration?.enumerators.find(({ value }) => String(value) === String(constant.value));
  return enumeration && named
    ? `${printing.scopeName(enumeration)}::${named.name}`
    : printing.tidy(constantExpression(constant));
}

function defaultText(printing: Printing, given: Default): string {
  const { ns } = printing.dialect;
  if (given.kind !== "python")
    return constantText(printing, given.kind === "constant" ? given.constant : { kind: "null" });
  return printing.using(`${ns}::eval(${ns}::str(${cxxString(given.source)}), m.attr("__dict__"))`, "eval");
}

function keywords(printing: Printing, parameters: readonly PyParameter[], isPositional: boolean): string[] {
  const { ns, namesStars } = printing.dialect;
  const more = ({ noConvert, takesNone, default: given }: PyParameter) =>
    `${noConvert ? ".noconvert()" : ""}${takesNone === undefined ? "" : `.none(${takesNone ? "" : "false"})`}${given ? ` = ${defaultText(printing, given)}` : ""}`;
  const named = isPositional && parameters.every((each) => more(each) === "") ? [] : parameters;
  return named
    .filter(({ name }) => namesStars || !name.startsWith("*"))
    .map((each) => `${ns}::arg(${cxxString(each.name.replace(/^\*+/, ""))})${more(each)}`);
}

/** The return policy, the keep-alives and the call guard. */
export function annotations({ dialect: { ns, words } }: Printing, body: Body): string[] {
  const position = (at: number | "result") => (at === "result" ? 0 : at + 1);
  if (body.kind === "iteration") return [`${ns}::keep_alive<0, 1>()`];
  return effectsOf(body).flatMap((effect, _, all) => {
    if (effect.kind === "policy")
      return all.some(({ kind }) => kind === "result") ? [] : `${words.policy}::${effect.policy}`;
    if (effect.kind === "keep-alive")
      return `${ns}::keep_alive<${position(effect.nurse)}, ${position(effect.patient)}>()`;
    return effect.kind === "releases-gil" ? `${ns}::call_guard<${ns}::gil_scoped_release>()` : [];
  });
}

function directText(printing: Printing, direct: Direct, { body, declaration }: Overload): string {
  const { ns } = printing.dialect;
  const given = body.kind === "call" ? body.arguments.map(({ parameter }) => parameter.type) : [];
  const types = given.map((type) => printing.spelled(type, declaration, unqualifiedType(type))).join(", ");
  if (direct.kind === "constructor") return `${ns}::init<${types}>()`;
  if (direct.kind === "operator") {
    const operands = direct.operands.map((each) =>
      each === "self" ? `${ns}::self` : `${printing.spelled(given[0] as Type, declaration, each)}()`,
    );
    const expression = operands.length === 1 ? direct.symbol + operands[0] : operands.join(` ${direct.symbol} `);
    return printing.using(expression, "operators");
  }
  const { callable } = direct;
  const owner = printing.index.ownerOf(callable);
  const name = `&${owner ? `${printing.scopeName(owner)}::${printing.speller.memberName(callable)}` : printing.speller.qualified(callable)}`;
  return printing.isOverloaded(callable)
    ? `${ns}::overload_cast<${types}>(${name}${callable.const ? `, ${ns}::const_` : ""})`
    : name;
}

function iterationText(printing: Printing, { record, policy }: Iteration): string {
  const { dialect } = printing;
  const type = printing.typeName(record);
  const iterator = dialect.iterator(type, `${dialect.words.policy}::${policy}`);
  return printing.lambda({ parameters: [`${type} &self`], body: [printing.using(`return ${iterator};`, "iterator")] });
}

function callableText(printing: Printing, overload: Overload): string {
  const { body, direct, subject, declaration = printing.index.get(subject?.id) } = overload;
  if (direct) return printing.tidy(directText(printing, direct, overload));
  if (body.kind === "call") return printing.lambda(plainLambda(printing, body, declaration));
  return body.kind === "iteration" ? iterationText(printing, body) : configCode("code" in body ? body.code : "");
}

/** What comes first in the `def` of a constructor that is a lambda. */
export function initializer({ dialect }: Printing, lambda: string, name = "__init__"): string[] {
  return dialect.abilities.constructsInPlace ? [cxxString(name), lambda] : [`${dialect.ns}::init(${lambda})`];
}

/** The link for an overload, and the statement for a conversion that it makes. */
export function definition(printing: Printing, { name, role, isOperator }: Named, overload: Overload): Piece[] {
  const { body, doc, subject, direct, parameters, convertsFrom, declaration } = overload;
  const { ns } = printing.dialect;
  const callable = callableText(printing, overload);
  const named = role === "constructor" ? initializer(printing, callable, name) : [cxxString(name), callable];
  const isNamed = !direct || direct.kind === "address";
  const extras = [
    ...(body.kind === "config-lambda" ? [] : keywords(printing, parameters, /^__(?!init__|call__)\w+__$/.test(name))),
    ...annotations(printing, body),
    ...(isOperator && isNamed ? [`${ns}::is_operator()`] : []),
  ];
  const texts = [laidOut(role === "static" ? ".def_static" : ".def", isNamed ? named : [callable], extras, doc)];
  if (convertsFrom && body.kind === "call" && body.self) {
    const declared = body.arguments[0]?.parameter.type as Type;
    const from = convertsFrom === "text" ? `${ns}::str` : printing.spelled(declared, declaration, convertsFrom);
    texts.push(printing.tidy(`${ns}::implicitly_convertible<${from}, ${printing.typeName(body.self.record)}>()`));
  }
  return texts.map((text) => ({ text, subject }));
}
