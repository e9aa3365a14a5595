// Applies the rules that change which protocols a class has.

import type { BufferRule } from "../../../ir-schema/bindings.js";
import type { Rule } from "../../../ir-schema/config.js";
import type { ConfigPath } from "../../../ir-schema/config-place.js";
import type { Declaration, FieldDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { numberBehind } from "../../../ir-schema/queries/array-types.js";
import { readableMembers, valueOfMember } from "../../../ir-schema/queries/readable-members.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import type { Type } from "../../../ir-schema/types.js";
import { bind, type Filtering } from "../filtering.js";

/** Throws unless the class has a public field, or a method with no parameters, of each name. */
export function requireReadable(
  filtering: Filtering,
  record: RecordDeclaration,
  names: readonly (string | number)[],
  path: ConfigPath,
): void {
  const known = readableMembers(filtering.index, record).map(({ name }) => name);
  const stray = names.find((name) => typeof name === "string" && !known.includes(name));
  if (stray === undefined) return;
  const problem = `has no public field or method with no parameters that is named "${stray}"`;
  throw filtering.error(path, `${record.qualifiedName} ${problem}${didYouMean(String(stray), known)}`);
}

/** Makes these fields read-only, unless a rule has said otherwise. */
function freezeFields(
  { index }: Filtering,
  record: RecordDeclaration,
  isChosen: (field: FieldDeclaration) => boolean,
): void {
  for (const each of readableMembers(index, record))
    if (each.kind === "field" && isChosen(each)) bind(each, { readonly: each.binding?.readonly ?? true });
}

function applyBuffer(filtering: Filtering, record: RecordDeclaration, given: BufferRule, path: ConfigPath): void {
  const { data = "data", shape = ["size"], strides = [] } = given;
  requireReadable(filtering, record, [data, ...shape, ...strides], path);
  const member = readableMembers(filtering.index, record).find(({ name }) => name === data);
  if (member && !numberBehind(valueOfMember(member)))
    throw filtering.error(path, `${member.qualifiedName} is no pointer to numbers, and no vector or array of them`);
  // A new vector or extent would leave an array on memory that is gone.
  const mayHoldThem = (type: Type) => type.kind !== "array" && numberBehind(type) !== undefined;
  freezeFields(filtering, record, ({ name, type }) => [data, ...shape, ...strides].includes(name) || mayHoldThem(type));
  bind(record, { buffer: { ...given, data, shape } });
}

export function applyClassRule(filtering: Filtering, record: RecordDeclaration, rule: Rule, path: ConfigPath): void {
  const { without, identity, buffer } = rule;
  const plain = without?.find((name) => !/^__\w+__$/.test(name));
  if (plain !== undefined)
    throw filtering.error(
      [...path, "without"],
      `"${plain}" is no special method; leave a declaration out with \`exclude\``,
    );
  if (typeof identity === "string") requireReadable(filtering, record, [identity], [...path, "identity"]);
  if (identity && record.traits && !record.traits.copyable)
    throw filtering.error([...path, "identity"], `${record.qualifiedName} cannot be copied, so it is no handle`);
  bind(record, { identity, without: without && [...new Set([...(record.binding?.without ?? []), ...without])] });
  // One Python object stands for many copies, and a change would reach only its own.
  if (identity) freezeFields(filtering, record, () => true);
  if (buffer) applyBuffer(filtering, record, buffer === true ? {} : buffer, [...path, "buffer"]);
  else if (buffer === false) delete record.binding?.buffer;
}

export const mayConvert = ({ kind }: Declaration) => kind === "constructor" || kind === "conversion";
