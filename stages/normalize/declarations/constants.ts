// Asks for the values of constants, and decodes them.
import type { Value } from "../../../ir-schema/declarations.js";
import { builtinClass, builtinSize, isSigned } from "../../../ir-schema/queries/builtins.js";
import { toInteger } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, isConst } from "../../../ir-schema/queries/type-queries.js";
import { tokenize, unescapeBytes } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { Type } from "../../../ir-schema/types.js";
import type { ProbeScope } from "../questions.js";
import type { Reading } from "../reading.js";
import { askUnderlying } from "../types/external-types.js";

const NULL_STRING = 2n ** 64n - 1n;
const LONGEST_STRING = 65536n;

/** Lets clang fold what the standard does not call constant, such as a `const double`. */
function folded(expression: string): string {
  return `(__builtin_constant_p(${expression}) ? ${expression} : ${expression})`;
}

/** Asks for a C++ constant as 64 bits: an integer, a double's representation, or a string's length. */
export function askBits(reading: Reading, scope: ProbeScope, expression: string): bigint | undefined {
  return reading.probes.values(scope, `bits ${expression}`, [folded(`__bindline::bits(${expression})`)])?.[0];
}

function floatValue(value: number): Value {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  return Object.is(value, -0) ? "-0" : value;
}

function textValue(bytes: readonly number[]): Value {
  const text = Buffer.from(bytes).toString();
  return Buffer.from(text).equals(Buffer.from(bytes)) ? text : [...bytes];
}

/** An integer as the type holds it. */
export function integerValue(bits: bigint, type: Type, reading: Reading): number | string {
  const width = 8 * builtinSize(type.kind === "builtin" ? type.name : "long long", reading.provenance) || 64;
  return toInteger(isSigned(type, reading.provenance) ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits));
}

/** The answer that a dump stores for C is `mantissa / 2^53 * 2^exponent`. */
function floatInC(reading: Reading, scope: ProbeScope, expression: string): Value | undefined {
  const x = `((double)(${expression}))`;
  const parts = [`${x} != ${x}`, `__builtin_copysign(1, ${x}) < 0`, `__builtin_isinf(${x})`];
  const bits = `__builtin_bit_cast(unsigned long long, ${x})`;
  const biased = `(${bits} >> 52 & 0x7ff)`;
  const scaled = [
    `(${biased} ? ${biased} : 1) - 1023`,
    `((${bits} & 0xfffffffffffff) | (${biased} ? 1ULL << 52 : 0)) << 1`,
  ];
  const [nan, negative, infinite, exponent, mantissa] =
    reading.probes.values(scope, `float ${expression}`, [...parts, ...scaled]) ?? [];
  if (exponent === undefined) return undefined;
  const size = infinite
    ? Number.POSITIVE_INFINITY
    : (Number(mantissa) / 2 ** 53) * 2 ** Number(BigInt.asIntN(64, exponent));
  return nan ? "nan" : floatValue(negative ? -size : size);
}

function stringValue(
  reading: Reading,
  scope: ProbeScope,
  expression: string,
  length: bigint | undefined,
): Value | undefined {
  if (length === NULL_STRING) return null;
  if (length === 0n) return "";
  if (length === undefined || length > LONGEST_STRING) return undefined;
  const characters = Array.from({ length: Number(length) }, (_, index) => folded(`(${expression})[${index}]`));
  const answer = reading.probes.values(scope, `characters ${expression}`, characters);
  return answer ? textValue(answer.map((each) => Number(each & 0xffn))) : undefined;
}

/** The text in a `char` array, zeros included. Those at its end are padding, unless the initializer gave it its size. */
export function askCharacters(
  reading: Reading,
  scope: ProbeScope,
  name: string,
  type: Type,
  isExact: boolean,
): Value | undefined {
  const length = type.kind === "array" && isStringType(type) ? Number(type.length ?? 0) : 0;
  if (length === 0 || length > LONGEST_STRING) return undefined;
  const elements = Array.from({ length }, (_, index) => folded(`(${name})[${index}]`));
  const bytes = reading.probes.values(scope, `elements ${name}`, elements)?.map((each) => Number(each & 0xffn));
  if (!bytes) return undefined;
  const end = isExact ? length - Number(bytes.at(-1) === 0) : bytes.findLastIndex(Boolean) + 1;
  return textValue(bytes.slice(0, end));
}

function hasZeroInLiteral(expression: string): boolean {
  return tokenize(expression).some(({ text }) => text.endsWith('"') && unescapeBytes(text).includes("\0"));
}

export function isStringType(type: Type): boolean {
  const isChar = (element: Type) => element.kind === "builtin" && element.name === "char";
  if (type.kind === "array") return isChar(type.element);
  return type.kind === "pointer" && isChar(type.pointee) && isConst(type.pointee);
}

/** An enum's underlying type. Any other type stands for itself. */
function scalarOf(reading: Reading, type: Type): Type | null | undefined {
  if (type.kind !== "enum") return type;
  const entity = reading.table.types.get(type.name);
  return entity
    ? askUnderlying(reading, reading.types.probeName(entity))
    : reading.types.externals.get(type.name)?.underlying;
}

/** The value of a constant expression of a known type. Undefined if it has none that the IR can hold. */
export function askConstant(
  reading: Reading,
  scope: ProbeScope,
  expression: string,
  declared: Type,
): Value | undefined {
  const type = bareType(declared);
  const bits = (inC: string) =>
    reading.isC ? reading.probes.values(scope, `integer ${inC}`, [inC])?.[0] : askBits(reading, scope, expression);
  if (isStringType(declared.kind === "reference" ? declared.referent : declared)) {
    // What lies past the zero would be lost, so the expression is left to C++.
    if (hasZeroInLiteral(expression)) return undefined;
    // Only a macro is sure to be a literal, whose array tells its length even with zeros in it.
    const literal =
      scope.kind === "macros" && type.kind === "array" && type.length ? BigInt(type.length - 1) : undefined;
    return stringValue(reading, scope, expression, literal ?? bits(`__builtin_strlen(${expression})`));
  }
  if (type.kind === "pointer" || builtinClass(type) === "nullptr")
    return bits(`(${expression}) != 0`) === 0n ? null : undefined;
  const scalar = scalarOf(reading, type);
  const family = scalar ? builtinClass(scalar) : undefined;
  if (!scalar || family === undefined || family === "void" || family === "extended" || family === "complex")
    return undefined;
  if (family === "float" && reading.isC) return floatInC(reading, scope, expression);
  const answer = bits(expression);
  if (answer === undefined) return undefined;
  if (family === "float") return floatValue(new Float64Array(BigUint64Array.of(answer).buffer)[0] ?? 0);
  return family === "bool" && type.kind !== "enum" ? answer !== 0n : integerValue(answer, scalar, reading);
}

/** The value of a literal in clang's raw dump. */
export function literalValue(literal: string | undefined, declared: Type, reading: Reading): Value | undefined {
  const type = bareType(declared);
  if (literal === undefined) return undefined;
  if (literal.startsWith('"')) {
    return isStringType(declared)
      ? textValue([...Buffer.from(unescapeBytes(literal.slice(1, -1)), "latin1")])
      : undefined;
  }
  if (type.kind === "pointer") return literal === "nullptr" || literal === "0" ? null : undefined;
  const family = builtinClass(type);
  if (family === "bool") return literal !== "false" && literal !== "0";
  if (family === "float") return Number.isNaN(Number(literal)) ? undefined : floatValue(Number(literal));
  return family && /^-?\d+$/.test(literal) ? integerValue(BigInt(literal), type, reading) : undefined;
}
