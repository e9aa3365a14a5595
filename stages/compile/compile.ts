// Turns rendered sources into a module.

import { existsSync, readFileSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import { type BuildRecipe, numbaFileNames } from "../system/build-recipe.js";
import { cacheKey, readCached, writeCached } from "../system/cache.js";
import { type FileContent, realPath, withTemporaryFolder, writeFiles } from "../system/files.js";
import { amongDefaults, flagsFor } from "../system/flags/compiler-flags.js";
import { environmentFlags, environmentLinkFlags } from "../system/flags/environment-flags.js";
import { once } from "../system/once.js";
import { isMsvcTarget, objectFormatOf, USUAL_FORMAT } from "../system/platform/object-formats.js";
import { basename, join, resolve } from "../system/platform/paths.js";
import { remembered } from "../system/run-memory.js";
import { allFinished, jobCount, type RunOptions, step } from "../system/run-options.js";
import { findCompiler } from "../system/toolchain/compiler.js";
import { namedFiles } from "../system/toolchain/libraries.js";
import { findPython } from "../system/toolchain/python.js";
import { requireSameStandardLibrary } from "../system/toolchain/zig-linker.js";
import { asUtf8, remapFlags } from "../system/wide-headers.js";
import { keptFiles, requireSharedState } from "./batches/kept-text.js";
import { bindingLibraryNeeds, extensionFileName } from "./binding-library.js";
import { type Culprit, traceErrors } from "./blame/culprits.js";
import { readableCulprits } from "./blame/demangling.js";
import { findMissingBehindInline, traceUndefined } from "./blame/symbol-tracing.js";
import { type Build, dialectFlags, linkFlagsFor, toolkitFlags } from "./build-tools.js";
import { linkModule } from "./link/linking.js";
import { findMissingSymbols } from "./link/missing-symbols.js";
import { handWrittenObjects } from "./objects/hand-written.js";
import { inlineIr } from "./objects/inline-ir.js";
import { ObjectBuilder } from "./objects/objects.js";

export { compileBatches, type RenderWithout } from "./batches/compile-batches.js";
export { NeedsWholeModule } from "./batches/kept-text.js";
export type { Culprit };
export { extensionFileName };

/** Either the module's files, or the declarations without which it must be rendered again. */
export type CompileResult = { readonly files: FileContent[] } | { readonly culprits: Culprit[] };

const COMMON_FLAGS = ["-O2", "-fvisibility-inlines-hidden"];
/** So that a shim gives the same result whether it is inlined or called. */
const NUMBA_FLAGS = ["-fno-math-errno", "-ffp-contract=off"];

function wideHeaderFlags(folder: string, { utf16 = [] }: BuildRecipe, scratch: string): string[] {
  const copies = utf16.map((file, at) => ({
    file,
    path: join(scratch, `wide-${at}`),
    content: asUtf8(resolve(realPath(folder), file)),
  }));
  writeFiles(copies);
  return copies.flatMap(({ file, path }) => remapFlags(file, path));
}

async function compileIn(build: Build, builder: ObjectBuilder): Promise<CompileResult> {
  const { recipe, options, scratch, python } = build;
  const [objects, inline] = await allFinished([builder.all(), recipe.kind === "numba" ? inlineIr(build) : undefined]);
  const printed = [...new Set(objects.map(({ stderr }) => stderr))].join("");
  if (objects.some(({ ok }) => !ok)) {
    const culprits = traceErrors(build, printed);
    if (culprits.length > 0) return { culprits };
    const shown = printed.split("\n").filter((line) => !/note: |^In file included|^ +from /.test(line));
    throw new BindlineError(
      `the compiler rejected code that is no generated binding\n${shown.slice(0, 30).join("\n")}`.trimEnd(),
    );
  }
  if (printed)
    options.onDiagnostic?.({ severity: "note", code: "compiler", message: `the compiler said:\n${printed.trimEnd()}` });

  const names = numbaFileNames(recipe.module);
  const name = inline ? names.library : extensionFileName(recipe, python);
  const library = join(scratch, basename(name));
  const paths = objects.map(({ path }) => path);
  const undefinedSymbols = await step(options, "link", () => linkModule(build, paths, library));
  if (undefinedSymbols.size > 0)
    return { culprits: await step(options, "trace symbols", () => traceUndefined(build, undefinedSymbols, objects)) };
  const module = { path: name, content: readFileSync(library) };
  return { files: inline ? [module, { path: names.inline, content: JSON.stringify(inline) }] : [module] };
}

/**
 * Inline code is looked into if `thorough`, and wherever a library hides some of what it declares, since that code
 * often calls those functions.
 */
function findUnlinkable(build: Build, thorough: boolean): Promise<Culprit[]> {
  return step(build.options, "check symbols", async () => {
    // The same declarations have other symbols there, so only the module's own link can tell.
    if ((build.recipe.objectFormat ?? USUAL_FORMAT) !== build.format.name) return [];
    const missing = await findMissingSymbols(build);
    return thorough || missing.length > 0 ? [...missing, ...(await findMissingBehindInline(build))] : missing;
  });
}

/** Most libraries lack nothing, so the sources are read meanwhile, unless that was in vain for this module before. */
async function checkWhileReading(build: Build, builder: ObjectBuilder): Promise<Culprit[]> {
  const lacksSymbols = cacheKey("lacks symbols", build.recipe.module, ...build.linkFlags);
  const readsEarly = jobCount(build.options) > 1 && !readCached(lacksSymbols);
  const [culprits] = await allFinished([findUnlinkable(build, false), readsEarly && builder.readBindings()]);
  if (readsEarly && culprits.length > 0) writeCached(lacksSymbols, "yes");
  return culprits;
}

/** What a module is built with, whatever is left out of it. */
async function findTools(folder: string, recipe: BuildRecipe, options: RunOptions) {
  const [compiler, python, toolkit] = await allFinished([
    findCompiler(options, amongDefaults(recipe.flags, environmentFlags())),
    findPython(options),
    toolkitFlags(recipe, options),
  ]);
  if (isMsvcTarget(compiler.triple))
    throw new BindlineError(
      `${compiler.command[0]} builds for Microsoft's C++ ABI; build with --cxx zig or MinGW's g++, or generate a plain target and compile that with CMake`,
    );
  const format = objectFormatOf(compiler.triple);
  const interpreter = recipe.kind === "numba" ? undefined : python.importLibraries?.[recipe.stableAbi ? 1 : 0];
  const linkFlags = await linkFlagsFor(recipe, folder, format, options, environmentLinkFlags());
  if (compiler.zig) requireSameStandardLibrary(recipe, namedFiles({ compiler, format, folder }, linkFlags));
  if (recipe.utf16?.length && !compiler.isClang)
    throw new BindlineError(
      `only clang can be given a header in UTF-16; build with it, or save ${basename(recipe.utf16[0] ?? "")} as UTF-8`,
    );
  const { flags, library } =
    recipe.kind === "numba"
      ? { flags: NUMBA_FLAGS, library: undefined }
      : bindingLibraryNeeds(python, folder, recipe, options);
  return {
    compiler,
    format,
    python,
    linkFlags: interpreter ? [...linkFlags, interpreter] : linkFlags,
    library,
    flags: [...COMMON_FLAGS, ...format.compileFlags, ...flags, ...toolkit, ...dialectFlags(recipe, compiler)],
  };
}

/** Builds the sources that `render` wrote into a folder, as often as they are rendered again. Nothing is written there. */
export class ModuleCompiler {
  private readonly tools;

  constructor(
    private readonly folder: string,
    recipe: BuildRecipe,
    private readonly options: RunOptions,
  ) {
    this.tools = once(() => findTools(folder, recipe, options));
  }

  private async withBuild<T>(recipe: BuildRecipe, work: (build: Build) => Promise<T>): Promise<T> {
    const { folder, options } = this;
    const absent = recipe.sources.find((source) => !existsSync(join(folder, source)));
    if (absent) throw new BindlineError(`${join(folder, absent)} is missing; render it again`);
    const tools = await this.tools();
    return withTemporaryFolder(async (scratch) => {
      // The user's flags come last, so that they win.
      const own = flagsFor("compile", amongDefaults(recipe.flags, environmentFlags()));
      const flags = [...tools.flags, ...own, ...wideHeaderFlags(folder, recipe, scratch)];
      const build = { ...tools, folder, scratch, recipe, flags, options };
      const objects = recipe.handWritten ? await handWrittenObjects(build) : [];
      return work({ ...build, linkFlags: [...objects, ...build.linkFlags] });
    });
  }

  /** The declarations that need what the libraries lack, as far as the headers tell. It compiles no binding. */
  async checkSymbols(recipe: BuildRecipe): Promise<Culprit[]> {
    return readableCulprits(await this.withBuild(recipe, (build) => findUnlinkable(build, true)), this.options);
  }

  /** With `checksFirst`, nothing is compiled if the libraries lack a symbol that the headers declare. */
  async compile(recipe: BuildRecipe, checksFirst: boolean): Promise<CompileResult> {
    const result = await this.withBuild(recipe, async (build) => {
      const builder = new ObjectBuilder(build);
      const libraries = recipe.batches
        ? await remembered(this.options, ["shared libraries"], () => requireSharedState(build))
        : [];
      const culprits = checksFirst ? await checkWhileReading(build, builder) : [];
      const made = culprits.length > 0 ? { culprits } : await compileIn(build, builder);
      if (!recipe.batches || "culprits" in made) return made;
      return { files: [...made.files, ...(await keptFiles(build, recipe.batches.header, libraries))] };
    });
    return "files" in result ? result : { culprits: await readableCulprits(result.culprits, this.options) };
  }
}
