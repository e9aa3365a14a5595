// Questions that a declaration can answer alone.
import type {
  Callable,
  Declaration,
  EnumDeclaration,
  ExecutionSpace,
  FieldDeclaration,
  Location,
  RecordDeclaration,
  Scope,
} from "../declarations.js";
import { flattenArguments, globalName, makeType } from "../syntax/type-spelling.js";
import type { Integer, NamedType, Type } from "../types.js";
import { unqualifiedType } from "./type-queries.js";

const CALLABLE_KINDS: ReadonlySet<string> = new Set(["function", "method", "constructor", "destructor", "conversion"]);

export function isCallable(declaration: Declaration): declaration is Callable {
  return CALLABLE_KINDS.has(declaration.kind);
}

/** Whether it has members. */
export function isScope(declaration: Declaration): declaration is Scope {
  return declaration.kind === "namespace" || declaration.kind === "record";
}

export function isPublic(declaration: { access?: string }): boolean {
  return (declaration.access ?? "public") === "public";
}

/** Whether a call needs an object. */
export function takesObject(callable: Callable): boolean {
  return (callable.kind === "method" && !callable.static) || callable.kind === "conversion";
}

export function fieldsOf(record: Pick<RecordDeclaration, "members">): FieldDeclaration[] {
  return record.members.filter((member) => member.kind === "field");
}

/** A template's pattern, or the declaration itself. */
export function patternOf(declaration: Declaration): Declaration {
  return declaration.kind === "template" ? declaration.pattern : declaration;
}

/** Where CUDA lets it run. Plain C++ is `host`. */
export function executionSpacesOf(declaration: Declaration): ExecutionSpace[] {
  const pattern = patternOf(declaration);
  return ("executionSpaces" in pattern && pattern.executionSpaces) || ["host"];
}

/** Every declaration in source order, each before its members. The members of templates are not visited. */
export function* walkDeclarations(
  declarations: readonly Declaration[],
  parent?: Scope,
): Generator<[Declaration, Scope | undefined]> {
  for (const declaration of declarations) {
    yield [declaration, parent];
    if (isScope(declaration)) yield* walkDeclarations(declaration.members, declaration);
  }
}

/** The calls that were deduced for a template or using-declaration. */
export function callsOf(declaration: Declaration): Callable[] {
  return ("calls" in declaration && declaration.calls) || [];
}

/** The types that a declaration's own signature names. */
export function typesOf(declaration: Declaration): Type[] {
  const specialization = "specialization" in declaration ? declaration.specialization : undefined;
  const given = flattenArguments(specialization?.arguments ?? []).flatMap((each) => ("type" in each ? each.type : []));
  const element = "elementType" in declaration && declaration.elementType ? [declaration.elementType] : [];
  if (isCallable(declaration)) {
    const { result, parameters, closure } = declaration;
    return [result, ...parameters.map(({ type }) => type), ...(closure ? [closure] : []), ...element, ...given];
  }
  if (declaration.kind === "record")
    return [...(declaration.bases ?? []).map(({ type }) => type), ...element, ...given];
  if ("calls" in declaration) return callsOf(declaration).flatMap(typesOf);
  if (declaration.kind === "macro" && !declaration.type) return functionsOf(declaration).flatMap(typesOf);
  return "type" in declaration && declaration.type ? [declaration.type] : [];
}

/** The type that a record or enum declares. */
export function declaredType(declaration: RecordDeclaration | EnumDeclaration): NamedType {
  const { kind, qualifiedName: name, id, cxx } = declaration;
  return makeType({ kind, name, declaration: id, cxx });
}

/** How C++ code names a record or enum in any scope. */
export function cxxTypeName(declaration: RecordDeclaration | EnumDeclaration): string {
  return declaration.cxx ?? globalName(declaration.qualifiedName);
}

/** The same name as it stands before `::`, where a tag such as `struct` is not allowed. */
export function cxxScopeName(declaration: RecordDeclaration | EnumDeclaration): string {
  return cxxTypeName(declaration).replace(/^(struct|class|union|enum) /, "");
}

/** What tells overloads apart: `(int, const char *) const`. */
export function signatureOf(callable: Callable): string {
  const parameters = callable.parameters.map(({ type }) => unqualifiedType(type).spelling);
  if (callable.variadic) parameters.push("...");
  const trailing = [callable.const && "const", callable.volatile && "volatile", callable.refQualifier];
  return [`(${parameters.join(", ")})`, ...trailing.filter(Boolean)].join(" ");
}

/** The qualified name, with the signature of a callable. */
export function displayName(declaration: Declaration): string {
  return declaration.qualifiedName + (isCallable(declaration) ? signatureOf(declaration) : "");
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** An integer in the IR's form: a number, or a decimal string if that would round it. */
export function toInteger(value: bigint): Integer {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
}

/** What stands for a macro's parameter in its expansion. */
export function macroPlaceholder(position: number): string {
  return `bindline_${position}`;
}

/** The functions that a declaration is or stands for: itself, a template's pattern and calls, or a macro's. */
export function functionsOf(declaration: Declaration): Callable[] {
  return declaration.kind === "macro"
    ? (declaration.functions ?? declaration.parts ?? [])
    : [patternOf(declaration), ...callsOf(declaration)].filter(isCallable);
}

/** As `boost::additive<Point>` is for `Point`. Such a base may give the class friends that the dump lacks. */
export function hasForeignMixin({ bases = [], qualifiedName }: RecordDeclaration): boolean {
  return bases.some(
    ({ type }) =>
      type.kind === "record" &&
      !type.declaration &&
      !type.name.startsWith("std::") &&
      type.name.includes(`<${qualifiedName}`),
  );
}

/** Each source that includes its header has a type of its own under this name. */
export function isLocalType({ kind, qualifiedName }: Declaration): boolean {
  return (kind === "record" || kind === "enum") && qualifiedName.includes("(anonymous namespace)");
}

/** Two sources that included such a header would define a symbol twice, or see two copies of one variable or type. */
export function needsSingleUnit(declaration: Declaration): boolean {
  return (
    ((isCallable(declaration) || declaration.kind === "variable") && declaration.singleUnit === true) ||
    isLocalType(declaration)
  );
}

/** The plain name in the symbol of a C++ function that lies in no namespace or class. */
export function nameInC(symbol: string): string | undefined {
  const [, length, rest] = symbol.match(/^_Z(\d+)(.*)/) ?? [];
  return rest?.slice(0, Number(length));
}

/** The name and value of each enumerator whose value is known. */
export function enumeratorValues({ enumerators }: EnumDeclaration): [name: string, value: string | number][] {
  return enumerators.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]]));
}
