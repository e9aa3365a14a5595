// The errors of headers that do not parse, as the user's own compiler would show them.

import { BindlineError } from "../../ir-schema/errors.js";
import { formatLocation } from "../../ir-schema/queries/declaration-queries.js";
import type { CompilerError } from "../system/compiler-messages.js";
import { LATE_TEMPLATES } from "../system/flags/compiler-flags.js";
import { run } from "../system/process.js";
import type { RunOptions } from "../system/run-options.js";
import type { ParseSetup } from "./inputs/parse-setup.js";
import { entryInput, type Preprocessed } from "./text/preprocess.js";

const MOST_SHOWN = 5;

export interface Headers {
  readonly headers: readonly string[];
  readonly setup: ParseSetup;
  readonly source: Preprocessed;
}

/** The headers have errors in the language that they were read as. */
export class ParseFailure extends BindlineError {
  constructor(
    message: string,
    /** The first of them, if its file has a template that it may lie in. */
    readonly besideTemplates?: CompilerError,
  ) {
    super(message);
  }
}

/** What clang says of the headers themselves, with the user's own columns and macros. Empty for headers in UTF-16. */
export async function messagesAsWritten({ headers, setup, source }: Headers, options: RunOptions): Promise<string> {
  if (source.wide.length > 0) return "";
  const late = setup.parseFlags.filter((flag) => flag === LATE_TEMPLATES);
  const flags = [
    ...setup.preprocessFlags,
    ...late,
    "-fsyntax-only",
    "-fno-color-diagnostics",
    `-ferror-limit=${MOST_SHOWN}`,
  ];
  const { stderr } = await run([...setup.clang.command, ...flags, "-"], options, { input: entryInput(headers) });
  return stderr
    .replace(/^In file included from <stdin>.*\n/gm, "")
    .replace(/^\.\//gm, "")
    .trimEnd();
}

/** `errors` are those of the preprocessed text. */
export function parseFailure(
  { headers, setup, source }: Headers,
  errors: readonly CompilerError[],
  asWritten: string,
): ParseFailure {
  const shown =
    asWritten ||
    errors
      .map(({ message, places: [place] }) => `${place ? `${formatLocation(place)}: ` : ""}${message}`)
      .slice(0, MOST_SHOWN)
      .join("\n");
  const [first] = errors;
  const hasTemplate = source.segments.some(
    ({ file, text }) => file === first?.places[0]?.file && /\btemplate\b/.test(text),
  );
  return new ParseFailure(
    `clang found errors in ${headers.join(" ")}; mend them, or keep the valid declarations with --bypass-parse-error\n${shown}${setup.advice ?? ""}`,
    hasTemplate ? first : undefined,
  );
}
