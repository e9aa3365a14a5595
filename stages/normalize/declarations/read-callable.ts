// Reads functions, methods, constructors and conversions.

import { INSTANTIATION_LIMITS } from "../../../ir-schema/config.js";
import type { Callable, ConstructorDeclaration, Parameter } from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { childrenOfKind, hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import {
  bareType,
  builtinType,
  isConst,
  isNameable,
  nonReferenceType,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, flattenArguments, globalName, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import { splitFunctionType } from "../../../ir-schema/syntax/type-syntax.js";
import type { FunctionType, Type } from "../../../ir-schema/types.js";
import { withoutSymbolPrefix } from "../../system/platform/object-formats.js";
import { GLOBAL, UNCHECKED } from "../questions.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, isNamespace, isReachable, probeScope } from "../symbols/entities.js";
import { isResolved, siteOf, type TypeSite } from "../types/type-sites.js";
import { warnOnce, withoutDefaults } from "../unit-state.js";
import { splitUse } from "../uses/use-sites.js";
import { callbackParametersOf } from "./callback-parameters.js";
import { readDefault, substituteTemplateParameters } from "./default-arguments.js";
import {
  anyFlag,
  hasAttribute,
  hasInternalLinkage,
  readAttributes,
  readCommon,
  readExecutionSpaces,
} from "./read-common.js";
import { readSpecialization } from "./read-template.js";

const KINDS: Record<string, Callable["kind"]> = {
  FunctionDecl: "function",
  CXXMethodDecl: "method",
  CXXConstructorDecl: "constructor",
  CXXDestructorDecl: "destructor",
  CXXConversionDecl: "conversion",
};

function askInteger(reading: Reading, entity: Entity, text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text);
  if (entity.dependent || reading.raw) return undefined;
  const expression = substituteTemplateParameters(reading, text, entity);
  const answer = reading.probes.values(probeScope(siteOf(entity).scope), `integer ${expression}`, [expression]);
  return answer ? Number(answer[0]) : undefined;
}

/** A declaration such as `handler_t ignore;` has no nodes for its parameters. */
function parametersOfTypedef(reading: Reading, entity: Entity): Parameter[] {
  const type = reading.probes.aside(() => reading.types.resolve(entity.node.type ?? "", siteOf(entity)));
  const names = callbackParametersOf(reading, entity, entity.nodes, type);
  return type.kind === "function"
    ? type.parameters.map((each, at) => ({ name: names?.[at]?.name ?? "", type: each }))
    : [];
}

function readParameters(reading: Reading, entity: Entity): Parameter[] {
  const lists = entity.nodes.map((node) => childrenOfKind(node, "ParmVarDecl")).filter((list) => list.length > 0);
  if (lists.length === 0 && !entity.node.type?.includes("(")) return parametersOfTypedef(reading, entity);
  // A protected method is called through a pointer, which has no defaults.
  const isProtected = entity.access === "protected" && entity.node.kind === "CXXMethodDecl";
  return (lists[0] ?? []).map((node, index, all) => {
    const versions = lists.flatMap((list) => list[index] ?? []);
    const type = reading.types.resolve(node.type ?? "", siteOf(entity));
    const defaulted = versions.find((each) => each.initializer) ?? versions.find((each) => hasFlag(each, "hasInit"));
    const bound = versions.find((each) => each.bound)?.bound;
    const isVariable = all.some(({ name }) => name && name === bound);
    const isUnbounded = !bound && versions.some((each) => each.unbounded);
    const parameter = withoutDefaults({
      name: versions.find((each) => each.name)?.name ?? "",
      type,
      arrayLength: bound && !isVariable && type.kind === "pointer" ? askInteger(reading, entity, bound) : undefined,
      callbackParameters: callbackParametersOf(reading, entity, versions, type),
      default: defaulted && readDefault(reading, defaulted, type, entity, index < all.length - 1 || isProtected),
      attributes: readAttributes(versions),
    });
    return (isVariable || isUnbounded) && type.kind === "pointer"
      ? { ...parameter, arrayBound: bound ?? "" }
      : parameter;
  });
}

/** A call with exactly the declared types. `self` names the class. */
function callExpression(
  entity: Entity,
  callable: Callable,
  self: string,
  count = callable.parameters.length,
): string | undefined {
  const given = flattenArguments(callable.specialization?.arguments ?? []);
  const types = callable.parameters.map(({ type }) => type);
  if (!types.every(isNameable) || given.some((each) => each.kind === "unknown")) return undefined;
  const values = types
    .slice(0, count)
    .map((type) => `__bindline::value<${cxxSpelling(type)}>()`)
    .join(", ");
  const name =
    entity.name + (callable.specialization && !callable.operator ? `<${spellArguments(given, cxxSpelling)}>` : "");
  const object = `__bindline::value<${callable.const ? "const " : ""}${self} ${callable.refQualifier ?? "&"}>()`;
  switch (callable.kind) {
    case "constructor":
      return `::new (__bindline::place{}) ${self}(${values})`;
    case "conversion":
      return isNameable(callable.result)
        ? `${object}.operator __bindline::same<${cxxSpelling(callable.result)}>()`
        : undefined;
    case "method":
      return `${object}.${name.endsWith(">") && !callable.operator ? "template " : ""}${name}(${values})`;
    case "function":
      return `${callable.hiddenFriend ? name : globalName(entity.qualifiedName) + name.slice(entity.name.length)}(${values})`;
    case "destructor":
      return undefined;
  }
}

/** A class with more members than this takes seconds to check. */
const MOST_CHECKED_AHEAD = 40;
/** Protocols and exceptions are made of these. */
const CALLED_BY_PYTHON = /^(c?begin|c?end|size|what)$/;

/** Whether it is left to an entry of `Uses`, which a call of it makes. */
function waitsForUse(
  { types, boundElsewhere, config }: Reading,
  { parent, friendOf, name }: Entity,
  callable: Callable,
): boolean {
  if (!types.instantiator.isSparing || callable.virtual) return false;
  // The use that first makes such a class public reads it again.
  if (boundElsewhere && (friendOf ?? parent)?.isDetail) return true;
  if (callable.kind !== "method" || CALLED_BY_PYTHON.test(name)) return false;
  // Most results are expressions, which a program only passes on.
  if (boundElsewhere && config.Uses?.every((each) => splitUse(each).parameters)) return true;
  return (parent?.members.length ?? 0) > MOST_CHECKED_AHEAD && callable.operator === undefined;
}

/** A member of a specialization is compiled only when it is used, and may not compile for these arguments. */
function checkBody(reading: Reading, entity: Entity, callable: Callable): void {
  const owner = callable.kind === "function" ? undefined : entity.parent;
  const abstract = callable.kind === "constructor" && hasFlag(owner?.node ?? {}, "isAbstract");
  const call = callExpression(entity, callable, "T");
  if (!call || abstract || callable.deleted || callable.executionSpaces?.includes("global") || !isReachable(entity))
    return;
  if (waitsForUse(reading, entity, callable)) {
    callable.unchecked = true;
    return;
  }
  const subject = owner ? cxxName(owner) : "void";
  const problem = reading.memberChecksLeft-- > 0 ? reading.probes.check(subject, `(void)(${call});`) : UNCHECKED;
  if (problem === UNCHECKED) {
    const limit = reading.config["Max Member Checks"] ?? INSTANTIATION_LIMITS["Max Member Checks"];
    warnOnce(
      reading,
      "member-checks",
      `some members of specializations were not test-compiled and will not be bound; the limit is ${limit}, and --max-member-checks raises it`,
    );
    callable.unchecked = true;
  } else if (problem) callable.invalid = problem;
  const required = callable.parameters.findIndex((each) => each.default);
  if (
    problem === UNCHECKED ||
    required < 0 ||
    callable.parameters.slice(required).every((each) => each.default?.value !== undefined)
  )
    return;
  if (reading.probes.check(subject, `(void)(${callExpression(entity, callable, "T", required)});`)) {
    for (const parameter of callable.parameters) delete parameter.default;
  }
}

export function constructorKind(
  parameters: readonly Parameter[],
  owner: Entity,
  explicit: boolean,
): ConstructorDeclaration["constructorKind"] {
  const [first] = parameters;
  const required = parameters.filter((each) => !each.default).length;
  if (!first || required === 0) return "default";
  if (required > 1) return "other";
  const target = nonReferenceType(first.type);
  const own =
    target.kind === "record"
      ? target.name === owner.qualifiedName
      : owner.dependent && target.spelling.replace(/^const |<.*/gs, "") === owner.name;
  if (own && first.type.kind === "reference") return first.type.rvalue ? "move" : "copy";
  return explicit ? "other" : "converting";
}

function readResult(reading: Reading, entity: Entity, callable: Callable, written: string): Type {
  const deduced = /\bauto\b/.test(written) && !entity.dependent;
  const { misses } = reading.probes;
  const type = deduced ? undefined : reading.types.resolve(written, siteOf(entity));
  if (type && (isResolved(type) || reading.raw || reading.isC || reading.probes.misses > misses)) return type;
  const call = reading.raw ? undefined : callExpression(entity, callable, cxxName(entity.parent ?? entity));
  const answer = call && callable.kind !== "conversion" ? reading.probes.type(GLOBAL, `decltype(${call})`) : undefined;
  return answer
    ? { ...reading.types.fromCanonical(answer, siteOf(entity)), written }
    : (type ?? { kind: "unknown", spelling: written });
}

/** An explicit object parameter says what the qualifiers of another method do. */
function takeObjectParameter(callable: Callable): void {
  const type = callable.parameters.shift()?.type;
  callable.explicitObject = true;
  callable.const = type?.kind !== "reference" || isConst(type.referent);
  if (type?.kind === "reference" && type.rvalue) callable.refQualifier = "&&";
}

/** A view's own type often holds a lambda, and so cannot be named. */
function readViewElement(reading: Reading, entity: Entity, callable: Callable): Type | undefined {
  const { result } = callable;
  const mayBeView = result.spelling === "(lambda)" || bareType(result).spelling.startsWith("std::ranges::");
  const call =
    mayBeView &&
    !entity.dependent &&
    !reading.raw &&
    callExpression(entity, callable, cxxName(entity.parent ?? entity));
  const answer =
    call && reading.probes.aside(() => reading.probes.type(GLOBAL, `::std::ranges::range_value_t<decltype(${call})>`));
  return answer ? reading.types.fromCanonical(answer, siteOf(entity)) : undefined;
}

/** The signature of the lambda that a call gives. Undefined for a generic one, and while that question is open. */
export function closureOf(reading: Reading, call: string, site: TypeSite): FunctionType | undefined {
  const answer = reading.probes.type(GLOBAL, `decltype(__bindline::as_function(&decltype(${call})::operator()))`);
  const pointer = answer ? reading.types.fromCanonical(answer, site) : undefined;
  return pointer?.kind === "pointer" && pointer.pointee.kind === "function" ? pointer.pointee : undefined;
}

function readClosure(reading: Reading, entity: Entity, callable: Callable): FunctionType | undefined {
  const isLambda = callable.result.spelling === "(lambda)" && !entity.dependent && !reading.raw;
  const call = isLambda && callExpression(entity, callable, cxxName(entity.parent ?? entity));
  return call ? reading.probes.aside(() => closureOf(reading, call, siteOf(entity))) : undefined;
}

function functionSyntax(node: AstNode): ReturnType<typeof splitFunctionType> {
  // A function can be declared through a typedef.
  return splitFunctionType(node.type ?? "") ?? splitFunctionType(node.desugaredType ?? "");
}

export function readCallable(reading: Reading, entity: Entity): Callable {
  const { node, nodes } = entity;
  const kind = KINDS[node.kind] ?? "function";
  const syntax = functionSyntax(node);
  const free = isNamespace(entity.parent ?? entity);
  const defined = anyFlag(entity, "hasBody") || anyFlag(entity, "defaulted") || entity.instantiated;
  const outOfLine = nodes.some(
    (each) => hasFlag(each, "hasBody") && (free ? each.parent === undefined : each !== node),
  );
  const vague =
    entity.dependent ||
    entity.instantiated ||
    ["inline", "constexpr", "consteval"].some((flag) => anyFlag(entity, flag));
  const condition = syntax?.noexcept;
  // V8 is many times slower at a literal that spreads one object and adds this much to it.
  const callable = Object.assign(readCommon(entity, kind, ""), {
    mangledName: entity.dependent ? undefined : withoutSymbolPrefix(node.mangledName, reading.provenance.triple),
    result: builtinType("void"),
    parameters: readParameters(reading, entity),
    variadic: hasFlag(node, "variadic"),
    operator:
      kind === "conversion" ? undefined : entity.name.match(/^operator\b\s*(\W.*|new.*|delete.*|co_await)$/)?.[1],
    defined,
    singleUnit: hasInternalLinkage(entity) ? anyFlag(entity, "staticLocal") : outOfLine && !vague,
    // An explicit specialization does not repeat the word.
    static: kind === "method" && [node, entity.template?.pattern?.node].some((each) => each?.storageClass === "static"),
    constexpr: anyFlag(entity, "constexpr") || anyFlag(entity, "consteval"),
    // An unknown condition counts as true: an override that promises more is always allowed.
    noexcept:
      kind !== "destructor" &&
      condition !== undefined &&
      condition !== "false" &&
      (condition === "true" || askInteger(reading, entity, condition) !== 0),
    deleted: anyFlag(entity, "explicitlyDeleted"),
    defaulted: hasFlag(node, "defaulted"),
    explicit:
      anyFlag(entity, "explicit") ||
      (reading.raw && kind === "constructor") ||
      hasFlag(entity.template?.pattern?.node ?? {}, "explicit"),
    virtual: anyFlag(entity, "virtual") || hasAttribute(nodes, "OverrideAttr") || hasAttribute(nodes, "FinalAttr"),
    pure: anyFlag(entity, "pure"),
    final: hasAttribute(nodes, "FinalAttr"),
    const: syntax?.const,
    volatile: syntax?.volatile,
    refQualifier: syntax?.refQualifier,
    executionSpaces: readExecutionSpaces(nodes),
    specialization: readSpecialization(reading, entity),
  }) as Callable;
  if (hasFlag(childrenOfKind(node, "ParmVarDecl")[0] ?? {}, "explicitObjectParameter")) takeObjectParameter(callable);
  if (kind === "destructor") callable.noexcept = condition !== "false";
  if (syntax?.noreturn && !callable.attributes?.some(({ name }) => name === "noreturn"))
    callable.attributes?.push({ name: "noreturn" });
  if (anyFlag(entity, "consteval")) callable.attributes?.push({ name: "consteval" });
  if (callable.kind === "function")
    callable.hiddenFriend = entity.friendOf !== undefined && nodes.every((each) => each.parent !== undefined);
  if (callable.kind === "constructor")
    callable.constructorKind = constructorKind(
      callable.parameters,
      entity.parent ?? entity,
      callable.explicit === true,
    );
  callable.result = syntax
    ? readResult(reading, entity, callable, syntax.result)
    : { kind: "unknown", spelling: node.type ?? "" };

  if (callable.kind === "function" && !entity.dependent)
    for (const type of [callable.result, ...callable.parameters.map((each) => each.type)])
      reading.types.foreignFields.ask(type);
  callable.elementType = readViewElement(reading, entity, callable);
  callable.closure = readClosure(reading, entity, callable);

  // clang's versions print these names differently.
  const ownName = (entity.parent?.name ?? "").replace(/<.*/s, "");
  const names: Partial<Record<Callable["kind"], string>> = {
    constructor: ownName,
    destructor: `~${ownName}`,
    conversion: `operator ${callable.result.spelling}`,
  };
  const suffix = callable.specialization ? `<${spellArguments(callable.specialization.arguments)}>` : "";
  callable.name = (Object.hasOwn(names, kind) ? names[kind] : entity.name) + suffix;
  callable.qualifiedName =
    entity.qualifiedName.slice(0, entity.qualifiedName.length - entity.name.length) + callable.name;
  callable.id = `${kind}:${callable.qualifiedName}${signatureOf(callable)}`;
  if (entity.instantiated && !entity.dependent && !reading.raw && !callable.invalid)
    checkBody(reading, entity, callable);
  return withoutDefaults(callable, "parameters");
}
