// Spells types as C++ does.
import type { BuiltinType, FunctionType, NamedType, TemplateArgument, Type } from "../types.js";

type Draft<T> = T extends Type ? Omit<T, "spelling"> : never;
type NameSpeller = ((type: NamedType) => string) & { readonly builtin?: (type: SpelledBuiltin) => string };

/** While code is rendered, an integer may have the name of a typedef. No stored IR has that. */
export type SpelledBuiltin = BuiltinType & { readonly cxx?: string };

const CXX_KEYWORD =
  /^(and|bitand|bitor|catch|class|compl|concept|constexpr|decltype|delete|explicit|export|friend|mutable|namespace|new|noexcept|not|operator|or|private|protected|public|requires|template|this|throw|try|typeid|typename|using|virtual|xor)$/;
const ANONYMOUS_NAMESPACE = "(anonymous namespace)::";

function qualifiers(type: Draft<Type>): string {
  return [type.const && "const", type.volatile && "volatile"].filter(Boolean).join(" ");
}

function functionSuffix(type: Draft<FunctionType>, name: NameSpeller): string {
  const parameters = [...type.parameters.map((each) => declare(each, "", name)), ...(type.variadic ? ["..."] : [])];
  const trailing = [qualifiers(type), type.refQualifier, type.noexcept && "noexcept"].filter(Boolean);
  return [`(${parameters.join(", ")})`, ...trailing].join(" ");
}

function indirect(symbol: string, target: Type, own: string, inner: string, name: NameSpeller): string {
  const declarator = `${symbol}${own}${own && /^[\w*&(]/.test(inner) ? " " : ""}${inner}`;
  return declare(target, target.kind === "array" || target.kind === "function" ? `(${declarator})` : declarator, name);
}

function declare(type: Draft<Type> & { spelling?: string }, inner: string, name: NameSpeller): string {
  const joined = (head: string) => (inner === "" || inner.startsWith("[") ? head + inner : `${head} ${inner}`);
  const leaf = (head: string) => joined(`${qualifiers(type)} ${head}`.trimStart());
  switch (type.kind) {
    case "builtin":
      return leaf(name.builtin?.(type as BuiltinType) ?? type.name);
    case "record":
    case "enum":
      return leaf(name(type as NamedType));
    case "dependent":
    case "unknown":
      return joined(type.spelling ?? "");
    case "pointer":
      return indirect("*", type.pointee, qualifiers(type), inner, name);
    case "reference":
      return indirect(type.rvalue ? "&&" : "&", type.referent, "", inner, name);
    case "member-pointer":
      return indirect(`${declare(type.owner, "", name)}::*`, type.member, qualifiers(type), inner, name);
    case "array":
      return declare(type.element, `${inner}[${type.length ?? ""}]`, name);
    case "function":
      return declare(type.result, inner + functionSuffix(type, name), name);
  }
}

/** Completes a type node with its canonical spelling. */
export function makeType<T extends Draft<Type>>(draft: T): T & { spelling: string } {
  const spelling = declare(draft, "", (named) => named.name);
  const { written: _stale, ...rest } = draft;
  return Object.assign({ kind: draft.kind, spelling }, rest, { spelling }) as unknown as T & { spelling: string };
}

/** The C++ expression for a qualified name, which no local name can hide. */
export function globalName(qualifiedName: string): string {
  return `::${cxxIdentifier(qualifiedName.replaceAll(ANONYMOUS_NAMESPACE, ""))}`;
}

/** A name from C that is a keyword in C++ gets a suffix there. */
export function cxxIdentifier(name: string): string {
  return CXX_KEYWORD.test(name) ? `${name}_in_c` : name;
}

/** Spells a type with other names for its classes and enums. */
export function spellWith(type: Type, name: string, nameOf: NameSpeller): string {
  return declare(type, name, nameOf);
}

/** Spells a type so that it compiles in any scope. With `name`, declares that name. */
export function cxxSpelling(type: Type, name = ""): string {
  // `__typeof__(x)[2]` would read as a subscript of `x`.
  const isBracketed = type.kind === "array" && name === "";
  const nameOf = (named: NamedType) => {
    const own = named.cxx ?? globalName(named.name);
    return isBracketed && own.startsWith("__typeof__") ? `bindline::same<${own}>` : own;
  };
  nameOf.builtin = (builtin: SpelledBuiltin) => builtin.cxx ?? builtin.name;
  return declare(type, name, nameOf);
}

/** Spells template arguments without their angle brackets. */
export function spellArguments(list: readonly TemplateArgument[], spell = (type: Type) => type.spelling): string {
  return flattenArguments(list)
    .map((argument) => (argument.kind === "type" ? spell(argument.type) : argument.spelling))
    .join(", ");
}

/** Template arguments with each pack's elements in its place. */
export function flattenArguments(list: readonly TemplateArgument[]): Exclude<TemplateArgument, { kind: "pack" }>[] {
  // Few lists have a pack, and `flatMap` is slow.
  const plain = list.filter((argument) => argument.kind !== "pack");
  if (plain.length === list.length) return plain;
  return list.flatMap((argument) => (argument.kind === "pack" ? flattenArguments(argument.elements) : [argument]));
}

/** The use of a binary operator, or of one that stands before its operand. */
export function infixText(symbol: string, operands: readonly string[]): string {
  if (operands.length === 1) return `(${symbol}(${operands[0]}))`;
  return `(${operands.map((each) => `(${each})`).join(` ${symbol} `)})`;
}
