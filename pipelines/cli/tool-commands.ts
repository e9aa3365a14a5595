// The commands that look at an IR or at the machine.

import { spawnSync } from "node:child_process";
import type { Declaration } from "../../ir-schema/declarations.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { displayName, formatLocation } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { printAnswers } from "../../stages/inspect/answers.js";
import { type ApiChange, diff, printChange } from "../../stages/inspect/diff.js";
import { printGraph } from "../../stages/inspect/graph.js";
import { diffPython } from "../../stages/inspect/python-diff.js";
import { findDeclarations, printDetails, printTree } from "../../stages/inspect/tree.js";
import { type Outcome, SKIP_REASONS } from "../../stages/render/common/outcomes.js";
import { isExtensionTarget } from "../../stages/system/build-recipe.js";
import { cacheEntries, cacheSizeLimit, trimCache } from "../../stages/system/cache.js";
import { cacheFolder } from "../../stages/system/cache-folder.js";
import { isFile } from "../../stages/system/files.js";
import { resolve } from "../../stages/system/platform/paths.js";
import { examine, printFinding } from "../doctor.js";
import { readIr, validate } from "../documents.js";
import { namesPythonApi, readPythonApi } from "../python-api.js";
import { render } from "../render-ir.js";
import { defaultTargets } from "../render-to-folder.js";
import { type Invocation, UsageError } from "./invocation.js";
import { filteredForRendering, inputIr } from "./stage-commands.js";

function print(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
}

function describeOutcome(outcome: Outcome | undefined, module: string): string {
  if (!outcome) return "has no binding of its own";
  if (outcome.status === "bound") {
    const { as, how = "" } = outcome;
    return `is bound as ${module}.${as}${how === "" || how.startsWith("(") ? how : `, ${how}`}`;
  }
  const hint = outcome.status === "skipped" ? `; ${SKIP_REASONS[outcome.reason]}` : "";
  return `is ${outcome.status}: ${outcome.message} [${outcome.reason}]${hint}`;
}

/** For each declaration, what each target makes of it, and the answers that this rests on. */
async function explain(given: Ir, declarations: readonly Declaration[], run: Invocation): Promise<string[]> {
  const ir = await filteredForRendering(given, run);
  const index = new IrIndex(ir);
  const targets = defaultTargets(ir).filter((each, _, all) => each !== "pyi" || !all.some(isExtensionTarget));
  const rendered = await Promise.all(targets.map((target) => render(target, ir, run.options)));
  return declarations.flatMap(({ id, location, qualifiedName }) => {
    const declaration = index.get(id);
    if (!declaration)
      return [`${formatLocation(location)}: ${qualifiedName} is ignored: the config excludes it [excluded]`];
    const lines = rendered.map(
      ({ outcomes, module }, position) =>
        `${formatLocation(location)}: ${targets[position]}: ${displayName(declaration)} ${describeOutcome(outcomes?.get(declaration), module)}`,
    );
    return [...lines, ...printAnswers(declaration)];
  });
}

export async function inspectCommand(run: Invocation, ...given: (string | undefined)[]): Promise<void> {
  const words = given.filter((word) => word !== undefined);
  const path = words.find((word) => word === "-" || word.endsWith(".json") || isFile(word));
  const names = words.filter((word) => word !== path);
  if (names.length > 1) throw new UsageError(`neither "${names[0]}" nor "${names[1]}" is a file`);
  const ir = await inputIr(path, run);
  const index = new IrIndex(ir);
  const [name] = names;
  if (run.flags.why !== undefined) print(await explain(ir, findDeclarations(index, run.flags.why), run));
  else if (run.flags.graph) print(printGraph(index));
  else
    print(
      name === undefined
        ? printTree(ir.declarations)
        : findDeclarations(index, name).flatMap((each) => printDetails(index, each)),
    );
}

export async function validateCommand(run: Invocation, path?: string): Promise<void> {
  const ir = await readIr(run.input(path), run.options);
  const problems = validate(ir);
  if (problems.length > 0)
    throw new BindlineError(
      `invalid IR: its references do not hold\n${problems.map((problem) => `  ${problem}`).join("\n")}`,
      path ?? "<stdin>",
    );
  print([`valid: IR version ${ir.irVersion}, ${new IrIndex(ir).all.length} declarations`]);
}

async function changesBetween(before: string, after: string, { options }: Invocation): Promise<ApiChange[]> {
  const irs = [before, after].filter((each) => !namesPythonApi(each));
  if (irs.length === 0) return diffPython(await readPythonApi(before, options), await readPythonApi(after, options));
  if (irs.length === 1) {
    await readIr(irs[0] ?? "", options);
    const other = irs[0] === before ? after : before;
    throw new BindlineError(
      `${irs[0]} is an IR, and ${other} is none; to compare with a module, give the generated stub`,
    );
  }
  return diff(await readIr(before, options), await readIr(after, options));
}

export async function diffCommand(run: Invocation, before: string, after: string): Promise<void> {
  const changes = await changesBetween(before, after, run);
  const breaking = changes.filter((change) => change.breaking).length;
  print(changes.length > 0 ? changes.map(printChange) : ["no changes"]);
  if (breaking > 0) throw new BindlineError(`${breaking} breaking ${breaking === 1 ? "change" : "changes"}`);
}

export async function doctorCommand(run: Invocation): Promise<void> {
  const findings = await examine(run.options);
  const missing = findings.filter(({ essential, found }) => essential && !found);
  print(findings.map(printFinding));
  if (missing.length > 0)
    throw new BindlineError(`\`bindline build\` needs what is missing: ${missing.map(({ name }) => name).join(", ")}`);
}

export async function cacheCommand(_: Invocation, action = "info"): Promise<void> {
  if (action !== "info") trimCache({ limit: action === "clear" ? 0 : undefined, withModules: true });
  const entries = cacheEntries();
  const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
  print([
    `${cacheFolder()}: ${entries.length} entries, ${megabytes(entries.reduce((sum, { size }) => sum + size, 0))} of at most ${megabytes(cacheSizeLimit())}`,
  ]);
}

export async function cmakeDirCommand(): Promise<void> {
  print([packagePath("pipelines/cmake")]);
}

/** The Python package freezes each module that it has loaded, when a process with this variable ends. */
export async function recordCommand(run: Invocation): Promise<void> {
  const [program, ...words] = run.words.includes("--") ? run.words.slice(run.words.indexOf("--") + 1) : [];
  if (program === undefined) throw new UsageError("no command given: put one after --, as in `-- pytest`");
  const path = resolve(run.flags.output ?? "");
  const { status, error } = spawnSync(program, words, {
    stdio: "inherit",
    env: { ...process.env, BINDLINE_RECORD: path },
  });
  if (error) throw new BindlineError(`cannot run ${program}: ${error.message}`);
  if (status !== 0) throw new BindlineError(`${program} failed; ${run.flags.output} has what it used until then`);
  if (!isFile(path)) throw new BindlineError(`${program} did not call bindline.load`);
}
