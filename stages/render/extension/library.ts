// What the printer of a Python module needs to know of its binding library.

import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { BindingLibrary } from "../../system/build-recipe.js";
import type { Expression } from "../cxx/code.js";
import { CxxNames } from "../cxx/cxx-names.js";
import type { Feature } from "../python/model/plan-model.js";

export interface Library {
  readonly name: BindingLibrary;
  /** Where the support code goes. Two libraries' modules may share an output folder. */
  readonly folder: string;
  /** Its own support headers, besides the ones that every library has. */
  readonly headers: readonly string[];
  /** Its own support code in Python. */
  readonly python: readonly string[];
  /** Its headers for the types that it converts itself. */
  readonly features: Readonly<Partial<Record<Feature, string>>>;
  /** The line that gives hand-written code the library's usual short namespace. */
  readonly alias: string;
  readonly hasStableAbi: boolean;
  /** With fewer bindings than this, a further source costs more to start than it saves after an edit. */
  readonly leastWeight: number;
  readonly moduleType: string;
  readonly moduleMacro: string;
  /** A statement that runs once everything is bound. */
  readonly lastStep?: string;
  /** How the C++ that a config carries is bound. */
  readonly handWritten: {
    /** Declares `cls` for a class, given its type, that of its overrides and those of its bases. */
    declareClass(types: readonly string[]): string;
    function(code: Expression, attributes: readonly string[]): Expression;
    method(name: string, code: Expression, isOperator: boolean, doc?: string): Expression;
    staticProperty(name: string, get: Expression, set: Expression | undefined, doc: Expression): Expression;
    attribute(name: string, code: string): string;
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
