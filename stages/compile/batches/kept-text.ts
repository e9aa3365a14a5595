// What a loaded module keeps so that its batches can be compiled later, from the headers as they were.

import { BindlineError } from "../../../ir-schema/errors.js";
import type { FileContent } from "../../system/files.js";
import { withoutPreprocessorFlags } from "../../system/flags/compiler-flags.js";
import { findStaticCode } from "../../system/platform/shared-variables.js";
import { allFinished } from "../../system/run-options.js";
import { programIdentity } from "../../system/toolchain/programs.js";
import type { Build } from "../build-tools.js";
import { tryLinking } from "../link/linking.js";
import { CompilerRuns } from "../objects/compiler-runs.js";
import { afterKnownIncludes } from "../objects/known-includes.js";
import { bytesOf, type Layer } from "../objects/layers.js";

/** The module's header, with what it includes preprocessed and then the macros. A line of its own ends each layer. */
export const KEPT_TEXT = "batches.ii";
export const END_OF_LAYER = '\n# 1 "<end of layer>"\n';
export const KEPT_TOOLS = "batches.json";

export type KeptTools = Pick<Build, "recipe" | "compiler" | "flags" | "linkFlags" | "python"> & {
  /** Their versions. What a batch leaves out depends on them. */
  readonly libraries: readonly string[];
};

/** Each batch would get a copy of some variables, so the module must be built whole. */
export class NeedsWholeModule extends BindlineError {}

/** The files that the linker reads for the module's libraries. Throws `NeedsWholeModule` unless all state is shared. */
export async function requireSharedState(build: Build): Promise<readonly string[]> {
  if (!build.format.joinsVariables) throw new NeedsWholeModule(`${build.format.name} files cannot share variables`);
  if (build.recipe.sharesState && !build.compiler.isClang)
    throw new NeedsWholeModule("only with clang can batches share a variable that is not inline");
  const { read } = await tryLinking(build, "nothing", "");
  const found = findStaticCode(build.linkFlags, read);
  if (found) throw new NeedsWholeModule(`${found} is no shared library`);
  return read;
}

const textsOf = ({ text, below }: Layer): string[] => [...(below ? textsOf(below) : []), text];

async function layersOf(runs: CompilerRuns, header: string): Promise<string[]> {
  const known = await afterKnownIncludes(runs, header);
  if (known) return [...textsOf(known.layer), known.rest];
  const read = (...more: string[]) =>
    runs.preprocess([...runs.flags, ...more, "-x", "c++", "-"], `#include "${header}"\n`);
  const texts = await allFinished([read(), read("-dM")]);
  const failed = texts.find(({ ok }) => !ok);
  if (failed) throw new BindlineError(failed.stderr);
  return [texts.map(({ text }) => text).join('# 1 "<macros>"\n')];
}

export async function keptFiles(build: Build, header: string, libraries: readonly string[]): Promise<FileContent[]> {
  const { recipe, compiler, linkFlags, python } = build;
  const layers = await layersOf(new CompilerRuns(build), header);
  const flags = withoutPreprocessorFlags(build.flags);
  const tools: KeptTools = { recipe, compiler, flags, linkFlags, python, libraries: libraries.map(programIdentity) };
  return [
    { path: KEPT_TEXT, content: bytesOf(layers.join(END_OF_LAYER)) },
    { path: KEPT_TOOLS, content: JSON.stringify(tools) },
  ];
}
