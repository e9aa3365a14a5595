// Reads enums, aliases, variables and using-declarations.

import type {
  AliasDeclaration,
  EnumDeclaration,
  UsingDeclaration,
  VariableDeclaration,
} from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { toInteger } from "../../../ir-schema/queries/declaration-queries.js";
import { childrenOfKind, hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import { builtinType, isConst, nonReferenceType } from "../../../ir-schema/queries/type-queries.js";
import { withoutSymbolPrefix } from "../../system/platform/object-formats.js";
import { inheritsOnlyDeleted } from "../deduction/inherited-constructors.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, entityId, isNamespace } from "../symbols/entities.js";
import { askUnderlying } from "../types/external-types.js";
import { siteOf } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { callbackParametersOf } from "./callback-parameters.js";
import { askBits, askCharacters, askConstant, integerValue, literalValue } from "./constants.js";
import { parseDoc } from "./doc-comments.js";
import { anyFlag, hasInternalLinkage, readCommon, readExecutionSpaces } from "./read-common.js";

function integerIn(literal = ""): bigint | undefined {
  if (literal === "true" || literal === "false") return BigInt(literal === "true");
  return /^-?\d+$/.test(literal) ? BigInt(literal) : undefined;
}

/** clang does not dump the enumerators of a specialization that the header itself has instantiated. */
function enumeratorNodes({ probes }: Reading, entity: Entity): AstNode[] {
  const own = childrenOfKind(entity.node, "EnumConstantDecl");
  const written = entity.parent?.template?.pattern?.names.get(entity.name)?.[0]?.node;
  const isSame = JSON.stringify(written?.location) === JSON.stringify(entity.node.location);
  const nodes = written && isSame && !entity.dependent ? childrenOfKind(written, "EnumConstantDecl") : [];
  if (own.length > 0 || nodes.length === 0) return own;
  const expressions = nodes.map(({ name }) => `${cxxName(entity)}::${name}`);
  const values = probes.aside(() => probes.values(GLOBAL, `enumerators ${cxxName(entity)}`, expressions));
  return values ? nodes.map((each, position) => ({ ...each, value: String(values[position]) })) : own;
}

export function readEnum(reading: Reading, entity: Entity): EnumDeclaration {
  const { node } = entity;
  let next: bigint | undefined = 0n;
  const enumerators = enumeratorNodes(reading, entity).map((each) => {
    const isUnknown = each.initializer !== undefined && entity.dependent;
    const value: bigint | undefined = integerIn(each.value) ?? (isUnknown ? undefined : next);
    next = value === undefined ? undefined : value + 1n;
    return { name: each.name ?? "", value, doc: parseDoc(each.comment) };
  });
  const name = entity.dependent || reading.raw ? "" : reading.types.probeName(entity);
  const asked = name ? askUnderlying(reading, name) : undefined;
  const fixed = node.type ? reading.types.resolve(node.type, siteOf(entity)) : undefined;
  // What the Itanium ABI gives an enum that cannot be asked about.
  const values = enumerators.map(({ value }) => value ?? 0n);
  const signed = values.some((value) => value < 0n);
  const wide = values.some((value) => value !== (signed ? BigInt.asIntN(32, value) : BigInt.asUintN(32, value)));
  const underlying = fixed ?? asked ?? builtinType(`${signed ? "" : "unsigned "}${wide ? "long" : "int"}`);
  const exact = (value: bigint) =>
    underlying.kind === "builtin" ? integerValue(value, underlying, reading) : toInteger(value);
  const declaration: EnumDeclaration = {
    ...readCommon(entity, "enum", entityId(entity)),
    cxx: entity.dependent ? undefined : reading.types.cxxOverride(entity),
    unnamed: entity.unnamed !== undefined && entity.unnamed !== "typedef",
    scoped: node.keyword !== undefined,
    underlying,
    enumerators: enumerators.map(({ name, value, doc }) =>
      withoutDefaults({ name, value: value === undefined ? undefined : exact(value), doc }),
    ),
  };
  return withoutDefaults(declaration, "enumerators");
}

export function readAlias(reading: Reading, entity: Entity): AliasDeclaration {
  const type = reading.types.resolve(entity.node.type ?? "", { ...siteOf(entity), need: "named" });
  return withoutDefaults({
    ...readCommon(entity, "alias", `alias:${entity.qualifiedName}`),
    type,
    callbackParameters: callbackParametersOf(reading, entity, entity.nodes, type),
  });
}

export function readVariable(reading: Reading, entity: Entity): VariableDeclaration {
  const node = entity.nodes.findLast((each) => each.type && !each.type.endsWith("[]")) ?? entity.node;
  const name = reading.isC ? entity.name : cxxName(entity);
  const asked = !entity.dependent && !reading.raw && name !== "";
  // `auto` and a type written in an out-of-line definition are easier to ask for than to look up.
  const written =
    asked && !reading.isC && (node !== entity.node || /\bauto\b/.test(node.type ?? ""))
      ? `decltype(${name})`
      : node.type;
  const type = reading.types.resolve(entity.madeUpType ?? written ?? "", siteOf(entity));
  const constant = isConst(nonReferenceType(type));
  // Asking before the type is known saves a round.
  if (asked && !reading.isC && /\bconst\b/.test(node.type ?? "")) askBits(reading, GLOBAL, name);
  const readValue = () => {
    if (!asked) return literalValue(node.value, type, reading);
    const isExact = hasFlag(node, "sizedByInitializer");
    return askCharacters(reading, GLOBAL, name, type, isExact) ?? askConstant(reading, GLOBAL, name, type);
  };
  const value = constant && !entity.dependent ? readValue() : undefined;
  const member = !isNamespace(entity.parent ?? entity);
  const inline = anyFlag(entity, "inline") || (member && anyFlag(entity, "constexpr"));
  const defined =
    inline ||
    entity.instantiated ||
    (member
      ? entity.nodes.length > 1
      : anyFlag(entity, "hasInit") || entity.nodes.some((each) => each.storageClass !== "extern"));
  const external = entity.nodes.some((each) => each.storageClass === "extern");
  const harmlessCopy = constant && !member && !external;
  const declaration: VariableDeclaration = {
    ...readCommon(entity, "variable", `variable:${entity.qualifiedName}`),
    type,
    callbackParameters: callbackParametersOf(reading, entity, entity.nodes, type),
    mangledName: entity.dependent ? undefined : withoutSymbolPrefix(node.mangledName, reading.provenance.triple),
    value,
    constexpr: anyFlag(entity, "constexpr"),
    defined,
    singleUnit:
      defined && !harmlessCopy && !entity.dependent && !entity.instantiated && (!inline || hasInternalLinkage(entity)),
    executionSpaces:
      anyFlag(entity, "constexpr") || value !== undefined ? undefined : readExecutionSpaces(entity.nodes),
  };
  return withoutDefaults(declaration, "value");
}

/** `targets` are filled in when every declaration has its id. */
export function readUsing(reading: Reading, entity: Entity): UsingDeclaration {
  const [, qualifier, own = entity.name] = entity.name.match(/^(.*)::(operator.*|[^:]+)$/s) ?? [];
  const name = own.replace(/^(?!operator)([^<]*)<.*/s, "$1");
  const inClass = !isNamespace(entity.parent ?? entity);
  const from = inClass && qualifier ? reading.types.resolve(qualifier, siteOf(entity)) : undefined;
  const qualifiedName = entity.qualifiedName.slice(0, entity.qualifiedName.length - entity.name.length) + name;
  const inheritsConstructors = entity.nodes.some(({ kind }) => kind === "ConstructorUsingShadowDecl");
  const declaration: UsingDeclaration = {
    ...readCommon(entity, "using", `using:${qualifiedName} from ${from?.spelling ?? qualifier ?? "::"}`),
    name,
    qualifiedName,
    from,
    inheritsConstructors,
    deleted: inheritsConstructors && inheritsOnlyDeleted(reading, entity, from),
    targets: [],
  };
  return withoutDefaults(declaration, "targets");
}
