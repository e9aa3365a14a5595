// Finds clang.
import { statSync } from "node:fs";
import { join } from "node:path";
import { BindlineError } from "../../../ir-schema/errors.js";
import { realPath } from "../files.js";
import { run } from "../process.js";
import type { RunOptions } from "../run-options.js";
import { findProgram, namesIn, pathFolders } from "./programs.js";
import { zigClang } from "./zig-clang.js";

export const OLDEST_CLANG = 14;
export const INSTALL_CLANG = "sudo apt-get install clang";

export interface InstalledClang {
  readonly path: string;
  readonly major: number;
}

async function majorVersion(path: string, options: RunOptions): Promise<number> {
  const named = realPath(path).match(/(?:clang|llvm)-(\d+)/)?.[1];
  if (named) return Number(named);
  const { output } = await run([path, "--version"], options);
  return Number(output.toString().match(/clang version (\d+)/)?.[1] ?? 0);
}

/** Every clang on PATH that is new enough, the newest first. */
export async function installedClangs(options: RunOptions): Promise<InstalledClang[]> {
  const found: InstalledClang[] = [];
  for (const folder of pathFolders()) {
    options.onInput?.(folder, "folder");
    for (const name of namesIn(folder)
      .filter((each) => /^clang(-\d+)?$/.test(each))
      .sort()) {
      const path = findProgram(join(folder, name));
      if (path) found.push({ path, major: await majorVersion(path, options) });
    }
  }
  return found.filter(({ major }) => major >= OLDEST_CLANG).sort((a, b) => b.major - a.major);
}

/** `--clang`, then `BINDLINE_CLANG`, then the newest on PATH, then that of the Python package `ziglang`. */
export async function findClang(options: RunOptions): Promise<string> {
  const given = options.clang ?? (process.env.BINDLINE_CLANG || undefined);
  const path =
    given === undefined ? ((await installedClangs(options))[0]?.path ?? (await zigClang(options))) : findProgram(given);
  if (path) {
    options.onInput?.(path, "file");
    return path;
  }
  if (given !== undefined) {
    throw new BindlineError(
      `clang not found: ${options.clang ? "--clang" : "BINDLINE_CLANG"} names ${given}, which is not a program`,
    );
  }
  throw new BindlineError(
    `clang ${OLDEST_CLANG} or later was not found on PATH; install it (${INSTALL_CLANG}, or pip install "bindline[clang]"), or name it with --clang`,
  );
}

/** Changes whenever the program does. */
export function programIdentity(path: string): string {
  const { size, mtimeMs } = statSync(path);
  return `${realPath(path)} ${size} ${mtimeMs}`;
}
