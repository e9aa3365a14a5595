// Takes types apart, and makes new ones.
import { flattenArguments, makeType } from "../syntax/type-spelling.js";
import type { BuiltinType, NamedType, TemplateArgument, Type } from "../types.js";

export function builtinType(name: string): BuiltinType {
  return makeType({ kind: "builtin", name });
}

export function pointerTo(pointee: Type): Type {
  return makeType({ kind: "pointer", pointee });
}

export function referenceTo(referent: Type): Type {
  return makeType({ kind: "reference", referent });
}

/** Whether it is a record or an enum. */
export function isNamed(type: Type): type is NamedType {
  return type.kind === "record" || type.kind === "enum";
}

/** Whether the type, or an array's element, is const. */
export function isConst(type: Type): boolean {
  return type.kind === "array" ? isConst(type.element) : type.const === true;
}

/** The type without its spelling as written. */
export function canonicalType(type: Type): Type {
  const { written: _written, ...rest } = type;
  return rest;
}

export function withConst(type: Type): Type {
  if (type.kind === "array") return makeType({ ...type, element: withConst(type.element) });
  return type.kind === "reference" ? type : makeType({ ...type, const: true });
}

/** The type without top-level `const` and `volatile`. */
export function unqualifiedType(type: Type): Type {
  if (type.kind === "array") return makeType({ ...type, element: unqualifiedType(type.element) });
  if (!type.const && !type.volatile) return type;
  const { const: _const, volatile: _volatile, ...rest } = type;
  return makeType(rest);
}

/** What a reference refers to, or else the type itself. */
export function nonReferenceType(type: Type): Type {
  return type.kind === "reference" ? type.referent : type;
}

/** The type without reference and top-level qualifiers. */
export function bareType(type: Type): Type {
  return unqualifiedType(nonReferenceType(type));
}

/** What a pointer or reference leads to. */
export function targetType(type: Type): Type | undefined {
  if (type.kind === "pointer") return type.pointee;
  return type.kind === "reference" ? type.referent : undefined;
}

/** The element of an array of any rank, with the length of each dimension. */
export function arrayShape(type: Type): { element: Type; shape: (number | undefined)[] } {
  if (type.kind !== "array") return { element: type, shape: [] };
  const inner = arrayShape(type.element);
  return { element: inner.element, shape: [type.length, ...inner.shape] };
}

/** What is left under all pointers, references, arrays and qualifiers. */
export function innermostType(type: Type): Type {
  const inner = type.kind === "array" ? type.element : targetType(type);
  return inner ? innermostType(inner) : unqualifiedType(type);
}

/** A specialization's arguments, with packs spread out. */
export function templateArguments(type: Type): TemplateArgument[] {
  return type.kind === "record" ? flattenArguments(type.arguments ?? []) : [];
}

/** Those of a specialization's arguments that are types. */
export function typeArguments(type: Type): Type[] {
  return templateArguments(type)
    .filter((argument) => argument.kind === "type")
    .map((argument) => argument.type);
}

/** Those of a specialization's arguments that are numbers. */
export function templateValues(type: Type): number[] {
  return templateArguments(type).flatMap((argument) => (argument.kind === "value" ? [Number(argument.value)] : []));
}

export function childTypes(type: Type): Type[] {
  switch (type.kind) {
    case "pointer":
      return [type.pointee];
    case "reference":
      return [type.referent];
    case "array":
      return [type.element];
    case "function":
      return [type.result, ...type.parameters];
    case "member-pointer":
      return [type.owner, type.member];
    case "record":
      return typeArguments(type);
    case "builtin":
    case "enum":
    case "dependent":
    case "unknown":
      return [];
  }
}

/** The type and every type inside it. */
export function typesWithin(type: Type): Type[] {
  const found: Type[] = [];
  const add = (each: Type) => {
    found.push(each);
    childTypes(each).forEach(add);
  };
  add(type);
  return found;
}

/** Whether C++ code can spell the type. */
export function isNameable(type: Type): boolean {
  return typesWithin(type).every(
    (each) => each.kind !== "unknown" && each.kind !== "dependent" && !(isNamed(each) && each.cxx === ""),
  );
}

const STAND_INS = ["Functor", "CallResult", "ListIterator", "ListInserter"] as const;

/** Which of bindline's own types this is, if it is one by which a template takes a Python callable or a place in a list. */
export function standInRole({ name }: NamedType): (typeof STAND_INS)[number] | undefined {
  const own = name.match(/^bindline::(?:\w+::)?(\w+)/)?.[1];
  return STAND_INS.find((each) => each === own);
}
