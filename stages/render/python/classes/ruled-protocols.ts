// The protocols that rules give a class, or take from it.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { BindlineError } from "../../../../ir-schema/errors.js";
import { formatLocation } from "../../../../ir-schema/queries/declaration-queries.js";
import { type ReadableMember, readableMembers } from "../../../../ir-schema/queries/readable-members.js";
import { addProtocol } from "../members/protocols.js";
import type { FieldLayout, Protocol } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";
import { layoutOfClass } from "./layouts.js";

/** The special methods of the protocols that can be switched off. */
const METHODS: Partial<Record<Protocol["kind"], readonly string[]>> = {
  copy: ["__copy__", "__deepcopy__"],
  pickle: ["__reduce__"],
  "repr-of-fields": ["__repr__"],
  "repr-of-str": ["__repr__"],
  forwarding: ["__getattr__", "__setattr__"],
  indexable: ["__getitem__", "__setitem__"],
  closable: ["__enter__", "__exit__"],
};

function refuse(record: RecordDeclaration, problem: string): never {
  throw new BindlineError(`${record.qualifiedName} ${problem}`, formatLocation(record.location));
}

/** A method that is not const comes first, since its numbers can be written. */
function memberNamed({ index }: Planner, record: RecordDeclaration, name: string): ReadableMember {
  const found = readableMembers(index, record).filter((each) => each.name === name);
  return (
    found.find((each) => each.kind === "field" || !each.const) ??
    found[0] ??
    refuse(record, `has no "${name}" for its buffer or its identity; was that excluded?`)
  );
}

/** A handle of one word is all address, whatever is known of its fields. */
function identifyingBytes({ index }: Planner, record: RecordDeclaration): FieldLayout[] {
  const size = record.layout?.size;
  if (size !== undefined && size === index.ir.provenance.sizes.pointer)
    return [{ offset: 0, kind: "v", size, count: 1 }];
  const fields = layoutOfClass(index, record);
  return fields.length > 0 && fields.every(({ kind }) => kind !== "s")
    ? fields
    : refuse(record, "has no fields that tell its identity; give `identity` the name of a method that does");
}

export function bindRuledProtocols(planner: Planner, bound: BoundClass): void {
  const { record } = bound;
  const { identity, attributes, buffer } = record.binding ?? {};
  const member = (name: string) => memberNamed(planner, record, name);
  const extents = (list: readonly (string | number)[]) =>
    list.map((each) => (typeof each === "number" ? each : member(each)));
  if (identity)
    addProtocol(bound, {
      kind: "identity",
      key: identity === true ? identifyingBytes(planner, record) : member(identity),
    });
  if (attributes) addProtocol(bound, { kind: "attributes" });
  if (!buffer) return;
  const { data = "data", shape = ["size"], strides = [], order, readonly = false } = buffer;
  planner.features.add("complex");
  addProtocol(bound, {
    kind: "buffer",
    data: member(data),
    shape: extents(shape),
    strides: extents(strides),
    isFortran: order === "F",
    isReadOnly: readonly,
  });
}

/** Removes what `without` names, once the class has everything. */
export function removeUnwanted({ outcomes }: Planner, { record, scope }: BoundClass): void {
  const unwanted = record.binding?.without ?? [];
  for (const entry of unwanted.length > 0 ? [...scope.entries] : []) {
    const ofProtocol = entry.kind === "protocol" ? METHODS[entry.protocol.kind] : undefined;
    const names = entry.kind === "function" ? [entry.name] : (ofProtocol ?? []);
    if (!names.some((name) => unwanted.includes(name))) continue;
    scope.entries.splice(scope.entries.indexOf(entry), 1);
    if (entry.kind !== "function") continue;
    scope.functions.delete(entry.name);
    scope.names.delete(entry.name);
    for (const { declaration } of entry.overloads)
      if (declaration)
        outcomes.set(declaration, {
          status: "ignored",
          reason: "excluded",
          message: `its class is without ${entry.name}`,
        });
  }
}
