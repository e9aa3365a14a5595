// Compiles batches of a loaded module's members, and links them to that module.

import { readFileSync, writeFileSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { readIfPresent, withTemporaryFolder } from "../../system/files.js";
import { once } from "../../system/once.js";
import { ANY_LIBRARY, objectFormatOf } from "../../system/platform/object-formats.js";
import { dirname, join } from "../../system/platform/paths.js";
import { SAME_DEFINITIONS, sharingVariablesWith } from "../../system/platform/shared-variables.js";
import type { RunMemory } from "../../system/run-memory.js";
import { allFinished, type RunOptions, step } from "../../system/run-options.js";
import { programIdentity } from "../../system/toolchain/programs.js";
import { type Culprit, traceErrors } from "../blame/culprits.js";
import { readableCulprits } from "../blame/demangling.js";
import { traceUndefined } from "../blame/symbol-tracing.js";
import type { Build } from "../build-tools.js";
import { linkModule } from "../link/linking.js";
import { type CompiledObject, CompilerRuns } from "../objects/compiler-runs.js";
import { type Layer, layerOf, Precompiler } from "../objects/layers.js";
import { END_OF_LAYER, KEPT_TEXT, KEPT_TOOLS, type KeptTools } from "./kept-text.js";

type Options = RunOptions & { readonly memory: RunMemory };

function readKept(folder: string, name: string): Buffer {
  const content = readIfPresent(join(folder, name));
  if (!content) throw new BindlineError(`${folder} has left the cache; load the module again`);
  return content;
}

/** The kept text as a compiler starts from it. */
interface Start {
  readonly key: string;
  readonly flags: () => Promise<string[]>;
}

function readLayers(folder: string): Layer {
  const [lowest = "", ...others] = readKept(folder, KEPT_TEXT).toString("latin1").split(END_OF_LAYER);
  return others.reduce((below, text) => layerOf(text, below), layerOf(lowest));
}

function keptStart(runs: CompilerRuns, memory: RunMemory): Start {
  const { folder, compiler } = runs.build;
  const layer = memory.remember(["kept text", folder], () => readLayers(folder));
  const key = runs.keyOf("kept text", runs.flags, programIdentity(compiler.command[0] ?? ""), layer.digest);
  const precompiled = () => (compiler.isClang ? new Precompiler(runs).startingFrom(layer) : undefined);
  return { key, flags: once(async () => (await precompiled()) ?? ["-w", "-include", KEPT_TEXT]) };
}

async function compileOne(runs: CompilerRuns, name: string, text: string, start: Start) {
  const path = join(runs.build.scratch, name);
  writeFileSync(path, text);
  const words = async () => [...runs.flags, ...(await start.flags()), path];
  const key = runs.keyOf("batch", runs.flags, start.key, text);
  return { ...(await runs.object({ name, key, words, label: "compile", isBindings: true })), words };
}

/** What keeps the objects from becoming `library`. */
async function culpritsIn(
  build: Build,
  objects: readonly CompiledObject[],
  library: string,
  loaded: readonly string[],
) {
  if (objects.some(({ ok }) => !ok)) return traceErrors(build, objects.map(({ stderr }) => stderr).join(""));
  const flags = [...sharingVariablesWith(loaded), ...(objects.length > 1 ? [SAME_DEFINITIONS] : [])];
  const inputs = [...objects.map(({ path }) => path), ...loaded.slice(0, 1), ...flags];
  const lacking = await step(build.options, "link", () => linkModule(build, inputs, library));
  return lacking.size > 0 ? traceUndefined(build, lacking, objects) : undefined;
}

/** Gives the files of the module, by their names, as they are without the culprits. Undefined if that changes nothing. */
export type RenderWithout = (
  culprits: readonly Culprit[],
  recipe: BuildRecipe,
) => Promise<ReadonlyMap<string, string> | undefined>;

/**
 * Gives a library with the batch of this number, or with all, and what it leaves out since that does not build.
 * `loaded` are the module's file and those that have been loaded for it, in that order.
 */
export function compileBatches(
  loaded: readonly string[],
  number: number | undefined,
  renderWithout: RenderWithout,
  options: Options,
): Promise<{ library: Buffer; culprits: Culprit[] }> {
  const folder = dirname(loaded[0] ?? "");
  const tools: KeptTools = JSON.parse(readKept(folder, KEPT_TOOLS).toString());
  const names = tools.recipe.batches?.sources.filter((_, at) => number === undefined || at === number) ?? [];
  return withTemporaryFolder(async (scratch) => {
    const recipe = { ...tools.recipe, sources: names.map((name) => join(scratch, name)), launcher: undefined };
    const format = objectFormatOf(tools.compiler.triple);
    const runs = new CompilerRuns({ ...tools, format, recipe, folder, scratch, options });
    const start = keptStart(runs, options.memory);
    const library = join(scratch, `batch${ANY_LIBRARY}`);
    const culprits: Culprit[] = [];
    let rendered: ReadonlyMap<string, string> | undefined;
    for (;;) {
      const textOf = (name: string) => rendered?.get(name) ?? readKept(folder, name).toString();
      const objects = await allFinished(names.map((name) => compileOne(runs, name, textOf(name), start)));
      const found = await culpritsIn(runs.build, objects, library, loaded);
      if (!found) return { library: readFileSync(library), culprits: await readableCulprits(culprits, options) };
      culprits.push(...found);
      rendered = await renderWithout(found, recipe);
      const said = objects.flatMap(({ stderr }) => stderr.split("\n").filter(Boolean)).slice(0, 30);
      if (!rendered) throw new BindlineError([`${names.join(" ")} does not build`, ...said].join("\n"));
    }
  });
}
