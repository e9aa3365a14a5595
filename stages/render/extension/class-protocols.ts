// Prints the protocols that read an object's own members.

import type { ReadableMember } from "../../../ir-schema/queries/readable-members.js";
import { orderOf } from "../cxx/arrays.js";
import { call, type Expression, type Lambda } from "../cxx/code.js";
import type { Extent, Protocol } from "../python/model/entries.js";
import type { ModuleNames } from "./library.js";

function reading({ speller }: ModuleNames, member: ReadableMember): string {
  return member.kind === "field" ? `self.${speller.memberName(member)}` : speller.call(member, "self", []);
}

function ofObject(value: string): Lambda {
  return { parameters: ["void *object"], body: ["auto &self = *static_cast<Self *>(object);", `return ${value};`] };
}

export function identityStatement(names: ModuleNames, { key }: Protocol & { kind: "identity" }): Expression {
  const own =
    "kind" in key
      ? `bindline::identity_from(${reading(names, key)})`
      : `bindline::identity_at(&self, {${key.map(({ offset, size, count }) => `{${offset}, ${size * count}}`).join(", ")}})`;
  return call("bindline::identify_by", "scope", ofObject(own));
}

export function bufferStatement(names: ModuleNames, buffer: Protocol & { kind: "buffer" }): Expression {
  const extents = (list: readonly Extent[]) =>
    `bindline::extents(${list.map((each) => (typeof each === "number" ? each : reading(names, each))).join(", ")})`;
  const parts = [reading(names, buffer.data), extents(buffer.shape), extents(buffer.strides), orderOf(buffer)];
  return call(
    "bindline::define_buffer",
    "scope",
    ofObject(`bindline::memory_of(${parts.join(", ")})`),
    String(buffer.isReadOnly),
  );
}
