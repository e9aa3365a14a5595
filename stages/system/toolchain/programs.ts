// Finds programs on PATH.
import { accessSync, constants, readdirSync, statSync } from "node:fs";
import { isFile, realPath } from "../files.js";
import { programFile } from "../platform/host.js";
import { delimiter, hasFolder, join, resolve } from "../platform/paths.js";

export function pathFolders(): string[] {
  return (process.env.PATH ?? "").split(delimiter).filter(Boolean);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

/** The absolute path of a program, given by path or by its name on PATH. Links are not followed. */
export function findProgram(name: string): string | undefined {
  const candidates = (hasFolder(name) ? [name] : pathFolders().map((folder) => join(folder, name))).map(programFile);
  const found = candidates.find(isExecutable);
  return found && resolve(found);
}

/** A folder's entries, or none if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Changes whenever the program does. */
export function programIdentity(path: string): string {
  const { size, mtimeMs } = statSync(path);
  return `${realPath(path)} ${size} ${mtimeMs}`;
}
