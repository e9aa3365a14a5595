// What the plan knows of a type that is converted.
import type { PyType } from "../model/python-types.js";

/** Into C++ as an argument, or out of it as a result. */
export type Direction = "in" | "out";

/** How values of one C++ type become Python values and back. */
export interface Conversion {
  readonly type: PyType;
  readonly rank: number;
  /** Python sees the C++ object itself, so what C++ writes to it needs no returning. */
  readonly hasIdentity?: boolean;
  /** It is a numpy array that can be a view on a field. */
  readonly array?: "eigen" | "mat" | "matx";
  /** What else it asks of a value than its annotation says, such as a length. */
  readonly shape?: string;
  /** It holds pointers, whose targets must outlive it. */
  readonly holdsPointers?: boolean;
  /** It can be moved and not copied. */
  readonly moveOnly?: boolean;
}

/** The order in which overloads are tried. A Python value goes to the first that takes it without converting. */
export const RANK = {
  object: 0,
  enum: 1,
  bool: 2,
  integer: 3,
  float: 4,
  complex: 4.5,
  string: 5,
  text: 5.2,
  character: 5.5,
  path: 5.8,
  array: 6,
  buffer: 6.5,
  tuple: 7,
  container: 8,
  other: 9,
} as const;
