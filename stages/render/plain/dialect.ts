// What tells one binding library's documented API from the other's.

import type { BindingLibrary } from "../../system/build-recipe.js";
import type { StubDialect } from "../pyi/stubs.js";
import type { EnumEntry } from "../python/model/entries.js";
import type { Abilities } from "../python/plain/abilities.js";

/** A virtual method in a trampoline. `result` and `base` are types, and `values` what Python is given. */
export interface Forwarded {
  readonly result: string;
  readonly base: string;
  readonly name: string;
  readonly pythonName: string;
  readonly values: readonly string[];
  readonly isPure: boolean;
  readonly isNameable: boolean;
  readonly isUnbound?: boolean;
}

export interface Dialect {
  readonly library: BindingLibrary;
  /** The usual alias of its namespace. */
  readonly ns: string;
  readonly abilities: Abilities;
  readonly stubs: StubDialect;
  /** The headers for a feature, a converted type or a helper, below the library's folder. */
  readonly includes: Readonly<Record<string, string>>;
  readonly words: Readonly<
    Record<"moduleMacro" | "opaqueMacro" | "import" | "borrow" | "policy" | "exception" | "reference", string>
  >;
  /** The `def` of a field or a property: for one that is read-only, and for one that is not. */
  readonly definers: Readonly<Record<"field" | "property", readonly [string, string]>>;
  /** `*args` has an annotation like any other parameter. */
  readonly namesStars: boolean;
  /** The call that keeps the library from listing, at exit, the objects that are still alive. */
  readonly leakSwitch?: string;
  /** The type that takes a buffer of these elements, which are empty for bytes. */
  buffer(element: string, isConst: boolean): string;
  /** A getter or a setter with its annotations: what stands in its place, and what follows the two. */
  accessor(role: "getter" | "setter", lambda: string, extras: readonly string[]): { lambda: string; extras: string[] };
  holder(kind: "shared" | "none", type: string): string;
  enumeration(entry: EnumEntry, type: string, takesIntegers: boolean): { extras: string[]; after: string[] };
  iterator(type: string, policy: string): string;
  /** The first member of a trampoline with so many methods. */
  trampoline(base: string, count: number): string;
  override(method: Forwarded): string;
}
