// Asks pkg-config for flags.
import { BindlineError } from "../../../ir-schema/errors.js";
import { commandWords } from "../flags/command-words.js";
import { run } from "../process.js";
import type { RunOptions } from "../run-options.js";
import { findProgram } from "./programs.js";

export async function pkgConfig(
  what: "--cflags" | "--libs",
  packages: readonly string[],
  options: RunOptions,
): Promise<string[]> {
  if (packages.length === 0) return [];
  const program = findProgram("pkg-config");
  if (!program) throw new BindlineError("pkg-config was not found; install it (sudo apt-get install pkg-config)");
  const { ok, output, stderr } = await run([program, what, ...packages], options);
  if (!ok) throw new BindlineError(`pkg-config does not know ${packages.join(", ")}\n${stderr}`.trimEnd());
  if (options.onInput) {
    const files = await run([program, "--path", ...packages], options);
    for (const file of files.output.toString().split("\n").filter(Boolean)) options.onInput(file, "file");
  }
  return commandWords(output.toString(), "the answer of pkg-config");
}
