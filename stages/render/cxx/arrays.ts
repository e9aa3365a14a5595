// The C++ that takes arrays with a shape, and makes new ones.

import type { Dtype } from "../../../ir-schema/queries/array-types.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import type { Shape } from "../python/model/crossing.js";

/** A dtype as a Python literal that `numpy.dtype` takes. */
export function dtypeLiteral(dtype: Dtype): string {
  if (dtype.kind === "number") return `'${dtype.name}'`;
  if (dtype.kind === "array") return `(${dtypeLiteral(dtype.element)}, (${dtype.length},))`;
  const { fields } = dtype;
  const list = (spell: (field: (typeof fields)[number]) => string | number) => `[${fields.map(spell).join(", ")}]`;
  const [names, formats] = [list(({ name }) => `'${name}'`), list((each) => dtypeLiteral(each.dtype))];
  return `{'names': ${names}, 'formats': ${formats}, 'offsets': ${list(({ offset }) => offset)}, 'itemsize': ${dtype.size}}`;
}

/** `values` are the call's arguments. */
export function extentsOf({ extents }: Shape, values: readonly string[]): string {
  return `bindline::extents(${extents.map((each) => ("constant" in each ? each.constant : values[each.position])).join(", ")})`;
}

export function orderOf({ isFortran }: Pick<Shape, "isFortran">): string {
  return `bindline::Order::${isFortran ? "fortran" : "c"}`;
}

export function gridType(element: Type): string {
  return `bindline::Grid<${cxxSpelling(element)}>`;
}
