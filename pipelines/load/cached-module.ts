// Builds a module into the cache, in a folder that is named by its content and never changes.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Config } from "../../ir-schema/config.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { findCompiler } from "../../stages/compile/build-tools.js";
import type { Report } from "../../stages/render/common/report.js";
import { isBindingLibrary } from "../../stages/system/build-recipe.js";
import { modulesFolder, trimCache } from "../../stages/system/cache.js";
import { digest, fileError, isWithin, temporaryBeside } from "../../stages/system/files.js";
import { announce } from "../../stages/system/leftovers.js";
import { jobCount } from "../../stages/system/run-options.js";
import { compileWritten, type GenerateOptions, parseHeaders } from "../generate.js";
import { defaultTargets, renderToFolder, type Written } from "../render-to-folder.js";
import {
  findBuilt,
  findLoaded,
  type InstanceRequest,
  instanceConfig,
  type Place,
  withoutLoaded,
  withStandardHeaders,
} from "./instances.js";
import { type ListedTemplate, listTemplates } from "./template-list.js";

/** What the Python package needs to import a module. */
export interface CachedModule {
  /** Absent if a loaded module has the instance already. */
  readonly file?: string;
  readonly templates: readonly ListedTemplate[];
  readonly instance?: Place;
}

/** Without this, a module that g++ has built would go on using the variables of its earlier version. */
async function reloadable(options: GenerateOptions): Promise<Config> {
  const compiles = defaultTargets({ config: options.config ?? {} }).some((each) => each !== "numba-cuda");
  return !compiles || (await findCompiler(options)).isClang ? {} : { "Compiler Flags": ["-fno-gnu-unique"] };
}

/** How many declarations are worth a source of their own, and how many make it too long. */
const [FEWEST_IN_SOURCE, MOST_IN_SOURCE] = [60, 500];

/** The usual number of sources does not depend on the machine. A build is quickest with one for each job. */
function splitForJobs(ir: Ir, options: GenerateOptions): Ir {
  const [count, jobs] = [new IrIndex(ir).all.length, jobCount(options)];
  if (ir.config.Split !== undefined || count > jobs * MOST_IN_SOURCE) return ir;
  const Split = Math.max(1, Math.min(jobs, Math.floor(count / FEWEST_IN_SOURCE)));
  return { ...ir, config: { ...ir.config, Split } };
}

/** Parallel processes each build in a folder of their own, and the first to finish gives it its name. */
function publish(scratch: string, version: string): string {
  const folder = join(modulesFolder(), version);
  try {
    renameSync(scratch, folder);
  } catch (error) {
    if (!existsSync(folder)) throw fileError("write", folder, error);
  }
  return folder;
}

async function buildIntoCache(ir: Ir, options: GenerateOptions, inputs: readonly string[]): Promise<Written> {
  const scratch = temporaryBeside(join(modulesFolder(), "module"));
  const gone = announce(scratch);
  try {
    mkdirSync(scratch, { recursive: true });
    const targets = defaultTargets(ir);
    const rendered = await renderToFolder(ir, targets, scratch, options);
    const { files, reports } = await compileWritten(rendered, scratch, options, await reloadable(options));
    // A kernel compiles the headers later, so an edit to a body changes none of the files.
    const later = targets.includes("numba-cuda") ? inputs.map((path) => String(statSync(path).mtimeMs)) : [];
    const folder = publish(scratch, digest(...files.toSorted().map((path) => readFileSync(path)), ...later));
    return { files: files.map((path) => join(folder, relative(scratch, path))), reports };
  } catch (error) {
    throw fileError("write to the cache, which BINDLINE_CACHE_DIR can move, at", dirname(scratch), error);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    gone();
  }
}

function moduleFile({ files }: Written, { module }: Report): string | undefined {
  const named = files.filter((path) => basename(path).startsWith(`${module}.`));
  return named.find((path) => path.endsWith(".so")) ?? named.find((path) => path.endsWith(".py"));
}

/** From headers to a module in the cache, or to the module for one more specialization. */
export async function cachedModule(
  headers: readonly string[],
  given: GenerateOptions,
  request?: InstanceRequest,
): Promise<Written & { loaded: CachedModule }> {
  const { Package: _package, ...own } = given.config ?? {};
  const read: string[] = [];
  const options: GenerateOptions = {
    ...given,
    config: request ? instanceConfig(own, request) : own,
    onInput: (path, kind) => {
      // What lies there is named by its content.
      if (isWithin(modulesFolder(), path)) return;
      if (kind === "file" && existsSync(path)) read.push(path);
      given.onInput?.(path, kind);
    },
  };
  const parsed = await parseHeaders(headers, options).catch((error) => {
    // A forced include makes the build slower, so it is the second try.
    const config = request && withStandardHeaders(options.config ?? {}, request);
    if (!config || !(error instanceof BindlineError)) throw error;
    return parseHeaders(headers, { ...options, config });
  });
  const known = request && findLoaded(parsed, request);
  if (known) return { files: [], reports: [], loaded: { templates: [], instance: known } };
  const ir = request ? withoutLoaded(parsed, request) : splitForJobs(parsed, options);
  const written = await buildIntoCache(ir, options, read);
  const [report] = written.reports;
  const file = report && moduleFile(written, report);
  if (!file)
    throw new BindlineError(
      `${defaultTargets(ir).join(" and ")} gives no module; use pybind11, nanobind, numba or numba-cuda`,
    );
  trimCache({ withModules: true, sparing: dirname(file) });
  const templates = defaultTargets(ir).some(isBindingLibrary) ? listTemplates(ir, report) : [];
  return { ...written, loaded: { file, templates, instance: request && findBuilt(ir, request, report) } };
}
