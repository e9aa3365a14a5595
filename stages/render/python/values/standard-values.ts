// Which Python types the standard library's classes and their twins in Boost are converted to.

import { isArithmetic, isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  isCString,
  isStandardString,
  isStringView,
  optionalValue,
  ownershipOf,
} from "../../../../ir-schema/queries/standard-types.js";
import { templateValues, typeArguments, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { FunctionType, RecordType, Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import { planCounting } from "../classes/allocation.js";
import { elsewhereConversion, leaveToLibrary } from "../libraries/bound-elsewhere.js";
import type { Feature } from "../model/plan-model.js";
import { builtin, NONE, named, type PyType, tupleOf, union } from "../model/python-types.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "./conversion.js";
import { pointerClass } from "./glue.js";

import { objectConversion } from "./objects.js";

/** What converts the types that these hold. */
export interface Context {
  readonly planner: Planner;
  readonly convert: (planner: Planner, type: Type, direction: Direction) => Conversion;
  readonly callbackType: (planner: Planner, signature: FunctionType, direction: Direction) => PyType;
}

export const abc = (name: string, ...list: PyType[]) => named("collections.abc", name, ...list);

export function including(planner: Planner, feature: Feature, conversion: Conversion): Conversion {
  planner.features.add(feature);
  return conversion;
}

/** An element of a container, which is copied in and copied or moved out. */
function element(context: Context, type: Type, direction: Direction): Conversion {
  const { planner } = context;
  if (type.kind === "reference" && direction === "in")
    throw new Refusal("unsupported-type", `a container of ${type.spelling} has no Python form`);
  const conversion = context.convert(planner, type, direction);
  if (direction === "in" && conversion.moveOnly && conversion.hasIdentity)
    throw new Refusal("not-copyable", `${type.spelling} cannot be copied out of a Python container`);
  // These would point into temporary copies.
  if (direction === "in" && isCString(type))
    throw new Refusal("unsupported-type", "a container of char pointers has no safe Python form");
  return conversion;
}

/** The key of a dict or a set must be hashable in Python. */
function noteKey(planner: Planner, key: Type | undefined): void {
  if (key?.kind !== "record") return;
  if (/^std::(vector|deque|list|valarray|array|(unordered_)?(set|map))$/.test(key.template ?? ""))
    throw new Refusal("unsupported-type", `${key.spelling} cannot be a key in Python`);
  if (key.declaration) planner.keyClasses.add(key.declaration);
  else for (const part of typeArguments(key)) noteKey(planner, part);
}

function composite(type: PyType, rank: number, parts: readonly Conversion[]): Conversion {
  return {
    type,
    rank,
    holdsPointers: parts.some((part) => part.holdsPointers),
    moveOnly: parts.some((part) => part.moveOnly),
    shape: parts.flatMap((part) => part.shape ?? []).join() || undefined,
  };
}

/** For `shared_ptr<void>`, and for a `unique_ptr` to an array of numbers. */
function ownedMemory(context: Context, type: RecordType, direction: Direction): Conversion | undefined {
  const { planner } = context;
  const [pointee, deleter] = typeArguments(type);
  const pointer = () => union(pointerClass(planner), NONE);
  if (pointee && isVoid(pointee) && type.template === "std::shared_ptr")
    return { type: direction === "in" ? union(builtin("object"), pointer()) : pointer(), rank: RANK.other };
  const isArray = pointee?.kind === "array" && type.template === "std::unique_ptr";
  if (!isArray || !isArithmetic(pointee.element) || (deleter && direction === "in")) return undefined;
  const taken = union(abc("Sequence", context.convert(planner, pointee.element, "in").type), NONE);
  return { type: direction === "in" ? taken : pointer(), rank: RANK.container, moveOnly: true };
}

function smartPointer(context: Context, type: RecordType, direction: Direction): Conversion {
  const { planner } = context;
  const memory = ownedMemory(context, type, direction);
  if (memory) return including(planner, "owned-memory", memory);
  const [pointee, deleter] = typeArguments(type);
  const bound = pointee && objectConversion(planner, pointee);
  if (!pointee || !bound || planner.containers.has(unqualifiedType(pointee).spelling))
    throw pointee?.kind === "record" ? refuseType(planner.index, pointee) : refuseType(planner.index, type);
  const unique = ownershipOf(type) === "unique";
  if (elsewhereConversion(planner, pointee)) leaveToLibrary(planner, type);
  if (unique && deleter && direction === "in")
    throw new Refusal("unsupported-type", "Python cannot make a unique_ptr with a deleter of its own");
  return { type: union(bound.type, NONE), rank: bound.rank + 0.5, moveOnly: unique };
}

function optionalConversion(context: Context, held: Type, direction: Direction): Conversion {
  const inner = element(context, held, direction);
  return composite(union(inner.type, NONE), inner.rank + 0.001, [inner]);
}

export function boostConversion(context: Context, type: RecordType, direction: Direction): Conversion | undefined {
  const { planner } = context;
  // Some of Boost's headers only announce its templates.
  if (!planner.index.layoutOf(type)) return undefined;
  const held = optionalValue(type);
  if (held && (held.kind !== "reference" || direction === "out"))
    return including(planner, "boost", optionalConversion(context, held, direction));
  const [pointee] = typeArguments(type);
  const counted = type.template === "boost::intrusive_ptr" ? planner.index.recordOf(pointee) : undefined;
  const object = pointee && counted && planCounting(planner, counted) && objectConversion(planner, pointee);
  if (object) return including(planner, "boost", { type: union(object.type, NONE), rank: object.rank + 0.5 });
  const isOfObject = ownershipOf(type) && pointee && planner.classes.has(planner.index.recordOf(pointee)?.id ?? "");
  return isOfObject ? including(planner, "boost", smartPointer(context, type, direction)) : undefined;
}

/** Notes a duration whose tick is longer than a microsecond, and no whole number of them. */
function noteUnevenTicks(planner: Planner, duration: RecordType): void {
  const [count, period] = typeArguments(duration);
  const [seconds = 1, per = 1] = period ? templateValues(period) : [];
  if (!count || !isInteger(count) || seconds * 1e6 < per || (seconds * 1e6) % per === 0) return;
  planner.unevenDurations.set(duration.name, unqualifiedType(duration));
}

export function standardConversion(context: Context, type: RecordType, direction: Direction): Conversion | undefined {
  const { planner } = context;
  const template = type.template?.replace(/^std::/, "") ?? "";
  const list = typeArguments(type);
  const parts = (count = list.length) => list.slice(0, count).map((each) => element(context, each, direction));
  const container = (count: number, taken: string, given: string, offset: number) => {
    const inner = parts(count);
    const types = inner.map((part) => part.type);
    return composite(
      direction === "in" ? abc(taken, ...types) : builtin(given, ...types),
      RANK.container + offset + (inner.at(-1)?.rank ?? 0) / 100,
      inner,
    );
  };
  if (isStandardString(type)) return { type: builtin("str"), rank: RANK.string };
  if (isStringView(type)) return { type: builtin("str"), rank: RANK.string + 0.1, holdsPointers: direction === "in" };
  if (type.name === "std::monostate" || type.name === "std::nullopt_t") return { type: NONE, rank: RANK.other };
  if (type.name === "std::filesystem::path") {
    const path =
      direction === "in" ? union(builtin("str"), named("os", "PathLike", builtin("str"))) : named("pathlib", "Path");
    return including(planner, "path", { type: path, rank: RANK.path });
  }
  switch (template) {
    case "vector":
    case "deque":
    case "list":
      return container(1, "Sequence", "list", 0.4);
    case "array": {
      const fixed = container(1, "Sequence", "list", 0.2);
      return { ...fixed, shape: `${templateValues(type)} ${fixed.shape}` };
    }
    case "valarray":
      return including(planner, "standard", container(1, "Sequence", "list", 0.4));
    case "forward_list":
    case "multiset":
    case "unordered_multiset":
      return including(planner, "standard", container(1, "Sequence", "list", 0.5));
    case "initializer_list":
      return including(planner, "standard", container(1, "Sequence", "list", 0.6));
    case "multimap":
    case "unordered_multimap": {
      const types = parts(2).map((part) => part.type);
      const taken = union(abc("Mapping", ...types), abc("Sequence", tupleOf(types)));
      return including(
        planner,
        "standard",
        composite(direction === "in" ? taken : builtin("list", tupleOf(types)), RANK.container + 0.5, parts(2)),
      );
    }
    case "bitset":
      return including(planner, "standard", { type: builtin("int"), rank: RANK.integer + 0.3 });
    case "expected": {
      const isRaised = (each: Type) =>
        each !== list[0] && /^std::(\w+_error|error_code|exception|out_of_range|invalid_argument)$/.test(each.spelling);
      const [value, error] = list.map((each) =>
        isVoid(each) || isRaised(each) ? { type: NONE, rank: RANK.other } : element(context, each, direction),
      );
      return (
        value && error && including(planner, "standard", composite(value.type, value.rank + 0.002, [value, error]))
      );
    }
    case "weak_ptr":
      return including(planner, "standard", smartPointer(context, type, direction));
    case "set":
    case "unordered_set":
      noteKey(planner, list[0]);
      return container(1, "Set", "set", 0.1);
    case "map":
    case "unordered_map":
      noteKey(planner, list[0]);
      return container(2, "Mapping", "dict", 0);
    case "pair":
    case "tuple":
      return composite(tupleOf(parts().map((part) => part.type)), RANK.tuple + (parts()[0]?.rank ?? 0) / 100, parts());
    case "optional":
      return list[0] && optionalConversion(context, list[0], direction);
    case "variant":
      return composite(union(...parts().map((part) => part.type)), RANK.other, parts());
    case "reference_wrapper": {
      const bound = list[0] && objectConversion(planner, list[0]);
      return bound && { type: bound.type, rank: bound.rank, holdsPointers: true };
    }
    case "shared_ptr":
    case "unique_ptr":
      return smartPointer(context, type, direction);
    case "auto_ptr":
      return including(planner, "auto-ptr", smartPointer(context, type, direction));
    case "complex":
      return including(planner, "complex", { type: builtin("complex"), rank: RANK.complex });
    case "chrono::duration":
      noteUnevenTicks(planner, type);
      return including(planner, "chrono", {
        type: union(named("datetime", "timedelta"), ...(direction === "in" ? [builtin("float")] : [])),
        rank: RANK.other,
      });
    case "chrono::time_point":
      return including(planner, "chrono", {
        type: named("datetime", list[0]?.spelling.endsWith("system_clock") ? "datetime" : "timedelta"),
        rank: RANK.other,
      });
    case "function":
      return list[0]?.kind === "function"
        ? { type: union(context.callbackType(planner, list[0], direction), NONE), rank: RANK.other }
        : undefined;
    default:
      return undefined;
  }
}
