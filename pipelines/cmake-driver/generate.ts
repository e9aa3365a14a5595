// Generates a module's sources with CMake's flags, and tells CMake what the config adds to those.

import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import { dialectFlags, flagsForSource, linkFlagsFor, toolkitFlags } from "../../stages/compile/build-tools.js";
import type { BuildRecipe } from "../../stages/system/build-recipe.js";
import { digest, realPath, writeFiles } from "../../stages/system/files.js";
import {
  flagsFor,
  flagValues,
  mapFlagPaths,
  parseFlags,
  printFlags,
} from "../../stages/system/flags/compiler-flags.js";
import { readManifests } from "../../stages/system/output-folder.js";
import { objectFormatOf } from "../../stages/system/platform/object-formats.js";
import { hasFolder, join, resolve } from "../../stages/system/platform/paths.js";
import { run } from "../../stages/system/process.js";
import { RUNTIME_IS_LINKED } from "../../stages/system/runtime-parts.js";
import { findCompiler } from "../../stages/system/toolchain/compiler.js";
import { supervise } from "../cli/supervisor.js";
import { loadConfig } from "../config/load-config.js";
import { retargeted } from "../depfile.js";
import { notedFlags } from "./noted-commands.js";
import { isSameRuntime } from "./shared-runtime.js";

function flagValue(flag: string, words: readonly string[]): string | undefined {
  return words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined;
}

function without(words: readonly string[], known: readonly string[]): string[] {
  const seen = new Set(parseFlags(known).map((flag) => JSON.stringify(flag)));
  return printFlags(parseFlags(words).filter((flag) => !seen.has(JSON.stringify(flag))));
}

function responseFile(words: readonly string[]): string {
  return words.map((word) => `"${word.replace(/["\\]/g, "\\$&")}"\n`).join("");
}

/** CMake cannot know beforehand of a C source, which a header that is no C++ may need. */
async function compileC(
  folder: string,
  notes: string,
  recipe: BuildRecipe,
  cxx: string | undefined,
): Promise<string[]> {
  const source = recipe.sources.find((name) => name.endsWith(".c"));
  if (!source) return [];
  const { command } = await findCompiler({ cxx });
  const flags = flagsForSource(flagsFor("compile", recipe.flags), source);
  const made = join(notes, "definitions.o");
  const { ok, stderr } = await run([...command, "-fPIC", ...flags, "-c", source, "-o", made], {}, { cwd: folder });
  if (!ok) throw new BindlineError(`${source} does not compile\n${stderr}`.trimEnd());
  // A new name makes CMake link again.
  const named = join(notes, `definitions-${digest(readFileSync(made))}.o`);
  cpSync(made, named);
  return [named];
}

/** The words that the config and the flags of `generate` add to the two command lines. */
async function addedFlags(folder: string, notes: string, recipe: BuildRecipe, noted: readonly string[], cxx?: string) {
  const flags = without(
    mapFlagPaths(recipe.flags, (path) => resolve(realPath(folder), path), folder),
    noted,
  );
  const absolute = (path: string) => (hasFolder(path) ? resolve(realPath(folder), path) : path);
  const linked = {
    ...recipe,
    flags,
    libraries: recipe.libraries.map(absolute),
    libraryPaths: recipe.libraryPaths.map((path) => resolve(realPath(folder), path)),
  };
  const compiler = await findCompiler({ cxx });
  const libraries = await linkFlagsFor(linked, folder, objectFormatOf(compiler.triple), {});
  return {
    compile: [...flagsFor("compile", flags), ...(await toolkitFlags(recipe, {})), ...dialectFlags(recipe, compiler)],
    link: [...(await compileC(folder, notes, recipe, cxx)), ...libraries],
  };
}

/** The stubs as a package of their own, which is how a type checker finds those of a module outside any package. */
function writeStubPackage(folder: string, notes: string, module: string): void {
  const target = join(notes, `${module}-stubs`);
  rmSync(target, { recursive: true, force: true });
  if (existsSync(join(folder, `${module}.pyi`))) cpSync(join(folder, `${module}.pyi`), join(target, "__init__.pyi"));
  else cpSync(join(folder, module), target, { recursive: true });
}

/**
 * Gives the exit status. `usual` is the standard that the compiler has without a flag. `shared` holds the project's
 * runtime or is `none`, and `sharedNotes` the command line that compiles it.
 */
export async function generateForCmake(
  notes: string,
  [folder = "", module = "", usual = "", shared = "", sharedNotes = "", ...given]: readonly string[],
): Promise<number> {
  const end = given.includes("--") ? given.indexOf("--") : given.length;
  const noted = [...notedFlags(notes, "compile"), ...notedFlags(notes, "link")];
  const cmakeStandard = flagValues("-std=", noted).at(-1) ?? usual;
  const path = flagValue("--config", given);
  const standard = (path && (await loadConfig(path)).config["Language Standard"]) || cmakeStandard;
  const flags = printFlags(parseFlags(noted).filter(({ name }) => name !== "-std="));
  const depfile = join(notes, "sources.d");
  const own = ["--module", module, "--output", folder, "--depfile", depfile, "--std", standard];
  const status = await supervise(["generate", ...own, ...given.slice(0, end), "--", ...flags, ...given.slice(end + 1)]);
  const recipe = readManifests(folder).find((each) => each.module === module && each.recipe)?.recipe;
  if (status !== 0 || !recipe) return status || 1;

  if (recipe.handWritten)
    throw new BindlineError(
      `Sources: CMake must know of these itself; use target_sources(${module} PRIVATE ...) in place of the key`,
    );
  if (recipe.into)
    throw new BindlineError(
      "Into: CMake compiles the sources that it generates; run `bindline generate` for a file of your own",
    );
  const cxx = flagValue("--cxx", given);
  const { compile, link } = await addedFlags(folder, notes, recipe, [...noted, `-std=${cmakeStandard}`], cxx);
  const copies = [
    { folder: shared, flags: notedFlags(sharedNotes, "compile") },
    { folder, flags: [...notedFlags(notes, "compile"), ...compile] },
  ];
  const isLinked = shared !== "none" && (await isSameRuntime(recipe.runtime ?? "", copies, cxx));
  writeFiles([
    {
      path: join(notes, "compile.rsp"),
      content: responseFile([...compile, ...(isLinked ? [`-D${RUNTIME_IS_LINKED}`] : [])]),
    },
    { path: join(notes, "link.rsp"), content: responseFile(link) },
  ]);
  writeStubPackage(folder, notes, module);
  writeFileSync(join(notes, "done.d"), retargeted(readFileSync(depfile, "utf8"), join(notes, "done")));
  writeFileSync(join(notes, "done"), "");
  return 0;
}
