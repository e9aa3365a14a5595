// Builds the modules of an output folder, leaving out what does not build.

import { existsSync, renameSync, rmSync } from "node:fs";
import type { Config } from "../ir-schema/config.js";
import { BindlineError } from "../ir-schema/errors.js";
import { IR_VERSION, type Ir } from "../ir-schema/ir.js";
import { checkIr } from "../ir-schema/validate.js";
import { type Culprit, extensionFileName, ModuleCompiler } from "../stages/compile/compile.js";
import { linkSettings } from "../stages/render/common/build-settings.js";
import { moduleNameOf } from "../stages/render/common/python-names.js";
import { type Report, reportFileName } from "../stages/render/common/report.js";
import { type BuildRecipe, isExtensionTarget } from "../stages/system/build-recipe.js";
import {
  digest,
  type FileContent,
  isFile,
  isWithin,
  readIfPresent,
  seenFrom,
  withTemporaryFolder,
  writeFiles,
} from "../stages/system/files.js";
import { mapFlagPaths } from "../stages/system/flags/compiler-flags.js";
import { givenFlags, preprocessorFlags, standardFlag } from "../stages/system/flags/config-flags.js";
import {
  FolderUpdate,
  GENERATED_MARK,
  type Manifest,
  readManifests,
  STATE_FOLDER,
  storedIrPath,
} from "../stages/system/output-folder.js";
import { join, resolve } from "../stages/system/platform/paths.js";
import { findPython } from "../stages/system/toolchain/python.js";
import { withImports } from "./imports.js";
import { LEFT_OUT, omit } from "./omissions.js";
import {
  defaultTargets,
  renderOutputs,
  renderToFolder,
  requireNoSkips,
  type WriteOptions,
  type Written,
} from "./render-to-folder.js";

/** A compiler shows some errors only once others are gone, but never needs this many rounds. */
const MOST_ROUNDS = 12;

export interface CompileOptions extends WriteOptions {
  /** Libraries and flags to add to those that the sources were rendered with. */
  config?: Config;
  /** The modules to build. The default is all that the folder holds. */
  modules?: readonly string[];
  /** As in a recipe. */
  sharesState?: boolean;
}

function withConfig(recipe: BuildRecipe, folder: string, options: CompileOptions): BuildRecipe {
  const { config = {} } = options;
  const fromOutput = (path: string) => seenFrom(folder, path);
  const more = linkSettings(config, fromOutput);
  const standard = config["Language Standard"];
  const flags = [
    ...(standard === undefined ? [] : [standardFlag(standard, "c++")]),
    ...preprocessorFlags(config),
    ...givenFlags(config, options),
  ];
  return {
    ...recipe,
    flags: [...recipe.flags, ...mapFlagPaths(flags, fromOutput)],
    libraries: [...recipe.libraries, ...more.libraries],
    libraryPaths: [...recipe.libraryPaths, ...more.libraryPaths],
    packages: [...recipe.packages, ...more.packages],
    launcher: more.launcher ?? recipe.launcher,
    sharesState: options.sharesState,
  };
}

/** One module of an output folder, which can be rendered again without the declarations that do not build. */
class ModuleBuild {
  private irs: { stored: Ir; pruned: Ir } | undefined;
  private recipe: BuildRecipe;
  private readonly compiler: ModuleCompiler;

  constructor(
    private readonly folder: string,
    private readonly manifest: Manifest & { recipe: BuildRecipe },
    private readonly options: CompileOptions,
  ) {
    this.recipe = manifest.recipe;
    this.compiler = new ModuleCompiler(folder, this.configured, options);
  }

  private load(): { stored: Ir; pruned: Ir } {
    if (this.irs) return this.irs;
    const { module, files } = this.manifest;
    const path = join(this.folder, storedIrPath(module));
    const bytes = readIfPresent(path);
    const text = bytes?.toString();
    if (!bytes || !text?.endsWith("}"))
      throw new BindlineError(`${path} is missing or damaged; render the module again`);
    const stored: Ir = JSON.parse(text);
    const isAsRendered = files[storedIrPath(module)]?.includes(digest(bytes));
    this.irs = {
      stored: isAsRendered && stored.irVersion === IR_VERSION ? stored : checkIr(stored, path),
      pruned: JSON.parse(text),
    };
    return this.irs;
  }

  private async renderAgain(ir: Ir): Promise<void> {
    const { folder, manifest, options } = this;
    const hasStubs =
      isExtensionTarget(manifest.target) &&
      readManifests(folder).some(({ module, target }) => module === manifest.module && target === "pyi");
    const templates = manifest.templates === undefined ? undefined : resolve(folder, manifest.templates);
    const into = manifest.recipe.into && resolve(folder, manifest.recipe.into);
    const { outputs, reports } = await renderOutputs(
      ir,
      [manifest.target, ...(hasStubs ? ["pyi"] : [])],
      folder,
      // What there is to warn of was said when it was first rendered.
      { ...options, templates, into, moduleName: manifest.module, onDiagnostic: undefined },
      this.load().stored,
    );
    requireNoSkips(reports, options);
    // The recipe's paths were made from the folder that `render` ran in, which need not be this one.
    this.recipe = {
      ...manifest.recipe,
      sources: outputs[0]?.recipe?.sources ?? [],
      symbols: outputs[0]?.recipe?.symbols ?? [],
      subjects: outputs[0]?.recipe?.subjects,
      includes: outputs[0]?.recipe?.includes,
      runtime: outputs[0]?.recipe?.runtime,
      batches: outputs[0]?.recipe?.batches,
    };
    const update = new FolderUpdate(
      folder,
      outputs.map((output) => ({ ...output, templates: manifest.templates, recipe: output.recipe && this.recipe })),
    );
    const [edited] = options.force ? [] : update.edited;
    if (edited)
      throw new BindlineError(
        `some declarations do not build, and leaving them out would overwrite your edit of ${join(folder, edited)}; allow that with --force`,
      );
    update.apply(options.force === true);
  }

  /** A folder of stubs imports as an empty package, unless a module stands beside it. */
  private get notice(): FileContent {
    const { module } = this.manifest;
    return {
      path: join(this.folder, `${module}.py`),
      content: `# ${GENERATED_MARK}. A finished build removes this file.\nraise ImportError("the build of ${module} did not finish")\n`,
    };
  }

  private publish(files: FileContent[]): string[] {
    const { target, module } = this.manifest;
    // Each Python has a file, and so a manifest, of its own.
    const python = this.recipe.kind === "numba" ? "" : files[0]?.path.slice(module.length);
    const update = new FolderUpdate(this.folder, [{ target: `${target}-built${python}`, module, files }]);
    const written = update.apply(this.options.force === true);
    if (readIfPresent(this.notice.path)?.toString() === this.notice.content) rmSync(this.notice.path, { force: true });
    for (const { path } of files) rmSync(join(this.folder, STATE_FOLDER, path), { force: true });
    return written;
  }

  private get configured(): BuildRecipe {
    return withConfig(this.recipe, this.folder, this.options);
  }

  /** Compiles, leaving out each culprit, until there is none. */
  private async compileAll(checksFirst: boolean, adapt = (recipe: BuildRecipe) => recipe): Promise<FileContent[]> {
    const leftOut: Culprit[] = [];
    for (let round = 0; ; round += 1) {
      // With other symbols, the check is made again.
      const checks = checksFirst && (round === 0 || (round === 1 && leftOut.some(({ isOfC }) => isOfC)));
      const result = await this.compiler.compile(adapt(this.configured), checks);
      if ("files" in result)
        return [
          ...result.files,
          ...(this.recipe.batches ? [{ path: LEFT_OUT, content: JSON.stringify(leftOut) }] : []),
        ];
      leftOut.push(...result.culprits);
      const [first] = result.culprits;
      if (round === MOST_ROUNDS || !(omit(this.load().pruned, result.culprits) || checks))
        throw new BindlineError(`${this.manifest.module} does not build even without ${first?.id}: ${first?.detail}`);
      await this.renderAgain(this.load().pruned);
    }
  }

  /** An earlier module would import as if it were this one, so it is put aside. */
  private async withdraw(): Promise<void> {
    const { folder, options } = this;
    const python = await findPython({ python: options.python }).catch(() => undefined);
    const name = python ? extensionFileName(this.recipe, python) : "";
    if (this.recipe.kind === "numba" || !isFile(join(folder, name))) return;
    writeFiles([this.notice]);
    renameSync(join(folder, name), join(folder, STATE_FOLDER, name));
  }

  async run(): Promise<string[]> {
    const { folder, manifest } = this;
    if (existsSync(join(folder, manifest.module)) && !existsSync(this.notice.path)) writeFiles([this.notice]);
    try {
      // Other libraries may have what was missing last time.
      if (manifest.pruned) await this.renderAgain(this.load().stored);
      return this.publish(await this.compileAll(true));
    } catch (error) {
      await this.withdraw();
      throw error;
    }
  }

  /** The IR without what the libraries lack. Only where they lack something are the bindings compiled, to find the rest. */
  async linkable(): Promise<Ir> {
    const { pruned } = this.load();
    if (!omit(pruned, await this.compiler.checkSymbols(this.configured))) return pruned;
    await this.renderAgain(pruned);
    await this.compileAll(false, (recipe) => ({ ...recipe, flags: [...recipe.flags, "-O0"], launcher: undefined }));
    return pruned;
  }
}

/** Marks in an IR what `compile` would leave out for want of a symbol. `folder` is where it will be rendered. */
export function withoutUnlinkable(ir: Ir, folder: string, options: WriteOptions): Promise<Ir> {
  const quiet = { ...options, strict: false, check: false, onDiagnostic: undefined };
  const joined = withImports(ir, moduleNameOf(ir), folder, options);
  return withTemporaryFolder(async (scratch) => {
    const onInput: WriteOptions["onInput"] = (path, kind) => {
      if (!isWithin(scratch, path)) options.onInput?.(path, kind);
    };
    await renderToFolder(
      { ...joined, config: { ...joined.config, Into: undefined }, imports: joined.imports ?? [] },
      [defaultTargets(ir).find(isExtensionTarget) ?? "pybind11"],
      scratch,
      { ...quiet, onInput },
    );
    const [{ recipe, ...manifest }] = readManifests(scratch) as [Manifest & { recipe: BuildRecipe }];
    return new ModuleBuild(scratch, { ...manifest, recipe }, { ...quiet, onInput, config: undefined }).linkable();
  });
}

/** Builds the rendered modules in a folder. A declaration that does not compile or link is left out and reported. */
export async function compile(folder: string, options: CompileOptions = {}): Promise<Written> {
  const manifests = readManifests(folder).filter(({ module }) => options.modules?.includes(module) ?? true);
  if (manifests.length === 0)
    throw new BindlineError(
      `${folder} holds nothing that bindline has rendered; run \`bindline generate\` or \`bindline render\` first`,
    );
  const reports: Report[] = [];
  for (const { recipe, ...manifest } of manifests) {
    if (!recipe) continue;
    await new ModuleBuild(folder, { ...manifest, recipe }, options).run();
    const report = readIfPresent(join(folder, reportFileName(manifest.module)));
    if (report) reports.push(JSON.parse(report.toString()));
  }
  requireNoSkips(reports, options);
  const built = readManifests(folder).filter(({ module }) => manifests.some((each) => each.module === module));
  return { files: built.flatMap(({ files }) => Object.keys(files).map((path) => join(folder, path))), reports };
}
