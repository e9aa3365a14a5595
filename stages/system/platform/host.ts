// The ways of the system that bindline runs on: program names, processes, text and folders.

import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";

const IS_WINDOWS = process.platform === "win32";
const IS_MACOS = process.platform === "darwin";
const SYSTEM = { win32: "windows-gnu", darwin: "macos" }[process.platform as string] ?? "linux-gnu";
const PROCESSOR = { x64: "x86_64", arm64: "aarch64" }[process.arch as string] ?? process.arch;

/** The target that code is built for unless the flags or the compiler name another. */
export const HOST_TRIPLE = `${PROCESSOR}-${SYSTEM}`;

export const DEFAULT_PYTHON = IS_WINDOWS ? "python" : "python3";

/** A path as bindline keeps it. Windows takes forward slashes too, and elsewhere a backslash may be part of a name. */
export const withSlashes = (path: string) => (IS_WINDOWS ? path.replaceAll("\\", "/") : path);

/** A command line in which a backslash means what it does to a POSIX shell. */
export const withPosixEscapes = (line: string) => (IS_WINDOWS ? line.replace(/\\(?![" ])/g, "\\\\") : line);

/** The name of a program's file. */
export const programFile = (name: string) => (IS_WINDOWS && !/\.exe$/i.test(name) ? `${name}.exe` : name);

/** What a program has printed, with each line ending in a line feed alone. */
export function withLineFeeds(printed: Buffer): Buffer {
  return IS_WINDOWS ? Buffer.from(printed.toString("latin1").replaceAll("\r\n", "\n"), "latin1") : printed;
}

/** How to spawn a program so that `stopWithChildren` also reaches what it starts, as a driver or launcher does. */
export const STOPPABLE = { detached: !IS_WINDOWS, windowsHide: true } as const;

/** Only `SIGTERM` lets a compiler remove its temporary files, and Windows has no such request. */
export function stopWithChildren(pid: number, signal: "SIGTERM" | "SIGKILL"): void {
  if (IS_WINDOWS) spawnSync("taskkill", ["/f", "/t", "/pid", String(pid)], { stdio: "ignore", windowsHide: true });
  try {
    process.kill(IS_WINDOWS ? pid : -pid, signal);
  } catch {
    // It has ended already.
  }
}

/** Where the user's programs keep their caches. The `_platform.py` of the Python package and of Numba's runtime repeat this. */
export function userCaches(): string {
  if (IS_WINDOWS) return process.env.LOCALAPPDATA || join(homedir(), "AppData/Local");
  return IS_MACOS ? join(homedir(), "Library/Caches") : process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
}

const PREFIXES = IS_WINDOWS ? [] : [...(IS_MACOS ? ["/opt/homebrew"] : []), "/usr/local", "/usr"];

/** The folders that many libraries install into. */
export const SHARED_FOLDERS = {
  include: PREFIXES.flatMap((prefix) => [`${prefix}/include/${HOST_TRIPLE}`, `${prefix}/include`]),
  lib: PREFIXES.flatMap((prefix) => [`${prefix}/lib/${HOST_TRIPLE}`, `${prefix}/lib64`, `${prefix}/lib`]),
};

/** Whether an absolute path lies where the system's packages are installed. */
export const isOfSystemPackage = (path: string) => PREFIXES.some((prefix) => path.startsWith(`${prefix}/`));

/** The folder of a conda environment that has `include` and `lib`. */
export const condaLibraries = (prefix: string) => withSlashes(IS_WINDOWS ? join(prefix, "Library") : prefix);

/** The command that installs a package of Debian's, for a message. */
export function systemInstall(name: string, inConda = name): string {
  return IS_WINDOWS || IS_MACOS ? `conda install -c conda-forge ${inConda}` : `sudo apt-get install ${name}`;
}
