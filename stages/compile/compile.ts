// Turns rendered sources into a module.

import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import { type BuildRecipe, numbaFileNames } from "../system/build-recipe.js";
import { type FileContent, realPath, withTemporaryFolder, writeFiles } from "../system/files.js";
import { flagsFor } from "../system/flags/compiler-flags.js";
import { allFinished, type RunOptions, step } from "../system/run-options.js";
import { findPython, type PythonEnvironment } from "../system/toolchain/python.js";
import { asUtf8, remapFlags } from "../system/wide-headers.js";
import { bindingLibraryNeeds, extensionFileName } from "./binding-library.js";
import { type Build, findCompiler, linkFlagsFor, toolkitFlags } from "./build-tools.js";
import { type Culprit, traceErrors } from "./culprits.js";
import { demangled } from "./demangling.js";
import { inlineIr } from "./inline-ir.js";
import { findMissingSymbols, link } from "./linking.js";
import { ObjectBuilder } from "./objects.js";
import { findMissingBehindInline, traceUndefined } from "./symbol-tracing.js";

export type { Culprit };
export { extensionFileName };

/** Either the module's files, or the declarations without which it must be rendered again. */
export type CompileResult = { readonly files: FileContent[] } | { readonly culprits: Culprit[] };

const COMMON_FLAGS = ["-O2", "-fPIC", "-fvisibility-inlines-hidden", "-ffunction-sections", "-fdata-sections"];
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

async function compileIn(build: Build, python: PythonEnvironment): Promise<CompileResult> {
  const { recipe, options, scratch } = build;
  const missing = await step(options, "check symbols", () => findMissingSymbols(build));
  // A library that hides some of what it declares often calls that from inline code too.
  if (missing.length > 0)
    return { culprits: [...missing, ...(await step(options, "check symbols", () => findMissingBehindInline(build)))] };

  const [objects, inline] = await allFinished([
    new ObjectBuilder(build).all(),
    recipe.kind === "numba" ? inlineIr(build, python) : undefined,
  ]);
  const printed = objects.map(({ stderr }) => stderr).join("");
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

  const library = join(scratch, "module.so");
  const undefinedSymbols = await step(options, "link", () =>
    link(
      build,
      objects.map(({ path }) => path),
      library,
      // Most modules use a small part of the support code.
      ["-Wl,--gc-sections"],
    ),
  );
  if (undefinedSymbols.size > 0)
    return { culprits: await step(options, "trace symbols", () => traceUndefined(build, undefinedSymbols, objects)) };
  const content = readFileSync(library);
  const names = numbaFileNames(recipe.module);
  return {
    files: inline
      ? [
          { path: names.library, content },
          { path: names.inline, content: JSON.stringify(inline) },
        ]
      : [{ path: extensionFileName(recipe, python), content }],
  };
}

async function withBuild(
  folder: string,
  recipe: BuildRecipe,
  options: RunOptions,
  work: (build: Build, python: PythonEnvironment) => Promise<CompileResult>,
): Promise<CompileResult> {
  const absent = recipe.sources.find((source) => !existsSync(join(folder, source)));
  if (absent) throw new BindlineError(`${join(folder, absent)} is missing; render it again`);
  const [compiler, python, toolkit, linkFlags] = await allFinished([
    findCompiler(options),
    findPython(options),
    toolkitFlags(recipe, options),
    linkFlagsFor(recipe, folder, options),
  ]);
  if (recipe.utf16?.length && !compiler.isClang)
    throw new BindlineError(
      `only clang can be given a header in UTF-16; build with it, or save ${basename(recipe.utf16[0] ?? "")} as UTF-8`,
    );
  const { flags: own, library } =
    recipe.kind === "numba"
      ? { flags: NUMBA_FLAGS, library: undefined }
      : bindingLibraryNeeds(python, folder, recipe, options);
  // The user's flags come last, so that they win.
  const flags = [...COMMON_FLAGS, ...own, ...toolkit, ...flagsFor("compile", recipe.flags)];
  const result = await withTemporaryFolder((scratch) =>
    work(
      {
        folder,
        scratch,
        recipe,
        compiler,
        flags: [...flags, ...wideHeaderFlags(folder, recipe, scratch)],
        linkFlags,
        library,
        python: python.executable,
        options,
      },
      python,
    ),
  );
  if ("files" in result) return result;
  const details = await demangled(
    result.culprits.map(({ detail }) => detail),
    options,
  );
  return { culprits: result.culprits.map((each, position) => ({ ...each, detail: details[position] ?? each.detail })) };
}

/** Builds the sources that `render` wrote into `folder`. Nothing is written there. */
export function compileRecipe(folder: string, recipe: BuildRecipe, options: RunOptions): Promise<CompileResult> {
  return withBuild(folder, recipe, options, compileIn);
}

/** Finds what the libraries lack as far as the headers tell, and compiles no binding. */
export function checkSymbols(folder: string, recipe: BuildRecipe, options: RunOptions): Promise<CompileResult> {
  return withBuild(folder, recipe, options, async (build) => {
    const culprits = [...(await findMissingSymbols(build)), ...(await findMissingBehindInline(build))];
    return culprits.length > 0 ? { culprits } : { files: [] };
  });
}
