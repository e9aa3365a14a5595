// Tells the user of comments whose encoding was guessed.
import type { Config } from "../../../ir-schema/config.js";
import type { DumpUnit } from "../../../ir-schema/dump.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { Diagnostic } from "../../../ir-schema/ir.js";
import { readIfPresent } from "../../system/files.js";
import { decodeSource, decodeUnicode } from "../../system/text-encoding.js";

/** Western text has few letters outside ASCII in a row, and none of the bytes that Windows-1252 leaves out. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]/;

export function checkEncoding({ "Source Encoding": encoding }: Config): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new BindlineError(
      `Source Encoding: "${encoding}" is not known; use a name such as shift_jis or windows-1251`,
    );
  }
}

/** One for each kept file that is not Unicode, if its text outside ASCII has reached the dump. */
export function guessedEncodings(kept: ReadonlySet<string>, unit: DumpUnit, config: Config): Diagnostic[] {
  if (config["Source Encoding"] !== undefined) return [];
  let dumped: string | undefined;
  return [...kept].flatMap((file): Diagnostic[] => {
    const bytes = readIfPresent(file);
    if (!bytes || decodeUnicode(bytes) !== undefined) return [];
    dumped ??= JSON.stringify([unit.nodes, unit.macros]);
    const line = decodeSource(bytes)
      .split("\n")
      .findIndex((text) => text.match(/\w*[\x80-\uffff]+\w*/g)?.some((word) => dumped?.includes(word)));
    if (line < 0) return [];
    return [
      {
        severity: NOT_WESTERN.test(bytes.toString("latin1")) ? "warning" : "note",
        code: "legacy-encoding",
        message:
          "this file is not Unicode, so its comments are read as Windows-1252; name another under `Source Encoding`",
        location: { file, line: line + 1, column: 1 },
      },
    ];
  });
}
