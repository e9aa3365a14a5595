// The members that a class has from a standard container, optional or smart pointer among its bases.

import type { Base, Callable, Declaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { isPublic, signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { builtinType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { askElementType } from "../declarations/read-record.js";
import type { Reading } from "../reading.js";
import { type Entity, isReachable } from "../symbols/entities.js";
import { withoutDefaults } from "../unit-state.js";
import { tryCall } from "./try-call.js";

const CONTAINER =
  /^std::(vector|deque|(forward_)?list|array|basic_string|(unordered_)?(multi)?(map|set)|(priority_)?queue|stack)$/;
const HOLDER = /^std::(optional|shared_ptr|unique_ptr)$/;

/** In the parameters' types, `@` stands for the container, and `@::key` for its key or index. */
interface Member {
  readonly names: string;
  readonly parameters?: Readonly<Record<string, string>>;
  readonly object: "const" | "mutable" | "both";
}

const VALUE = "const @::value_type &";
const CONTAINER_MEMBERS: readonly Member[] = [
  { names: "size length empty capacity c_str", object: "const" },
  { names: "begin end rbegin rend front back top", object: "both" },
  { names: "clear pop pop_back pop_front", object: "mutable" },
  { names: "operator[] at", parameters: { key: "@::key" }, object: "both" },
  { names: "find lower_bound upper_bound", parameters: { key: "const @::key_type &" }, object: "both" },
  { names: "count contains", parameters: { key: "const @::key_type &" }, object: "const" },
  { names: "push push_back push_front insert", parameters: { value: VALUE }, object: "mutable" },
  { names: "reserve resize", parameters: { count: "@::size_type" }, object: "mutable" },
  { names: "resize assign", parameters: { count: "@::size_type", value: VALUE }, object: "mutable" },
  { names: "insert", parameters: { position: "@::const_iterator", value: VALUE }, object: "mutable" },
  { names: "erase", parameters: { key: "const @::key_type &" }, object: "mutable" },
  { names: "erase", parameters: { position: "@::const_iterator" }, object: "mutable" },
  { names: "erase", parameters: { first: "@::const_iterator", last: "@::const_iterator" }, object: "mutable" },
];
const HOLDER_MEMBERS: readonly Member[] = [
  { names: "has_value get use_count", object: "const" },
  { names: "value operator* operator->", object: "both" },
  { names: "reset", object: "mutable" },
];
const CONSTNESS = { const: [true], mutable: [false], both: [false, true] } as const;

function membersOf({ type }: Base): readonly Member[] {
  const template = type.kind === "record" && !type.declaration ? (type.template ?? "") : "";
  if (HOLDER.test(template)) return HOLDER_MEMBERS;
  return CONTAINER.test(template) ? CONTAINER_MEMBERS : [];
}

export function standardBasesOf(declaration: Declaration): Base[] {
  return declaration.kind === "record" ? (declaration.bases ?? []).filter((base) => membersOf(base).length > 0) : [];
}

/** A member of the class hides the base's of its name, and a using-declaration sets the access of those. */
function isLetThrough(entity: Entity, base: Base, name: string, declared: ReadonlyMap<Entity, Declaration>): boolean {
  const namesakes = entity.members.flatMap((member) => declared.get(member) ?? []).filter((each) => each.name === name);
  const using = namesakes.find((each) => each.kind === "using" && each.from?.spelling === base.type.spelling);
  return using ? isPublic(using) : isPublic(base) && namesakes.length === 0 && !entity.names.has(name);
}

function spelledFor({ type }: Base, text: string): string {
  const key = /map|set/.test(type.kind === "record" ? (type.template ?? "") : "")
    ? "const @::key_type &"
    : "@::size_type";
  return text.replace(/^@::key$/, key).replace("@", () => cxxSpelling(type));
}

function tryMember(reading: Reading, entity: Entity, model: Callable, types: readonly string[]): Callable | undefined {
  const call = reading.probes.aside(() => tryCall(reading, { entity, model, types }));
  return typeof call === "object" ? { ...call, id: `method:${call.qualifiedName}${signatureOf(call)}` } : undefined;
}

function addMembers(
  reading: Reading,
  owner: Entity,
  record: RecordDeclaration,
  declared: Map<Entity, Declaration>,
): void {
  const found = new Map<Entity, Callable>();
  for (const base of standardBasesOf(record)) {
    for (const { names, parameters = {}, object } of membersOf(base)) {
      for (const name of names.split(" ").filter((each) => isLetThrough(owner, base, each, declared))) {
        for (const isConst of CONSTNESS[object]) {
          const entity = reading.table.create({ kind: "CXXMethodDecl", name }, name, owner);
          const model: Callable = withoutDefaults(
            {
              id: "",
              kind: "method",
              name,
              qualifiedName: entity.qualifiedName,
              location: record.location,
              operator: name.match(/^operator(.*)/)?.[1],
              const: isConst,
              inheritedFrom: base.type,
              result: builtinType("void"),
              parameters: Object.keys(parameters).map((each) => ({ name: each, type: builtinType("void") })),
            },
            "parameters",
          );
          const types = Object.values(parameters).map((text) => spelledFor(base, text));
          const method = tryMember(reading, entity, model, types);
          if (method) found.set(entity, method);
        }
      }
    }
  }
  const own = new Set(owner.members.map((member) => declared.get(member)?.id));
  for (const [entity, method] of found) {
    if (own.has(method.id)) continue;
    owner.members.push(entity);
    declared.set(entity, method);
  }
  const isRange = [...found.values()].some(({ name }) => name === "begin");
  const element = isRange && !record.elementType && reading.probes.aside(() => askElementType(reading, owner));
  if (element) record.elementType = element;
}

/** The dump has no members of such a base, so the usual ones are tried. Those that compile become methods of the class. */
export function deduceStandardMembers(reading: Reading, declared: Map<Entity, Declaration>): void {
  for (const [entity, record] of [...declared]) {
    if (record.kind === "record" && record.traits && isReachable(entity)) addMembers(reading, entity, record, declared);
  }
}
