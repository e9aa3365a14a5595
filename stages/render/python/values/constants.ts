// Constants of the header, with their Python type and the source that a stub shows.

import type { Value } from "../../../../ir-schema/declarations.js";
import { builtinClass } from "../../../../ir-schema/queries/builtins.js";
import { bareType } from "../../../../ir-schema/queries/type-queries.js";
import type { Integer, Type } from "../../../../ir-schema/types.js";
import { pythonLiteral, pythonString } from "../../common/literals.js";
import type { Constant } from "../model/crossing.js";
import { builtin, NONE, type PyType, verbatim } from "../model/python-types.js";
import type { Planner } from "../planner.js";

export interface PlannedConstant {
  readonly constant: Constant;
  /** Python source for a stub. `...` where there is none. */
  readonly python: PyType;
  readonly type: PyType;
}

const UNSHOWN = verbatim("...");

function planWhole(planner: Planner, value: Integer, type: Type): PlannedConstant {
  if (builtinClass(type) === "character") {
    const code = Number(value) < 0 ? Number(value) & 0xff : Math.min(Number(value), 0x10ffff);
    const python = verbatim(pythonString(String.fromCodePoint(code)));
    return { constant: { kind: "character", value, type }, python, type: builtin("str") };
  }
  const bound = type.kind === "enum" ? planner.enums.get(type.declaration ?? "") : undefined;
  if (!bound)
    return { constant: { kind: "integer", value, type }, python: verbatim(String(value)), type: builtin("int") };
  const member = bound.members.get(String(value));
  const python =
    member && bound.type.kind === "name" ? { ...bound.type, name: `${bound.type.name}.${member}` } : UNSHOWN;
  return { constant: { kind: "enumerator", value, type }, python, type: bound.type };
}

export function planConstant(planner: Planner, value: Value, declared: Type): PlannedConstant {
  const type = bareType(declared);
  const python = verbatim(pythonLiteral(value, type));
  if (value === null) return { constant: { kind: "null" }, python: NONE, type: NONE };
  if (typeof value === "boolean") return { constant: { kind: "bool", value }, python, type: builtin("bool") };
  if (Array.isArray(value)) return { constant: { kind: "bytes", value }, python, type: builtin("bytes") };
  if (type.kind !== "builtin" && type.kind !== "enum")
    return { constant: { kind: "text", value: String(value) }, python, type: builtin("str") };
  if (builtinClass(type) !== "float") return planWhole(planner, value, type);
  return {
    constant: { kind: "float", value },
    python: typeof value === "number" ? python : UNSHOWN,
    type: builtin("float"),
  };
}
