// Reads and writes dumps and IR files.

import { closeSync, createReadStream, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { BindlineError } from "../ir-schema/errors.js";
import type { Ir } from "../ir-schema/ir.js";
import { bindingProblems } from "../ir-schema/queries/binding-problems.js";
import { displayName } from "../ir-schema/queries/declaration-queries.js";
import { referenceProblems } from "../ir-schema/queries/references.js";
import { checkIr } from "../ir-schema/validate.js";
import { fileError, isFile, readIfPresent, writeFiles } from "../stages/system/files.js";
import { type Bytes, readJson } from "../stages/system/json-stream.js";
import { dirname, resolve } from "../stages/system/platform/paths.js";
import { limit, type RunOptions } from "../stages/system/run-options.js";
import { decodeUnicode } from "../stages/system/text-encoding.js";

const LINE_WIDTH = 110;

/** The bytes of a file, or of standard input for no path or `-`. */
export function openInput(path: string | undefined, options: RunOptions): { bytes: Bytes; source: string } {
  if (path === undefined || path === "-") return { bytes: process.stdin, source: "<stdin>" };
  const megabytes = limit(options, "maxInputSize");
  try {
    const file = openSync(path, "r");
    const stat = statSync(path);
    // Reading nothing is how a folder shows itself.
    if (stat.isDirectory()) readSync(file, Buffer.alloc(1));
    if (stat.size <= megabytes * 2 ** 20)
      return { bytes: createReadStream("", { fd: file, highWaterMark: 2 ** 16 }), source: path };
    closeSync(file);
  } catch (error) {
    throw fileError("read", path, error);
  }
  throw new BindlineError(`the input is larger than ${megabytes} MB; raise the limit with --max-input-size`, path);
}

/** Reads an IR file, migrates it and checks it against the schema. */
export async function readIr(path: string | undefined, options: RunOptions = {}): Promise<Ir> {
  const { bytes, source } = openInput(path, options);
  return checkIr(await readJson(bytes, source, options), source);
}

/** The folder that an IR's relative paths start at: this one, or else one around the file or around this one. */
export function homeOf({ provenance }: Ir, path: string | undefined): string | undefined {
  const around = (folder: string): string[] => [folder, ...(dirname(folder) === folder ? [] : around(dirname(folder)))];
  const folders = [".", ...around(dirname(resolve(path ?? "-"))), ...around(resolve())];
  return folders.find((folder) => provenance.headers.every((header) => isFile(resolve(folder, header.path))));
}

/** Checks an IR's schema, which throws, and gives what is wrong with its references. */
export function validate(value: unknown): string[] {
  const ir = checkIr(value);
  return [...referenceProblems(ir), ...bindingProblems(ir)].map(
    ({ declaration, message }) => `${displayName(declaration)} ${message}`,
  );
}

/** Indented JSON in which whatever fits on one line stays there. */
function printJson(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const parts = Array.isArray(value)
    ? value.map((item) => printJson(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${JSON.stringify(key)}: ${printJson(item, inner)}`],
      );
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const fits =
    parts.reduce((length, part) => length + part.length + 2, indent.length) <= LINE_WIDTH &&
    !parts.some((part) => part.includes("\n"));
  return fits || parts.length === 0
    ? `${open}${parts.join(", ")}${close}`
    : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** Writes a dump or an IR to a file, or to standard output for no path or `-`. */
export function writeDocument(document: object, path: string | undefined, { force }: RunOptions): void {
  const content = `${printJson(document)}\n`;
  if (path === undefined || path === "-") {
    process.stdout.write(content);
    return;
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced by a rename.
  if (existing && !existing.isFile()) {
    try {
      writeFileSync(path, content);
    } catch (error) {
      throw fileError("write", path, error);
    }
    return;
  }
  const earlier = readIfPresent(path);
  if (earlier?.length && !force && !/"(ir|dump)Version"/.test(decodeUnicode(earlier) ?? "")) {
    throw new BindlineError(`${path} exists and is no dump or IR; move it, or overwrite it with --force`);
  }
  writeFiles([{ path, content }]);
}
