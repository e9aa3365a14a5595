// The clang inside the Python package `ziglang`, for a machine that has no other.

import { existsSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import { HOST_TRIPLE, SHARED_FOLDERS } from "../platform/host.js";
import { objectFormatOf } from "../platform/object-formats.js";
import { dirname, join } from "../platform/paths.js";
import type { RunOptions } from "../run-options.js";
import { type CompilerView, viewOf } from "./compiler-view.js";
import { findProgram } from "./programs.js";
import { findPython } from "./python.js";

/** zig, with the system that it builds for. */
export interface Zig {
  readonly path: string;
  /** In zig's own spelling. */
  readonly target: string;
  /** Where this machine has libraries for that target. zig brings only those of C and C++. */
  readonly libraryFolders: readonly string[];
}

/** Undefined if the Python has no `ziglang`. */
export async function findZig(options: RunOptions): Promise<string | undefined> {
  const folder = (await findPython(options).catch(() => undefined))?.packages.ziglang?.folder;
  return folder && findProgram(join(folder, "zig"));
}

/** The words that make zig act as `clang`. Its own default target is one with musl. */
export function zigAsClang(path: string): string[] {
  return [path, "clang", `--target=${HOST_TRIPLE}`, "-resource-dir", join(dirname(path), "lib")];
}

function zigTarget(triple: string): string {
  const processor = triple.replace(/-.*/, "").replace("arm64", "aarch64");
  return `${processor}-${triple.includes("musl") ? "linux-musl" : objectFormatOf(triple).zig.system}`;
}

/** `zig c++` takes only some of clang's flags and keeps a cache of its own, so it is only asked what it would do. */
export async function zigFor(
  path: string,
  triple: string,
  options: RunOptions,
): Promise<{ zig: Zig; view: CompilerView }> {
  const target = zigTarget(triple);
  const view = await viewOf([path, "c++", "-target", target], options);
  if (!view) throw new BindlineError(`zig cannot build for ${triple}; name a compiler with --cxx`);
  const ofHost = (folders: readonly string[]) => (target === zigTarget(HOST_TRIPLE) ? folders.filter(existsSync) : []);
  return {
    zig: { path, target, libraryFolders: ofHost(SHARED_FOLDERS.lib) },
    view: { ...view, searchPath: [...view.searchPath, ...ofHost(SHARED_FOLDERS.include)] },
  };
}
