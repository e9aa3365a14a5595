// Finds clang.

import { BindlineError } from "../../../ir-schema/errors.js";
import { realPath } from "../files.js";
import { systemInstall } from "../platform/host.js";
import { join } from "../platform/paths.js";
import { run } from "../process.js";
import { foundOnce } from "../run-memory.js";
import type { RunOptions } from "../run-options.js";
import { findProgram, namesIn, pathFolders, programIdentity } from "./programs.js";
import { findZig, zigAsClang } from "./zig.js";

export const OLDEST_CLANG = 14;
export const INSTALL_CLANG = 'pip install "bindline[clang]"';

export interface Clang {
  readonly path: string;
  /** The program, with what makes it act as `clang`. */
  readonly command: readonly string[];
  readonly identity: string;
  readonly isOfZig: boolean;
}

export function clangAt(path: string, isOfZig = false): Clang {
  return { path, command: isOfZig ? zigAsClang(path) : [path], identity: programIdentity(path), isOfZig };
}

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
      .filter((each) => /^clang(-\d+)?(\.exe)?$/.test(each))
      .sort()) {
      const path = findProgram(join(folder, name));
      if (path) found.push({ path, major: await majorVersion(path, options) });
    }
  }
  return found.filter(({ major }) => major >= OLDEST_CLANG).sort((a, b) => b.major - a.major);
}

async function chooseClang(given: string | undefined, options: RunOptions): Promise<Clang> {
  const usual = given === undefined ? (await installedClangs(options))[0]?.path : findProgram(given);
  const path = usual ?? (given === undefined ? await findZig(options) : undefined);
  if (path) {
    options.onInput?.(path, "file");
    return clangAt(path, path !== usual);
  }
  if (given !== undefined) {
    throw new BindlineError(
      `clang not found: ${options.clang ? "--clang" : "BINDLINE_CLANG"} names ${given}, which is not a program`,
    );
  }
  throw new BindlineError(
    `clang ${OLDEST_CLANG} or later was not found on PATH; install it (${systemInstall("clang")}, or ${INSTALL_CLANG}), or name it with --clang`,
  );
}

/** `--clang`, then `BINDLINE_CLANG`, then the newest on PATH, then that of the Python package `ziglang`. */
export function findClang(options: RunOptions): Promise<Clang> {
  const given = options.clang ?? (process.env.BINDLINE_CLANG || undefined);
  return foundOnce(options, ["clang", given], () => chooseClang(given, options));
}
