// Recognizes strings and streams.

import { makeType } from "../syntax/type-spelling.js";
import type { FunctionType, Type } from "../types.js";
import { targetType, typeArguments } from "./type-queries.js";

/** A raw dump has the standard's typedefs as written. */
const STRING_ALIASES = /^std::(w|u16|u32)?string$/;

export function isStandardString(type: Type): boolean {
  if (type.kind !== "record") return false;
  return (
    STRING_ALIASES.test(type.name) ||
    (type.template === "std::basic_string" && typeArguments(type)[0]?.kind === "builtin")
  );
}

export function isStringView(type: Type): boolean {
  return type.kind === "record" && (type.template === "std::basic_string_view" || type.name === "std::string_view");
}

/** A pointer to plain `char`. */
export function isCString(type: Type): boolean {
  return type.kind === "pointer" && type.pointee.kind === "builtin" && type.pointee.name === "char";
}

const STREAMS: ReadonlyMap<string, "output" | "input"> = new Map([
  ["std::basic_ostream<char>", "output"],
  ["std::ostream", "output"],
  ["std::basic_istream<char>", "input"],
  ["std::istream", "input"],
]);

/** Which way a pointer or reference to a standard stream leads. */
export function streamDirection(type: Type): "output" | "input" | undefined {
  return STREAMS.get(targetType(type)?.spelling ?? "");
}

/** `FILE`, by the names that C libraries give its struct. */
export function isCFile(type: Type): boolean {
  return type.kind === "record" && /^(_IO_FILE|__sFILE|_iobuf)$/.test(type.name);
}

/** What a `std::atomic` holds, if that is a number, a bool or an enum. */
export function atomicValue(type: Type): Type | undefined {
  const [held] = type.kind === "record" && type.template === "std::atomic" ? typeArguments(type) : [];
  return held?.kind === "builtin" || held?.kind === "enum" ? held : undefined;
}

const OWNERSHIPS: ReadonlyMap<string | undefined, "unique" | "shared"> = new Map([
  ["std::unique_ptr", "unique"],
  ["std::auto_ptr", "unique"],
  ["std::shared_ptr", "shared"],
  ["boost::shared_ptr", "shared"],
]);

/** How a smart pointer owns its object. Undefined for any other type. */
export function ownershipOf(type: Type): "unique" | "shared" | undefined {
  return type.kind === "record" && !type.declaration ? OWNERSHIPS.get(type.template) : undefined;
}

/** What a standard `optional`, or Boost's, may hold. */
export function optionalValue(type: Type): Type | undefined {
  const isOptional = type.kind === "record" && !type.declaration && /^(std|boost)::optional$/.test(type.template ?? "");
  return isOptional ? typeArguments(type)[0] : undefined;
}

/** A specialization of one of the standard's templates. */
export function standardType(name: string, list: readonly Type[]): Type {
  return makeType({
    kind: "record",
    name: `std::${name}<${list.map(({ spelling }) => spelling).join(", ")}>`,
    template: `std::${name}`,
    arguments: list.map((type) => ({ kind: "type" as const, type })),
  });
}

const STANDARD_CLASS =
  /^std::(\w+_(engine|distribution)|(priority_)?queue|stack|less|greater|equal_to|plus|minus|multiplies|hash|(unique|shared)_lock|(shared_)?future)<.*>$/s;
const PLAIN_STANDARD_CLASS = /^std::(error_(code|condition|category)|errc|random_device)$/;

/** Whether `Uses` can make a class of this type. The standard's other types cross as Python's own, or not at all. */
export function isStandardClass(name: string): boolean {
  return STANDARD_CLASS.test(name) || PLAIN_STANDARD_CLASS.test(name);
}

/** The names of the classes that have a Python form of their own, or stand for Python's. */
const CONVERTED = /^(__gnu_cxx|Eigen|cv|bindline)::|^boost::(optional|(shared|weak|intrusive)_ptr)</;

/** Whether `Uses` can make a class of this type from outside the kept files. */
export function canBeReached(name: string): boolean {
  return name.startsWith("std::") ? isStandardClass(name) : !CONVERTED.test(name);
}

/** As the runtime's `standard.py` has them. */
export const STANDARD_CONTAINERS = ["vector", "deque", "list", "map", "unordered_map", "set", "unordered_set"];

/** Whether an entry of `Uses` names a container, which `std` has in Python with no help from C++. */
export function isStandardContainer(cxx: string): boolean {
  return cxx === "std::string" || STANDARD_CONTAINERS.includes(cxx.match(/^std::(\w+)<.*>$/s)?.[1] ?? "");
}

/** Whether a function's last parameters are a `const char *` and a `va_list`. */
export function endsInFormat({ parameters }: FunctionType): boolean {
  const [format, list] = parameters.slice(-2);
  const isList = list !== undefined && /\b(__va_list(_tag)?|va_list)\b/.test(`${list.spelling} ${list.written}`);
  return isList && format?.spelling === "const char *";
}

export function isStandardComplex(type: Type): boolean {
  return type.kind === "record" && type.template === "std::complex" && typeArguments(type)[0]?.kind === "builtin";
}
