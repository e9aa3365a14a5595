// What fills a module or a class: its fields, constants and protocols, with its functions between them.

import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { cxxString } from "../common/literals.js";
import { freeName } from "../common/python-names.js";
import { configCode, declared, type Lambda } from "../cxx/code.js";
import { constantName } from "../cxx/constants.js";
import { variableNames } from "../cxx/cxx-names.js";
import { placeExpression } from "../cxx/invocations.js";
import { settingBits } from "../cxx/lambdas.js";
import type { Body, PlaceAccess } from "../python/model/calls.js";
import type { AttributeEntry, AttributeSource, Protocol } from "../python/model/entries.js";
import type { Entry, PyScope } from "../python/model/scopes.js";
import { annotations, constantText, definition, initializer } from "./functions.js";
import { allocation, plainLambda } from "./lambdas.js";
import { indented, laidOut, type Piece, type Printing } from "./printing.js";

type From<Kind> = AttributeSource & { kind: Kind };

function placeLambda(printing: Printing, { place, form }: PlaceAccess): Lambda {
  const { declaration, owner } = place;
  const at = placeExpression(printing, place);
  const self = declaration.kind === "field" && owner ? [`${printing.typeName(owner)} &self`] : [];
  const type = printing.spelled(declaration.type, declaration, bareType(declaration.type));
  if (form === "write-bits") return { parameters: [...self, declared(type, "value")], body: settingBits(type, at) };
  if (form === "write-text")
    return { parameters: [...self, "const std::string &value"], body: [`glue::assign_text(${at}, value);`] };
  if (form === "read-text")
    return { parameters: self, body: [printing.using(`return glue::text_in(${at});`, "char-arrays", "string")] };
  if (form === "read-numbers")
    return { parameters: self, body: [printing.using(`return glue::view_of(${at}, self);`, "array-view")] };
  return { parameters: self, result: "auto &", body: [`return ${at};`] };
}

function accessorLambda(printing: Printing, body: Body, { subject }: AttributeEntry, takesClass: boolean): string {
  if (body.kind !== "place" && body.kind !== "call") return configCode("code" in body ? body.code : "");
  const lambda =
    body.kind === "place" ? placeLambda(printing, body) : plainLambda(printing, body, printing.index.get(subject?.id));
  return printing.lambda({
    ...lambda,
    parameters: [...(takesClass ? [`${printing.dialect.ns}::handle`] : []), ...lambda.parameters],
  });
}

const setterKeyword = ({ dialect }: Printing, { takesNone }: AttributeEntry) =>
  takesNone ? [`${dialect.ns}::arg("value").none()`] : [];

function property(printing: Printing, entry: AttributeEntry, { get, set, holder }: From<"accessors">): string {
  const { dialect } = printing;
  const part = (role: "getter" | "setter", body: Body, more: readonly string[]) =>
    dialect.accessor(role, accessorLambda(printing, body, entry, holder === "nothing"), [
      ...more,
      ...annotations(printing, body),
    ]);
  const parts = [part("getter", get, []), ...(set ? [part("setter", set, setterKeyword(printing, entry))] : [])];
  const lambdas = parts.map(({ lambda }) => (set ? `\n${indented(lambda, "     ")}` : ` ${lambda}`));
  const definer = `.${dialect.definers.property[set ? 1 : 0]}${holder === "object" ? "" : "_static"}`;
  const extras = parts.flatMap((each) => each.extras);
  return laidOut(definer, [[cxxString(entry.name), ...lambdas].join(",")], extras, entry.doc);
}

function field(printing: Printing, entry: AttributeEntry, { place, writable }: From<"plain-field">): string {
  const { declaration, owner, exposed } = place;
  const holder = exposed || !owner ? printing.exposing(declaration) : printing.scopeName(owner);
  const { extras } = printing.dialect.accessor("setter", "", setterKeyword(printing, entry));
  const address = `&${holder}::${printing.speller.memberName(declaration)}`;
  const definer = `.${printing.dialect.definers.field[writable ? 1 : 0]}`;
  return laidOut(definer, [cxxString(entry.name), address], extras, entry.doc);
}

/** It is named, so that it has the value which the module's own compiler gives it. A copy needs no definition of it. */
function constantValue(printing: Printing, { constant, named }: From<"constant">): string {
  const { ns } = printing.dialect;
  const name = named && constant.kind !== "enumerator" && constantName(printing, named);
  const cxx = name && printing.tidy(named.declaration.kind === "macro" ? name.slice(1, -1) : name);
  if (cxx && constant.kind === "integer")
    return `${ns}::int_(${constant.type.kind === "enum" || /char$/.test(constant.type.spelling) ? "+" : ""}${cxx})`;
  if (cxx && (constant.kind === "float" || constant.kind === "bool"))
    return `${ns}::${constant.kind}_(${constant.kind === "float" ? `double(${cxx})` : cxx})`;
  return cxx && constant.kind === "text" && named.declaration.kind === "macro" && !constant.value.includes("\0")
    ? cxx
    : constantText(printing, constant);
}

function attribute(printing: Printing, scope: PyScope, entry: AttributeEntry): string {
  const { ns, words } = printing.dialect;
  const { source } = entry;
  const assigned = (value: string) => `${printing.attribute(scope, entry.name)} = ${value}`;
  switch (source.kind) {
    case "constant": {
      const macro = source.named?.declaration;
      const statement = assigned(constantValue(printing, source));
      // Another platform's headers may not define it.
      return macro?.kind === "macro" ? `#ifdef ${macro.qualifiedName}\n${statement};\n#endif` : statement;
    }
    case "class":
      return assigned(printing.lookUp(source.path, source.from));
    case "integer-class":
      return assigned(`${words.import}("builtins").attr("int")`);
    case "plain-field":
      return field(printing, entry, source);
    case "accessors":
      if (scope.kind !== "module") return property(printing, entry, source);
      return assigned(
        `${ns}::cast(${accessorLambda(printing, source.get, entry, false)}(), ${words.policy}::reference)`,
      );
    case "config-expression":
      return assigned(source.code);
    default:
      throw new Error("the plan has OpenCV's types, which need the runtime");
  }
}

/** A field that is not given keeps the value that C++ starts it with. */
function keywordConstructor(printing: Printing, protocol: Protocol & { kind: "keyword-constructor" }): string {
  const { construct, fields, isKeywordOnly } = protocol;
  const [{ ns }, { constructsInPlace }] = [printing.dialect, printing.dialect.abilities];
  if (construct.invocation.kind !== "construct") return "";
  const names = variableNames(fields);
  const made = freeName("made", new Set(names));
  const taken = fields.map(({ field: own }, at) => `std::optional<${printing.spelled(own.type, own)}> ${names[at]}`);
  const lambda = printing.lambda({
    parameters: [...(constructsInPlace ? [`${printing.typeName(construct.invocation.record)} *self`] : []), ...taken],
    body: [
      printing.using(`auto *${made} = ${allocation(printing, construct.invocation, [])};`, "optional"),
      ...fields.map(
        (each, at) => `if (${names[at]}) ${made}->${printing.speller.memberName(each.field)} = *${names[at]};`,
      ),
      ...(constructsInPlace ? [] : [`return ${made};`]),
    ],
  });
  const keywords = fields.map(({ name }) => `${ns}::arg(${cxxString(name)}) = ${ns}::none()`);
  return laidOut(".def", initializer(printing, lambda), [...(isKeywordOnly ? [`${ns}::kw_only()`] : []), ...keywords]);
}

function protocolTexts(printing: Printing, scope: PyScope, protocol: Protocol): string[] {
  const { ns, words } = printing.dialect;
  if (protocol.kind === "needs-module") return [`${words.import}(${cxxString(protocol.name)})`];
  if (protocol.kind === "hide" || protocol.kind === "no-iteration")
    return [`${printing.attribute(scope, "name" in protocol ? protocol.name : "__iter__")} = ${ns}::none()`];
  if (protocol.kind === "keyword-constructor") {
    const constructing = { name: "__init__", role: "constructor", isOperator: false } as const;
    const others = [...protocol.conversions, ...(protocol.copy ? [protocol.copy] : [])];
    const texts = others.flatMap((each) => definition(printing, constructing, each)).map(({ text }) => text);
    return protocol.fields.length > 0 ? [...texts, keywordConstructor(printing, protocol)] : texts;
  }
  if (!scope.record || !["copy", "pickle", "repr-of-fields", "repr-of-str"].includes(protocol.kind)) return [];
  const data = { ...protocol, ns, type: printing.typeName(scope.record) };
  return [printing.context.template(`plain/protocols/${protocol.kind}.njk`, data).trimEnd()];
}

/** The links and statements for one entry of a scope. Its types are declared already. */
export function entryPieces(printing: Printing, scope: PyScope, entry: Entry): Piece[] {
  switch (entry.kind) {
    case "function":
      return entry.overloads.flatMap((each) => definition(printing, entry, each));
    case "attribute":
      return entry.isExported ? [] : [{ text: attribute(printing, scope, entry), subject: entry.subject }];
    case "protocol":
      return protocolTexts(printing, scope, entry.protocol).map((text) => ({ text, subject: entry.subject }));
    case "config-code":
      return [{ text: `{\n${indented(`auto &cls = ${printing.variable(scope)};\n${configCode(entry.text)}`)}\n}` }];
    case "module-alias":
      return [{ text: `${printing.attribute(scope, entry.name)} = ${printing.lookUp(entry.module.path)}` }];
    default:
      return [];
  }
}
