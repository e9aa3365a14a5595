// What the printer of a Python module needs to know of its binding library.

import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { BindingLibrary } from "../../system/build-recipe.js";
import type { Expression } from "../cxx/code.js";
import { CxxNames } from "../cxx/cxx-names.js";
import type { Feature } from "../python/model/plan-model.js";

export interface Library {
  readonly name: BindingLibrary;
  /** Where the runtime goes. */
  readonly folder: string;
  /** Its headers for the types that it has casters of. */
  readonly features: Readonly<Partial<Record<Feature, readonly string[]>>>;
  /** The line that gives hand-written code the library's usual short namespace. */
  readonly alias: string;
  readonly isHeaderOnly: boolean;
  /** Its own wrappers are like those of the runtime, whose casters then take a hand-written class too. */
  readonly sharesWrappers: boolean;
  /** The type of `m` in hand-written code. */
  readonly moduleType: string;
  /** How the C++ that a config carries is bound. */
  readonly handWritten: {
    /** Declares `cls` for a class, given its type, that of its overrides and those of its bases. */
    declareClass(types: readonly string[]): string;
    function(code: Expression, attributes: readonly string[]): Expression;
    method(name: string, code: Expression, isOperator: boolean, doc?: string): Expression;
    attribute(name: string, code: string): string;
    /** Tells the library's own casters what these lines tell bindline's of classes. */
    classTraits(lines: readonly string[]): string[];
  };
}

/** The C++ names of one module, with the library that it is printed for. */
export class ModuleNames extends CxxNames {
  constructor(
    index: IrIndex,
    readonly library: Library,
  ) {
    super(index);
  }
}
