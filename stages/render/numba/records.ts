// Binds classes and their fields for Numba.

import type { FieldDeclaration, Parameter, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { cxxTypeName, declaredType, fieldsOf, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, isConst } from "../../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { docstringOf } from "../common/docstrings.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { freeName, pythonName } from "../common/python-names.js";
import { cType, objectOf, requireSpellable } from "./c-types.js";
import { addOverload, joinPath } from "./callables.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { destructorSource } from "./shims.js";
import { type Signature, selfParameter } from "./signatures.js";

const NUMBA_BASES = ["Type", "Number", "Hashable", "Opaque", "Dummy"];

/** The toolkit writes their copy constructors out, and those only copy the bytes. */
const COPIED_AS_BYTES = /^(__half2|__nv_bfloat162)$/;

/** A device has no reference counts, so there every struct is its bytes. */
function requireBytes({ traits, binding, qualifiedName }: RecordDeclaration): void {
  if (!traits || traits.triviallyCopyable || binding?.dataModel || COPIED_AS_BYTES.test(qualifiedName)) return;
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
  const cxx = cxxTypeName(record);
  const path = freeName(joinPath(scope, pythonName(planner.index, record)), planner);
  if (planner.target === "cuda") requireBytes(record);
  const isValue = planner.target === "cuda" || Boolean(traits?.triviallyCopyable && traits.copyable);
  const deleter = () => (traits?.destructible ? planner.symbol(`delete ${record.name}`, record.id) : "");
  const destructor = isValue ? undefined : deleter();
  if (destructor)
    planner.shims.set(destructor, {
      symbol: destructor,
      marker: subjectMarker({ id: record.id }),
      source: destructorSource(destructor, cxx),
    });
  planner.claim(path, "_RECORD_SYMBOLS");
  planner.claim(path.replace(/[^.]*$/, "_type_$&"), "_NBTYPE_SYMBOLS");
  const doc = docstringOf(record, planner.index.get(record.specialization?.template)) || undefined;
  planner.add("record", [path, cxx], {
    size: layout.size,
    align: layout.align,
    base,
    primitive: binding?.dataModel === "PrimitiveModel" || undefined,
    destructor,
    doc,
  });
  const bound = { record, path, cxx, isValue };
  planner.records.set(record.id, bound);
  planner.outcomes.bound(record, path, isValue ? "a value" : "a reference-counted object");
  return bound;
}

/** A virtual base has no fixed offset, so its members are not inherited. */
export function declareBases(planner: NumbaPlanner, { record, cxx }: BoundRecord): void {
  for (const { type, offset, virtual, access } of record.bases ?? []) {
    const base = type.kind === "record" ? planner.records.get(type.declaration ?? "") : undefined;
    if (base && !virtual && isPublic({ access }) && offset !== undefined) planner.add("base", [cxx, base.cxx, offset]);
  }
}

/** A bit-field or a reference is reached through C++, which knows where it is. */
function bindAccessors(
  planner: NumbaPlanner,
  owner: BoundRecord,
  field: FieldDeclaration,
  name: string,
  writable: boolean,
): void {
  const common = { subject: { id: field.id }, name: field.qualifiedName, declaration: field };
  const member = (object: string | undefined) => `(${object}).${planner.index.cxxName(field)}`;
  addOverload(
    planner,
    { owner, method: `get ${name}` },
    { ...common, parameters: [selfParameter(owner, false)], result: field.type, invoke: ([object]) => member(object) },
  );
  if (!writable || field.type.kind === "reference") return;
  const parameters = [selfParameter(owner, true), { name: "value", type: bareType(field.type) }];
  addOverload(
    planner,
    { owner, method: `set ${name}` },
    { ...common, parameters, result: builtinType("void"), invoke: ([object, value]) => `${member(object)} = ${value}` },
  );
}

export function bindFields(planner: NumbaPlanner, owner: BoundRecord): void {
  for (const { field, offset } of planner.index.placedFields(owner.record)) {
    if (!planner.admits(field)) continue;
    planner.outcomes.guard(field, () => {
      const name = pythonName(planner.index, field);
      const writable = !isConst(field.type) && !field.binding?.readonly && !objectOf(planner, field.type);
      if (!isPublic(field))
        throw new Refusal("unsupported-type", "protected members are exposed only to pybind11 and nanobind");
      if (offset === undefined || field.type.kind === "reference") bindAccessors(planner, owner, field, name, writable);
      else
        planner.add("field", [owner.cxx, name, cType(planner, field.type), offset], {
          writable: writable ? undefined : false,
        });
      planner.outcomes.bound(field, joinPath(owner.path, name), field.type.spelling);
    });
  }
}

/** The braces of an aggregate, with the fields of its bases first. Undefined if they cannot all be given. */
function aggregateShape(
  planner: NumbaPlanner,
  record: RecordDeclaration,
): { fields: FieldDeclaration[]; braces(values: string[]): string } | undefined {
  const shapeOf = (type: FieldDeclaration["type"]) => {
    const inner = planner.index.recordOf(type);
    return inner && aggregateShape(planner, inner);
  };
  const bases = (record.bases ?? []).map(({ type }) => shapeOf(type));
  const own = fieldsOf(record)
    .filter(({ name, bits }) => name !== "" || !bits)
    .slice(0, record.tag === "union" ? 1 : undefined);
  const parts = own.map((field) =>
    field.name === "" ? shapeOf(field.type) : { fields: [field], braces: (values: string[]) => values.shift() ?? "" },
  );
  const all = [...bases, ...parts];
  if ((!record.traits?.aggregate && !record.anonymous) || all.includes(undefined)) return undefined;
  const shapes = all.filter((each) => each !== undefined);
  // Each part takes its values from the front of the list. Those that are left out get their initializer, or zero.
  return {
    fields: shapes.flatMap(({ fields }) => fields),
    braces: (values) => `{${shapes.flatMap((shape) => (values.length > 0 ? [shape.braces(values)] : [])).join(", ")}}`,
  };
}

function arrayElements(value: string, type: FieldDeclaration["type"]): string {
  return type.kind === "array"
    ? `{${Array.from({ length: type.length ?? 0 }, (_, position) => arrayElements(`(${value})[${position}]`, type.element)).join(", ")}}`
    : value;
}

const LONGEST_ARRAY_ARGUMENT = 1024;

/** A plain number that is left out is zero, which Numba can pass itself, so that later keywords still work. */
function fieldDefault({ type, initializer }: FieldDeclaration): Parameter["default"] {
  const isZero = initializer === undefined && ["builtin", "enum", "pointer"].includes(type.kind);
  return isZero ? { text: "0", value: type.kind === "pointer" ? null : 0 } : { text: initializer ?? "{}" };
}

/** `T()` where the compiler declares it, and an aggregate's fields by position or keyword. */
export function bindImplicitConstructors(planner: NumbaPlanner, owner: BoundRecord): void {
  const { record, cxx } = owner;
  if (record.binding?.omitted) return;
  const common: Omit<Signature, "parameters" | "invoke"> = {
    subject: { id: record.id, part: "implicit" },
    name: record.qualifiedName,
    result: declaredType(record),
  };
  const add = (signature: Signature) => attempt(() => addOverload(planner, { owner, method: "__init__" }, signature));
  const declared = record.members.some(
    (member) => member.kind === "constructor" && member.constructorKind === "default",
  );
  if (record.traits?.defaultConstructible && !declared)
    add({ ...common, parameters: [], invoke: () => `bindline::same<${cxx}>()` });
  const shape = aggregateShape(planner, record);
  if (
    !shape?.fields.length ||
    shape.fields.some(
      ({ type }) => type.kind === "array" && (planner.index.layoutOf(type)?.size ?? 0) > LONGEST_ARRAY_ARGUMENT,
    )
  )
    return;
  const parameters = shape.fields.map(
    (field): Parameter => ({
      name: field.binding?.name ?? field.name,
      type: field.type.kind === "reference" ? field.type : bareType(field.type),
      default: record.traits?.defaultConstructible ? fieldDefault(field) : undefined,
    }),
  );
  add({
    ...common,
    parameters,
    aggregate: true,
    invoke: (values) =>
      `bindline::same<${cxx}>${shape.braces(values.map((value, position) => arrayElements(value, shape.fields[position]?.type ?? common.result)))}`,
  });
}
