// Tells the runtime the fields of the classes whose objects lie in containers or arrays.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { dtypeName } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { arrayShape } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { FieldLayout } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

const MOST_FIELDS = 64;
/** The first word of one of these is an address that goes along when the value is moved or copied. */
const SMART_POINTER = /^std::(unique|shared)_ptr$/;

type Known = Map<RecordDeclaration, FieldLayout[]>;

function layoutOfValue(index: IrIndex, type: Type, offset: number, known: Known): FieldLayout[] {
  const { element, shape } = arrayShape(type);
  const count = shape.reduce((all: number, length) => all * (length ?? 0), 1);
  const size = index.layoutOf(element)?.size ?? 0;
  const record = index.recordOf(element);
  if (record) {
    const starts = Array.from({ length: Math.min(count, MOST_FIELDS) }, (_, at) => offset + at * size);
    return starts.flatMap((start) =>
      layoutOfClass(index, record, known).map((each) => ({ ...each, offset: start + each.offset })),
    );
  }
  if (element.kind !== "record") {
    const kind = dtypeName(index.underlyingOf(element) ?? element, index.ir.provenance)?.[0] ?? "v";
    return count > 0 && size > 0 ? [{ offset, kind, size, count }] : [];
  }
  if (/^(const )?std::(string|basic_string<char>)$/.test(element.spelling))
    return [{ offset, kind: "s", size, count: 1 }];
  const word = index.ir.provenance.sizes.pointer ?? 0;
  return SMART_POINTER.test(element.template ?? "") ? [{ offset, kind: "v", size: word, count: 1 }] : [];
}

/** The first of its fields. A union and a bit-field are left out, since some of their bytes mean nothing. */
export function layoutOfClass(index: IrIndex, record: RecordDeclaration, known: Known = new Map()): FieldLayout[] {
  if (record.tag === "union") return [];
  const parts = [
    ...(record.bases ?? []).filter((each) => !each.virtual),
    ...fieldsOf(record).filter((each) => !each.bits),
  ];
  const fields =
    known.get(record) ??
    parts
      .flatMap(({ type, offset }) => (offset === undefined ? [] : layoutOfValue(index, type, offset, known)))
      .slice(0, MOST_FIELDS);
  known.set(record, fields);
  return fields;
}

export function bindLayouts({ index, laidOut }: Planner, classes: readonly BoundClass[]): void {
  const known: Known = new Map();
  for (const { record, scope } of classes) {
    if (!laidOut.has(record) || !record.layout || record.binding?.omitted) continue;
    const fields = layoutOfClass(index, record, known);
    const protocol = { kind: "layout" as const, size: record.layout.size, fields };
    if (fields.length > 0)
      scope.entries.push({ kind: "protocol", protocol, subject: { id: record.id, part: "implicit" } });
  }
}
