// Which Python type a C++ type is converted to.

import { builtinClass, isArithmetic, isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  isCString,
  isStandardString,
  isStringView,
  optionalValue,
  ownershipOf,
} from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  childTypes,
  isConst,
  isNameable,
  isNamed,
  standInRole,
  targetType,
  templateValues,
  typeArguments,
  typesWithin,
  unqualifiedType,
} from "../../../../ir-schema/queries/type-queries.js";
import { isHiddenSpelling } from "../../../../ir-schema/syntax/hidden-types.js";
import type { BuiltinType, FunctionType, RecordType, Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import { planCounting } from "../classes/allocation.js";
import { elsewhereConversion, leaveToLibrary } from "../libraries/bound-elsewhere.js";
import { eigenConversion } from "../libraries/eigen.js";
import { opencvConversion } from "../libraries/opencv.js";
import { pythonObjectConversion } from "../libraries/python-objects.js";
import type { Feature } from "../model/plan-model.js";
import { ANY, builtin, NONE, named, type PyType, tupleOf, union, verbatim } from "../model/python-types.js";
import { requireRuntime } from "../plain/abilities.js";
import { requirePlainCallback, requirePlainName, requirePlainValue } from "../plain/values.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "./conversion.js";
import { handleClass, pointerClass } from "./glue.js";

/** A Python int goes to the first of these that holds it. */
const INTEGER_ORDER = [
  "int",
  "long",
  "long long",
  "unsigned long",
  "unsigned long long",
  "unsigned int",
  "short",
  "unsigned short",
  "signed char",
  "unsigned char",
];
const FLOAT_ORDER = ["double", "long double", "float"];

const abc = (name: string, ...list: PyType[]) => named("collections.abc", name, ...list);

function including(planner: Planner, feature: Feature, conversion: Conversion): Conversion {
  planner.features.add(feature);
  return conversion;
}

function builtinConversion(planner: Planner, type: BuiltinType): Conversion {
  const family = builtinClass(type);
  if (family === "bool") return { type: builtin("bool"), rank: RANK.bool };
  if (family === "character") return { type: builtin("str"), rank: RANK.character };
  if (family === "float") return { type: builtin("float"), rank: RANK.float + FLOAT_ORDER.indexOf(type.name) / 100 };
  if (family === "complex") return { type: builtin("complex"), rank: RANK.complex };
  if (family === "nullptr") return { type: NONE, rank: RANK.other };
  if (type.name.endsWith("__int128")) return { type: builtin("int"), rank: RANK.integer + 0.2 };
  if (!isArithmetic(type)) throw refuseType(planner.index, type);
  return { type: builtin("int"), rank: RANK.integer + INTEGER_ORDER.indexOf(type.name) / 100 };
}

/** Code outside a class cannot name its private types. */
export function requireNameable(planner: Planner, type: Type): void {
  if (!isNameable(type))
    throw refuseType(planner.index, typesWithin(type).findLast((each) => !isNameable(each)) ?? type);
  requirePublic(planner, type);
  if (planner.plain) requirePlainName(planner, type);
}

function requirePublic(planner: Planner, type: Type): void {
  if (isNamed(type) && isHiddenSpelling(type.cxx)) return;
  const declaration = isNamed(type) ? planner.index.get(type.declaration) : undefined;
  if (declaration && !planner.index.isAccessible(declaration))
    throw new Refusal("unbound-type", `${declaration.qualifiedName} is not public`);
  for (const each of childTypes(type)) requirePublic(planner, each);
}

/** A bound class or an opaque container. */
export function objectConversion(planner: Planner, type: Type): Conversion | undefined {
  if (type.kind !== "record") return undefined;
  const elsewhere = elsewhereConversion(planner, type);
  if (elsewhere) return elsewhere.hasIdentity ? elsewhere : undefined;
  const bound = planner.classes.get(type.declaration ?? "");
  // With no runtime, an exception is only its class and its text.
  if (planner.plain && bound && bound.outer !== bound.scope) return undefined;
  const scope = bound?.scope ?? planner.containers.get(type.name);
  const depth = bound ? planner.index.allBases(bound.record).length : 0;
  return (
    scope && {
      type: scope.type,
      rank: RANK.object - depth / 1000,
      hasIdentity: true,
      moveOnly: bound && !bound.record.traits?.copyable,
    }
  );
}

/** What a pointer or reference leads to, if Python sees that as an object or a handle. */
export function referentConversion(planner: Planner, indirect: Type): Conversion | undefined {
  const target = targetType(indirect);
  if (target?.kind !== "record") return undefined;
  const bound = objectConversion(planner, target);
  if (bound) return bound;
  const known = planner.handles.get(target.name);
  const foreign = !target.declaration && !target.name.startsWith("std::") && !libraryConversion(planner, target, "out");
  // A reference to a foreign class wants a real object, which only the handle of a C struct can make.
  const opaque =
    foreign &&
    (indirect.kind === "pointer" ||
      !planner.index.layoutOf(target) ||
      planner.index.foreignFieldsOf(target).length > 0) &&
    !planner.index.get(`template:${target.template}`);
  if (!opaque && !target.declaration) return undefined;
  const scope = opaque ? (known ?? handleClass(planner, target)) : known;
  return scope && { type: scope.type, rank: RANK.object, hasIdentity: true };
}

/** An element of a container, which is copied in and copied or moved out. */
function element(planner: Planner, type: Type, direction: Direction): Conversion {
  if (type.kind === "reference" && direction === "in")
    throw new Refusal("unsupported-type", `a container of ${type.spelling} has no Python form`);
  const conversion = convert(planner, type, direction);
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
function ownedMemory(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  const [pointee, deleter] = typeArguments(type);
  const pointer = () => union(pointerClass(planner), NONE);
  if (pointee && isVoid(pointee) && type.template === "std::shared_ptr")
    return { type: direction === "in" ? union(builtin("object"), pointer()) : pointer(), rank: RANK.other };
  const isArray = pointee?.kind === "array" && type.template === "std::unique_ptr";
  if (!isArray || !isArithmetic(pointee.element) || (deleter && direction === "in")) return undefined;
  const taken = union(abc("Sequence", convert(planner, pointee.element, "in").type), NONE);
  return { type: direction === "in" ? taken : pointer(), rank: RANK.container, moveOnly: true };
}

function smartPointer(planner: Planner, type: RecordType, direction: Direction): Conversion {
  const memory = ownedMemory(planner, type, direction);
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

function optionalConversion(planner: Planner, held: Type, direction: Direction): Conversion {
  const inner = element(planner, held, direction);
  return composite(union(inner.type, NONE), inner.rank + 0.001, [inner]);
}

function boostConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  // Some of Boost's headers only announce its templates.
  if (!planner.index.layoutOf(type)) return undefined;
  const held = optionalValue(type);
  if (held && (held.kind !== "reference" || direction === "out"))
    return including(planner, "boost", optionalConversion(planner, held, direction));
  const [pointee] = typeArguments(type);
  const counted = type.template === "boost::intrusive_ptr" ? planner.index.recordOf(pointee) : undefined;
  const object = pointee && counted && planCounting(planner, counted) && objectConversion(planner, pointee);
  if (object) return including(planner, "boost", { type: union(object.type, NONE), rank: object.rank + 0.5 });
  const isOfObject = ownershipOf(type) && pointee && planner.classes.has(planner.index.recordOf(pointee)?.id ?? "");
  return isOfObject ? including(planner, "boost", smartPointer(planner, type, direction)) : undefined;
}

/** Notes a duration whose tick is longer than a microsecond, and no whole number of them. */
function noteUnevenTicks(planner: Planner, duration: RecordType): void {
  const [count, period] = typeArguments(duration);
  const [seconds = 1, per = 1] = period ? templateValues(period) : [];
  if (!count || !isInteger(count) || seconds * 1e6 < per || (seconds * 1e6) % per === 0) return;
  planner.unevenDurations.set(duration.name, unqualifiedType(duration));
}

function standardConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  const template = type.template?.replace(/^std::/, "") ?? "";
  const list = typeArguments(type);
  const parts = (count = list.length) => list.slice(0, count).map((each) => element(planner, each, direction));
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
        isVoid(each) || isRaised(each) ? { type: NONE, rank: RANK.other } : element(planner, each, direction),
      );
      return (
        value && error && including(planner, "standard", composite(value.type, value.rank + 0.002, [value, error]))
      );
    }
    case "weak_ptr":
      return including(planner, "standard", smartPointer(planner, type, direction));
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
      return list[0] && optionalConversion(planner, list[0], direction);
    case "variant":
      return composite(union(...parts().map((part) => part.type)), RANK.other, parts());
    case "reference_wrapper": {
      const bound = list[0] && objectConversion(planner, list[0]);
      return bound && { type: bound.type, rank: bound.rank, holdsPointers: true };
    }
    case "shared_ptr":
    case "unique_ptr":
      return smartPointer(planner, type, direction);
    case "auto_ptr":
      return including(planner, "auto-ptr", smartPointer(planner, type, direction));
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
        ? { type: union(callbackType(planner, list[0], direction), NONE), rank: RANK.other }
        : undefined;
    default:
      return undefined;
  }
}

function standInConversion(planner: Planner, record: RecordType): Conversion | undefined {
  const role = standInRole(record);
  const [element] = typeArguments(record);
  if (element && (role === "ListIterator" || role === "ListInserter")) {
    const [taken] = (["in", "out"] as const).map((direction) => convert(planner, unqualifiedType(element), direction));
    const rank = RANK.other + (taken?.rank ?? 0) / 100;
    return including(planner, "list-iterators", { type: ANY, rank, shape: element.spelling });
  }
  const type = role === "Functor" ? abc("Callable", verbatim("..."), ANY) : ANY;
  return role && including(planner, "functors", { type, rank: RANK.other });
}

function plainLibraryConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  const isOfRuntime = /^(cv::|boost::(optional|\w+_ptr)<|Eigen::(Quaternion|Transform)<)/.test(type.name);
  if (!type.declaration && (isOfRuntime || standInRole(type))) requireRuntime(planner, type.spelling);
  const elsewhere = elsewhereConversion(planner, type);
  if (elsewhere || type.declaration) return elsewhere;
  return pythonObjectConversion(planner, type, direction) ?? eigenConversion(planner, type, direction);
}

function libraryConversion(planner: Planner, type: RecordType, direction: Direction): Conversion | undefined {
  if (type.name.startsWith("std::")) return standardConversion(planner, type, direction);
  if (planner.plain) return plainLibraryConversion(planner, type, direction);
  return type.declaration
    ? elsewhereConversion(planner, type)
    : (elsewhereConversion(planner, type) ??
        pythonObjectConversion(planner, type, direction) ??
        eigenConversion(planner, type, direction) ??
        opencvConversion(planner, type, direction) ??
        boostConversion(planner, type, direction) ??
        standInConversion(planner, type));
}

/** How a type is converted on its own. Throws a refusal for one that it cannot. */
export function convert(planner: Planner, type: Type, direction: Direction): Conversion {
  const conversion = conversionOf(planner, type, direction);
  requirePlainValue(planner, type, direction);
  return conversion;
}

function conversionOf(planner: Planner, type: Type, direction: Direction): Conversion {
  requireNameable(planner, type);
  if (type.kind === "builtin") return builtinConversion(planner, type);
  if (type.kind === "enum") {
    const elsewhere = elsewhereConversion(planner, type);
    if (elsewhere) return elsewhere;
    const bound = planner.enums.get(type.declaration ?? "");
    if (!bound) planner.integerEnums.set(type.name, unqualifiedType(type));
    return bound ? { type: bound.type, rank: RANK.enum } : { type: builtin("int"), rank: RANK.integer + 0.5 };
  }
  const referent = referentConversion(planner, type);
  if (referent)
    return {
      type: type.kind === "pointer" ? union(referent.type, NONE) : referent.type,
      rank: referent.rank,
      holdsPointers: true,
    };
  if (type.kind === "reference") return convert(planner, type.referent, direction);
  if (isCString(type)) return { type: union(builtin("str"), NONE), rank: RANK.text };
  const conversion =
    type.kind === "record"
      ? (objectConversion(planner, type) ?? libraryConversion(planner, type, direction))
      : undefined;
  if (!conversion)
    throw refuseType(planner.index, type.kind === "pointer" && type.pointee.kind === "record" ? type.pointee : type);
  const traits = planner.index.recordOf(type)?.traits;
  if (
    conversion.hasIdentity &&
    traits &&
    (!traits.destructible || traits.abstract || !(traits.movable || traits.copyable))
  ) {
    throw new Refusal("not-copyable", `${type.spelling} can be neither copied nor moved`);
  }
  return conversion;
}

/** What Python is given for a C++ value in a callback or an iteration, and whether it returns the changed value. */
export function givenToPython(planner: Planner, type: Type): { type: PyType; written: boolean } {
  requireNameable(planner, type);
  const target = targetType(type);
  if (!target || referentConversion(planner, type) || (isCString(type) && isConst(target)))
    return { type: convert(planner, type, "out").type, written: false };
  if (type.kind === "pointer" && target.kind !== "record")
    return { type: union(pointerClass(planner), NONE), written: false };
  const conversion = convert(planner, target, "out");
  const written = !isConst(target) && !(type.kind === "reference" && type.rvalue);
  if (conversion.moveOnly && !(type.kind === "reference" && type.rvalue))
    throw new Refusal("not-copyable", `${target.spelling} cannot be copied for Python`);
  return { type: type.kind === "pointer" ? union(conversion.type, NONE) : conversion.type, written };
}

/** The signature of a Python callable that C++ calls. Going out, it is a C++ function that Python calls. */
export function callbackType(
  planner: Planner,
  signature: FunctionType,
  direction: Direction,
  isOverride = false,
): PyType {
  requirePlainCallback(planner, signature, isOverride);
  const { result, parameters } = signature;
  if (signature.variadic) throw new Refusal("variadic", "it is a callback with a variable number of arguments");
  // One caster serves both directions, so both must compile.
  const given = parameters.map((type) => givenToPython(planner, type));
  const changed = parameters
    .filter((_, position) => given[position]?.written)
    .map((type) => convert(planner, bareType(targetType(type) ?? type), "in").type);
  const isAddress =
    result.kind === "pointer" &&
    (isVoid(result.pointee) || isArithmetic(result.pointee)) &&
    !(isCString(result) && isConst(result.pointee));
  const ofResult = () => (isAddress ? { type: union(pointerClass(planner), NONE) } : convert(planner, result, "in"));
  const own = isVoid(result) ? undefined : ofResult();
  if (own && "moveOnly" in own && own.moveOnly && own.hasIdentity)
    throw new Refusal("not-copyable", `${result.spelling} cannot be copied from a Python result`);
  const returned = [...(own ? [own.type] : []), ...(direction === "in" ? changed : [])];
  const resultType =
    returned.length > 1 ? tupleOf(returned) : (returned[0] ?? (direction === "in" ? builtin("object") : NONE));
  return abc("Callable", { kind: "list", items: given.map(({ type }) => type) }, resultType);
}
