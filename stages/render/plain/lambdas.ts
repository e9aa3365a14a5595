// What a lambda says in place of the runtime's words, with the helpers of `templates/plain`.

import type { Declaration } from "../../../ir-schema/declarations.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, isConst, targetType, unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { type ArgumentText, type OwnWords, objectListText, type Site } from "../cxx/arguments.js";
import type { Lambda } from "../cxx/code.js";
import { constantExpression } from "../cxx/constants.js";
import { variableNames } from "../cxx/cxx-names.js";
import { headerSpeller, type Speller } from "../cxx/header-names.js";
import { printInvocation } from "../cxx/invocations.js";
import { callLambda } from "../cxx/lambdas.js";
import type { ResultText } from "../cxx/results.js";
import type { Argument, Call, Construction, Invocation, Receiver } from "../python/model/calls.js";
import type { LengthCheck, ResultCrossing } from "../python/model/crossing.js";
import { byPosition } from "../python/plain/calls.js";
import { deducesResult } from "../python/plain/forms.js";
import type { Printing } from "./printing.js";

const heldBy = (type: Type, spell: Speller) => spell(unqualifiedType(targetType(type) ?? type));

/** The expression that makes the object, in the memory that the library gives or on the heap. */
export function allocation(printing: Printing, how: Construction, given: readonly string[]): string {
  const { record, declared, conversion, factory, isCopy, forSubclass } = how;
  const { speller, dialect } = printing;
  const made = conversion ? speller.call(conversion, given[0], []) : factory && speller.call(factory, undefined, given);
  const list = made ?? given.join(", ");
  const type = forSubclass ? printing.overriding(record) : printing.typeName(record);
  return `${dialect.abilities.constructsInPlace ? "::new (self)" : "new"} ${type}${declared || made || isCopy || !list ? `(${list})` : `{${list}}`}`;
}

class PlainWords implements OwnWords {
  readonly names: readonly string[];

  constructor(
    private readonly printing: Printing,
    private readonly call: Call,
    private readonly declaration: Declaration | undefined,
  ) {
    this.names = variableNames(call.arguments, "callable" in call.invocation ? call.invocation.callable : undefined);
  }

  spellerFor = (declared: Type | undefined) => headerSpeller(this.printing.index, declared, this.declaration);
  nameAt = (position: number) =>
    this.names[this.call.arguments.indexOf(byPosition(this.call)[position] as Argument)] ?? "self";

  self({ record, access }: Receiver): string | undefined {
    const { dialect } = this.printing;
    const type = this.printing.typeName(record);
    if (access === "construct") return dialect.abilities.constructsInPlace ? `${type} *` : undefined;
    return access === "ignored" ? `${dialect.ns}::handle` : `${access === "read" ? "const " : ""}${type} &`;
  }

  /** The argument at a position as a number: its own, or what `helper` says of its buffer. */
  private number(helper: string, position: number): string {
    const [argument, value = ""] = [this.call.arguments[position] as Argument, this.names[position]];
    const spell = this.spellerFor(argument.parameter.type);
    if ("element" in argument.crossing)
      return this.printing.using(
        `glue::${helper.replace("-", "_")}<${spell(argument.crossing.element)}>(${value})`,
        helper,
      );
    return argument.default?.kind === "late"
      ? `(${this.lateDefault({ argument, value, values: [], spell }).passed})`
      : value;
  }

  /** The further arguments of a helper that holds a length against a count. */
  private checked({ argument }: Site, check: LengthCheck | undefined, element?: string): string {
    if (!check) return "";
    const all = check.kind === "fixed" ? [{ constant: check.count }] : [check, ...check.factors];
    const factors = all.map((each) => ("constant" in each ? each.constant : this.number("first-of", each.position)));
    const unit = check.kind === "argument" && check.inBytes && element ? ` / sizeof(${element})` : "";
    const product = [...(factors.length > 1 || unit ? ["1.0"] : []), ...factors].join(" * ") + unit;
    const allowsNone = check.kind === "fixed" || check.allowsNone;
    return `, ${product}, ${cxxString(argument.name)}${allowsNone ? ", glue::or_none" : ""}`;
  }

  /** `None` stands for a default that C++ evaluates at each call. */
  private lateDefault({ argument: { crossing, parameter, default: given }, value, spell }: Site): ArgumentText {
    const { type } = parameter;
    const isReferred = type.kind === "reference" && !type.rvalue;
    const pointer = `${isReferred && !isConst(type.referent) ? "" : "const "}${heldBy(type, spell)} *`;
    const taken =
      crossing.kind === "object" ? pointer : this.printing.using(`std::optional<${heldBy(type, spell)}>`, "optional");
    const own = type.kind === "reference" && type.rvalue ? `${heldBy(type, spell)}(*${value})` : `*${value}`;
    const late = given?.kind === "late" ? given.value : undefined;
    const fallback = late && (late.kind === "expression" ? late.code : constantExpression(late));
    return {
      taken,
      passed: fallback
        ? `${value} ? ${own} : static_cast<${spell(isReferred ? type : bareType(type))}>(${fallback})`
        : own,
    };
  }

  private buffer(site: Site, element: Type, check?: LengthCheck): ArgumentText {
    const number = isVoid(element) || /\bchar$/.test(element.spelling) ? "" : site.spell(unqualifiedType(element));
    const taken = this.printing.using(
      `const ${this.printing.dialect.buffer(number, isConst(element))} &`,
      "buffers",
      "lengths",
      "optional",
    );
    return {
      taken,
      passed: `glue::data_of<${site.spell(element)}>(${site.value}${this.checked(site, check, number)})`,
    };
  }

  argument(site: Site): ArgumentText | undefined {
    const { argument, value, spell } = site;
    const { crossing, parameter } = argument;
    const { printing } = this;
    if (argument.default?.kind === "late") return this.lateDefault(site);
    if (crossing.kind === "optional") printing.needs.add("optional");
    if (crossing.kind === "object" && crossing.isHandle)
      return {
        taken: printing.using(`const glue::Opaque<${heldBy(crossing.type, spell)}> *`, "opaque", "optional"),
        passed: `glue::pointer_in(${value})`,
      };
    if (crossing.kind === "text" && crossing.isViewed)
      return {
        taken: printing.using("const glue::Text &", "text", "lengths", "optional", "string_view", "variant"),
        passed: `glue::text_of(${value}${this.checked(site, crossing.check)})`,
      };
    if (crossing.kind === "length")
      return {
        passed: `static_cast<${spell(bareType(parameter.type))}>(${this.number("size-of", crossing.arrays[0] ?? 0)})`,
      };
    if (crossing.kind === "object-list" && crossing.check) {
      const passed = `glue::items_of(${value}${this.checked(site, crossing.check, spell(crossing.element))})`;
      return {
        ...objectListText(site, { ...crossing, check: undefined }),
        passed: printing.using(passed, "lengths", "items-of"),
      };
    }
    if (crossing.kind !== "buffer" && crossing.kind !== "span") return undefined;
    const { taken, passed } = this.buffer(site, crossing.element, "check" in crossing ? crossing.check : undefined);
    if (crossing.kind === "span") {
      const size = `glue::size_of<${spell(crossing.element)}>(${value})`;
      return { taken, passed: printing.using(`glue::span_of<${spell(crossing.type)}>(${passed}, ${size})`, "span-of") };
    }
    const { type } = parameter;
    return {
      taken,
      passed: type.kind === "reference" ? `*reinterpret_cast<${spell(type.referent, "(*)")}>(${passed})` : passed,
    };
  }

  private converted(result: ResultCrossing, spell: Speller): ResultText | undefined {
    const helped = (type: string, need: string, helper = need.replace("-", "_")): ResultText => ({
      type: this.printing.using(type, need, type.match(/^std::(optional|string)/)?.[1] ?? need),
      wrap: (call) => `glue::${helper}(${result.kind === "printed" ? `[&](std::ostream &stream) { ${call}; }` : call})`,
    });
    if (result.kind === "plain" && result.isHandle)
      return helped(`std::optional<glue::Opaque<${heldBy(result.type, spell)}>>`, "opaque");
    if (result.kind === "pinned")
      return { type: `${spell(result.type)} *`, wrap: (call) => `new ${spell(result.type)}(${call})` };
    if (result.kind === "pointee") return helped(`std::optional<${spell(result.type)}>`, "copy-of");
    if (result.kind === "bytes") return helped(`${this.printing.dialect.ns}::bytes`, "bytes-of");
    return result.kind === "printed" ? helped("std::string", "printed") : undefined;
  }

  result(result: ResultCrossing, spell: Speller): ResultText | undefined {
    const { ns, words, abilities } = this.printing.dialect;
    const { invocation, effects } = this.call;
    if (invocation.kind === "construct" && !abilities.constructsInPlace) return { type: "auto", wrap: (call) => call };
    const own = this.converted(result, spell);
    const patients = effects.flatMap((each) => (each.kind === "result" ? each.sources.map(this.nameAt) : []));
    if (patients.length === 0 || !("type" in result)) return own;
    const policy = `${words.policy}::${effects.find((each) => each.kind === "policy")?.policy ?? "automatic"}`;
    const wrap = (call: string) =>
      `glue::tied<${own?.type ?? spell(result.type)}>(${[own?.wrap(call) ?? call, policy, ...patients].join(", ")})`;
    return { type: this.printing.using(`${ns}::object`, "tied"), wrap };
  }

  invocation(invocation: Invocation, values: readonly string[]): string {
    const { printing } = this;
    switch (invocation.kind) {
      case "construct":
        return allocation(printing, invocation, values);
      case "assign":
        return `${this.invocation(invocation.target, values.slice(0, -1))} = ${values.at(-1)}`;
      case "checked-subscript": {
        const index = `glue::index_in<${cxxSpelling(invocation.index)}>(${values[0]}, self.size())`;
        return this.invocation(invocation.subscript, [printing.using(index, "index-in")]);
      }
      case "hash":
        return "std::hash<std::decay_t<decltype(self)>>()(self)";
      case "macro": {
        const { name, result, expansion = "" } = invocation.callable;
        return `${/^\([^()]*\)\s*\{/.test(expansion) ? `${cxxSpelling(result)} ` : ""}${name}(${values.join(", ")})`;
      }
      default:
        return printInvocation(printing, invocation, values);
    }
  }
}

/** `declaration` is where the types are written. */
export function plainLambda(printing: Printing, call: Call, declaration?: Declaration): Lambda {
  const words = new PlainWords(printing, call, declaration);
  const stored = declaration && "type" in declaration ? declaration.type : undefined;
  const { parameters, result, body, givesTuple } = callLambda(
    printing,
    call,
    words,
    declaration && isCallable(declaration) ? declaration.result : stored,
  );
  const forGood = call.effects.flatMap((each) => (each.kind === "keeps" ? each.kept.map(words.nameAt) : []));
  if (givesTuple) printing.needs.add("tuple");
  const kept = forGood.map((name) => printing.using(`glue::keep_for_good(${name});`, "keep-for-good"));
  const isDeduced = result === "auto" || deducesResult(call);
  return { parameters, result: isDeduced ? undefined : result, body: [...kept, ...body] };
}
