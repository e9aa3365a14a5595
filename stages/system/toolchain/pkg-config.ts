// Asks pkg-config for flags.

import { BindlineError } from "../../../ir-schema/errors.js";
import { commandWords } from "../flags/command-words.js";
import { systemInstall } from "../platform/host.js";
import { delimiter } from "../platform/paths.js";
import { run } from "../process.js";
import { remembered } from "../run-memory.js";
import type { RunOptions } from "../run-options.js";
import { findClang } from "./clang.js";
import { readingFlagsFor } from "./compiler.js";
import { findProgram } from "./programs.js";

const OPENMP = "-fopenmp";

/** Tells `options` of each `.pc` file that the packages need, and of the folders in which a new one could hide those. */
async function watchPackages(program: string, packages: readonly string[], options: RunOptions): Promise<void> {
  const lines = async (...words: string[]) => {
    const { ok, output } = await run([program, ...words], options);
    if (!ok) options.onUnknownInput?.();
    return output.toString().split("\n").filter(Boolean);
  };
  const needed = new Set(packages);
  for (let fresh = [...needed]; fresh.length > 0; ) {
    const required = await lines("--print-requires", "--print-requires-private", ...fresh);
    fresh = [...new Set(required.map((line) => line.replace(/\s.*/, "")))].filter((name) => !needed.has(name));
    for (const name of fresh) needed.add(name);
  }
  for (const file of await lines("--path", ...needed)) options.onInput?.(file, "file");
  const { PKG_CONFIG_PATH = "", PKG_CONFIG_LIBDIR } = process.env;
  const defaults = PKG_CONFIG_LIBDIR ?? (await lines("--variable", "pc_path", "pkg-config")).join(delimiter);
  const folders = [PKG_CONFIG_PATH, defaults].flatMap((list) => list.split(delimiter));
  for (const folder of folders.filter(Boolean)) options.onInput?.(folder, "folder");
}

/** Distributions ship clang's OpenMP apart from it. */
async function clangLacksOpenMp(options: RunOptions): Promise<boolean> {
  const clang = await findClang(options).catch(() => undefined);
  if (!clang) return false;
  const command = [...clang.command, ...(await readingFlagsFor(clang, [], options)), OPENMP, "-E", "-x", "c", "-"];
  return !(await run(command, options, { input: "#include <omp.h>\n" })).ok;
}

type Wanted = "--cflags" | "--libs";

async function ask(what: Wanted, packages: readonly string[], options: RunOptions): Promise<string[]> {
  const program = findProgram("pkg-config");
  if (!program) throw new BindlineError(`pkg-config was not found; install it (${systemInstall("pkg-config")})`);
  const { ok, output, stderr } = await run([program, what, ...packages], options);
  if (!ok) throw new BindlineError(`pkg-config does not know ${packages.join(", ")}\n${stderr}`.trimEnd());
  if (options.onInput)
    await remembered(options, ["packages", packages], () => watchPackages(program, packages, options));
  const words = commandWords(output.toString(), "the answer of pkg-config");
  // A library that g++ has built brings its own OpenMP, so only the loops in its headers lose their threads.
  return words.includes(OPENMP) && (await clangLacksOpenMp(options)) ? words.filter((word) => word !== OPENMP) : words;
}

export async function pkgConfig(
  what: Wanted,
  packages: readonly string[],
  options: RunOptions,
): Promise<readonly string[]> {
  return packages.length === 0 ? [] : remembered(options, [what, packages], () => ask(what, packages, options));
}
