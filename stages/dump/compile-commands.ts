import { isAbsolute, join } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import { isObject } from "../../ir-schema/validate.js";
import { mapFlagPaths, parseFlags, printFlags } from "../shared/compiler-flags.js";
import { readIfPresent } from "../shared/files.js";
import { splitWords } from "../shared/process.js";
import { decodeSource } from "../shared/text-encoding.js";

export interface UnitSpec {
  readonly header: string;
  readonly flags: readonly string[];
}

/** Flags that change what a header means. The others may be unknown to clang. */
const MEANINGFUL =
  /^-(std=|f(no-)?(signed-char|unsigned-char|short-enums|short-wchar|pack-struct|char8_t|ms-extensions)|pthread$|m(32|64|arch=|avx|sse))/;

/** The translation units of a `compile_commands.json`. */
export function readCompileCommands(path: string): UnitSpec[] {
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
        : typeof entry.command === "string" && splitWords(entry.command));
    if (!words || typeof entry.file !== "string" || typeof entry.directory !== "string") {
      throw new BindlineError(`entry ${index} needs "directory", "file", and "command" or "arguments"`, path);
    }
    const placed = (each: string) => (isAbsolute(each) ? each : join(String(entry.directory), each));
    const flags = parseFlags(words.slice(1)).filter(({ name, value }) => name !== undefined || MEANINGFUL.test(value));
    return { header: placed(entry.file), flags: mapFlagPaths(printFlags(flags), placed) };
  });
}
