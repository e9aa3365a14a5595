// Finds the struct that a macro in braces initializes, and the field that each of its items goes to.

import type { Macro } from "../../../ir-schema/dump.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { isArithmetic } from "../../../ir-schema/queries/builtins.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Entity } from "../symbols/entities.js";
import type { MacroBody, Span } from "./macro-body.js";
import type { MacroNames } from "./macro-names.js";

export interface Initializer {
  /** How code names the struct, and why it is taken to be that one. */
  readonly struct: Answer<string>;
  /** The items that are no lists themselves, each with its field's type. */
  readonly items: readonly { readonly span: Span; readonly type: Type }[];
}

/** Each item of a list with the field that it goes to. Undefined if the struct lacks one of those. */
function placed(body: MacroBody, { from, to }: Span, record: Entity): [Span, Entity][] | undefined {
  const fields = record.members.filter(({ node }) => node.kind === "FieldDecl");
  const pairs: [Span, Entity][] = [];
  let next = 0;
  for (const item of body.itemsOf({ from: from + 1, to: to - 1 })) {
    const isDesignated = body.at(item.from) === "." && body.at(item.from + 2) === "=";
    if (isDesignated) next = fields.findIndex(({ name }) => name === body.at(item.from + 1));
    const field = fields[next++];
    if (!field) return undefined;
    pairs.push([isDesignated ? { from: item.from + 3, to: item.to } : item, field]);
  }
  return pairs;
}

/** As in C, a zero does for anything, and only a list or an expression of its own type for a struct. */
function suits(body: MacroBody, item: Span, type: Type): boolean {
  const text = body.textOf(item);
  if (/^"/.test(text)) return type.kind === "pointer" || type.kind === "array";
  return text === "0" || !/^-?\d[\w.]*$/.test(text) || isArithmetic(type) || type.kind === "enum";
}

function itemsIn(body: MacroBody, names: MacroNames, list: Span, record: Entity): Initializer["items"] | undefined {
  const found = placed(body, list, record)?.map(([span, field]) => {
    const type = names.resolve(field.node.type ?? "");
    if (!body.isBraced(span)) return suits(body, span, type) ? [{ span, type }] : undefined;
    const inner = names.recordOf(type);
    if (inner) return itemsIn(body, names, span, inner);
    return type.kind === "array"
      ? body.itemsOf({ from: span.from + 1, to: span.to - 1 }).map((each) => ({ span: each, type: type.element }))
      : undefined;
  });
  return found?.every((each) => each !== undefined) ? found.flat() : undefined;
}

/** Undefined unless the items fit the struct. */
export function initializerOf(body: MacroBody, names: MacroNames, struct: Answer<string>): Initializer | undefined {
  const record = names.recordOf(names.resolve(struct.value));
  const items = record && itemsIn(body, names, body.whole, record);
  return items && { struct, items };
}

/** Of the structs that have a field for each item and no more, the one whose name is most like the macro's. */
export function initializerByFit(body: MacroBody, names: MacroNames, macro: Macro): Initializer | undefined {
  const isDesignated = body.at(1) === ".";
  const hasRoom = (record: Entity) => {
    const count = placed(body, body.whole, record)?.length;
    return (
      count !== undefined &&
      (isDesignated || count === record.members.filter(({ node }) => node.kind === "FieldDecl").length)
    );
  };
  const fitting = names.records.filter((each) => hasRoom(each) && itemsIn(body, names, body.whole, each));
  const [best] = names.nearestByName(fitting, [macro.name], true);
  const because = "its items fit that, and of all that they fit that has the nearest name";
  const items = best && itemsIn(body, names, body.whole, best);
  return items && { struct: { value: names.spell(best), evidence: "weak", because }, items };
}
