// Reads and writes files safely.
import { createHash, randomBytes } from "node:crypto";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { BindlineError } from "../../ir-schema/errors.js";
import { announce } from "./leftovers.js";
import { withSlashes } from "./platform/host.js";
import { basename, dirname, isAbsolute, join, relative, resolve } from "./platform/paths.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file stands where a folder is needed",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for the disk or its limits",
};

/** Turns a system error into a message for the user. Other errors pass through. */
export function fileError(action: string, path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? new BindlineError(`cannot ${action} ${path}: ${CAUSES[code] ?? code}`) : error;
}

/** A hash of the parts, which also depends on where one ends and the next begins. */
export function digest(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The absolute path with links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return withSlashes(realpathSync.native(path));
  } catch {
    const absolute = resolve(path);
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
  }
}

const PLAIN_PATH = /^(\/[^./][^/]*)+$/;

export function isWithin(folder: string, path: string): boolean {
  // Most paths are plain, and `relative` is slow.
  if (PLAIN_PATH.test(folder) && PLAIN_PATH.test(path)) return path === folder || path.startsWith(`${folder}/`);
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith("../") && !isAbsolute(way);
}

/** A path as seen from `folder`. An absolute path stays as it is, so neither form depends on where a checkout lies. */
export function seenFrom(folder: string, path: string): string {
  return isAbsolute(path) ? withSlashes(path) : relative(realPath(folder), realPath(path)) || ".";
}

export const TEMPORARY_NAME = /^\.bindline-(\d+)-[0-9a-f]+\.tmp$/;

/** An unused name in the same folder, from which a rename is atomic. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.bindline-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
}

export interface FileContent {
  readonly path: string;
  readonly content: string | Buffer;
  readonly mode?: number;
}

/**
 * Writes each file under a temporary name, then renames them all, so that a failure changes none. A file that
 * already has its content is not touched. Returns the paths that changed.
 */
export function writeFiles(files: readonly FileContent[]): string[] {
  const staged: [temporary: string, path: string][] = [];
  let current = "";
  try {
    for (const { path, content, mode } of files) {
      current = path;
      if (readIfPresent(path)?.equals(Buffer.from(content))) continue;
      const target = realPath(path);
      mkdirSync(dirname(target), { recursive: true });
      const temporary = temporaryBeside(target);
      staged.push([temporary, target]);
      writeFileSync(temporary, content, { mode });
    }
    for (const [temporary, path] of staged) {
      current = path;
      renameSync(temporary, path);
    }
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw fileError("write", current, error);
  }
  return staged.map(([, path]) => path);
}

export async function withTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "bindline-"));
  const gone = announce(folder);
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
    gone();
  }
}
