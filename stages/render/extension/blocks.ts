// Groups statements into C++ functions, and those into source files.

import { append } from "../../../ir-schema/collections.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { evenRuns } from "../common/module-sources.js";
import { printExpression, type Statement } from "../cxx/code.js";
import { exposingClasses, type HelperClass, helperClasses } from "../cxx/derived-classes.js";
import { type Batch, hasTrampoline } from "../python/batches.js";
import type { Plan } from "../python/model/plan-model.js";
import { type Entry, type PyScope, scopesWithin } from "../python/model/scopes.js";
import { batchStatements, deferringStatements } from "./deferring.js";
import { declareClass, definitionStatements } from "./definitions.js";
import { closingStatements, scopeArguments, scopeStatements } from "./entries.js";
import { isHandWritten } from "./includes.js";
import type { ModuleNames } from "./library.js";

/** One generated C++ function. The module's initializer calls those that register types, then the others. */
export interface Block {
  readonly name: string;
  /** The declarations of `scope`, and for a class of `cls` and `Self`. */
  readonly locals: readonly string[];
  /** One that is `apart` has an empty line above it. */
  readonly statements: readonly {
    readonly marker: string;
    readonly code: string;
    readonly apart: boolean;
    readonly ifDefined?: string;
  }[];
  readonly helpers: readonly HelperClass[];
  /** Roughly what it costs to compile, in bindings. */
  readonly weight: number;
}

export interface SourceUnit {
  readonly helpers: readonly HelperClass[];
  readonly blocks: readonly Block[];
}

/** Compilers take more than linear time on long functions. */
const STATEMENTS_PER_BLOCK = 40;
/** With fewer bindings than this, a further source costs more to start than it gains by running beside the others. */
const WEIGHT_PER_UNIT = 100;
const MOST_UNITS = 64;

/** The declarations that the statements of a block may use. */
function localsOf(
  scope: PyScope,
  hasSelf: boolean,
  cls?: string,
  path = scopeArguments(scope.path, scope.from),
): string[] {
  if (scope.handle && hasSelf)
    return [`using Self = ${cxxSpelling(scope.handle)};`, `const bindline::Scope scope(${path});`];
  if (!scope.record || !hasSelf) return [`const bindline::Scope scope(${path});`];
  return [
    `using Self = ${cxxTypeName(scope.record)};`,
    `const bindline::ClassScope<Self> scope(${path});`,
    ...(cls ? [cls] : []),
  ];
}

function makeBlock(
  name: string,
  locals: readonly string[],
  statements: readonly Statement[],
  helpers: readonly HelperClass[],
): Block {
  const markers = statements.map(({ subject }) => (subject ? subjectMarker(subject) : ""));
  const codes = statements.map(({ expression }) => printExpression(expression));
  const printed = codes.map((code, position) => {
    const [marker = "", above = ""] = [markers[position], markers[position - 1]];
    // A marker holds down to the next marker or empty line.
    const continues = position > 0 && marker === above;
    const expression = statements[position]?.expression;
    const followsLong = codes[position - 1]?.includes("\n") === true;
    return {
      marker: continues ? "" : marker,
      code,
      ifDefined: typeof expression === "object" && "callee" in expression ? expression.ifDefined : undefined,
      apart: !continues && position > 0 && (marker === "" || followsLong),
    };
  });
  return {
    name,
    locals,
    statements: printed,
    helpers,
    weight: statements.reduce((sum, { weight }) => sum + weight, 0),
  };
}

function inRuns(statements: readonly Statement[]): Statement[][] {
  return Array.from({ length: Math.ceil(statements.length / STATEMENTS_PER_BLOCK) }, (_, run) =>
    statements.slice(run * STATEMENTS_PER_BLOCK, (run + 1) * STATEMENTS_PER_BLOCK),
  );
}

/** Whether some default in the scope is a Python expression, which may make an object of another class. */
export function evaluatesDefaults({ functions }: PyScope): boolean {
  const parameters = [...functions.values()].flatMap(({ overloads }) => overloads.flatMap((each) => each.parameters));
  return parameters.some(({ default: given }) => given?.kind === "python" && !given.isLiteral);
}

/** The blocks in header order, and their names in the order in which they must run. */
export function planBlocks(
  plan: Plan,
  names: ModuleNames,
  batches: readonly Batch[],
): { blocks: Block[]; calls: string[] } {
  const deferred = new Map<Entry, Statement[]>(
    batches.flatMap(({ entries }, at) => entries.map((each) => [each, deferringStatements(each, at)] as const)),
  );
  const laterTrampolines = new Set(batches.filter(hasTrampoline).map(({ scope }) => scope));
  const helpersOf = (scope: PyScope) => (laterTrampolines.has(scope) ? exposingClasses : helperClasses)(names, scope);
  const modules = plan.definitions.flatMap(({ kind, scope }) => (kind === "import" ? [scope] : []));
  const scopes = [...modules, ...plan.imported, ...scopesWithin(plan.root)];
  const helpers = new Map(scopes.map((scope) => [scope, helpersOf(scope)]));
  const classTypes = new Map(
    plan.definitions.flatMap((each) =>
      each.kind === "class" ? [[each.scope, declareClass(names, each)] as const] : [],
    ),
  );
  const declaring = new Map<PyScope, Block[]>();
  const calls = plan.definitions.map((definition) => {
    const { scope, kind } = definition;
    const isInside = kind === "enum" || kind === "import";
    const around = isInside ? scope : (scope.parent ?? plan.root);
    const path = kind === "enum" ? scope.dotted(definition.entry.name) : scope.path || scope.name;
    const needed = kind === "class" ? (helpers.get(scope) ?? []) : [];
    const block = makeBlock(
      names.fresh(`declare_${path}`),
      localsOf(around, false),
      definitionStatements(names, definition, laterTrampolines.has(scope)),
      needed,
    );
    append(declaring, scope, block);
    return block.name;
  });
  const late = { class: [] as string[], module: [] as string[] };
  const blocks = scopes.flatMap((scope) => {
    const statements = scopeStatements(names, scope, deferred);
    const locals = localsOf(scope, true, scope.entries.some(isHandWritten) ? classTypes.get(scope) : undefined);
    const own = inRuns(statements).map((some) =>
      makeBlock(names.fresh(`define_${scope.path || "module"}`), locals, some, helpers.get(scope) ?? []),
    );
    const turn = evaluatesDefaults(scope) ? late[scope.kind === "module" ? "module" : "class"] : calls;
    turn.push(...own.map(({ name }) => name));
    return [...(declaring.get(scope) ?? []), ...own];
  });
  const closing = scopes
    .filter((scope) => closingStatements(names, scope).length > 0)
    .map((scope) =>
      makeBlock(
        names.fresh(`close_${scope.path || "module"}`),
        localsOf(scope, false),
        closingStatements(names, scope),
        [],
      ),
    );
  return {
    blocks: [...blocks, ...closing],
    calls: [...calls, ...late.class, ...late.module, ...closing.map(({ name }) => name)],
  };
}

/** The source of a batch. Its `m` is the scope itself, since Python may have put something else under that name. */
export function batchUnit(names: ModuleNames, batch: Batch): SourceUnit {
  const { scope } = batch;
  const statements = batchStatements(names, batch);
  const locals = localsOf(scope, true, undefined, scopeArguments(""));
  const helpers = (hasTrampoline(batch) ? helperClasses : exposingClasses)(names, scope);
  return unitOf(inRuns(statements).map((some, at) => makeBlock(`define_${at}`, locals, some, helpers)));
}

/** The blocks that must share a source, since they use the same generated classes. */
function inseparable(blocks: readonly Block[]): Block[][] {
  const runs: Block[][] = [];
  for (const block of blocks) {
    const last = runs.at(-1);
    if (last?.some(({ helpers }) => helpers.some((helper) => block.helpers.includes(helper)))) last.push(block);
    else runs.push([block]);
  }
  return runs;
}

const weightOf = (blocks: readonly Block[]) => blocks.reduce((sum, { weight }) => sum + weight, 0);

function unitOf(blocks: readonly Block[]): SourceUnit {
  return { blocks, helpers: [...new Set(blocks.flatMap(({ helpers }) => helpers))] };
}

/** Cuts the blocks, in order, into `count` runs of about equal weight. */
export function splitEvenly(blocks: readonly Block[], count: number): SourceUnit[] {
  return evenRuns(inseparable(blocks), weightOf, count).map((runs) => unitOf(runs.flat()));
}

/** How many sources the blocks are worth, where the user has not said. */
export function usualUnitCount(blocks: readonly Block[]): number {
  return Math.max(1, Math.min(Math.round(weightOf(blocks) / WEIGHT_PER_UNIT), inseparable(blocks).length, MOST_UNITS));
}
