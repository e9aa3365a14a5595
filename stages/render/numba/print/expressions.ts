// The C++ expressions of a shim: its arguments, which lie in slots, and its call.

import type { FieldDeclaration } from "../../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType, isConst } from "../../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../../ir-schema/types.js";
import { isPostfix } from "../../common/operators.js";
import type { CallSpeller } from "../../cxx/call-speller.js";
import type { Argument, Braces, Cursor, Invocation, Slot } from "../model/calls.js";
import { type ConvertedType, isConverted } from "../model/types.js";

/** The C++ type of a slot. */
export function slotType({ type, held }: Slot): string {
  if (type.kind === "functor") return cxxSpelling(type.elementType, "(*)");
  if (type.kind === "wide") return "double";
  if (type.kind === "holder") return "bindline::Holder";
  if (type.kind === "tuple") return `bindline::Parts<${type.partTypes.map((each) => cxxSpelling(each)).join(", ")}>`;
  if (type.kind === "optional") return `bindline::Maybe<${cxxSpelling(type.elementType)}>`;
  if (type.kind === "matrix") return `bindline::Cells<${cxxSpelling(type.elementType)}, ${type.rows}, ${type.columns}>`;
  return isConverted(type) ? "bindline::View" : cxxSpelling(held);
}

/** The C++ value for what a slot holds. */
export function fromSlot(type: ConvertedType, slot: string): string {
  const cxx = cxxSpelling(type.type);
  if (type.kind === "functor" || type.kind === "wide") return `static_cast<${cxx}>(${slot})`;
  if (type.kind === "text") return `bindline::text_from<${cxx}>(${slot})`;
  if (type.kind === "sequence") return `bindline::range_from<${cxx}, ${cxxSpelling(type.elementType)}>(${slot})`;
  return `(${slot}).to<${cxx}>()`;
}

/** What a slot holds for a C++ value. The outputs of one call each have a `number` of their own. */
export function toSlot(type: ConvertedType, value: string, number = 0): string {
  const more = number > 0 ? `, ${number}` : "";
  if (type.kind === "wide") return `static_cast<double>(${value})`;
  if (type.kind === "text") return `bindline::view_of<std::string${more}>(std::string(${value}))`;
  if (type.kind === "sequence") return `bindline::view_of<${cxxSpelling(type.type)}${more}>(${value})`;
  return `${slotType({ type, held: type.type })}::from(${value})`;
}

/** The argument with exactly the parameter's type, so that C++ picks the same overload. */
export function exactArgument(
  { parameter: { type }, held, isAddressed, isCopiedFirst }: Argument,
  address: string,
): string {
  if (isCopiedFirst) return `bindline::same<${cxxSpelling(held)}>(*${address})`;
  if (type.kind === "reference" && (type.rvalue || isConst(type.referent)))
    return `static_cast<${cxxSpelling(type)}>(*${address})`;
  return isAddressed ? address : `*${address}`;
}

function elementsOf(value: string, type: Type): string {
  if (type.kind !== "array") return value;
  return `{${Array.from({ length: type.length ?? 0 }, (_, at) => elementsOf(`(${value})[${at}]`, type.element)).join(", ")}}`;
}

/** Each part takes its values from the front of the list. Those that are left out get their initializer, or zero. */
function inBraces(braces: Braces, values: string[]): string {
  const part = (each: FieldDeclaration | Braces) =>
    "kind" in each ? elementsOf(values.shift() ?? "", each.type) : inBraces(each, values);
  return `{${braces.flatMap((each) => (values.length > 0 ? [part(each)] : [])).join(", ")}}`;
}

export function cursorType({ record, by, isValue }: Cursor): string {
  const held = `${cxxTypeName(record)}${isValue ? "" : " &"}`;
  if (by === "keys") return `bindline::KeyCursor<${held}>`;
  return by === "index"
    ? `bindline::IndexCursor<${held}>`
    : `bindline::RangeCursor<${held}, ${by === "counted-range"}>`;
}

export function invoked(speller: CallSpeller, invocation: Invocation, values: readonly string[]): string {
  const [first, ...others] = values;
  switch (invocation.kind) {
    case "call": {
      const { callable, hasObject } = invocation;
      const list = [...(hasObject ? others : values), ...(isPostfix(callable) ? ["0"] : [])];
      return speller.call(callable, hasObject ? `(${first})` : undefined, list);
    }
    case "indexed":
      return speller.call(
        invocation.callable,
        `(${first})`,
        invocation.callable.parameters.map(
          ({ type }, at) => `static_cast<${cxxSpelling(bareType(type))}>((${others[0]})[${at}])`,
        ),
      );
    case "member":
      return `(${first}).${invocation.name}(${others.join(", ")})`;
    case "macro":
      return speller.macro(invocation.callable, values);
    case "construct":
      return `bindline::same<${cxxTypeName(invocation.record)}>(${values.join(", ")})`;
    case "aggregate":
      return `bindline::same<${cxxTypeName(invocation.record)}>${inBraces(invocation.braces, [...values])}`;
    case "read": {
      const { place } = invocation;
      return place.kind === "field" ? `(${first}).${speller.memberName(place)}` : speller.qualified(place);
    }
    case "assign":
      return `${invoked(speller, invocation.target, values.slice(0, -1))} = ${values.at(-1)}`;
    case "cursor": {
      const type = cursorType(invocation.cursor);
      if (invocation.step === "start")
        return `new ${type}(const_cast<${cxxTypeName(invocation.cursor.record)} &>(${first}))`;
      return `static_cast<${type} *>(${values.at(-1)})->${invocation.step}()`;
    }
  }
}
