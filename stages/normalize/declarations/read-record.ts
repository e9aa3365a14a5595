// Reads classes and their fields.

import type { Access, Base, FieldDeclaration, RecordDeclaration, Traits } from "../../../ir-schema/declarations.js";
import type { AstNode, LayoutAnswer } from "../../../ir-schema/dump.js";
import { childrenOfKind, hasFlag } from "../../../ir-schema/queries/dump-nodes.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Reading } from "../reading.js";
import { type Entity, entityId, isReachable } from "../symbols/entities.js";
import { segmentsOf, siteOf } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { leadsOn } from "../uses/reaching.js";
import { callbackParametersOf } from "./callback-parameters.js";
import { hasAttribute, readCommon } from "./read-common.js";
import { readSpecialization } from "./read-template.js";
import { askTraits, confirmTraits, isComparable, type Operation, PLAIN_TRAITS } from "./traits.js";

function fieldEntities(record: Entity): Entity[] {
  return record.members.filter(({ node }) => node.kind === "FieldDecl");
}

/** Undefined if the class has a base, a bit-field, or a field without a name or of a type without one. */
function plainFieldNames(record: Entity): string[] | undefined {
  const fields = fieldEntities(record);
  const isPlain = ({ name, node }: Entity) =>
    name !== "" && !hasFlag(node, "isBitfield") && !/\((unnamed|anonymous)\b/.test(node.type ?? "");
  return !record.node.bases?.length && fields.every(isPlain) ? fields.map(({ name }) => name) : undefined;
}

function layoutOf(reading: Reading, entity: Entity): LayoutAnswer | undefined {
  if (entity.dependent || reading.raw || !hasFlag(entity.node, "completeDefinition")) return undefined;
  if (entity.layout) return entity.layout;
  const position = `${entity.node.place?.match(/:\d+:\d+$/)?.[0]})`;
  const holder =
    entity.unnamed && entity.parent
      ? fieldEntities(entity.parent).findIndex(({ node }) => node.type?.includes(position))
      : -1;
  const inner = holder >= 0 && entity.parent ? layoutOf(reading, entity.parent)?.fields[holder]?.inner : undefined;
  const name = reading.types.probeName(entity);
  entity.layout =
    inner ??
    ((name && reading.probes.layout(name, hasFlag(entity.node, "isAbstract"), plainFieldNames(entity))) || undefined);
  return entity.layout;
}

/** The layout dump spells a class with tags, inline namespaces and its own spacing. */
function looseName(text: string, reading: Reading): string {
  const bare = text.replace(/\w+(::\w+)+/g, (path) =>
    reading.types
      .namingSegments(segmentsOf(path))
      .map(({ name }) => name)
      .join("::"),
  );
  return bare.replace(/\b(struct|class|union|enum) |\s+/g, "").replaceAll("_Bool", "bool");
}

function readBases(reading: Reading, entity: Entity, layout: LayoutAnswer | undefined): Base[] {
  const placed = (layout?.bases ?? []).map(({ name, offset }) => ({ name: looseName(name, reading), offset }));
  const templateOf = (name: string) => segmentsOf(name).at(-1)?.name;
  return (entity.node.bases ?? []).map((base) => {
    const { access, virtual } = base;
    const type = reading.types.baseType(entity, base);
    const name = looseName(type.spelling, reading);
    const similar = placed.filter((each) => templateOf(each.name) === templateOf(name));
    const found = placed.find((each) => each.name === name) ?? (similar.length === 1 ? similar[0] : undefined);
    return withoutDefaults({
      type,
      access: access === "public" ? undefined : (access as Access),
      virtual,
      offset: found && found.offset / 8,
    });
  });
}

/** The operations that a function declared by hand performs, and that therefore compile. */
function declaredOperations(entity: Entity, traits: Traits): Set<Operation> {
  const certain = new Set<Operation>();
  if (traits.triviallyDestructible) certain.add("destructible");
  if (traits.pod) certain.add("defaultConstructible");
  if (traits.triviallyCopyable) certain.add("copyable").add("movable").add("assignable");
  for (const { node } of entity.instantiated ? [] : entity.members) {
    if (hasFlag(node, "defaulted") || hasFlag(node, "explicitlyDeleted")) continue;
    const parameters = childrenOfKind(node, "ParmVarDecl");
    const own = parameters.length === 1 && parameters[0]?.type?.replace(/^const (.*::)?/, "") === `${entity.name} &`;
    if (node.kind === "CXXDestructorDecl") certain.add("destructible");
    if (node.kind === "CXXConstructorDecl" && parameters.length === 0) certain.add("defaultConstructible");
    if (node.kind === "CXXConstructorDecl" && own) certain.add("copyable").add("movable");
    if (node.name === "operator=" && own) certain.add("assignable");
  }
  return certain;
}

/** With no compiler to ask, only what the dump states, and that a plain struct can be made and copied. */
function traitsInDump(entity: Entity): Traits {
  const { node, members } = entity;
  const special = (test: (node: AstNode) => boolean) => members.filter((member) => test(member.node));
  const usable = (member: Entity) => member.access === "public" && !hasFlag(member.node, "explicitlyDeleted");
  const constructors = special(({ kind }) => kind === "CXXConstructorDecl");
  const fields = fieldEntities(entity).map((field) => field.node.desugaredType ?? field.node.type ?? "");
  const trivial = node.kind === "RecordDecl" || hasFlag(node, "isTriviallyCopyable");
  const aggregate = node.kind === "RecordDecl" || hasFlag(node, "isAggregate");
  const copyable =
    constructors.every(usable) &&
    (trivial || (aggregate && !node.bases && !fields.some((type) => /unique_ptr|mutex|atomic/.test(type))));
  const fixed = fields.some((type) => /^const [^*]*$|&$|const$/.test(type));
  return withoutDefaults({
    pod: node.kind === "RecordDecl" || hasFlag(node, "isPOD"),
    triviallyCopyable: trivial,
    aggregate,
    abstract: hasFlag(node, "isAbstract"),
    polymorphic: hasFlag(node, "isPolymorphic"),
    defaultConstructible: constructors.length === 0 && !fixed && !hasFlag(node, "isAbstract"),
    copyable,
    movable: copyable,
    assignable: copyable && !fixed && special(({ name }) => name === "operator=").every(usable),
    destructible: special(({ kind }) => kind === "CXXDestructorDecl").every(usable),
  });
}

function readTraits(reading: Reading, entity: Entity): Traits | undefined {
  if (reading.raw) return traitsInDump(entity);
  if (reading.isC) {
    const fixed = fieldEntities(entity).some(({ node }) => /^const [^*]*$|const$/.test(node.type ?? ""));
    return withoutDefaults({ ...PLAIN_TRAITS, assignable: !fixed, defaultConstructible: !fixed });
  }
  const name = reading.types.probeName(entity);
  if (!name) return undefined;
  const reachable = isReachable(entity);
  const traits = askTraits(reading, name, reachable);
  const [exception] =
    (entity.node.bases &&
      reading.probes.values({ kind: "outsider" }, `exception ${name}`, [
        `__is_convertible_to(${name} *, ::std::exception *)`,
      ])) ||
    [];
  if (traits && exception) traits.exception = true;
  // Its fields are not those that the IR shows.
  if (traits && entity.hasUnreadMembers) delete traits.aggregate;
  if (traits && reachable) confirmTraits(reading, name, traits, declaredOperations(entity, traits));
  // This is asked before the traits are known, to spare a round.
  if (reachable && isComparable(reading, name) && traits) traits.comparable = true;
  return traits;
}

function ownElementType(reading: Reading, entity: Entity): Type | undefined {
  if (entity.hasUnreadMembers) return askElementType(reading, entity);
  const ends = ["begin", "end"].map(
    (name) => entity.names.get(name)?.filter(({ access }) => access === "public") ?? [],
  );
  if (ends.some((list) => list.length === 0)) return undefined;
  const ask = () => askElementType(reading, entity);
  // They may be templates, or come through using-declarations.
  return ends.every((list) => list.some(({ node }) => node.kind === "CXXMethodDecl"))
    ? ask()
    : reading.probes.aside(ask);
}

/** The elements of a view may be views again, without an end. */
const DEEPEST_RANGE = 4;

/** What iterating over an object of the class yields. */
export function askElementType(reading: Reading, entity: Entity): Type | undefined {
  const name = reading.types.probeName(entity);
  if (reading.raw || !name || !isReachable(entity)) return undefined;
  const answer = reading.probes.type({ kind: "outsider" }, `decltype(*__bindline::value<${name} &>().begin())`);
  const problem = reading.probes.check(name, "for (auto &&element : __bindline::value<T &>()) (void)element;");
  const reach = leadsOn(reading, entity) && entity.depth <= DEEPEST_RANGE ? "object" : undefined;
  const type = answer ? reading.types.fromCanonical(answer, { ...siteOf(entity), reach }) : undefined;
  return problem === "" ? type : undefined;
}

function noLayoutReason(reading: Reading, entity: Entity, invalid: string | undefined): RecordDeclaration["noLayout"] {
  if (entity.dependent) return "dependent";
  if (invalid) return "invalid";
  return hasFlag(entity.node, "completeDefinition") && (reading.raw || !entity.layout) ? "unavailable" : "incomplete";
}

export function readRecord(reading: Reading, entity: Entity): RecordDeclaration {
  const { node, nodes, failure } = entity;
  const common = readCommon(entity, "record", entityId(entity));
  const undefinedType = failure !== undefined && /undefined template|incomplete type/.test(failure);
  const invalid = undefinedType ? undefined : (failure ?? common.invalid);
  const layout = invalid ? undefined : layoutOf(reading, entity);
  const complete = !invalid && !entity.dependent && hasFlag(node, "completeDefinition");
  const friendName = (friend: AstNode) =>
    friend.inner?.[0]?.name ?? (friend.desugaredType ?? friend.type ?? "").replace(/^(class|struct|union) /, "");
  const record: RecordDeclaration = {
    ...common,
    invalid,
    tag: (node.keyword ?? "struct") as RecordDeclaration["tag"],
    cxx: entity.dependent ? undefined : reading.types.cxxOverride(entity),
    unnamed: entity.unnamed !== undefined && entity.unnamed !== "typedef",
    anonymous: entity.unnamed === "anonymous",
    final: hasAttribute(nodes, "FinalAttr"),
    specialization: readSpecialization(reading, entity),
    layout: layout && { size: layout.size, align: layout.align },
    noLayout: layout ? undefined : noLayoutReason(reading, entity, invalid),
    packed: hasAttribute(nodes, "PackedAttr") || hasAttribute(nodes, "MaxFieldAlignmentAttr"),
    traits: complete ? readTraits(reading, entity) : undefined,
    elementType: complete ? ownElementType(reading, entity) : undefined,
    bases: readBases(reading, entity, layout),
    friends: [...new Set(childrenOfKind(node, "FriendDecl").map(friendName))],
    members: [],
  };
  return withoutDefaults(record, "members");
}

export function readField(reading: Reading, entity: Entity): FieldDeclaration {
  const { node } = entity;
  const record = entity.parent ?? entity;
  const index = fieldEntities(record).indexOf(entity);
  const placed = layoutOf(reading, record)?.fields[index];
  const isBitField = hasFlag(node, "isBitfield");
  const isDetail = entity.access !== "public" || record.isDetail;
  const reach = !isDetail && leadsOn(reading, record) && !/[*&]$/.test(node.type ?? "") ? "object" : undefined;
  const type = reading.types.resolveExpecting(node.type ?? "", node.desugaredType, {
    ...siteOf(entity),
    embedded: true,
    isDetail,
    reach,
  });
  return withoutDefaults({
    ...readCommon(entity, "field", `field:${entity.qualifiedName}${entity.name === "" ? `#${index}` : ""}`),
    type,
    callbackParameters: callbackParametersOf(reading, entity, [node], type),
    offset: placed && !isBitField ? placed.offset / 8 : undefined,
    bits: isBitField
      ? withoutDefaults({ width: placed?.width ?? (Number(node.value) || 0), offset: placed?.offset })
      : undefined,
    mutable: hasFlag(node, "mutable"),
    initializer: node.initializer,
  });
}
