// What the printers of a Python module's sources share, with or without the runtime.

import { BindlineError } from "../../../ir-schema/errors.js";
import type { Ir } from "../../../ir-schema/ir.js";
import type { BindingLibrary, BuildRecipe } from "../../system/build-recipe.js";
import type { RenderContext } from "../renderer.js";
import { buildSettings } from "./build-settings.js";

/** `prefix` makes a target's name from a library's. */
export function requireLibrary({ config, provenance }: Ir, library: BindingLibrary, prefix = ""): void {
  if (config["Stable ABI"] && library !== "nanobind")
    throw new BindlineError(`${library} cannot be built for the stable ABI; use --target ${prefix}nanobind`);
  const gluedTo = provenance.glue?.library ?? library;
  if (gluedTo !== library)
    throw new BindlineError(
      `the headers include those of ${gluedTo}, so they cannot be bound with ${library}; use --target ${prefix}${gluedTo}`,
    );
}

/** What the config has written by hand for the top of the sources: its initializers, declared, and its preamble. */
export function handWrittenPreamble({ config }: Ir, moduleType: string): string {
  const declared = (config.Initializers ?? []).map((qualified) => {
    const [, scope, name] = qualified.match(/^(?:(.*)::)?(.*)$/) ?? [];
    const declaration = `void ${name}(${moduleType} &);`;
    return scope ? `namespace ${scope} { ${declaration} }` : declaration;
  });
  return [...declared, config["Module Preamble"] ?? ""].join("\n").trimEnd();
}

/** The same for the end of the module's function. */
export function handWrittenEnding({ config }: Ir): string {
  return [...(config.Initializers ?? []).map((name) => `::${name}(m);`), config["Module Code"] ?? ""]
    .join("\n")
    .trimEnd();
}

/** The part of a module's recipe that does not depend on what is printed. */
export function moduleSettings(
  ir: Ir,
  { moduleName, fromOutput }: RenderContext,
): Omit<BuildRecipe, "kind" | "sources" | "symbols"> {
  return {
    module: moduleName,
    ...(ir.config.Sources?.length ? { handWritten: ir.config.Sources.map(fromOutput) } : {}),
    ...(ir.config["Stable ABI"] ? { stableAbi: true } : {}),
    ...buildSettings(ir, fromOutput),
  };
}

/** Cuts the items, in order, into `count` runs of about equal weight. */
export function evenRuns<Item>(items: readonly Item[], weigh: (item: Item) => number, count: number): Item[][] {
  const runs = Array.from({ length: count }, (): Item[] => []);
  const total = items.reduce((sum, item) => sum + weigh(item), 0);
  let before = 0;
  for (const item of items) {
    runs[Math.min(Math.floor(((before + weigh(item) / 2) / total) * count) || 0, count - 1)]?.push(item);
    before += weigh(item);
  }
  return runs;
}
