// Binds classes and their fields for Numba.

import type {
  Declaration,
  FieldDeclaration,
  Parameter,
  RecordDeclaration,
} from "../../../../ir-schema/declarations.js";
import { BindlineError } from "../../../../ir-schema/errors.js";
import { declaredType, fieldsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isStandardClass } from "../../../../ir-schema/queries/standard-types.js";
import {
  arrayShape,
  bareType,
  builtinType,
  isConst,
  referenceTo,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../../../ir-schema/suggestions.js";
import type { Type } from "../../../../ir-schema/types.js";
import { docstringOf } from "../../common/docstrings.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { freeName, pythonName } from "../../common/python-names.js";
import type { Braces } from "../model/calls.js";
import type { BoundRecord } from "../model/statements.js";
import { addOverload } from "./callables.js";
import { convertedValue } from "./converted-values.js";
import { selfParameter } from "./crossings.js";
import { joinPath, type NumbaPlanner } from "./planner.js";
import type { Signature } from "./signatures.js";
import { classKey, numbaType, objectOf, requireSpellable } from "./types.js";

const NUMBA_BASES = ["Type", "Number", "Hashable", "Opaque", "Dummy"];

/** The toolkit writes their copy constructors out, and those only copy the bytes. */
const COPIED_AS_BYTES = /^(__half2|__nv_bfloat162)$/;

/** Whether a copy that is constructed has the same bytes. Nothing is asked of its assignment. */
function isCopiedAsBytes(index: IrIndex, type: Type): boolean {
  const element = arrayShape(type).element;
  const [record, traits] = [index.recordOf(element), index.traitsOf(element)];
  if (element.kind !== "record" || traits?.triviallyCopyable || COPIED_AS_BYTES.test(element.name)) return true;
  if (!record || !traits?.triviallyDestructible || !traits.copyable || traits.polymorphic) return false;
  const isWritten = (each: Declaration) =>
    each.kind === "constructor" && /^(copy|move)$/.test(each.constructorKind) && !each.defaulted;
  const parts = [...(record.bases ?? []), ...fieldsOf(record)];
  return !record.members.some(isWritten) && parts.every((each) => isCopiedAsBytes(index, each.type));
}

/** A device has no reference counts, so there every struct is its bytes. */
function requireBytes(index: IrIndex, record: RecordDeclaration): void {
  if (!record.traits || record.binding?.dataModel || isCopiedAsBytes(index, declaredType(record))) return;
  throw new Refusal(
    "not-trivial",
    "it is not trivially copyable, and a kernel would copy it as bytes and never destroy it",
  );
}

export function declareRecord(planner: NumbaPlanner, record: RecordDeclaration, scope: string): BoundRecord {
  const { layout, traits, binding } = record;
  if (record.noLayout === "incomplete")
    throw new Refusal("incomplete-type", "it is not defined; pointers to it are passed as void pointers");
  if (!layout) throw new Refusal("no-layout", "the IR has no layout for it");
  requireSpellable(planner, declaredType(record));
  const base = binding?.numbaBase?.replace(/^(numba\.)?(cuda\.)?types\./, "");
  if (base !== undefined && !/^[A-Z]\w*$/.test(base))
    throw new BindlineError(`Types: "${base}" is no class of numba.types${didYouMean(base, NUMBA_BASES)}`);
  const path = freeName(joinPath(scope, pythonName(planner.index, record)), planner);
  if (!planner.abilities.hasHeap) requireBytes(planner.index, record);
  // One of the standard's engines has kilobytes of state, which each call would copy.
  const isValue =
    !planner.abilities.hasHeap ||
    (Boolean(traits?.triviallyCopyable && traits.copyable) && !isStandardClass(record.qualifiedName));
  planner.claim(path, "_RECORD_SYMBOLS");
  planner.claim(path.replace(/[^.]*$/, "_type_$&"), "_NBTYPE_SYMBOLS");
  const bound = { record, path, isValue };
  planner.add({
    kind: "record",
    bound,
    base,
    doc: docstringOf(record, planner.index.get(record.specialization?.template)),
  });
  planner.records.set(record.id, bound);
  planner.outcomes.bound(record, path, isValue ? "a value" : "a reference-counted object");
  return bound;
}

/** A virtual base has no fixed offset, so its members are not inherited. */
export function declareBases(planner: NumbaPlanner, owner: BoundRecord): void {
  for (const { type, offset, virtual, access } of owner.record.bases ?? []) {
    const base = planner.records.get(classKey(type));
    if (base && !virtual && isPublic({ access }) && offset !== undefined)
      planner.add({ kind: "base", owner, base, offset });
  }
}

/** A bit-field, a reference or a converted value is reached through C++. */
function bindGetter(planner: NumbaPlanner, owner: BoundRecord, field: FieldDeclaration, name: string): void {
  addOverload(
    planner,
    { owner, method: `get ${name}` },
    {
      ...accessing(field),
      parameters: [selfParameter(owner, false)],
      result: convertedValue(planner, field.type) ? referenceTo(withConst(field.type)) : field.type,
      givesPart: true,
    },
  );
}

function bindSetter(planner: NumbaPlanner, owner: BoundRecord, field: FieldDeclaration, name: string): void {
  const reading = accessing(field);
  addOverload(
    planner,
    { owner, method: `set ${name}` },
    {
      ...reading,
      parameters: [selfParameter(owner, true), { name: "value", type: bareType(field.type) }],
      result: builtinType("void"),
      invocation: { kind: "assign", target: reading.invocation },
    },
  );
}

function accessing(field: FieldDeclaration): Omit<Signature, "parameters" | "result"> {
  return {
    subject: { id: field.id },
    name: field.qualifiedName,
    declaration: field,
    invocation: { kind: "read", place: field },
  };
}

export function bindFields(planner: NumbaPlanner, owner: BoundRecord): void {
  for (const { field, offset } of planner.index.placedFields(owner.record)) {
    if (!planner.admits(field)) continue;
    planner.outcomes.guard(field, () => {
      const name = pythonName(planner.index, field);
      const { type } = field;
      const isWritable = !isConst(type) && !field.binding?.readonly;
      if (!isPublic(field))
        throw new Refusal("unsupported-type", "protected members are exposed only to pybind11 and nanobind");
      const liesInPlace = offset !== undefined && type.kind !== "reference" && !convertedValue(planner, type);
      const isBytes = liesInPlace && !objectOf(planner, type);
      if (liesInPlace)
        planner.add({
          kind: "field",
          owner,
          field,
          name,
          type: numbaType(planner, type),
          offset,
          isWritable: isWritable && isBytes,
        });
      else bindGetter(planner, owner, field, name);
      if (isWritable && !isBytes && type.kind !== "reference" && planner.index.isAssignable(type))
        attempt(() => bindSetter(planner, owner, field, name));
      planner.outcomes.bound(field, joinPath(owner.path, name), field.type.spelling);
    });
  }
}

/** Undefined if the fields cannot all be given. */
function bracesOf(planner: NumbaPlanner, record: RecordDeclaration | undefined): Braces | undefined {
  if (!record || (!record.traits?.aggregate && !record.anonymous)) return undefined;
  const inner = ({ type }: Pick<FieldDeclaration, "type">) => bracesOf(planner, planner.index.recordOf(type));
  const own = fieldsOf(record)
    .filter(({ name, bits }) => name !== "" || !bits)
    .slice(0, record.tag === "union" ? 1 : undefined);
  const parts = [...(record.bases ?? []).map(inner), ...own.map((field) => (field.name === "" ? inner(field) : field))];
  return parts.every((each) => each !== undefined) ? parts : undefined;
}

function fieldsIn(braces: Braces): FieldDeclaration[] {
  return braces.flatMap((each) => ("kind" in each ? each : fieldsIn(each)));
}

const LONGEST_ARRAY_ARGUMENT = 1024;

/** A plain number that is left out is zero, which Numba can pass itself, so that later keywords still work. */
function fieldDefault({ type, initializer }: FieldDeclaration): Parameter["default"] {
  const isZero = initializer === undefined && ["builtin", "enum", "pointer"].includes(type.kind);
  return isZero ? { text: "0", value: type.kind === "pointer" ? null : 0 } : { text: initializer ?? "{}" };
}

/** `T(other)`, which also makes a struct of an array's element. It comes last, so that it takes no other constructor's call. */
export function bindCopy(planner: NumbaPlanner, owner: BoundRecord): void {
  const { record } = owner;
  const isDeclared = record.members.some((each) => each.kind === "constructor" && each.constructorKind === "copy");
  if (!owner.isValue || isDeclared || !record.traits?.copyable || record.binding?.omitted) return;
  const signature: Signature = {
    subject: { id: record.id, part: "implicit" },
    name: record.qualifiedName,
    parameters: [{ name: "other", type: selfParameter(owner, false).type }],
    result: declaredType(record),
    invocation: { kind: "construct", record },
  };
  attempt(() => addOverload(planner, { owner, method: "__init__" }, signature));
}

/** `T()` where the compiler declares it, and an aggregate's fields by position or keyword. */
export function bindImplicitConstructors(planner: NumbaPlanner, owner: BoundRecord): void {
  const { record } = owner;
  if (record.binding?.omitted) return;
  const common: Omit<Signature, "parameters" | "invocation"> = {
    subject: { id: record.id, part: "implicit" },
    name: record.qualifiedName,
    result: declaredType(record),
  };
  const add = (signature: Signature) => attempt(() => addOverload(planner, { owner, method: "__init__" }, signature));
  const declared = record.members.some(
    (member) => member.kind === "constructor" && member.constructorKind === "default",
  );
  if (record.traits?.defaultConstructible && !declared)
    add({ ...common, parameters: [], invocation: { kind: "construct", record } });
  const braces = bracesOf(planner, record) ?? [];
  const fields = fieldsIn(braces);
  const isLong = ({ type }: FieldDeclaration) =>
    type.kind === "array" && (planner.index.layoutOf(type)?.size ?? 0) > LONGEST_ARRAY_ARGUMENT;
  if (fields.length === 0 || fields.some(isLong)) return;
  const parameters = fields.map(
    (field): Parameter => ({
      name: field.binding?.name ?? field.name,
      type: field.type.kind === "reference" ? field.type : bareType(field.type),
      default: record.traits?.defaultConstructible ? fieldDefault(field) : undefined,
    }),
  );
  add({ ...common, parameters, invocation: { kind: "aggregate", record, braces } });
}
