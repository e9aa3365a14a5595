// The state of a Numba plan while it is made.
import type { Declaration, ExecutionSpace, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { Diagnostic } from "../../../ir-schema/ir.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { digest } from "../../system/files.js";
import { Outcomes, Refusal } from "../common/outcomes.js";
import { OverloadSets } from "../common/overload-sets.js";
import { Screening } from "../common/screening.js";
import { CallSpeller } from "../cxx/call-speller.js";
import { type Data, PythonCall } from "./python-data.js";

export type Target = "cuda" | "cpu";
export type SymbolGroup =
  "_NBTYPE_SYMBOLS" | "_RECORD_SYMBOLS" | "_FUNCTION_SYMBOLS" | "_ENUM_SYMBOLS" | "_OTHER_SYMBOLS";

export interface BoundRecord {
  readonly record: RecordDeclaration;
  readonly path: string;
  /** Its name in C++, by which the module's statements refer to it. */
  readonly cxx: string;
  /** Numba holds its bytes. Otherwise it is a counted reference to an object on the C++ heap. */
  readonly isValue: boolean;
}

export interface GeneratedShim {
  readonly symbol: string;
  readonly marker: string;
  readonly source: string;
}

/** The plan for `numba` and `numba-cuda` while it is made: the module's statements, and the shims behind them. */
export class NumbaPlanner {
  readonly outcomes = new Outcomes();
  readonly overloadSets: OverloadSets;
  readonly speller: CallSpeller;
  readonly screening: Screening;
  readonly space: ExecutionSpace;
  readonly records = new Map<string, BoundRecord>();
  readonly enums = new Map<string, { readonly path: string; readonly cxx: string }>();
  /** Types that Numba has already, declared before everything else. */
  readonly prelude = new Map<string, PythonCall>();
  readonly warnings: Diagnostic[] = [];
  readonly statements: PythonCall[] = [];
  /** The shims that the CPU target compiles ahead of time. */
  readonly shims = new Map<string, GeneratedShim>();
  readonly symbols: BuildRecipe["symbols"][number][] = [];
  readonly exported: Record<SymbolGroup, string[]> = {
    _NBTYPE_SYMBOLS: [],
    _RECORD_SYMBOLS: [],
    _FUNCTION_SYMBOLS: [],
    _ENUM_SYMBOLS: [],
    _OTHER_SYMBOLS: [],
  };
  /** The parameter lists that each function has, to tell an overload that could never be chosen. */
  readonly signatures = new Map<string, { readonly outputs: number; readonly declaration?: Declaration }>();
  private readonly paths = new Map<string, SymbolGroup>();
  private readonly salt: string;

  constructor(
    readonly index: IrIndex,
    readonly moduleName: string,
    readonly target: Target,
  ) {
    this.overloadSets = new OverloadSets(index);
    this.speller = new CallSpeller(index, this.overloadSets);
    this.space = target === "cuda" ? "device" : "host";
    this.screening = new Screening(index, this.space);
    // Two modules in one process or kernel may have the same name and the same declarations with other meanings.
    this.salt = digest(
      JSON.stringify([
        moduleName,
        index.ir.provenance.headers,
        index.ir.provenance.flags.filter((flag) => !flag.startsWith("-I")),
        index.all.map(({ id }) => id),
      ]),
    );
  }

  admits(declaration: Declaration, visible = false): boolean {
    const objection = this.screening.objection(declaration, visible);
    if (objection && !visible) this.outcomes.set(declaration, objection);
    return objection === undefined;
  }

  add(method: string, positional: readonly Data[], named?: PythonCall["named"]): void {
    this.statements.push(new PythonCall(`_bindline.${method}`, positional, named));
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  /** Takes a dotted name. Only functions can share one. */
  claim(path: string, group: SymbolGroup): void {
    const known = this.paths.get(path);
    if (known === "_FUNCTION_SYMBOLS" && group === known) return;
    if (known || /^(_bindline|shim_obj|shim_stream|shim_writer)$/.test(path))
      throw new Refusal("name-conflict", `${path} is taken`);
    this.paths.set(path, group);
    const [top = path, ...rest] = path.split(".");
    if (rest.length === 0) this.exported[group].push(top);
    else if (!this.paths.has(top)) this.claim(top, "_OTHER_SYMBOLS");
  }

  /** Takes a name that `import *` is to pass over. */
  claimUnlisted(path: string): void {
    this.claim(path, "_OTHER_SYMBOLS");
    if (!path.includes(".")) this.exported._OTHER_SYMBOLS.pop();
  }

  /** A valid C symbol that is unique whatever the C++ name is. */
  symbol(name: string, ...identity: string[]): string {
    return `bindline_${name
      .replace(/[^A-Za-z\d]+/g, "_")
      .replace(/^_|_$/g, "")
      .slice(0, 40)}_${digest(this.salt, ...identity).slice(0, 16)}`;
  }
}
