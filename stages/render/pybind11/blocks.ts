import { subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import { braced, call, docLiteral, printExpression, type Statement } from "./cxx-code.js";
import { type Plan, scopesWithin } from "./plan.js";
import type { FunctionEntry, HelperClass, Overload, PyScope } from "./plan-model.js";

/** One generated C++ function. The module's initializer calls those that register types, then the others. */
export interface Block {
  readonly name: string;
  /** The declarations of `scope`, and for a class of `cls` and `Self`. */
  readonly locals: readonly string[];
  readonly statements: readonly { readonly marker: string; readonly code: string }[];
  readonly helpers: readonly HelperClass[];
  /** Roughly what it costs to compile, in bindings. */
  readonly weight: number;
}

export interface SourceUnit {
  readonly helpers: HelperClass[];
  readonly blocks: Block[];
}

/** Compilers take more than linear time on long functions. */
const STATEMENTS_PER_BLOCK = 40;
const CLASS_WEIGHT = 5;
/** Below this, a second source costs more to start than it saves. */
const SMALLEST_SPLIT = 60;
const WEIGHT_PER_PAIR = 1200;
const MOST_UNITS = 64;

function definition({ name, role, isOperator }: FunctionEntry, overload: Overload): Statement {
  const { declaration, parameters, doc, implicitIn } = overload;
  const named = parameters.filter((each) => !each.name.startsWith("*"));
  const keywords = named.map(
    (each) =>
      `py::arg(${cxxString(each.name)})${each.noConvert ? ".noconvert()" : ""}${each.defaultCxx ? ` = ${each.defaultCxx}` : ""}`,
  );
  const extras = [
    ...keywords,
    ...overload.extras,
    isOperator ? "py::is_operator()" : undefined,
    doc ? docLiteral(doc) : undefined,
  ];
  // Only pybind11's own `def` takes a lambda as the config has it.
  const isRaw = typeof overload.function === "string";
  const callee = isRaw
    ? "cls.def"
    : role === "constructor"
      ? "scope.def_init"
      : role === "static"
        ? "scope.def_static"
        : "scope.def";
  const traced = declaration && !declaration.binding?.injected;
  return {
    subject: traced
      ? { id: declaration.id }
      : implicitIn === undefined
        ? undefined
        : { id: implicitIn, part: "implicit" },
    expression: call(
      callee,
      role === "constructor" ? undefined : cxxString(name),
      overload.function,
      ...(isRaw ? extras : [braced(extras)]),
    ),
  };
}

function makeBlock(
  name: string,
  scope: Pick<PyScope, "path" | "classType" | "cxx">,
  statements: readonly Statement[],
  helpers: readonly HelperClass[],
): Block {
  const printed = statements.map(({ subject, expression }) => ({
    marker: subject ? subjectMarker(subject) : "",
    code: printExpression(expression),
  }));
  const found = `bindline::Scope(m, ${cxxString(scope.path)})`;
  const uses = (word: RegExp) => printed.some(({ code }) => word.test(code));
  const locals = [
    ...(uses(/\bscope\b/) ? [`[[maybe_unused]] const auto scope = ${found};`] : []),
    ...(scope.classType && uses(/(?<![\w"])cls\b(?!")/)
      ? [`[[maybe_unused]] auto cls = py::reinterpret_borrow<${scope.classType}>(${found});`]
      : []),
    ...(scope.cxx && uses(/\bSelf\b/) ? [`using Self [[maybe_unused]] = ${scope.cxx};`] : []),
  ];
  const weight = printed.reduce(
    (sum, { code }) => sum + (code.startsWith("py::classh") ? CLASS_WEIGHT : code.includes("+[") ? 1 : 0.2),
    0,
  );
  return { name, locals, statements: printed, helpers, weight };
}

/** The blocks in header order, and their names in the order in which they must run. */
export function planBlocks(plan: Plan): { blocks: Block[]; calls: string[] } {
  const registering = plan.registrations.map(({ scope, creates, statements }) => ({
    home: creates ?? scope,
    block: makeBlock(
      plan.identifier(creates ? `declare_${creates.path}` : `declare_in_${scope.path || "module"}`),
      { path: scope.path, classType: "", cxx: "" },
      statements,
      creates?.helpers ?? [],
    ),
  }));
  const byHome = new Map<PyScope, Block[]>();
  for (const { home, block } of registering) byHome.set(home, [...(byHome.get(home) ?? []), block]);
  const defining: Block[] = [];
  const blocks = scopesWithin(plan.root).flatMap((scope) => {
    const statements = scope.entries.flatMap((entry) => {
      if (entry.kind === "function") return entry.overloads.map((overload) => definition(entry, overload));
      return ((entry.kind === "attribute" || entry.kind === "code") && entry.statement) || [];
    });
    const own = Array.from({ length: Math.ceil(statements.length / STATEMENTS_PER_BLOCK) }, (_, part) =>
      makeBlock(
        plan.identifier(`define_${scope.path || "module"}`),
        scope,
        statements.slice(part * STATEMENTS_PER_BLOCK, (part + 1) * STATEMENTS_PER_BLOCK),
        scope.helpers,
      ),
    );
    defining.push(...own);
    return [...(byHome.get(scope) ?? []), ...own];
  });
  return { blocks, calls: [...registering.map(({ block }) => block), ...defining].map(({ name }) => name) };
}

/** The number of sources when the config gives none. It does not depend on the machine, and is even for its cores. */
export function defaultUnitCount(blocks: readonly Block[]): number {
  const weight = blocks.reduce((sum, block) => sum + block.weight, 0);
  return weight < SMALLEST_SPLIT ? 1 : Math.min(2 * Math.ceil(weight / WEIGHT_PER_PAIR), MOST_UNITS);
}

/** Cuts the blocks, in order, into runs of about equal weight. */
export function splitBlocks(blocks: readonly Block[], count: number): SourceUnit[] {
  const units = Array.from({ length: count }, (): SourceUnit => ({ helpers: [], blocks: [] }));
  const weightOf = (block: Block) =>
    block.weight +
    (block.name.startsWith("declare") ? block.helpers.reduce((sum, { methods }) => sum + methods.length / 4, 0) : 0);
  const total = blocks.reduce((sum, block) => sum + weightOf(block), 0);
  let before = 0;
  for (const block of blocks) {
    const unit = units[Math.min(Math.floor(((before + weightOf(block) / 2) / total) * count), count - 1)] as SourceUnit;
    unit.blocks.push(block);
    unit.helpers.push(...block.helpers.filter((helper) => !unit.helpers.includes(helper)));
    before += weightOf(block);
  }
  return units;
}
