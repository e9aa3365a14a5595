// Renders targets and writes their files.

import { BindlineError } from "../ir-schema/errors.js";
import type { Ir } from "../ir-schema/ir.js";
import { completeFiltering } from "../stages/filter/filter.js";
import { moduleNameOf } from "../stages/render/common/python-names.js";
import type { Report } from "../stages/render/common/report.js";
import type { Rendered, RenderOptions } from "../stages/render/render.js";
import { isCudaTarget, isExtensionTarget } from "../stages/system/build-recipe.js";
import { seenFrom } from "../stages/system/files.js";
import {
  FolderUpdate,
  type Output,
  readManifests,
  STATE_FOLDER,
  storedIrPath,
} from "../stages/system/output-folder.js";
import { run } from "../stages/system/process.js";
import { step } from "../stages/system/run-options.js";
import { findProgram } from "../stages/system/toolchain/programs.js";
import { findPython } from "../stages/system/toolchain/python.js";
import { withImports } from "./imports.js";
import { intoRegions } from "./regions.js";
import { render } from "./render-ir.js";

export interface WriteOptions extends Omit<RenderOptions, "outputFolder"> {
  /** Any skipped declaration is an error. */
  strict?: boolean;
  /** Writes nothing, and fails if the folder is out of date. */
  check?: boolean;
  /** Formats Python modules with ruff. */
  ruffFormat?: boolean;
  /** In place of the config's `Into`. */
  into?: string;
}

export interface Written {
  /** Every file that belongs to the output, the main source first. */
  readonly files: string[];
  /** One for each module. */
  readonly reports: Report[];
}

/** The targets that print the plan of a Python module, which may import others. */
const isPythonTarget = (target: string) => isExtensionTarget(target) || target === "pyi";

/** Raised under `strict`. The reports say what was skipped. */
export class SkippedError extends BindlineError {
  constructor(readonly reports: readonly Report[]) {
    const count = reports.reduce((sum, { skipped, partial }) => sum + skipped.length + partial.length, 0);
    super(
      `${count} ${count === 1 ? "declaration was" : "declarations were"} skipped${reports.some(({ partial }) => partial.length > 0) ? " or bound in part" : ""}, and --strict allows none`,
    );
  }
}

/** Under `strict`, throws if anything was skipped. */
export function requireNoSkips(reports: readonly Report[], { strict }: WriteOptions): void {
  if (strict && reports.some(({ skipped, partial }) => skipped.length + partial.length > 0))
    throw new SkippedError(reports);
}

/** The targets that the config asks for, or else those that suit it. An extension module brings `pyi`. */
export function defaultTargets({ config }: Pick<Ir, "config">): string[] {
  const given = config.Targets?.length
    ? config.Targets
    : [config["GPU Arch"]?.length || config["MLIR Backend"] ? "numba-cuda" : "pybind11"];
  const chosen = given.map((target) =>
    target === "numba-cuda" && config["MLIR Backend"] ? "numba-cuda-mlir" : target,
  );
  return [...new Set(chosen.flatMap((target) => (isExtensionTarget(target) ? [target, "pyi"] : [target])))];
}

/** Python imports one module of a name, so where targets meet in one run the later ones get a suffix. */
function moduleFor(target: string, targets: readonly string[], name: string): string {
  if (target === "numba" && targets.some(isExtensionTarget)) return `${name}_numba`;
  if (target === "numba-cuda-mlir" && targets.includes("numba-cuda")) return `${name}_mlir`;
  return isCudaTarget(target) && (targets.some(isExtensionTarget) || targets.includes("numba")) ? `${name}_cuda` : name;
}

async function ruffFormatted(rendered: Rendered, options: WriteOptions): Promise<Rendered> {
  const command = findProgram("ruff") ? ["ruff"] : [(await findPython(options)).executable, "-m", "ruff"];
  const format = async ({ path, content }: Rendered["files"][number]) => {
    if (!path.endsWith(".py")) return { path, content };
    const { ok, output, stderr } = await run([...command, "format", "--stdin-filename", path], options, {
      input: content,
    });
    if (!ok && /No module named/.test(stderr)) {
      const message = `${path} is not formatted, since ruff is missing; run: python3 -m pip install ruff`;
      options.onDiagnostic?.({ severity: "warning", code: "no-ruff", message });
      return { path, content };
    }
    if (!ok) throw new BindlineError(`ruff could not format ${path}\n${stderr}`.trimEnd());
    return { path, content: output.toString() };
  };
  return { ...rendered, files: await Promise.all(rendered.files.map(format)) };
}

/** The target of the module that stubs are for, where they are rendered by themselves. */
function earlierTarget({ config }: Ir, folder: string, module: string): string | undefined {
  const rendered = readManifests(folder).flatMap((each) => (each.module === module ? each.target : []));
  return [...rendered, ...(config.Targets ?? [])].find(isExtensionTarget);
}

/** Renders targets as they would be written to `folder`. `compile` gives the IR that it has `stored`, of which `ir` is a part. */
export async function renderOutputs(
  ir: Ir,
  targets: readonly string[],
  folder: string,
  options: WriteOptions,
  stored?: Ir,
): Promise<{ outputs: Output[]; reports: Report[] }> {
  const extensions = targets.filter(isExtensionTarget);
  if (extensions.length > 1)
    throw new BindlineError(
      `${extensions.toSorted().reverse().join(" and ")} would write the same files; render each into a folder of its own`,
    );
  const filtered = completeFiltering(ir, options);
  const hasImports = stored === undefined && targets.some(isPythonTarget);
  const joined = hasImports ? withImports(filtered, options.moduleName ?? moduleNameOf(ir), folder, options) : filtered;
  const memos = new Map([filtered, joined].map((each) => [each, new Map<string, unknown>()]));
  const outputs: Output[] = [];
  const reports = new Map<string, Report>();
  for (const name of targets) {
    const moduleName = options.moduleName ?? moduleFor(name, targets, moduleNameOf(ir));
    const own = isPythonTarget(name) ? joined : filtered;
    const stubsOf = extensions[0] ?? (name === "pyi" ? earlierTarget(ir, folder, moduleName) : undefined);
    const rendered = await step(options, "render", () =>
      render(name, own, { ...options, outputFolder: folder, moduleName, stubsOf }, memos.get(own)),
    );
    const formatted = options.ruffFormat ? await ruffFormatted(rendered, options) : rendered;
    const { target, module, report } = formatted;
    const { files, recipe, edits } = intoRegions(formatted, ir, folder, options);
    const copy = recipe ? [{ path: storedIrPath(module), content: JSON.stringify(stored ?? own) }] : [];
    const templates = options.templates === undefined ? undefined : seenFrom(folder, options.templates);
    outputs.push({
      target,
      module,
      files: [...files, ...copy],
      edits,
      recipe,
      templates,
      pruned: (stored && stored !== ir) || undefined,
    });
    if (report) reports.set(report.module, report);
  }
  return { outputs, reports: [...reports.values()] };
}

/** Renders targets and brings the folder up to date with them. */
export async function renderToFolder(
  ir: Ir,
  targets: readonly string[],
  folder: string,
  options: WriteOptions = {},
): Promise<Written> {
  const { outputs, reports } = await renderOutputs(ir, targets, folder, options);
  requireNoSkips(reports, options);
  const update = new FolderUpdate(folder, outputs);
  if (!options.check)
    return { files: await step(options, "write", () => update.apply(options.force === true)), reports };
  const differing = [...update.outdated, ...update.stale, ...update.edits.map(({ path }) => path)].filter(
    (path) => !path.startsWith(`${STATE_FOLDER}/`),
  );
  if (differing.length > 0)
    throw new BindlineError(
      `${folder} is out of date; run the command without --check. These differ: ${differing.join(", ")}`,
    );
  return { files: [], reports };
}
