// The state of a Numba plan while it is made.

import { append } from "../../../../ir-schema/collections.js";
import type { Declaration, EnumDeclaration } from "../../../../ir-schema/declarations.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import type { BuildRecipe } from "../../../system/build-recipe.js";
import { Outcomes, Refusal } from "../../common/outcomes.js";
import { OverloadSets } from "../../common/overload-sets.js";
import { Screening } from "../../common/screening.js";
import type { Abilities, BoundRecord, NumbaPlan, Statement, SymbolGroup } from "../model/statements.js";
import type { ProvidedType } from "../model/types.js";

export function joinPath(scope: string, name: string): string {
  return scope ? `${scope}.${name}` : name;
}

export class NumbaPlanner implements NumbaPlan {
  readonly outcomes = new Outcomes();
  readonly overloadSets: OverloadSets;
  readonly screening: Screening;
  readonly records = new Map<string, BoundRecord>();
  readonly enums = new Map<string, { readonly path: string; readonly declaration: EnumDeclaration }>();
  /** Their paths, by id. */
  readonly namespaces = new Map<string, string>();
  readonly provided = new Map<string, ProvidedType>();
  readonly statements: Statement[] = [];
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
  /** Those of `Instantiate`, by the ids of what they name. */
  readonly entries = new Map<string, string[]>();
  private readonly paths = new Map<string, SymbolGroup>();

  constructor(
    readonly index: IrIndex,
    readonly moduleName: string,
    readonly abilities: Abilities,
  ) {
    this.overloadSets = new OverloadSets(index);
    this.screening = new Screening(index, abilities.space, abilities.hasHeap ? "macros" : undefined);
    for (const [entry, id] of Object.entries(abilities.deducesLate ? {} : (index.ir.instantiated ?? {})))
      append(this.entries, id, entry);
  }

  admits(declaration: Declaration, visible = false): boolean {
    const objection = this.screening.objection(declaration, visible);
    if (objection && !visible) this.outcomes.set(declaration, objection);
    return objection === undefined;
  }

  add(statement: Statement): void {
    this.statements.push(statement);
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  isVariable(path: string): boolean {
    return this.statements.some((each) => each.kind === "variable" && each.path === path);
  }

  /** The paths of what lies directly in a namespace. */
  within(scope: string): string[] {
    return [...this.paths.keys()].filter((path) => path.replace(/\.?[^.]*$/, "") === scope);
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
}
