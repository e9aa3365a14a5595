import type { Value } from "../../../ir-schema/declarations.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxBytes, cxxString, floatText, pythonLiteral, pythonString } from "../common/literals.js";
import type { Planner } from "./planner.js";
import { builtin, NONE, type PyType, verbatim } from "./python-types.js";

/** A constant in the three forms that the outputs need. */
export interface Constant {
  /** A C++ expression of its own type. */
  readonly cxx: string;
  /** A C++ expression that gives the Python object. */
  readonly object: string;
  /** Python source for a stub. */
  readonly python: PyType;
  readonly type: PyType;
}

const CXX_NON_FINITE: Record<string, string> = {
  inf: "__builtin_inf()",
  "-inf": "-__builtin_inf()",
  nan: '__builtin_nan("")',
  "-0": "-0.0",
};

export function integerLiteral(value: number | string): string {
  const exact = BigInt(value);
  if (exact === -(2n ** 63n)) return "(-9223372036854775807LL - 1)";
  return exact >= 2n ** 63n ? `${exact}ULL` : String(exact);
}

function textConstant(value: string | number[], type: Type): Constant {
  const isBytes = Array.isArray(value);
  const cxx = isBytes ? cxxBytes(value) : cxxString(value);
  const sized = isBytes
    ? `py::bytes(${cxx}, ${value.length})`
    : value.includes("\0")
      ? `py::str(${cxx}, ${Buffer.byteLength(value)})`
      : `py::str(${cxx})`;
  return { cxx, object: sized, python: verbatim(pythonLiteral(value, type)), type: builtin(isBytes ? "bytes" : "str") };
}

export function planConstant(planner: Planner, value: Value, declared: Type): Constant {
  const type = bareType(declared);
  const family = builtinClass(type);
  if (value === null) return { cxx: "nullptr", object: "py::none()", python: NONE, type: NONE };
  if (typeof value === "boolean")
    return {
      cxx: String(value),
      object: `py::bool_(${value})`,
      python: verbatim(pythonLiteral(value, type)),
      type: builtin("bool"),
    };
  if (Array.isArray(value) || (type.kind !== "builtin" && type.kind !== "enum"))
    return textConstant(Array.isArray(value) ? value : String(value), type);
  if (family === "float") {
    const cxx = typeof value === "number" ? floatText(value) : (CXX_NON_FINITE[value] ?? value);
    return {
      cxx,
      object: `py::float_(${cxx})`,
      python: verbatim(typeof value === "number" ? cxx : "..."),
      type: builtin("float"),
    };
  }
  const literal = integerLiteral(value);
  const cxx = `static_cast<${cxxSpelling(type)}>(${literal})`;
  if (family === "character") {
    const character = String.fromCodePoint(
      Math.min(Number(value) < 0 ? Number(value) & 0xff : Number(value), 0x10ffff),
    );
    return { cxx, object: `py::cast(${cxx})`, python: verbatim(pythonString(character)), type: builtin("str") };
  }
  const bound = type.kind === "enum" ? planner.enums.get(type.declaration ?? "") : undefined;
  if (!bound) return { cxx, object: `py::int_(${literal})`, python: verbatim(String(value)), type: builtin("int") };
  const member = bound.members.get(String(value));
  const python =
    member && bound.type.kind === "name" ? { ...bound.type, name: `${bound.type.name}.${member}` } : verbatim("...");
  return { cxx, object: `py::cast(${cxx})`, python, type: bound.type };
}
