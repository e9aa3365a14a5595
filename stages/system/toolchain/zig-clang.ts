// The clang inside the Python package `ziglang`, for a machine that has no other.

import { machine } from "node:os";
import { join } from "node:path";
import { quote } from "shlex";
import { cacheFolder } from "../cache-folder.js";
import { digest, isFile, isWithin, writeFiles } from "../files.js";
import { run } from "../process.js";
import type { RunOptions } from "../run-options.js";
import { findProgram } from "./programs.js";
import { findPython } from "./python.js";

const scriptsFolder = () => join(cacheFolder(), "zig-clang");

/** Whether `zigClang` made this program. */
export function isZigClang(path: string): boolean {
  return isWithin(scriptsFolder(), path);
}

/** zig's own default is musl, whose headers are not this machine's. */
async function hostTriple(options: RunOptions): Promise<string> {
  const compiler = findProgram("c++");
  const said = compiler && (await run([compiler, "-dumpmachine"], options)).output.toString().trim();
  return said || `${machine()}-linux-gnu`;
}

/** A script that acts as `clang`. Undefined if the Python has no `ziglang`. */
export async function zigClang(options: RunOptions): Promise<string | undefined> {
  const { folder, version = "" } = (await findPython(options).catch(() => undefined))?.packages.ziglang ?? {};
  if (!folder || !isFile(join(folder, "zig"))) return undefined;
  const words = [
    join(folder, "zig"),
    "clang",
    `--target=${await hostTriple(options)}`,
    "-resource-dir",
    join(folder, "lib"),
  ];
  const content = `#!/bin/sh\nexec ${words.map(quote).join(" ")} "$@"\n`;
  const path = join(scriptsFolder(), digest(version, content), "clang");
  writeFiles([{ path, content, mode: 0o755 }]);
  return path;
}
