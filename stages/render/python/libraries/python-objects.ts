// The binding library's own types for Python's objects.

import { numberDtype } from "../../../../ir-schema/queries/array-types.js";
import { bareType, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { RecordType, Type } from "../../../../ir-schema/types.js";
import { pythonObjectName } from "../../../system/python-objects.js";
import { ANY, builtin, NONE, named, ndarray, type PyType, verbatim } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "../values/conversion.js";

const abc = (name: string, ...list: PyType[]) => named("collections.abc", name, ...list);
const CALLABLE = abc("Callable", verbatim("..."), ANY);

/** By their names in lower case, with no `_` at the end. */
const TYPES: ReadonlyMap<string, readonly [type: PyType, rank: number]> = new Map([
  ["bool", [builtin("bool"), RANK.bool + 0.5]],
  ["int", [builtin("int"), RANK.integer + 0.4]],
  ["float", [builtin("float"), RANK.float + 0.1]],
  ["str", [builtin("str"), RANK.path]],
  ["bytes", [builtin("bytes"), RANK.complex + 0.1]],
  ["bytearray", [builtin("bytearray"), RANK.complex + 0.1]],
  ["memoryview", [builtin("memoryview"), RANK.array]],
  ["buffer", [named("_typeshed", "ReadableBuffer"), RANK.buffer]],
  ["dtype", [named("numpy", "dtype", ANY), RANK.array]],
  ["tuple", [builtin("tuple", ANY, verbatim("...")), RANK.tuple]],
  ["args", [builtin("tuple", ANY, verbatim("...")), RANK.tuple]],
  ["list", [builtin("list", ANY), RANK.container]],
  ["dict", [builtin("dict", ANY, ANY), RANK.container]],
  ["kwargs", [builtin("dict", builtin("str"), ANY), RANK.container]],
  ["set", [builtin("set", ANY), RANK.container]],
  ["frozenset", [builtin("frozenset", ANY), RANK.container]],
  ["anyset", [abc("Set", ANY), RANK.container]],
  ["mapping", [abc("Mapping", ANY, ANY), RANK.other]],
  ["sequence", [abc("Sequence", ANY), RANK.other]],
  ["iterator", [abc("Iterator", ANY), RANK.other]],
  ["iterable", [abc("Iterable", ANY), RANK.other + 0.1]],
  ["function", [CALLABLE, RANK.other]],
  ["callable", [CALLABLE, RANK.other]],
  ["slice", [builtin("slice"), RANK.other]],
  ["type", [builtin("type"), RANK.other]],
  ["type_object", [builtin("type"), RANK.other]],
  ["module", [named("types", "ModuleType"), RANK.other]],
  ["none", [NONE, RANK.other]],
]);
const ARRAY = /^(array|array_t|ndarray)$/;

function arrayConversion({ index }: Planner, type: RecordType, name: string, direction: Direction): Conversion {
  const dtype = typeArguments(type)
    .map((each) => numberDtype(index, each))
    .find(Boolean);
  const converts = direction === "in" && name !== "ndarray";
  return {
    type: converts ? named("numpy.typing", "ArrayLike") : ndarray(dtype),
    rank: RANK.array + (dtype === "float64" ? 0 : 0.1),
  };
}

/** Any other of its types is known only to be some object. */
export function pythonObjectConversion(
  planner: Planner,
  type: RecordType,
  direction: Direction,
): Conversion | undefined {
  const name = pythonObjectName(type)
    ?.replace(/^typing::|_$/g, "")
    .toLowerCase();
  if (name === undefined || name.includes("::")) return undefined;
  planner.features.add("python-objects");
  const [python, rank] = TYPES.get(name) ?? [direction === "in" ? builtin("object") : ANY, RANK.other + 1];
  const own = ARRAY.test(name) ? arrayConversion(planner, type, name, direction) : { type: python, rank };
  return { ...own, shape: type.name };
}

/** `*` for the type that takes the arguments which are left, and `**` for that of the keywords. */
export function starsOf(type: Type): string {
  return { args: "*", kwargs: "**" }[pythonObjectName(bareType(type)) ?? ""] ?? "";
}
