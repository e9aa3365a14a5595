// Reads a macro as a constant, as another name, or as the functions that it can stand for.

import type {
  DeclarationBase,
  FunctionDeclaration,
  MacroDeclaration,
  Parameter,
} from "../../../ir-schema/declarations.js";
import type { Macro } from "../../../ir-schema/dump.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { macroPlaceholder } from "../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  builtinType,
  isNameable,
  nonReferenceType,
  pointerTo,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { askBits, askConstant, isStringType } from "../declarations/constants.js";
import { parseDoc } from "../declarations/doc-comments.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { siteOf } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { MacroBody } from "./macro-body.js";
import { MacroNames } from "./macro-names.js";
import { typeParameter } from "./macro-parameters.js";

const MACROS = { kind: "macros" } as const;
const STATEMENT_START = /^(do|if|\{)$/;

function constantOf(reading: Reading, { name, unsafe }: Macro): Pick<MacroDeclaration, "type" | "value"> | undefined {
  if (unsafe) return undefined;
  const answer = reading.probes.type(MACROS, `__typeof__((${name}))`);
  if (!reading.isC) askBits(reading, MACROS, `(${name})`);
  if (!answer || /\(lambda|\(\*?\)|\) *$/.test(answer)) return undefined;
  const declared = reading.types.fromCanonical(answer, siteOf(reading.table.global));
  const value = askConstant(reading, MACROS, `(${name})`, declared);
  return value === undefined ? undefined : { type: isStringType(declared) ? declared : bareType(declared), value };
}

/** Reads the macros of one translation unit. */
export class MacroReader {
  private readonly names: MacroNames;
  private readonly callable: ReadonlySet<string>;

  constructor(private readonly reading: Reading) {
    this.names = new MacroNames(reading);
    this.callable = new Set(reading.unit.macros.filter(({ parameters }) => parameters).map(({ name }) => name));
  }

  read(macro: Macro): MacroDeclaration {
    const { name, text, parameters, location, heading } = macro;
    const common = {
      id: `macro:${name}`,
      kind: "macro" as const,
      name,
      qualifiedName: name,
      location,
      doc: parseDoc(macro.comment),
      heading,
      text,
    };
    const { misses } = this.reading.probes;
    const constant = parameters ? undefined : constantOf(this.reading, macro);
    if (constant) return withoutDefaults({ ...common, ...constant }, "value");
    // Most macros are constants, so nothing else is asked until that is settled.
    const meaning = this.reading.probes.misses === misses ? this.meaningAnywhere(macro, common) : {};
    return withoutDefaults({ ...common, parameters, ...meaning }, "parameters");
  }

  /** A macro may be meant for code that has `using namespace`. */
  private meaningAnywhere(macro: Macro, common: DeclarationBase): Pick<MacroDeclaration, "aliasOf" | "functions"> {
    const { probes } = this.reading;
    const { misses } = probes;
    const plain = this.meaningOf(macro, common);
    if (plain.functions?.length !== 0 || probes.misses > misses || !macro.expansion) return plain;
    const expansion = this.names.qualified(macro.expansion);
    return expansion === macro.expansion ? plain : probes.aside(() => this.meaningOf({ ...macro, expansion }, common));
  }

  private meaningOf(macro: Macro, common: DeclarationBase): Pick<MacroDeclaration, "aliasOf" | "functions"> {
    const { expansion, parameters } = macro;
    // One with an attribute decorates a declaration.
    if (!expansion || /\b__attribute__\b|\[\[/.test(expansion)) return {};
    const named = parameters
      ? undefined
      : expansion.match(/^\(*(?:(?:struct|union|enum) )?(?:::)?([A-Za-z_]\w*)\)*$/)?.[1];
    if (named && (this.names.entities(named).length > 0 || this.callable.has(named)))
      return named === macro.name ? {} : { aliasOf: named };
    const body = new MacroBody(expansion, (each) => this.names.isType(each));
    if (body.isList || (parameters && this.names.entities(macro.name).length > 0)) return {};
    const signatures = parameters ? this.signaturesOf(macro, body) : [[]];
    const initialized = !parameters && body.at(0) === "{" ? this.names.initializedBy(macro) : undefined;
    const code = initialized ? `(${initialized})${expansion}` : expansion;
    const functions = signatures.flatMap((list): FunctionDeclaration[] => {
      const isStatement = parameters !== undefined && STATEMENT_START.test(body.at(0));
      const result = isStatement
        ? this.statementResult(body, list)
        : this.resultOf(code, list, initialized !== undefined);
      if (!result || (isVoid(result) && (!parameters || !(body.calls || body.assigns)))) return [];
      const { name, qualifiedName, location, doc } = common;
      const id = `${common.id}(${list.map(({ type }) => type.spelling).join(", ")})`;
      return [
        withoutDefaults(
          {
            id,
            kind: "function",
            name,
            qualifiedName,
            location,
            doc,
            result,
            parameters: list,
            defined: true,
            expansion: code,
          },
          "parameters",
        ),
      ];
    });
    return { functions };
  }

  /** One list of parameters, or one for integers and one for floats. */
  private signaturesOf(macro: Macro, body: MacroBody): Parameter[][] {
    const names = macro.parameters ?? [];
    const typed = names.flatMap((_, position) => typeParameter(body, this.names, macro, position) ?? []);
    const isIdentity = names.some((_, position) =>
      body.usesOf(macroPlaceholder(position)).some((span) => body.isWhole(span)),
    );
    if (
      typed.length < names.length ||
      isIdentity ||
      typed.some((each) => each.kind === "typed" && !isNameable(each.type))
    )
      return [];
    const listOf = (number: string) =>
      typed.map((each, position): Parameter => {
        const name = names[position] ?? "";
        if (each.kind === "number") return { name, type: builtinType(each.free ? number : "long long") };
        return withoutDefaults({ name, type: each.type, attributes: each.dereferenced ? [{ name: "nonnull" }] : [] });
      });
    return typed.some((each) => each.kind === "number" && each.free)
      ? [listOf("long long"), listOf("double")]
      : [listOf("long long")];
  }

  private withValues(code: string, parameters: readonly Parameter[]): string {
    const spelled = ({ type }: Parameter) =>
      this.reading.isC ? (type.written ?? nonReferenceType(type).spelling) : cxxSpelling(nonReferenceType(type));
    return parameters.reduce(
      (text, each, position) =>
        text.replace(
          new RegExp(String.raw`\b${macroPlaceholder(position)}\b`, "g"),
          () => `(*(__typeof__(${spelled(each)}) *)0)`,
        ),
      code,
    );
  }

  private resultOf(code: string, parameters: readonly Parameter[], isFresh: boolean): Type | undefined {
    const { probes, types, table, isC } = this.reading;
    if (code.includes(";") || (!isFresh && code.includes("{") && !/\)\s*\{/.test(code))) return undefined;
    const answer = probes.type(
      GLOBAL,
      `${isC || isFresh ? "__typeof__" : "decltype"}((${this.withValues(code, parameters)}))`,
    );
    if (!answer || answer.includes("(lambda")) return undefined;
    const type = types.fromCanonical(answer, siteOf(table.global));
    const value = nonReferenceType(type);
    if (value.kind === "array" || value.kind === "function")
      return pointerTo(value.kind === "array" ? value.element : value);
    // A struct that is reached through a pointer or is a variable stays where it is.
    const staysInPlace =
      type.kind === "reference" &&
      !type.rvalue &&
      value.kind === "record" &&
      parameters.every((each) => each.type.kind !== "record");
    return staysInPlace ? type : bareType(type);
  }

  private statementResult(body: MacroBody, parameters: readonly Parameter[]): Type | undefined {
    if (this.reading.isC || body.has(/^(return|goto|break|continue)$/)) return undefined;
    return this.reading.probes.check("int", `${this.withValues(body.text, parameters)};`) === ""
      ? builtinType("void")
      : undefined;
  }
}
