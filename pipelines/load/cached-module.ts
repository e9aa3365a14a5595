// Builds a module into the cache, in a folder that is named by its content and never changes.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import type { Config } from "../../ir-schema/config.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { NeedsWholeModule } from "../../stages/compile/compile.js";
import type { Meaning } from "../../stages/normalize/for-dump.js";
import type { Report } from "../../stages/render/common/report.js";
import { RUNTIME_FOLDERS } from "../../stages/render/extension/runtime-files.js";
import { isBindingLibrary, isCudaTarget, numbaFileNames } from "../../stages/system/build-recipe.js";
import { modulesFolder, trimCache } from "../../stages/system/cache.js";
import {
  digest,
  type FileContent,
  fileError,
  isWithin,
  temporaryBeside,
  writeFiles,
} from "../../stages/system/files.js";
import { flagValues } from "../../stages/system/flags/compiler-flags.js";
import { environmentLinkFlags } from "../../stages/system/flags/environment-flags.js";
import { announce } from "../../stages/system/leftovers.js";
import { EXTENSION_MODULE, objectFormatOf } from "../../stages/system/platform/object-formats.js";
import { basename, dirname, hasFolder, join, relative, resolve } from "../../stages/system/platform/paths.js";
import { sharingVariablesWith } from "../../stages/system/platform/shared-variables.js";
import { jobCount } from "../../stages/system/run-options.js";
import { findCompiler } from "../../stages/system/toolchain/compiler.js";
import { compileWritten, type GenerateOptions, parseHeaders } from "../generate.js";
import { defaultTargets, renderToFolder, type Written } from "../render-to-folder.js";
import { headersFile, type Place } from "./loaded-modules.js";
import { listOpenNames } from "./open-names.js";
import type { OpenName } from "./openings.js";
import { hasState, offersState } from "./sharing.js";

/** What the Python package needs to import a module. */
export interface CachedModule {
  /** Absent if a loaded module has the instance already. */
  readonly file?: string;
  readonly templates: readonly OpenName[];
  /** The namespace that is the module itself, since it has its name. */
  readonly namespace?: string;
  /** Where its shared libraries lie, for a system on which it has no run-time path. */
  readonly libraryFolders?: readonly string[];
  readonly instance?: Place;
  /** Why there is no such instance. */
  readonly refused?: string;
  /** What the refused name is instead. */
  readonly meaning?: Meaning;
}

/** The flags by which a module uses the variables of those that are `loaded`, and of no other. */
async function flagsForVariables(loaded: readonly string[], options: GenerateOptions): Promise<string[]> {
  if (defaultTargets({ config: options.config ?? {} }).every(isCudaTarget)) return [];
  const { isClang, triple } = await findCompiler(options);
  // Without this flag, a module that g++ has built would go on using the variables of its earlier version.
  const reloadable = isClang ? [] : ["-fno-gnu-unique"];
  return [...reloadable, ...(objectFormatOf(triple).joinsVariables ? sharingVariablesWith(loaded) : [])];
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
function publish(scratch: string, files: readonly FileContent[]): string {
  const folder = join(modulesFolder(), digest(...files.map(({ content }) => content)));
  try {
    renameSync(scratch, folder);
  } catch (error) {
    if (!existsSync(folder)) throw fileError("write", folder, error);
    // This mends whatever is damaged or gone.
    writeFiles(files.map(({ path, content }) => ({ path: join(folder, path), content })));
  }
  return folder;
}

function moduleFile(files: readonly string[], { module }: Report): string | undefined {
  const named = files.filter((path) => basename(path).startsWith(`${module}.`));
  return named.find((path) => EXTENSION_MODULE.test(path)) ?? named.find((path) => path.endsWith(".py"));
}

/** The code of a Numba module is in a library beside it. */
function compiledFile(file: string): string {
  return file.endsWith(".py") ? join(dirname(file), numbaFileNames(basename(file, ".py")).library) : file;
}

/** What lies in the cache is named by its content, and so needs no watching. */
export function watchingOutsideCache<T extends GenerateOptions>(options: T): T {
  const onInput: T["onInput"] = (path, kind) => {
    if (!isWithin(modulesFolder(), path)) options.onInput?.(path, kind);
  };
  return { ...options, onInput };
}

/** With more, binding the few calls and classes that a program uses is quicker than binding all. */
export const LOAD_DEFAULTS: Config = {
  "Max Deduced Calls": 400,
  "Max Plain Templates": 40,
  "Max Eager Aliases": 50,
  "Max Eager Headers": 100,
};

/** The warnings of what is not bound beforehand, and so is bound when it is used. */
const OF_LIMITS = ["deduced-calls", "instantiation-depth", "instantiation-count", "member-checks"];

/** With more, a program saves more time on the functions that it never calls than it loses on those that it does. */
const MOST_EAGER = 400;

/** A module in the cache lies in no package of the user's. */
export function cachedConfig({ Package: _package, ...config }: Config): Config {
  return { ...LOAD_DEFAULTS, ...config };
}

interface Surroundings {
  /** The files whose variables it uses, in the order in which they were loaded. */
  readonly loaded?: readonly string[];
  readonly sharesState: boolean;
  /** Further files for its folder. */
  readonly more?: readonly FileContent[];
}

export async function buildIntoCache(
  ir: Ir,
  given: GenerateOptions,
  { loaded = [], more = [], sharesState }: Surroundings,
): Promise<Written & { file: string; report: Report }> {
  const options = { ...given, bindsOnUse: true };
  const scratch = temporaryBeside(join(modulesFolder(), "module"));
  const gone = announce(scratch);
  try {
    mkdirSync(scratch, { recursive: true });
    const rendered = await renderToFolder(ir, defaultTargets(ir), scratch, options);
    const flags = { "Compiler Flags": await flagsForVariables(loaded, options) };
    const { files: built, reports } = await compileWritten(rendered, scratch, { ...options, sharesState }, flags);
    writeFiles(more.map(({ path, content }) => ({ path: join(scratch, path), content })));
    // Nothing reads the runtime's sources again, and they are most of the files.
    const runtime = Object.values(RUNTIME_FOLDERS).map((name) => join(scratch, name));
    for (const folder of runtime) rmSync(folder, { recursive: true, force: true });
    const lasting = built.filter((path) => !runtime.some((folder) => isWithin(folder, path)));
    const made = lasting.toSorted().map((path) => ({ path: relative(scratch, path), content: readFileSync(path) }));
    const folder = publish(scratch, [...made, ...more]);
    const files = [...made, ...more].map(({ path }) => join(folder, path));
    const [report] = reports;
    const file = report && moduleFile(files, report);
    if (file) return { files, reports, file, report };
    throw new BindlineError(
      `${defaultTargets(ir).join(" and ")} gives no module; use pybind11, nanobind, numba or numba-cuda`,
    );
  } catch (error) {
    throw fileError("write to the cache, which BINDLINE_CACHE_DIR can move, at", dirname(scratch), error);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    gone();
  }
}

function libraryFolders({ config, provenance }: Ir): string[] {
  const flags = flagValues("-L", [...provenance.flags, ...environmentLinkFlags()]);
  const files = config.Libraries?.filter(hasFolder) ?? [];
  return [...(config["Library Paths"] ?? []), ...files.map(dirname), ...flags].map((path) => resolve(path));
}

/** From headers to a module in the cache. It shares the variables that it has in common with the modules `beside`. */
export async function cachedModule(
  headers: readonly string[],
  given: GenerateOptions,
  beside: readonly string[] = [],
  narrow?: (ir: Ir) => void,
): Promise<Written & { loaded: CachedModule }> {
  const more: FileContent[] = [];
  const options: GenerateOptions = {
    ...given,
    config: cachedConfig(given.config ?? {}),
    onDiagnostic: (each) => OF_LIMITS.includes(each.code) || given.onDiagnostic?.(each),
    // A kernel and an instance compile the headers later, so an edit to a body may change no other file.
    onHeaders: (...read) => more.splice(0, 1, headersFile(...read)),
  };
  const ir = splitForJobs(await parseHeaders(headers, options), options);
  narrow?.(ir);
  const offered = await Promise.all(beside.map((each) => offersState(each, options)));
  const around = { more, loaded: beside.map(compiledFile), sharesState: hasState(ir) || offered.includes(true) };
  // The runtime that a module exports for its batches would give way to that of an earlier one.
  const mostEager = beside.length > 0 ? undefined : (ir.config["Max Eager Overloads"] ?? MOST_EAGER);
  const { file, report, ...written } = await buildIntoCache(ir, { ...options, mostEager }, around).catch((error) =>
    error instanceof NeedsWholeModule ? buildIntoCache(ir, options, around) : Promise.reject(error),
  );
  trimCache({ withModules: true, sparing: dirname(file) });
  const templates = defaultTargets(ir).some(isBindingLibrary) ? listOpenNames(ir, report) : [];
  const namespace = ir.declarations.find(({ kind, name }) => kind === "namespace" && name === report.module)?.name;
  return { ...written, loaded: { file, templates, namespace, libraryFolders: libraryFolders(ir) } };
}
