// Reads a compilation database.
import { isAbsolute, join } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import { isObject } from "../../ir-schema/validate.js";
import { readIfPresent } from "../system/files.js";
import { commandWords, expandResponseFiles } from "../system/flags/command-words.js";
import { mapFlagPaths, meaningfulFlags } from "../system/flags/compiler-flags.js";
import type { RunOptions } from "../system/run-options.js";
import { decodeSource } from "../system/text-encoding.js";

export interface UnitSpec {
  readonly header: string;
  readonly flags: readonly string[];
}

/** The translation units of a `compile_commands.json`. */
export function readCompileCommands(path: string, options: RunOptions): UnitSpec[] {
  const bytes = readIfPresent(path);
  if (!bytes) throw new BindlineError(`cannot read ${path}: no such file`);
  let entries: unknown;
  try {
    entries = JSON.parse(decodeSource(bytes));
  } catch (error) {
    throw new BindlineError(`not valid JSON: ${(error as Error).message}`, path);
  }
  if (!Array.isArray(entries) || entries.length === 0)
    throw new BindlineError("expected a list of compile commands", path);
  return entries.map((entry, index) => {
    const words =
      isObject(entry) &&
      (Array.isArray(entry.arguments)
        ? entry.arguments.map(String)
        : typeof entry.command === "string" && commandWords(entry.command, `the command of entry ${index} of ${path}`));
    if (!words || typeof entry.file !== "string" || typeof entry.directory !== "string") {
      throw new BindlineError(`entry ${index} needs "directory", "file", and "command" or "arguments"`, path);
    }
    const { directory } = entry;
    const placed = (each: string) => (isAbsolute(each) ? each : join(directory, each));
    const flags = meaningfulFlags(expandResponseFiles(words, options, directory));
    return { header: placed(entry.file), flags: mapFlagPaths(flags, placed, directory) };
  });
}
