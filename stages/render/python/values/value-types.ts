// Which Python type a C++ type is converted to.

import { builtinClass, isArithmetic, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isCString } from "../../../../ir-schema/queries/standard-types.js";
import {
  bareType,
  isConst,
  standInRole,
  targetType,
  typeArguments,
  unqualifiedType,
} from "../../../../ir-schema/queries/type-queries.js";
import type { BuiltinType, FunctionType, RecordType, Type } from "../../../../ir-schema/types.js";
import { Refusal } from "../../common/outcomes.js";
import { refuseType } from "../../common/screening.js";
import { elsewhereConversion } from "../libraries/bound-elsewhere.js";
import { eigenConversion } from "../libraries/eigen.js";
import { opencvConversion } from "../libraries/opencv.js";
import { pythonObjectConversion } from "../libraries/python-objects.js";
import { ANY, builtin, NONE, type PyType, tupleOf, union, verbatim } from "../model/python-types.js";
import { requireRuntime } from "../plain/abilities.js";
import { requirePlainCallback, requirePlainValue } from "../plain/values.js";
import type { Planner } from "../planner.js";
import { type Conversion, type Direction, RANK } from "./conversion.js";
import { handleClass, pointerClass } from "./glue.js";

import { objectConversion, requireNameable } from "./objects.js";
import { abc, boostConversion, including, standardConversion } from "./standard-values.js";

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
  const context = { planner, convert, callbackType };
  if (type.name.startsWith("std::")) return standardConversion(context, type, direction);
  if (planner.plain) return plainLibraryConversion(planner, type, direction);
  return type.declaration
    ? elsewhereConversion(planner, type)
    : (elsewhereConversion(planner, type) ??
        pythonObjectConversion(planner, type, direction) ??
        eigenConversion(planner, type, direction) ??
        opencvConversion(planner, type, direction) ??
        boostConversion(context, type, direction) ??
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
