// Compiles the user's own sources.

import { existsSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import { basename, resolve } from "../../system/platform/paths.js";
import { allFinished } from "../../system/run-options.js";
import { type Build, flagsForSource } from "../build-tools.js";
import { CompilerRuns, failedObject } from "./compiler-runs.js";
import { libraryObject } from "./runtime-objects.js";

/** The paths of their objects, and of the binding library's. Every link has them, since they may define what the headers declare. */
export async function handWrittenObjects(build: Build): Promise<string[]> {
  const runs = new CompilerRuns(build);
  const compileOne = async (source: string, position: number) => {
    if (!existsSync(resolve(build.folder, source))) throw new BindlineError(`Sources: ${basename(source)} is no file`);
    const words = [...flagsForSource(runs.flags, source), source];
    const { ok, text, stderr } = await runs.preprocess(words);
    const key = ok && !build.recipe.launcher ? runs.keyOf("object", runs.flags, text) : undefined;
    const name = `own-${position}-${basename(source)}`;
    const made = ok ? await runs.object({ name, key, words: () => words, label: "compile" }) : failedObject(stderr);
    if (!made.ok) throw new BindlineError(`${basename(source)} does not compile\n${made.stderr}`.trimEnd());
    return made.path;
  };
  const compileLibrary = async (library: NonNullable<Build["library"]>) => {
    const made = await libraryObject(runs, library);
    if (!made.ok) throw new BindlineError(`the binding library does not compile\n${made.stderr}`.trimEnd());
    return made.path;
  };
  return allFinished([
    ...(build.recipe.handWritten ?? []).map(compileOne),
    ...(build.library ? [compileLibrary(build.library)] : []),
  ]);
}
