// Reads a macro as a constant, as another name, or as the functions that it can stand for.

import type {
  DeclarationBase,
  FunctionDeclaration,
  MacroDeclaration,
  Parameter,
} from "../../../ir-schema/declarations.js";
import type { Macro } from "../../../ir-schema/dump.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { macroPlaceholder } from "../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  builtinType,
  isNameable,
  nonReferenceType,
  pointerTo,
} from "../../../ir-schema/queries/type-queries.js";
import { earlyRule } from "../../../ir-schema/rule-patterns.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { askBits, askConstant, isStringType } from "../declarations/constants.js";
import { parseDoc } from "../declarations/doc-comments.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { siteOf } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { MacroBody } from "./macro-body.js";
import { type Initializer, initializerByFit, initializerOf } from "./macro-initializers.js";
import { MacroNames } from "./macro-names.js";
import { typeParameter } from "./macro-parameters.js";

type Meaning = Pick<MacroDeclaration, "aliasOf" | "functions" | "parts" | "binding">;

const MACROS = { kind: "macros" } as const;
/** What these give or note ends with the function that they stand in, which would be the binding. */
const OF_THE_CALLERS_FRAME = /\b(_*|__builtin_)(alloca(_with_align)?|(sig)?setjmp)\b/;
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

function asFunction(
  common: DeclarationBase,
  expansion: string,
  parameters: Parameter[],
  result: Type,
): FunctionDeclaration {
  const { name, qualifiedName, location, doc } = common;
  const id = `${common.id}(${parameters.map(({ type }) => type.spelling).join(", ")})`;
  return withoutDefaults(
    { id, kind: "function", name, qualifiedName, location, doc, result, parameters, defined: true, expansion },
    "parameters",
  );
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
    const isList = macro.expansion?.includes(",") && new MacroBody(macro.expansion, () => false).isList;
    const constant = parameters || isList ? undefined : constantOf(this.reading, macro);
    if (constant) return withoutDefaults({ ...common, ...constant }, "value");
    // Most macros are constants, so nothing else is asked until that is settled.
    const meaning = this.reading.probes.misses === misses ? this.meaningAnywhere(macro, common) : {};
    return withoutDefaults({ ...common, parameters, ...meaning }, "parameters");
  }

  /** A macro may be meant for code that has `using namespace`. */
  private meaningAnywhere(macro: Macro, common: DeclarationBase): Meaning {
    const { probes } = this.reading;
    const { misses } = probes;
    const plain = this.meaningOf(macro, common);
    if (plain.functions?.length !== 0 || probes.misses > misses || !macro.expansion) return plain;
    const expansion = this.names.qualified(macro.expansion);
    return expansion === macro.expansion ? plain : probes.aside(() => this.meaningOf({ ...macro, expansion }, common));
  }

  private meaningOf(macro: Macro, common: DeclarationBase): Meaning {
    const { expansion, parameters } = macro;
    // One with an attribute decorates a declaration.
    if (!expansion || /\b__attribute__\b|\[\[/.test(expansion) || OF_THE_CALLERS_FRAME.test(expansion)) return {};
    const named = parameters
      ? undefined
      : expansion.match(/^\(*(?:(?:struct|union|enum) )?(?:::)?([A-Za-z_]\w*)\)*$/)?.[1];
    if (named && (this.names.entities(named).length > 0 || this.callable.has(named)))
      return named === macro.name ? {} : { aliasOf: named };
    const body = new MacroBody(expansion, (each) => this.names.isType(each));
    if (parameters && this.names.entities(macro.name).length > 0) return {};
    // A dump of an earlier release has no answers about lists.
    if (body.isList) return this.reading.probes.aside(() => this.partsOf(macro, body, common));
    if (body.isBraced(body.whole)) return this.initializing(macro, body, common);
    const [first, ...others] = parameters ? this.signaturesOf(macro, body) : [[]];
    const functionFor = (list: Parameter[]) => {
      const isStatement = parameters !== undefined && STATEMENT_START.test(body.at(0));
      const result = isStatement ? this.statementResult(body, list) : this.resultOf(expansion, list, false);
      const doesNothing = result && isVoid(result) && (!parameters || !(body.calls || body.assigns));
      return result && !doesNothing ? [asFunction(common, expansion, list, result)] : [];
    };
    const isChecked = parameters?.some((_, at) => this.reachesForeign(body, at)) === true;
    const checked = isChecked && first ? [first, ...others] : others;
    const further = () => checked.filter((list) => this.compiles(expansion, list, isChecked)).flatMap(functionFor);
    return { functions: [...(first && !isChecked ? functionFor(first) : []), ...this.reading.probes.aside(further)] };
  }

  /** Whether a parameter is passed as it is to a function that the kept files do not have. */
  private reachesForeign(body: MacroBody, position: number): boolean {
    const calls = body.usesOf(macroPlaceholder(position)).flatMap((span) => body.callAround(span) ?? []);
    return calls.some((call) => call.whole && this.names.isForeign(call));
  }

  /** In C++, the probe of a type gives an answer after most errors. Numbers cause none, unless they are `tried`. */
  private compiles(code: string, parameters: readonly Parameter[], tried: boolean): boolean {
    const { isC, probes } = this.reading;
    if (isC) return true;
    const hasOnlyNumbers = parameters.every(({ type }) => type.kind === "builtin");
    if (hasOnlyNumbers && !tried) return true;
    // A dump of an earlier release has no answer for numbers.
    return (probes.check("int", `${this.withValues(code, parameters)};`) ?? (hasOnlyNumbers && "")) === "";
  }

  private initializing(macro: Macro, body: MacroBody, common: DeclarationBase): Meaning {
    const { config, isC, probes } = this.reading;
    const ruled = earlyRule(config, "initializes", macro.name);
    const making = (struct?: Answer<string>, list?: Parameter[]): Meaning => {
      const code = `(${struct?.value})${body.text}`;
      // Outside a function, C allows only constants in it.
      const result =
        struct && list && this.resultOf(isC && list.length > 0 ? `(${struct.value}){0}` : code, list, true);
      const functions = result ? [asFunction(common, code, list, result)] : [];
      if (ruled !== undefined) return { functions, binding: { initializes: ruled } };
      return result ? { functions, binding: { inferred: { initializes: struct } } } : { functions };
    };
    if (ruled === false) return making();
    const named = ruled ? ({ value: ruled, evidence: "name", because: "" } as const) : this.names.initializedBy(macro);
    if (named && !macro.parameters) return making(named, []);
    return probes.aside(() => {
      const found =
        (named && initializerOf(body, this.names, named)) ??
        (ruled ? undefined : initializerByFit(body, this.names, macro));
      return making(found?.struct, found && this.signaturesOf(macro, body, found)[0]);
    });
  }

  private partsOf(macro: Macro, body: MacroBody, common: DeclarationBase): Meaning {
    const signatures = this.signaturesOf(macro, body);
    const parts = body.itemsOf(body.whole).map((span, at) => {
      const name = `_${macro.name}_${at}`;
      const own = { ...common, id: `${common.id}#${at}`, name, qualifiedName: name };
      return signatures.flatMap((list) => {
        const result = this.resultOf(body.textOf(span), list, false);
        return result && !isVoid(result) ? [asFunction(own, body.textOf(span), list, result)] : [];
      });
    });
    return parts.every((overloads) => overloads.length > 0) ? { parts: parts.flat() } : {};
  }

  /** A list of parameters for each struct that has the fields which are read, each for integers and perhaps for floats. */
  private signaturesOf(macro: Macro, body: MacroBody, initializer?: Initializer): Parameter[][] {
    const names = macro.parameters ?? [];
    const typed = names.flatMap((_, position) => typeParameter(body, this.names, macro, position, initializer) ?? []);
    const isIdentity = names.some((_, position) =>
      body.usesOf(macroPlaceholder(position)).some((span) => body.isWhole(span)),
    );
    if (typed.length < names.length || isIdentity) return [];
    const listOf = (number: string, choice: number) =>
      typed.map((each, position): Parameter => {
        const name = names[position] ?? "";
        if (each.kind === "number") return { name, type: builtinType(each.free ? number : "long long") };
        const type = each.types[Math.min(choice, each.types.length - 1)] as Type;
        return withoutDefaults({ name, type, attributes: each.dereferenced ? [{ name: "nonnull" }] : [] });
      });
    const numbers = typed.some((each) => each.kind === "number" && each.free) ? ["long long", "double"] : ["long long"];
    const choices = Math.max(1, ...typed.map((each) => (each.kind === "typed" ? each.types.length : 1)));
    return Array.from({ length: choices }, (_, choice) => numbers.map((number) => listOf(number, choice)))
      .flat()
      .filter((list) => list.every(({ type }) => isNameable(type)));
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
