// The state of a plan while it is made.

import { append } from "../../../ir-schema/collections.js";
import type { Callable, Declaration, FieldDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { ImportedModule } from "../../../ir-schema/ir.js";
import { declarationAnswer } from "../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { Type } from "../../../ir-schema/types.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { Outcomes, Refusal } from "../common/outcomes.js";
import { OverloadSets } from "../common/overload-sets.js";
import { freeName, pythonName } from "../common/python-names.js";
import { Screening } from "../common/screening.js";
import { GlobalNames } from "./global-names.js";
import type { Call } from "./model/calls.js";
import type { AttributeEntry, FunctionEntry, Overload } from "./model/entries.js";
import type { Feature, IteratorType, Plan } from "./model/plan-model.js";
import type { PyType } from "./model/python-types.js";
import { type Definition, PyScope } from "./model/scopes.js";
import type { Abilities } from "./plain/abilities.js";
import { PlainClasses } from "./plain/classes.js";
import { NamedConstants } from "./values/named-constants.js";

export interface BoundField {
  readonly name: string;
  readonly field: FieldDeclaration;
  /** What can be assigned to it. Absent if it is read-only. */
  readonly accepts?: PyType;
  readonly inUnion: boolean;
}

export interface BoundClass {
  readonly record: RecordDeclaration;
  /** The class that has its members. */
  readonly scope: PyScope;
  /** The class that has its nested types. For an exception that is the exception class, and `scope` lies inside it. */
  readonly outer: PyScope;
  /** Its fields that are bound, in order. */
  readonly fields: BoundField[];
  /** The free functions that rules have made its members. */
  readonly glue: readonly Callable[];
}

export interface BoundEnum {
  readonly type: PyType;
  readonly path: string;
  readonly from?: ImportedModule;
  /** An enumerator's Python name, by value. */
  readonly members: ReadonlyMap<string, string>;
}

function isCFunction(each: Declaration): boolean {
  if (each.kind !== "function" || each.qualifiedName !== each.name) return false;
  return each.mangledName === each.name || each.location.file.endsWith(".h");
}

function hasOverloads({ all }: IrIndex): boolean {
  const names = all.flatMap((each) => (each.kind === "function" || each.kind === "method" ? [each.qualifiedName] : []));
  return new Set(names).size < names.length;
}

/** The plan while it is made: what is bound so far, and under which names. */
export class Planner implements Plan {
  readonly root: PyScope;
  readonly outcomes = new Outcomes();
  readonly overloadSets: OverloadSets;
  readonly screening: Screening;
  readonly classes = new Map<string, BoundClass>();
  readonly enums = new Map<string, BoundEnum>();
  /** Opaque containers and handles, by the C++ type's name. */
  readonly containers = new Map<string, PyScope>();
  readonly handles = new Map<string, PyScope>();
  /** The ids of the classes whose objects are keys of a dict or a set. */
  readonly keyClasses = new Set<string>();
  readonly definitions: Definition[] = [];
  readonly features = new Set<Feature>();
  readonly converted = new Set<string>();
  mayLeak?: boolean;
  readonly plainClasses?: PlainClasses;
  readonly integerEnums = new Map<string, Type>();
  readonly leftToLibrary = new Map<string, { type: Type; isClass: boolean }>();
  readonly unevenDurations = new Map<string, Type>();
  readonly iterators = new Map<string, IteratorType>();
  /** The methods such as `begin` whose ranges the runtime is told of. */
  readonly ranges = new Set<string>();
  readonly uncopyable = new Set<RecordDeclaration>();
  /** The structs that some pointer with a count leads to, and those that Python frees with the library's function. */
  readonly counted = new Set<RecordDeclaration>();
  readonly freed = new Set<RecordDeclaration>();
  /** The classes whose objects lie in containers or arrays. */
  readonly laidOut = new Set<RecordDeclaration>();
  /** The names of the functions that free a result. */
  readonly freeFunctions: ReadonlySet<string>;
  /** The further forms of calls with outputs, each with the declaration of its usual form. */
  readonly outputForms: { entry: FunctionEntry; form: Overload<Call>; usual: Declaration | undefined }[] = [];
  /** By the id of their class. */
  readonly glueMembers = new Map<string, Callable[]>();
  readonly globals: GlobalNames;
  readonly constants: NamedConstants;
  readonly imported: PyScope[] = [];
  /** By the id of a type. */
  readonly importedFrom = new Map<string, ImportedModule>();
  /** What is bound under a public name in place of its own. */
  readonly renamed = new Map<Declaration, string>();
  readonly symbols: BuildRecipe["symbols"][number][] = [];
  /** bindline's own classes that the module needs, by their wanted name. */
  readonly glue = new Map<string, PyScope>();
  readonly hasCFunctions: boolean;
  /** Whether an integer will do for an enum, as in C. Among overloads it could change which one a call reaches. */
  readonly enumsTakeIntegers: boolean;

  constructor(
    readonly index: IrIndex,
    readonly moduleName: string,
    readonly bindsOnUse = false,
    /** Present if the printer has no runtime. */
    readonly plain?: Abilities,
  ) {
    this.plainClasses = plain && new PlainClasses(index, plain);
    this.root = new PyScope("module", moduleName);
    this.overloadSets = new OverloadSets(index);
    this.screening = new Screening(index, "host", "all");
    this.constants = new NamedConstants(index);
    for (const each of index.all.filter(isCallable))
      if (each.binding?.member) append(this.glueMembers, each.binding.member.of, each);
    this.globals = new GlobalNames(index);
    this.freeFunctions = new Set(index.all.flatMap((each) => declarationAnswer(each, "freedBy") || []));
    this.hasCFunctions = index.ir.declarations.some(isCFunction);
    this.enumsTakeIntegers = this.hasCFunctions && !hasOverloads(index);
  }

  /** Whether the module is loaded or frozen, and so has what a program's own uses need. */
  get hasUses(): boolean {
    return this.bindsOnUse || this.index.ir.config.Uses !== undefined;
  }

  /** Whether an entry of `Uses` or `Instantiate` names it. */
  isUse({ id }: Declaration): boolean {
    return Object.values(this.index.ir.instantiated ?? {}).includes(id);
  }

  /** The name that a type or function is bound under. */
  nameOf(declaration: Declaration): string {
    const name = this.globals.publicName(declaration);
    if (name !== undefined) this.renamed.set(declaration, name);
    return name ?? pythonName(this.index, declaration);
  }

  /** Whether nothing that holds for every target speaks against binding it. If something does, that is its outcome. */
  admits(declaration: Declaration, visible = false): boolean {
    const objection = this.screening.objection(declaration, visible);
    if (objection && !visible) this.outcomes.set(declaration, objection);
    return objection === undefined;
  }

  claim(scope: PyScope, name: string): void {
    if (scope.names.has(name)) throw new Refusal("name-conflict", `${scope.dotted(name)} is taken`);
    scope.names.add(name);
  }

  /** For a name that bindline makes up, and so may change. */
  claimFree(scope: PyScope, wanted: string): string {
    const name = freeName(wanted, scope.names);
    scope.names.add(name);
    return name;
  }

  addAttribute(scope: PyScope, attribute: Omit<AttributeEntry, "kind">): void {
    this.claim(scope, attribute.name);
    scope.entries.push({ kind: "attribute", ...attribute });
  }

  addOverload(
    scope: PyScope,
    name: string,
    role: FunctionEntry["role"],
    overload: Overload,
    isOperator = false,
  ): FunctionEntry {
    let entry = scope.functions.get(name);
    if (entry && entry.role !== role)
      throw new Refusal(
        "name-conflict",
        `${scope.dotted(name)} is ${entry.role === "static" ? "static" : "not static"} already`,
      );
    if (!entry) {
      this.claim(scope, name);
      entry = { kind: "function", name, role, overloads: [], isOperator };
      scope.functions.set(name, entry);
      scope.entries.push(entry);
    }
    entry.overloads.push(overload);
    return entry;
  }

  /** Notes that a binding calls the declaration, which the headers or a library must define. */
  needSymbol(declaration: Declaration, subject: { id: string; part?: "overrides" } = { id: declaration.id }): void {
    if (!("mangledName" in declaration) || !declaration.mangledName) return;
    this.symbols.push({ ...subject, symbol: declaration.mangledName, inline: declaration.defined });
  }
}
