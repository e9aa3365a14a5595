// Runs the preprocessor, and cuts its output up by file.

import { statSync } from "node:fs";
import type { Location } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { includeLine, unescapeBytes } from "../../../ir-schema/syntax/cxx-tokens.js";
import { digest, isFile, realPath, withTemporaryFolder, writeFiles } from "../../system/files.js";
import { searchPathIn } from "../../system/include-watch.js";
import { join, normalize, resolve } from "../../system/platform/paths.js";
import { run } from "../../system/process.js";
import type { RunOptions } from "../../system/run-options.js";
import { asUtf8, isUtf16, remapFlags } from "../../system/wide-headers.js";
import type { ParseSetup } from "../inputs/parse-setup.js";
import { withRevertedKeywords } from "../inputs/reverted-keywords.js";
import { withExactLiterals } from "./exact-literals.js";
import { countLines, type Segment } from "./segments.js";

export interface MacroDefinition {
  readonly name: string;
  readonly parameters: string[] | undefined;
  readonly text: string;
  readonly location: Location;
}

export interface Preprocessed {
  readonly segments: readonly Segment[];
  /** The macros that are defined at the end. */
  readonly macros: ReadonlyMap<string, MacroDefinition>;
  /** The paths of the entry headers. */
  readonly entries: readonly string[];
  readonly files: readonly string[];
  /** Those of `files` that are saved as UTF-16. */
  readonly wide: readonly string[];
  readonly searchPath: readonly string[];
  readonly compiler: string;
  readonly triple: string;
  /** Of clang's whole output. */
  readonly digest: string;
  /** What clang printed, if it found errors. */
  readonly errors: string;
}

/** Decodes UTF-8 from a string in which one character is one byte. */
export function fromBytes(text: string): string {
  return /[\x80-\xff]/.test(text) ? Buffer.from(text, "latin1").toString() : text;
}

/** Encodes text as a string in which one character is one byte of UTF-8. */
export function toBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** A file's name as a line marker has it. */
function quoteFileName(file: string): string {
  return `"${toBytes(file).replace(/["\\\n]/g, (each) => `\\${each.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}

/** A path without `..`, unless a link makes that another file. */
function tidyPath(path: string): string {
  if (path.startsWith("<")) return path;
  const tidy = normalize(path);
  return !path.includes("..") || realPath(tidy) === realPath(path) ? tidy : realPath(path);
}

/** A path without its ending. */
export function stem(file: string): string {
  return file.replace(/\.[^./]*$/, "");
}

// A raw string is matched too, since a line in it may start with `#`.
const DIRECTIVE =
  /^#(?: (\d+) "(.*)"([ \d]*)|define ([^\s(]+)(\([^)]*\))? ?(.*)|undef (\S+).*)$|\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\([\s\S]*?\)\8"/gm;

/** Cuts the output of `clang -E -dD` at its line markers, and takes the macro definitions out of it. */
export function readPreprocessed(output: string): Pick<Preprocessed, "segments" | "macros"> {
  const segments: Segment[] = [];
  const macros = new Map<string, MacroDefinition>();
  const names = new Map<string, string>();
  const stack: string[] = [];
  let line = 1;
  let copied = 0;
  const append = (end: number) => {
    const text = output.slice(copied, end);
    const current = segments.at(-1);
    if (current) current.text += text;
    line += countLines(text);
  };
  for (const match of output.matchAll(DIRECTIVE)) {
    const [whole, number, quoted, flags = "", name, parameters, text = "", removed] = match;
    if (!whole.startsWith("#")) continue;
    append(match.index);
    copied = match.index + whole.length;
    if (quoted !== undefined) {
      const file = names.get(quoted) ?? tidyPath(fromBytes(unescapeBytes(quoted)));
      names.set(quoted, file);
      if (flags.includes("2")) stack.pop();
      if (flags.includes("1") || stack.length === 0) stack.push(file);
      const marker = `# ${number} ${quoteFileName(file)}${flags.includes("3") ? " 3" : ""}`;
      segments.push({ file: stack.at(-1) ?? file, includer: stack.at(-2), marker, text: "" });
      // The text starts with the marker's own line end.
      line = Number(number) - 1;
    } else if (name !== undefined) {
      const location = { file: stack.at(-1) ?? "", line, column: 1 };
      const list = parameters?.slice(1, -1).split(",").filter(Boolean);
      macros.delete(fromBytes(name));
      macros.set(fromBytes(name), {
        name: fromBytes(name),
        parameters: list,
        text: fromBytes(withExactLiterals(text)).trim(),
        location,
      });
    } else macros.delete(fromBytes(removed ?? ""));
  }
  append(output.length);
  return { segments, macros };
}

/** The standard input that makes clang read headers, each named by its path or as on the include path. */
export function entryInput(headers: readonly string[]): string {
  const line = (header: string) => {
    const quoted = isFile(header) && header.includes('"');
    return `${includeLine(quoted ? resolve(header) : header, !isFile(header))}\n`;
  };
  return headers.map(line).join("");
}

function explain(stderr: string, header: string, advice = ""): BindlineError {
  const messages = stderr
    .replace(/^[\s\S]*End of search list\.\n/, "")
    .replace(/^In file included from <stdin>.*\n/gm, "")
    .trimEnd();
  if (/^<stdin>:.*file not found/m.test(messages)) {
    const isFolder = statSync(header, { throwIfNoEntry: false })?.isDirectory();
    return new BindlineError(
      `header not found: ${header} ${isFolder ? "is a folder" : "is no file, and is not on the include path; add its folder with -I"}`,
    );
  }
  const hint = /byte order mark/.test(messages) ? "\nSave the header as UTF-8." : "";
  const own = messages
    .split("\n")
    .filter(
      (line) =>
        !/^(clang version|.* clang version|Target:|Thread model:|InstalledDir:|Found |Selected |Candidate )/.test(line),
    );
  return new BindlineError(`clang could not read ${header}\n${own.join("\n")}${hint}${advice}`);
}

/** `replaced` has the texts that clang is to read in place of some files. */
async function runPreprocessor(
  input: string,
  setup: ParseSetup,
  options: RunOptions,
  replaced: ReadonlyMap<string, string> = new Map(),
) {
  const command = [...setup.clang.command, ...setup.preprocessFlags, "-fno-color-diagnostics", "-E", "-dD", "-v", "-"];
  const withFiles = (folder: string) => {
    const copies = [...replaced].map(([file, text], position) => ({
      file,
      path: join(folder, String(position)),
      content: Buffer.from(text, "latin1"),
    }));
    writeFiles(copies);
    return run([...command, ...copies.flatMap(({ file, path }) => remapFlags(file, path))], options, { input });
  };
  const finished = await (replaced.size > 0 ? withTemporaryFolder(withFiles) : run(command, options, { input }));
  return { ...finished, ...readPreprocessed(finished.output.toString("latin1")) };
}

/** A header in UTF-16 is found only by reading it, and may include more of them. */
async function runWithWideHeaders(input: string, setup: ParseSetup, options: RunOptions) {
  const wide = new Map<string, string>();
  for (;;) {
    const first = await runPreprocessor(input, setup, options, wide);
    const refused = first.stderr.match(/byte order mark detected in '(.*)', but/)?.[1];
    const read = new Set([...first.segments.map(({ file }) => file), ...(refused ? [tidyPath(refused)] : [])]);
    const fresh = [...read].filter((file) => !wide.has(file) && isUtf16(file));
    if (fresh.length === 0) return { first, wide };
    for (const file of fresh) wide.set(file, asUtf8(file).toString("latin1"));
  }
}

/** An include guard leaves no trace of a header that an earlier one, or CUDA's wrapper, has included. */
function entryPath(header: string, files: readonly string[], searchPath: readonly string[]): string {
  const found = [header, ...searchPath.map((folder) => join(folder, header))].find(isFile) ?? header;
  return files.find((file) => realPath(file) === realPath(found)) ?? normalize(header);
}

/** Includes the headers in turn. With `tolerant`, errors are kept in the result and not thrown. */
export async function preprocess(
  headers: readonly string[],
  setup: ParseSetup,
  tolerant: boolean,
  options: RunOptions,
): Promise<Preprocessed> {
  const input = entryInput(headers);
  const { first, wide } = await runWithWideHeaders(input, setup, options);
  const replaced = withRevertedKeywords(first.segments);
  const { ok, output, stderr, segments, macros } =
    replaced.size > 0 ? await runPreprocessor(input, setup, options, new Map([...wide, ...replaced])) : first;
  const compiler = stderr.match(/clang version (\S+)/)?.[1];
  if (compiler === undefined)
    throw new BindlineError(`${setup.clang.path} does not behave like clang\n${stderr}`.trimEnd());
  if ((!ok && !tolerant) || /byte order mark|^<stdin>:.*file not found/m.test(stderr))
    throw explain(stderr, headers.join(" "), setup.advice);
  const files = [...new Set(segments.map(({ file }) => file))].filter((file) => !file.startsWith("<"));
  const searchPath = searchPathIn(stderr).map(tidyPath);
  return {
    segments,
    macros,
    entries: headers.map((header) => entryPath(header, files, searchPath)),
    files,
    wide: [...wide.keys()],
    searchPath,
    compiler: `clang ${compiler}`,
    triple: stderr.match(/"? -cc1 -triple (\S+)/)?.[1] ?? stderr.match(/^Target: (\S+)/m)?.[1] ?? "",
    digest: digest(output),
    errors: ok ? "" : stderr,
  };
}
