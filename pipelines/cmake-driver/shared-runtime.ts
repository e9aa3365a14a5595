// The one copy of the runtime that CMake compiles for all of a project's modules.

import { readFileSync } from "node:fs";
import { packagePath } from "../../ir-schema/package-root.js";
import { RUNTIME_FOLDERS, runtimeFiles } from "../../stages/render/extension/runtime-files.js";
import type { BindingLibrary } from "../../stages/system/build-recipe.js";
import { digest, writeFiles } from "../../stages/system/files.js";
import { visibleFlags, withoutPreprocessorFlags } from "../../stages/system/flags/compiler-flags.js";
import { join } from "../../stages/system/platform/paths.js";
import { run } from "../../stages/system/process.js";
import { partFile, RUNTIME_PARTS, wholeRuntimeFile } from "../../stages/system/runtime-parts.js";
import { findCompiler } from "../../stages/system/toolchain/compiler.js";

/** Gives the files to compile. */
export function writeRuntime(folder: string, library: BindingLibrary): string[] {
  const files = runtimeFiles((name) => readFileSync(packagePath("templates", name), "utf8"), library);
  writeFiles(files.map(({ path, content }) => ({ path: join(folder, path), content })));
  return RUNTIME_PARTS.map((part) => join(folder, partFile(RUNTIME_FOLDERS[library], part)));
}

/** A folder that holds the runtime's own, and the flags that it is compiled with. */
export interface RuntimeCopy {
  readonly folder: string;
  readonly flags: readonly string[];
}

/** Whether two copies compile to the same code. `runtime` is the name of its folder in both. */
export async function isSameRuntime(runtime: string, copies: readonly RuntimeCopy[], cxx?: string): Promise<boolean> {
  const { command } = await findCompiler({ cxx });
  const describe = async ({ folder, flags }: RuntimeCopy) => {
    const words = [...flags, "-w", "-E", "-P", "-x", "c++", wholeRuntimeFile(runtime)];
    const { ok, output } = await run([...command, ...words], {}, { cwd: folder });
    return ok ? digest(output, ...new Set(withoutPreprocessorFlags(visibleFlags(flags)))) : undefined;
  };
  const [first, ...others] = await Promise.all(copies.map(describe));
  return first !== undefined && others.every((each) => each === first);
}
