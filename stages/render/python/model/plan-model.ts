// The plan of a Python module: all that a printer is told.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { BuildRecipe } from "../../../system/build-recipe.js";
import type { Outcomes } from "../../common/outcomes.js";
import type { Definition, PyScope } from "./scopes.js";

/** A family of types whose conversions cost compile time, and so are included only where they are used. */
export type Feature =
  | "eigen"
  | "eigen-geometry"
  | "opencv"
  | "boost"
  | "functors"
  | "list-iterators"
  | "auto-ptr"
  | "owned-memory"
  | "span"
  | "standard"
  | "path"
  | "complex"
  | "chrono"
  | "containers"
  | "arrays"
  | "named-values"
  | "python-objects"
  | "bound-elsewhere";

/** A standard container's iterator. For a map's, the last two fields are about an entry's value. */
export interface IteratorType {
  readonly type: Type;
  /** Without its reference and `const`. */
  readonly element: Type;
  readonly isAssignable: boolean;
  /** The element is a container itself. */
  readonly isViewed: boolean;
}

export interface Plan {
  readonly root: PyScope;
  /** The classes of other modules that it adds methods to. */
  readonly imported: readonly PyScope[];
  /** In the order in which they must be made, before any entry. */
  readonly definitions: readonly Definition[];
  readonly features: ReadonlySet<Feature>;
  /** With no runtime: the standard's types that the binding library converts, as `Abilities` names them. */
  readonly converted: ReadonlySet<string>;
  /** With no runtime: some object keeps another alive, so that a cycle of them is never freed. */
  readonly mayLeak?: boolean;
  /** The enums that cross as plain integers, by spelling. */
  readonly integerEnums: ReadonlyMap<string, Type>;
  /** The types of hand-written code that need a line to be left to the binding library, by spelling. */
  readonly leftToLibrary: ReadonlyMap<string, { readonly type: Type; readonly isClass: boolean }>;
  /** The durations that must be rounded on their way to a `timedelta`, by spelling. */
  readonly unevenDurations: ReadonlyMap<string, Type>;
  /** The iterators that cross, by spelling. */
  readonly iterators: ReadonlyMap<string, IteratorType>;
  /** The classes that must never be copied, whatever their type traits claim. */
  readonly uncopyable: ReadonlySet<RecordDeclaration>;
  readonly symbols: BuildRecipe["symbols"];
  readonly outcomes: Outcomes;
}
