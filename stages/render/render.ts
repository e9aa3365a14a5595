// The `render` stage: finds a target's renderer, and runs it.
import { statSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { type BuildRecipe, plainLibraryOf } from "../system/build-recipe.js";
import { seenFrom } from "../system/files.js";
import { basename, dirname, isAbsolute, join, parse } from "../system/platform/paths.js";
import type { RunOptions } from "../system/run-options.js";
import { Outcomes, Refusal, SKIP_REASONS } from "./common/outcomes.js";
import { moduleNameOf } from "./common/python-names.js";
import { makeReport, printReport, type Report, reportFileName } from "./common/report.js";
import { folderRenderer, moduleRenderer } from "./custom-renderers.js";
import { withPortableIntegers } from "./cxx/portable-integers.js";
import * as helpers from "./helpers.js";
import type { RenderContext, RenderedFile, Renderer } from "./renderer.js";
import { TemplateEngine } from "./template-engine.js";

const BUILT_IN: ReadonlyMap<string, () => Promise<Renderer>> = new Map([
  ["pybind11", async () => (await import("./pybind11/target.js")).renderPybind11],
  ["nanobind", async () => (await import("./nanobind/target.js")).renderNanobind],
  ["plain-pybind11", async () => (await import("./plain/targets.js")).plainSources("pybind11")],
  ["plain-nanobind", async () => (await import("./plain/targets.js")).plainSources("nanobind")],
  ["pyi", async () => (await import("./pybind11/stub-dialect.js")).renderStubs],
  ["numba-cuda", async () => (await import("./numba/cuda-target.js")).cudaRenderer("cuda")],
  ["numba-cuda-mlir", async () => (await import("./numba/cuda-target.js")).cudaRenderer("mlir")],
  ["numba", async () => (await import("./numba/cpu-target.js")).renderNumba],
  ["markdown", async () => (await import("./markdown/reference.js")).renderMarkdown],
]);

export interface RenderOptions extends RunOptions {
  /** Where the files will be written. Relative paths in them start there. */
  outputFolder?: string;
  /** Where the IR's relative paths start. The default is the working folder. */
  inputFolder?: string;
  /** A folder whose templates replace the built-in ones of the same name. */
  templates?: string;
  /** In place of the config's `Module Name`. */
  moduleName?: string;
  /** The target whose module the stubs describe. The default is `pybind11`. */
  stubsOf?: string;
  /** As in a renderer's context. */
  mostEager?: number;
  batches?: RenderContext["batches"];
  bindsOnUse?: boolean;
}

export interface Rendered {
  readonly target: string;
  readonly module: string;
  readonly files: RenderedFile[];
  readonly outcomes?: Outcomes;
  readonly report?: Report;
  readonly recipe?: BuildRecipe;
}

export function isBuiltInTarget(target: string): boolean {
  return BUILT_IN.has(target);
}

async function findRenderer(
  target: string,
  options: RenderOptions,
  ofProgram: (path: string) => Renderer,
): Promise<{ renderer: Renderer; folders: string[] }> {
  const library = target === "pyi" ? plainLibraryOf(options.stubsOf) : undefined;
  if (library) return { renderer: (await import("./plain/targets.js")).plainStubs(library), folders: [] };
  const builtIn = BUILT_IN.get(target);
  if (builtIn) return { renderer: await builtIn(), folders: [] };
  const found = statSync(target, { throwIfNoEntry: false });
  if (!found) {
    const known = [...BUILT_IN.keys()];
    throw new BindlineError(
      `unknown target "${target}": it is none of ${known.join(", ")}, and no file or folder${/[./]/.test(target) ? "" : didYouMean(target, known)}`,
    );
  }
  options.onInput?.(target, "file");
  if (!found.isDirectory() && !/\.[cm]?[jt]s$/.test(target)) return { renderer: ofProgram(target), folders: [] };
  return found.isDirectory()
    ? { renderer: folderRenderer(target), folders: [target] }
    : { renderer: moduleRenderer(target), folders: [dirname(target)] };
}

/**
 * Renders one target of a filtered IR. `memo` lets several targets of one IR share their plan. Nothing is written.
 * `ofProgram` gives the renderer for a target that is a program, since this stage runs none.
 */
export async function renderTarget(
  target: string,
  stored: Ir,
  ofProgram: (path: string) => Renderer,
  options: RenderOptions = {},
  memo = new Map<string, unknown>(),
): Promise<Rendered> {
  if (options.templates !== undefined && !statSync(options.templates, { throwIfNoEntry: false })?.isDirectory()) {
    throw new BindlineError(`--templates: ${options.templates} is no folder`);
  }
  const { renderer, folders } = await findRenderer(target, options, ofProgram);
  const engine = new TemplateEngine(
    [...(options.templates === undefined ? [] : [options.templates]), ...folders],
    options,
  );
  const module = options.moduleName ?? moduleNameOf(stored);
  const shared = <T>(key: string, compute: () => T): T => {
    if (!memo.has(key)) memo.set(key, compute());
    return memo.get(key) as T;
  };
  // A user's renderer gets the IR as it is. What `load` builds stays on this machine, and its parts must name a class alike.
  // Stubs share their module's plan, and so its IR.
  const isPlain = plainLibraryOf(target === "pyi" ? options.stubsOf : target) !== undefined;
  const isPortable = isBuiltInTarget(target) && !isPlain && !options.bindsOnUse;
  const ir = isPortable ? shared("portable IR", () => withPortableIntegers(stored)) : stored;
  const told: { outcomes?: Outcomes; recipe?: BuildRecipe } = {};
  const own = new Outcomes();
  const context: RenderContext = {
    helpers,
    bound: (declaration, as) => own.bound(declaration, as),
    skip: (declaration, message, reason = "unsupported-type") => {
      if (!Object.hasOwn(SKIP_REASONS, reason))
        throw new BindlineError(
          `there is no reason "${reason}"${didYouMean(reason, Object.keys(SKIP_REASONS))}`,
          target,
        );
      own.set(declaration, new Refusal(reason, message));
    },
    moduleName: module,
    mostEager: options.mostEager,
    batches: options.batches,
    bindsOnUse: options.bindsOnUse,
    index: shared(isPortable ? "portable index" : "index", () => new IrIndex(ir)),
    template: (name, data) => engine.render(name, data),
    file: (name) => engine.file(name),
    fromOutput: (path) =>
      seenFrom(options.outputFolder ?? ".", isAbsolute(path) ? path : join(options.inputFolder ?? ".", path)),
    report: (outcomes) => Object.assign(told, { outcomes }),
    warn: (diagnostic) => options.onDiagnostic?.(diagnostic),
    build: (recipe) => Object.assign(told, { recipe }),
    shared,
  };
  const files = [...(await renderer(ir, context))];
  // A renderer's own report stands beside the module's.
  const outcomes = told.outcomes ?? (own.isEmpty ? undefined : own);
  const report =
    outcomes && makeReport(context.index, outcomes, outcomes === own ? `${module}.${parse(target).name}` : module);
  if (report) files.push({ path: reportFileName(report.module), content: printReport(report) });
  return {
    target: isBuiltInTarget(target) ? target : basename(target),
    module,
    files,
    report,
    outcomes,
    recipe: told.recipe,
  };
}
