// The C++ that takes one argument from Python and gives it to the callee.

import {
  arrayShape,
  bareType,
  isConst,
  pointerTo,
  targetType,
  typesWithin,
  unqualifiedType,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, globalName, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import type { Argument, Default, Invocation, Receiver } from "../python/model/calls.js";
import type { Crossing, LengthCheck, ResultCrossing } from "../python/model/crossing.js";
import { extentsOf, gridType, orderOf } from "./arrays.js";
import { constantExpression, numberLiteral } from "./constants.js";
import type { Speller } from "./header-names.js";
import { printResult, type ResultText } from "./results.js";

/** A value that the call gives back besides its result. `local` is the variable that `value` moves from. */
export interface OutputText {
  readonly type: string;
  readonly value: string;
  readonly local?: string;
}

export interface ArgumentText {
  /** The type of the lambda's parameter. Absent if Python passes nothing. */
  readonly taken?: string;
  /** Statements before the call. */
  readonly before?: readonly string[];
  /** What the callee is given. */
  readonly passed: string;
  /** What is added to the result. */
  readonly output?: OutputText;
}

/** What a printer with no runtime says in its own words. Where it gives undefined, the usual text does. */
export interface OwnWords {
  argument(site: Site): ArgumentText | undefined;
  result(result: ResultCrossing, spell: Speller): ResultText | undefined;
  invocation(invocation: Invocation, values: readonly string[]): string;
  /** The type of a lambda's first parameter. Undefined if it has none for its object. */
  self(receiver: Receiver): string | undefined;
  /** How a type that the call's declaration has is spelled, with its parts. */
  spellerFor(declared: Type | undefined): Speller;
}

/** One argument in its lambda. */
export interface Site {
  readonly argument: Argument;
  readonly spell: Speller;
  readonly words?: OwnWords;
  /** The expression for what Python passed. */
  readonly value: string;
  /** The same for every argument of the call. */
  readonly values: readonly string[];
}

type Of<Kind extends Crossing["kind"]> = Crossing & { kind: Kind };

/** The parameter's type. A `T *const &` takes what a `T *` takes. */
function declaredType({ argument: { parameter } }: Site): Type {
  const { type } = parameter;
  return type.kind === "reference" && type.referent.kind === "pointer" && type.referent.const ? type.referent : type;
}

const isPointer = (site: Site) => declaredType(site).kind === "pointer";
const kept = ({ argument }: Site, value: string) => (argument.retained ? `bindline::retain_copy(${value})` : value);

const quotedName = ({ parameter, name }: Argument) => cxxString(parameter.name || name);

function lengthCheck({ argument, value, values }: Site, check: LengthCheck | undefined): string[] {
  if (!check) return [];
  const name = quotedName(argument);
  if (check.kind === "fixed") return [`bindline::require(${value}, ${check.count}, ${name}, bindline::or_none);`];
  const factors = [check, ...check.factors].map((each) => ("constant" in each ? each.constant : values[each.position]));
  const wanted = factors.length > 1 ? `bindline::product({${factors.join(", ")}})` : factors[0];
  if (check.isGuess) return [`bindline::require_unless_ended(${value}, ${wanted}, ${name});`];
  const orNone = check.allowsNone ? ", bindline::or_none" : "";
  return [`bindline::${check.inBytes ? "require_bytes" : "require"}(${value}, ${wanted}, ${name}${orNone});`];
}

function valueText(site: Site, { type, passed }: Of<"value">): ArgumentText {
  const cxx = site.spell(type);
  if (passed === "constant") return { taken: `const ${cxx} &`, passed: kept(site, site.value) };
  return { taken: cxx, passed: passed === "moved" ? `std::move(${site.value})` : site.value };
}

function objectText({ value, spell }: Site, { type, passed }: Of<"object">): ArgumentText {
  const cxx = spell(type);
  if (passed === "itself") return { taken: cxx, passed: value };
  if (passed === "moved") return { taken: `${cxx} &`, passed: `std::move(${value})` };
  return { taken: `const ${cxx} &`, passed: passed === "temporary" ? `bindline::same<${cxx}>(${value})` : value };
}

function returnedText(site: Site, { type, start, result }: Of<"returned">): ArgumentText {
  const { value, spell } = site;
  const cxx = spell(type);
  const given = site.words?.result(result, spell) ?? printResult(result, site.values, "", spell);
  const last = type.kind === "record" ? `std::move(${value})` : value;
  const common = {
    passed: isPointer(site) ? `&${value}` : value,
    output: { type: given.type, value: given.wrap(last), local: given.wrap(value) === value ? value : undefined },
  };
  switch (start) {
    case "zero":
      return { ...common, before: [`${spell(type, value)}{};`] };
    case "value": {
      if (!site.argument.retained) return { ...common, taken: cxx };
      const kept = `bindline_${value}`;
      return {
        taken: cxx,
        before: [`auto &${kept} = bindline::retain(std::make_shared<${cxx}>(${last}));`],
        passed: `${isPointer(site) ? "&" : ""}${kept}`,
        output: { type: given.type, value: given.wrap(kept) },
      };
    }
    case "atomic":
      return {
        taken: cxx,
        before: [`${cxxSpelling(bareType(targetType(declaredType(site)) ?? type))} bindline_${value}{${value}};`],
        passed: `${isPointer(site) ? "&" : ""}bindline_${value}`,
        output: isConst(targetType(declaredType(site)) ?? type)
          ? undefined
          : { type: cxx, value: `static_cast<${cxx}>(bindline_${value})` },
      };
    case "output-image":
      return {
        ...common,
        taken: `bindline::opencv::Output<${cxx}>`,
        passed: `${value}.get()`,
        output: { type: cxx, value: `${value}.get()` },
      };
    case "shared-image":
      return { ...common, taken: `${cxx} &` };
    case "cloned-image":
      return { ...common, taken: cxx, before: [`${value} = ${value}.clone();`] };
    case "optional": {
      const taken = `std::optional<${cxx}>`;
      return { taken, passed: `${value} ? &*${value} : nullptr`, output: { type: taken, value: last, local: value } };
    }
  }
}

function writtenText(site: Site, { type, lasts }: Of<"written">): ArgumentText {
  const own = `${site.value}.value`;
  const variable = site.argument.retained ? `bindline::retain(${own})` : `*${own}`;
  const cxx = cxxSpelling(type);
  return {
    taken: lasts ? `bindline::Lasting<${cxx}, ${isPointer(site)}>` : `bindline::Written<${cxx}>`,
    passed: isPointer(site) ? `${own} ? &${variable} : nullptr` : variable,
  };
}

function boxedText(site: Site, { box, nullable }: Of<"boxed">): ArgumentText {
  const { value } = site;
  if (nullable) return { taken: `bindline::${box.name} *`, passed: `${value} ? &${value}->value : nullptr` };
  return { taken: `bindline::${box.name} &`, passed: `${isPointer(site) ? "&" : ""}${value}.value` };
}

function bufferText(
  site: Site,
  { element, check, isLength, takesLists, takesText, takesCopies }: Of<"buffer">,
): ArgumentText {
  const numbers = takesLists ? "Numbers" : "Buffer";
  const plain = (takesText && "Characters") || (takesCopies && "Unchanged") || numbers;
  const target = targetType(declaredType(site)) ?? element;
  const data = `${site.value}.data()`;
  const pointer = target.kind === "array" ? `reinterpret_cast<${cxxSpelling(pointerTo(target))}>(${data})` : data;
  return {
    taken: `bindline::${isLength ? "Length" : plain}<${cxxSpelling(element)}>`,
    before: lengthCheck(site, check),
    passed: isPointer(site) ? pointer : `*${pointer}`,
  };
}

function callbackText(site: Site, { signature }: Of<"callback">): ArgumentText {
  const plain = `${site.value}.function`;
  const exact = cxxSpelling(pointerTo(signature));
  const pointer =
    signature.noexcept || signature.variadic ? `reinterpret_cast<${exact}>(reinterpret_cast<void *>(${plain}))` : plain;
  return {
    taken: `bindline::Callback<${cxxSpelling(makeType({ ...signature, noexcept: undefined, variadic: undefined }))}>`,
    passed: isPointer(site) ? pointer : `*${pointer}`,
  };
}

/** C++ has no name for some types, such as what a `va_list` is made of, so there the compiler deduces the pointer's. */
function functionAddress(value: string, type: Type): string {
  const isSpelled = typesWithin(type).every((each) => each.kind !== "unknown" && !("noreturn" in each));
  return isSpelled ? `reinterpret_cast<${cxxSpelling(type)}>(${value}.address)` : value;
}

function nestedArray(type: Type, spell: Speller): string {
  return type.kind === "array"
    ? `std::array<${nestedArray(type.element, spell)}, ${type.length}>`
    : spell(unqualifiedType(type));
}

function fixedListText(site: Site, { array, mode }: Of<"fixed-list">): ArgumentText {
  const { value } = site;
  const cxx = nestedArray(array, site.spell);
  const isFlat = isPointer(site) && arrayShape(array).shape.length === 1;
  return {
    ...(mode === "out" ? { before: [`${cxx} ${value}{};`] } : { taken: cxx }),
    passed: isFlat ? `${value}.data()` : `bindline::as_c_array<${cxxSpelling(array)}>(${value})`,
    output: mode === "in" ? undefined : { type: cxx, value: `std::move(${value})`, local: value },
  };
}

export function objectListText(site: Site, { element, check, returned }: Of<"object-list">): ArgumentText {
  const taken = `std::vector<${site.spell(element)}>`;
  const output = returned ? { type: taken, value: `std::move(${site.value})`, local: site.value } : undefined;
  return { taken, before: lengthCheck(site, check), passed: `${kept(site, site.value)}.data()`, output };
}

function arrayText(site: Site, { element, check }: Of<"array">): ArgumentText {
  const { type } = site.argument.parameter;
  // C++ may point a `T **&` elsewhere.
  const isVariable =
    type.kind === "reference" && !isConst(type.referent) && targetType(type.referent)?.kind === "pointer";
  const data = `${site.value}.data()`;
  return {
    taken: `bindline::Array<${cxxSpelling(element)}>`,
    before: lengthCheck(site, check),
    passed: isVariable ? `bindline::as_variable(${data})` : data,
  };
}

function streamText(site: Site, { direction }: Of<"stream">): ArgumentText {
  const stream = site.argument.retained ? `bindline::retain(${site.value}.open())` : `*${site.value}.open()`;
  return {
    taken: direction === "input" ? "bindline::Input" : "bindline::Output",
    passed: isPointer(site) ? `&${stream}` : stream,
  };
}

function namedText({ value, argument }: Site, { type, choices }: Of<"named">): ArgumentText {
  const cxx = cxxSpelling(type);
  const list = choices.map(({ text, value: own }) => {
    const number = "variable" in own ? globalName(own.variable) : numberLiteral(own.number);
    return `{${cxxString(text)}, static_cast<${cxx}>(${number})}`;
  });
  return {
    taken: `bindline::Named<${cxx}>`,
    passed: `${value}.among({${list.join(", ")}}, ${cxxString(argument.name)})`,
  };
}

function shapedText({ value, values, argument }: Site, { element, shape, allowsNone }: Of<"shaped">): ArgumentText {
  const check = [
    value,
    extentsOf(shape, values),
    cxxString(argument.name),
    ...(allowsNone ? ["bindline::or_none"] : []),
  ];
  return {
    taken: `bindline::Shaped<${cxxSpelling(element)}, ${orderOf(shape)}>`,
    before: [`bindline::require_shape(${check.join(", ")});`],
    passed: `${value}.data()`,
  };
}

function newArrayText({ value, values }: Site, { element, shape }: Of<"new-array">): ArgumentText {
  const type = gridType(element);
  return {
    before: [`auto ${value} = ${type}::of_zeros(${extentsOf(shape, values)}, ${orderOf(shape)});`],
    passed: `${value}.data()`,
    output: { type, value: `std::move(${value})`, local: value },
  };
}

function crossingText(site: Site): ArgumentText {
  const { argument, value, values } = site;
  const { crossing, parameter } = argument;
  switch (crossing.kind) {
    case "value":
      return valueText(site, crossing);
    case "optional":
      return {
        taken: `std::optional<${site.spell(crossing.type)}>`,
        passed: `${value} ? ${argument.retained ? `&${kept(site, `*${value}`)}` : `${value}.operator->()`} : nullptr`,
      };
    case "image":
      return {
        taken: `${crossing.written ? "" : "const "}${cxxSpelling(crossing.type)} &`,
        passed: crossing.cloned ? `${value}.clone()` : value,
      };
    case "object":
      return objectText(site, crossing);
    case "returned":
      return returnedText(site, crossing);
    case "written":
      return writtenText(site, crossing);
    case "moved-into":
      return {
        taken: `${cxxSpelling(crossing.held)} *`,
        passed: `bindline::moved_into<${cxxSpelling(crossing.type)}>(${value})`,
      };
    case "boxed":
      return boxedText(site, crossing);
    case "buffer":
      return bufferText(site, crossing);
    case "span":
      return {
        taken: `bindline::Buffer<${cxxSpelling(crossing.element)}>`,
        passed: `bindline::span_of<${cxxSpelling(crossing.type)}>(${value})`,
      };
    case "text":
      return crossing.check
        ? { taken: "bindline::CountedString", before: lengthCheck(site, crossing.check), passed: `${value}.data()` }
        : { taken: "const char *", passed: value };
    case "wide-text":
      return { taken: cxxSpelling(unqualifiedType(parameter.type)), passed: value };
    case "callback":
      return callbackText(site, crossing);
    case "fixed-list":
      return fixedListText(site, crossing);
    case "object-list":
      return objectListText(site, crossing);
    case "array":
      return arrayText(site, crossing);
    case "formatting-callback":
      return { taken: `bindline::Formatting<${cxxSpelling(crossing.signature)}>`, passed: value };
    case "user-data":
      return { taken: "bindline::UserData", passed: `${value}.data()` };
    case "file":
      return { taken: "bindline::File", passed: `${value}.data()` };
    case "function-address":
      return { taken: "bindline::FunctionAddress", passed: functionAddress(value, bareType(parameter.type)) };
    case "stream":
      return streamText(site, crossing);
    case "named":
      return namedText(site, crossing);
    case "broadcast":
      return { taken: `bindline::Broadcast<${cxxSpelling(crossing.element)}>`, passed: value };
    case "shaped":
      return shapedText(site, crossing);
    case "new-array":
      return newArrayText(site, crossing);
    case "extent":
      return { passed: value };
    case "length":
      return {
        passed: `bindline::length_of<${cxxSpelling(bareType(parameter.type))}>(${crossing.arrays.map((each) => values[each]).join(", ")})`,
      };
  }
}

/** An argument that may be left out is empty then, and C++'s own default is passed. */
function withLateDefault(
  text: ArgumentText,
  { parameter }: Argument,
  late: Default & { kind: "late" },
  variable: string,
): ArgumentText {
  const common = {
    taken: `bindline::Defaulted<${text.taken}>`,
    before: text.before?.map((line) => `if (${variable}) ${line}`),
  };
  if (!late.value) return { ...common, passed: text.passed };
  const fallback = late.value.kind === "expression" ? late.value.code : constantExpression(late.value);
  const cast = `static_cast<${cxxSpelling(unqualifiedType(parameter.type))}>`;
  return { ...common, passed: `${variable} ? ${cast}(${text.passed}) : ${cast}(${fallback})` };
}

/** The text of each argument of a call, whose lambda has these variables for them. */
export function printArguments(
  list: readonly Argument[],
  variables: readonly string[],
  words?: OwnWords,
): ArgumentText[] {
  const given = (position: number) =>
    `${variables[position]}${list[position]?.default?.kind === "late" && !words ? ".get()" : ""}`;
  const values = list.map(({ crossing, parameter }, position) =>
    crossing.kind === "extent"
      ? `bindline::extent_of<${cxxSpelling(bareType(parameter.type))}>(${given(crossing.array)}, ${crossing.axis})`
      : given(position),
  );
  return list.map((argument, position) => {
    const spell = words?.spellerFor(argument.parameter.type) ?? cxxSpelling;
    const site = { argument, value: values[position] ?? "", values, spell, words };
    if (words) return words.argument(site) ?? crossingText(site);
    const plain = crossingText(site);
    const isRaw = argument.parameter.type.kind === "pointer";
    const refusal = `bindline::require_address(${isRaw ? plain.passed : `${values[position]}.get()`}, ${quotedName(argument)});`;
    const refuses = argument.refusesNull && (isRaw ? !argument.retained : argument.crossing.kind === "value");
    const text = refuses ? { ...plain, before: [refusal, ...(plain.before ?? [])] } : plain;
    return argument.default?.kind === "late"
      ? withLateDefault(text, argument, argument.default, variables[position] ?? "")
      : text;
  });
}
