// The compiler flags that a config's keys stand for.

import type { Config } from "../../../ir-schema/config.js";
import type { Language } from "../../../ir-schema/ir.js";
import type { RunOptions } from "../run-options.js";
import { expandResponseFiles } from "./command-words.js";

/** Numbast pastes its macros after `#define`, so its users write `NAME VALUE` too. */
export function defineFlag(macro: string): string {
  return `-D${macro.replace(/^(\w+(?:\([^)]*\))?)\s+/, "$1=")}`;
}

/** `-std=`, also for a standard that is given as a bare year. */
export function standardFlag(standard: string, language: Language): string {
  return `-std=${standard.replace(/^\d+$/, language === "c" ? "c$&" : "c++$&")}`;
}

/** The config's include folders and macros. */
export function preprocessorFlags(config: Config): string[] {
  return [
    ...(config["Clang Include Paths"] ?? []).map((folder) => `-I${folder}`),
    ...(config["Predefined Macros"] ?? []).map(defineFlag),
  ];
}

/** `Compiler Flags`, with its response files read. */
export function givenFlags(config: Config, options: RunOptions): string[] {
  return expandResponseFiles(config["Compiler Flags"] ?? [], options);
}
