// Parses a type as clang prints it.
import { isBuiltinName } from "../queries/builtins.js";
import { builtinType } from "../queries/type-queries.js";
import type { FunctionType, Type } from "../types.js";
import { findOutside, isIdentifier, skipGroup, splitList, type Token, tokenize } from "./cxx-tokens.js";
import { makeType } from "./type-spelling.js";

/** One step of a qualified name. */
export interface Segment {
  readonly name: string;
  /** The template arguments, as text. */
  readonly arguments?: readonly string[];
}

export interface WrittenName {
  readonly segments: readonly Segment[];
  readonly text: string;
  readonly tag?: string;
}

export type NameResolver = (name: WrittenName) => Type;
type Wrapper = (inner: Type) => Type;
type Qualifiers = { const?: true; volatile?: true };

const BUILTIN_WORDS = /^(unsigned|signed|long|short|int|char|double|__int128|_Bool|_Complex)$/;
const TAGS = /^(struct|class|union|enum|typename)$/;
const OPAQUE = /^(decltype|typeof|__typeof__|_Atomic|_BitInt|__underlying_type)$/;
const BUILTIN_SPELLINGS: Record<string, string> = {
  _Bool: "bool",
  unsigned: "unsigned int",
  nullptr_t: "std::nullptr_t",
};
const MAX_NESTING = 256;

/** No `Error`, whose stack trace would cost more than the parse. */
class NotAType {}

export function addQualifiers(type: Type, qualifiers: Qualifiers): Type {
  if ((!qualifiers.const && !qualifiers.volatile) || type.kind === "reference") return type;
  if (type.kind === "array") return makeType({ ...type, element: addQualifiers(type.element, qualifiers) });
  if (type.kind !== "dependent" && type.kind !== "unknown") return makeType({ ...type, ...qualifiers });
  return { ...type, ...qualifiers, spelling: `${Object.keys(qualifiers).join(" ")} ${type.spelling}` };
}

/** A recursive-descent parser for types as clang prints them. */
class TypeParser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly resolve: NameResolver,
    private depth: number,
  ) {
    this.tokens = tokenize(text);
  }

  parse(): Type {
    const base = this.specifiers();
    const type = this.declarator()(base);
    if (this.at < this.tokens.length) throw new NotAType();
    return type;
  }

  private peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? "";
  }

  private accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at += 1;
    return true;
  }

  /** Steps over a bracketed group, and gives the text inside it. */
  private group(): string {
    const from = this.tokens[this.at]?.end;
    this.at = skipGroup(this.tokens, this.at);
    return this.text.slice(from, this.tokens[this.at - 1]?.start).trim();
  }

  private since(start: number): string {
    return this.text.slice(this.tokens[start]?.start, this.tokens[this.at - 1]?.end);
  }

  private qualifiers(): Qualifiers {
    const found: Qualifiers = {};
    for (;;) {
      if (this.accept("const")) found.const = true;
      else if (this.accept("volatile")) found.volatile = true;
      else if (/^((__)?restrict|_Nonnull|_Nullable|_Null_unspecified)$/.test(this.peek())) this.at += 1;
      else if (this.accept("__attribute__")) {
        if (/vector/.test(this.group())) throw new NotAType();
      } else return found;
    }
  }

  private specifiers(): Type {
    const before = this.qualifiers();
    const start = this.at;
    let base: Type;
    if (BUILTIN_WORDS.test(this.peek()) || isBuiltinName(this.peek())) {
      do this.at += 1;
      while (BUILTIN_WORDS.test(this.peek()) || this.peek() === "float");
      const name = BUILTIN_SPELLINGS[this.since(start)] ?? this.since(start);
      base = isBuiltinName(name) ? builtinType(name) : { kind: "unknown", spelling: name };
    } else {
      const name = this.name();
      base = /^(std::)?nullptr_t$/.test(name.text) ? builtinType("std::nullptr_t") : this.resolve(name);
    }
    return addQualifiers(base, { ...before, ...this.qualifiers() });
  }

  private name(): WrittenName {
    const tag = TAGS.test(this.peek()) ? this.tokens[this.at++]?.text : undefined;
    const start = this.at;
    const segments: Segment[] = [];
    this.accept("::");
    for (;;) {
      this.accept("template");
      const first = this.at;
      if (!isIdentifier(this.peek()) && !/^\(./.test(this.peek())) throw new NotAType();
      this.at += 1;
      if (OPAQUE.test(this.since(first)) && this.peek() === "(") this.group();
      const name = this.since(first);
      segments.push(this.peek() === "<" ? { name, arguments: splitList(this.group()) } : { name });
      if (this.peek() !== "::" || this.peek(1) === "*") return { segments, tag, text: this.since(start) };
      this.at += 1;
    }
  }

  private declarator(): Wrapper {
    if (++this.depth > MAX_NESTING) throw new NotAType();
    const prefix = this.prefix();
    if (prefix) {
      const rest = this.declarator();
      return (type) => rest(prefix(type));
    }
    let inner: Wrapper = (type) => type;
    if (startsDeclarator(this.tokens, this.at)) {
      this.at += 1;
      inner = this.declarator();
      if (!this.accept(")")) throw new NotAType();
    }
    const suffixes: Wrapper[] = [];
    while (this.peek() === "(" || this.peek() === "[") {
      if (suffixes.length > MAX_NESTING) throw new NotAType();
      suffixes.push(this.peek() === "(" ? this.functionSuffix() : this.arraySuffix());
    }
    return (type) => inner(suffixes.reduceRight((wrapped, suffix) => suffix(wrapped), type));
  }

  private prefix(): Wrapper | undefined {
    if (this.accept("*")) {
      const qualifiers = this.qualifiers();
      return (pointee) => makeType({ kind: "pointer", pointee, ...qualifiers });
    }
    if (this.peek() === "&" || this.peek() === "&&") {
      const rvalue = this.tokens[this.at++]?.text === "&&";
      this.qualifiers();
      return (referent) => {
        if (referent.kind !== "reference") return makeType({ kind: "reference", referent, ...(rvalue && { rvalue }) });
        return rvalue ? referent : makeType({ kind: "reference", referent: referent.referent });
      };
    }
    if (!isIdentifier(this.peek()) && this.peek() !== "::" && !/^\(./.test(this.peek())) return undefined;
    const owner = this.resolve(this.name());
    if (!this.accept("::") || !this.accept("*")) throw new NotAType();
    const qualifiers = this.qualifiers();
    return (member) => makeType({ kind: "member-pointer", owner, member, ...qualifiers });
  }

  private arraySuffix(): Wrapper {
    const bound = this.group();
    if (!/^\d*$/.test(bound)) throw new NotAType();
    const arrayOf = (element: Type) => makeType({ kind: "array", element, ...(bound && { length: Number(bound) }) });
    // clang prints `T &` as `int &[2]` where `T` is an array.
    return (element) =>
      element.kind === "reference" ? makeType({ ...element, referent: arrayOf(element.referent) }) : arrayOf(element);
  }

  private functionSuffix(): Wrapper {
    const list = splitList(this.group()).filter((each) => each !== "void");
    const variadic = list.at(-1) === "...";
    const parameters = list
      .slice(0, variadic ? -1 : undefined)
      .map((each) => parseType(each, this.resolve, this.depth));
    const attributes = this.at;
    const traits: Partial<FunctionType> = { ...(variadic && { variadic }), ...this.qualifiers() };
    if (this.accept("&")) traits.refQualifier = "&";
    if (this.accept("&&")) traits.refQualifier = "&&";
    if (this.accept("noexcept") && (this.peek() !== "(" || this.group() !== "false")) traits.noexcept = true;
    if (this.accept("throw") && this.group() === "") traits.noexcept = true;
    this.qualifiers();
    if (this.at > attributes && this.since(attributes).includes("((noreturn))")) traits.noreturn = true;
    return (result) => makeType({ kind: "function", result, parameters, ...traits });
  }
}

/** Whether the `(` at `index` holds a declarator such as `*` or `C::*`, and not parameters. */
function startsDeclarator(tokens: readonly Token[], index: number): boolean {
  if (tokens[index]?.text !== "(") return false;
  const stop = findOutside(tokens, (text) => /^([*&,)]|&&|\()$/.test(text), index + 1);
  return /^[*&]/.test(tokens[stop]?.text ?? "") && (stop === index + 1 || tokens[stop - 1]?.text === "::");
}

/** Parses a type. Text that is no type that bindline models gives an `unknown` type. */
export function parseType(text: string, resolve: NameResolver, depth = 0): Type {
  try {
    return new TypeParser(text, resolve, depth).parse();
  } catch (error) {
    if (error instanceof NotAType) return { kind: "unknown", spelling: text };
    throw error;
  }
}

export interface FunctionSyntax {
  readonly result: string;
  readonly const: boolean;
  readonly volatile: boolean;
  readonly refQualifier: "&" | "&&" | undefined;
  /** The condition under which it does not throw. */
  readonly noexcept: string | undefined;
  readonly noreturn: boolean;
}

/** Takes a function's type as written apart, without understanding the types in it. */
export function splitFunctionType(text: string): FunctionSyntax | undefined {
  const tokens = tokenize(text);
  let open = findOutside(tokens, (each) => each === "(");
  for (; open < tokens.length; ) {
    const operand = /^(decltype|typeof|__typeof__|__attribute__|_Atomic)$/.test(tokens[open - 1]?.text ?? "");
    if (!operand && !startsDeclarator(tokens, open)) break;
    open = findOutside(tokens, (each) => each === "(", operand ? skipGroup(tokens, open) : open + 1);
  }
  if (open >= tokens.length) return undefined;
  const after = skipGroup(tokens, open);
  const end = findOutside(tokens, (each) => each === ")" || each === "->" || each === "[", after);
  const trailing = text.slice(tokens[after]?.start ?? text.length, tokens[end]?.start);
  const qualifiers = trailing.replace(/(noexcept|throw|__attribute__).*/s, "");
  const rest = text.slice(tokens[end]?.start ?? text.length);
  const exceptions = findOutside(tokens, (each) => each === "noexcept" || each === "throw", after);
  let noexcept: string | undefined;
  if (exceptions < end) {
    const close = tokens[skipGroup(tokens, exceptions + 1) - 1];
    const condition = tokens[exceptions + 1]?.text === "(" ? text.slice(tokens[exceptions + 1]?.end, close?.start) : "";
    if (condition === "") noexcept = "true";
    else if (tokens[exceptions]?.text === "noexcept") noexcept = condition;
  }
  return {
    result: (rest.startsWith("->") ? rest.slice(2) : text.slice(0, tokens[open]?.start) + rest).trim(),
    const: /\bconst\b/.test(qualifiers),
    volatile: /\bvolatile\b/.test(qualifiers),
    refQualifier: qualifiers.match(/&&?/)?.[0] as FunctionSyntax["refQualifier"],
    noexcept,
    noreturn: trailing.includes("((noreturn))"),
  };
}
