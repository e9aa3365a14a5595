// Checks the rules that give a parameter a default, strings or a shape.

import type { DefaultValue, ParameterRule, Strings } from "../../../ir-schema/bindings.js";
import type { Callable, EnumDeclaration, Parameter } from "../../../ir-schema/declarations.js";
import { isNumber } from "../../../ir-schema/queries/array-types.js";
import { isArithmetic, isInteger } from "../../../ir-schema/queries/builtins.js";
import { declaredType, enumeratorValues, functionsOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isStandardString, isStringView } from "../../../ir-schema/queries/standard-types.js";
import { bareType, isConst } from "../../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import type { Type } from "../../../ir-schema/types.js";

const isInput = (type: Type) => type.kind !== "reference" || isConst(type.referent);

/** The enumerators and constants that a string may stand for, each with its value, or its name if only C++ knows that. */
function constantsFor(index: IrIndex, type: Type): Map<string, string | number> {
  const own = index.enumOf(type);
  if (own) return new Map(enumeratorValues(own));
  return new Map(
    index.all.flatMap((each): [string, string | number][] => {
      if (each.kind === "enum") return enumeratorValues(each);
      if (each.kind !== "variable" && each.kind !== "macro") return [];
      if (typeof each.value === "number") return [[each.qualifiedName, each.value]];
      return each.kind === "variable" && isArithmetic(each.type) ? [[each.qualifiedName, each.qualifiedName]] : [];
    }),
  );
}

function stringsObjection(index: IrIndex, declared: Type, strings: Strings): string | undefined {
  const type = bareType(declared);
  if (!isInput(declared) || !(type.kind === "enum" || isArithmetic(type)))
    return `is no enum or number (${declared.spelling}), so no string can stand for it`;
  if (strings === true) return index.enumOf(type) ? undefined : "is no bound enum, so each string needs its value";
  const known = constantsFor(index, type);
  const stray = Object.values(strings).find((each) => typeof each === "string" && !known.has(each));
  return stray === undefined ? undefined : `has no value "${stray}"${didYouMean(String(stray), known.keys())}`;
}

function defaultObjection(index: IrIndex, declared: Type, value: DefaultValue, strings?: Strings): string | undefined {
  const type = bareType(declared);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return undefined;
  const enumerators = index.enumOf(type)?.enumerators.map(({ name }) => name);
  const words = [...(enumerators ?? []), ...Object.keys(strings ?? {})];
  const isWord = typeof value === "string" && words.includes(value);
  const isWhole = typeof value === "boolean" || Number.isInteger(value);
  const misfits = [
    enumerators && !isWord,
    isNumber(type) && !isWord && !(isWhole || (typeof value === "number" && !isInteger(type))),
    (isStandardString(type) || isStringView(type)) && typeof value !== "string",
  ];
  return misfits.some(Boolean)
    ? `is a ${type.written ?? type.spelling}, and cannot be ${JSON.stringify(value)}${didYouMean(String(value), words)}`
    : undefined;
}

function shapeObjection(
  { parameters }: Callable,
  { type }: Parameter,
  shape: readonly (string | number)[],
): string | undefined {
  if (type.kind !== "pointer" || !(isArithmetic(type.pointee) || isNumber(type.pointee)))
    return `is no pointer to numbers (${type.spelling}), so it has no shape`;
  const integers = parameters
    .filter((each) => isInput(each.type) && isInteger(bareType(each.type)))
    .map(({ name }) => name);
  const stray = shape.find((each) =>
    typeof each === "string" ? !integers.includes(each) : !Number.isInteger(each) || each < 0,
  );
  return stray === undefined
    ? undefined
    : `has no integer parameter "${stray}" for its shape${didYouMean(String(stray), integers)}`;
}

/** Why the parameter cannot have what the rule gives it. */
export function formObjection(
  index: IrIndex,
  callable: Callable,
  parameter: Parameter,
  rule: ParameterRule,
): string | undefined {
  const { strings, shape, default: value } = rule;
  if (rule.order && !shape) return "has an `order`, and no `shape`";
  return (
    (strings ? stringsObjection(index, parameter.type, strings) : undefined) ??
    (shape && shapeObjection(callable, parameter, shape)) ??
    (value === undefined
      ? undefined
      : defaultObjection(index, parameter.type, value, strings ?? parameter.binding?.strings))
  );
}

/** The strings with their values, which then outlast a constant that the config excludes. */
export function resolvedStrings(index: IrIndex, type: Type, strings: Strings): Strings {
  if (strings === false) return strings;
  const known = constantsFor(index, bareType(type));
  return Object.fromEntries(
    strings === true ? known : Object.entries(strings).map(([text, each]) => [text, known.get(String(each)) ?? each]),
  );
}

/** Gives the strings to every parameter of the enum. Returns why they do not fit it, if they do not. */
export function applyEnumStrings(index: IrIndex, declaration: EnumDeclaration, strings: Strings): string | undefined {
  const own = declaredType(declaration);
  const problem = strings ? stringsObjection(index, own, strings) : undefined;
  if (problem) return `${declaration.qualifiedName} ${problem}`;
  const resolved = resolvedStrings(index, own, strings);
  for (const parameter of index.all.flatMap(functionsOf).flatMap(({ parameters }) => parameters)) {
    if (isInput(parameter.type) && index.enumOf(bareType(parameter.type)) === declaration)
      parameter.binding = { ...parameter.binding, strings: resolved };
  }
  return undefined;
}
