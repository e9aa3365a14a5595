// What the functions that read declarations are given.
import type { TypeResolver } from "./types/type-resolver.js";
import type { ReadingBase } from "./unit-state.js";

/** A unit's state, with the resolver of types that is built on it. */
export interface Reading extends ReadingBase {
  readonly types: TypeResolver;
  /** How many more bodies may be test-compiled. */
  memberChecksLeft: number;
}
