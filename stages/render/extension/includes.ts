// What a module's header includes of the runtime and of its binding library.

import { readFileSync } from "node:fs";
import type { Ir } from "../../../ir-schema/ir.js";
import { packagePath } from "../../../ir-schema/package-root.js";
import type { Feature, Plan } from "../python/model/plan-model.js";
import { type Entry, scopesWithin } from "../python/model/scopes.js";
import type { RenderContext } from "../renderer.js";
import type { Library } from "./library.js";

/** The binding library converts these. */
const OF_LIBRARY: readonly Feature[] = ["eigen", "python-objects", "bound-elsewhere"];

/** The runtime's headers that only some modules include. */
const FEATURE_HEADERS: Readonly<Partial<Record<Feature, string>>> = {
  eigen: "extras/eigen",
  arrays: "arrays/broadcasts",
  "named-values": "values/named",
  containers: "classes/opaque-containers",
  "eigen-geometry": "extras/eigen-geometry",
  opencv: "extras/opencv",
  boost: "extras/boost",
  "list-iterators": "values/list-iterators",
  functors: "callbacks/functors",
  "auto-ptr": "extras/auto-ptr",
  "owned-memory": "memory/owned-memory",
  standard: "values/standard",
  span: "memory/span",
  path: "values/paths",
  complex: "values/complex",
  chrono: "values/times",
};

const TEMPLATES = ["extension/header.hpp.njk", "extension/source.cpp.njk"];

/** Whether the entry has C++ from the config. */
export function isHandWritten(entry: Entry): boolean {
  if (entry.kind === "function") return entry.overloads.some(({ body }) => body.kind === "config-lambda");
  if (entry.kind !== "attribute") return entry.kind === "config-code";
  const { source } = entry;
  if (source.kind !== "accessors") return source.kind === "config-expression";
  return [source.get, source.set].some((body) => body?.kind === "config-lambda");
}

export function hasOwnTemplates(context: RenderContext): boolean {
  return TEMPLATES.some((name) => context.file(name) !== readFileSync(packagePath("templates", name), "utf8"));
}

/** Whether the sources hold code that may name anything of the binding library. */
export function hasHandWrittenCode(plan: Plan, context: RenderContext): boolean {
  const { config } = context.index.ir;
  return (
    Boolean(config["Module Code"] || config["Module Preamble"]) ||
    [...plan.imported, ...scopesWithin(plan.root)].some(({ entries }) => entries.some(isHandWritten)) ||
    hasOwnTemplates(context)
  );
}

/** Whether the sources need the binding library's own headers, for other reasons than such code. */
export function needsLibrary({ features }: Plan, { provenance, config }: Ir): boolean {
  const hasSources = Boolean(config.Sources?.length || config.Initializers?.length);
  return OF_LIBRARY.some((each) => features.has(each)) || provenance.glue?.library !== undefined || hasSources;
}

/** What a module with these features includes, as `#include` names it. Hand-written code gets the library's casters too. */
export function featureIncludes(library: Library, used: ReadonlySet<Feature>, isHandWritten: boolean): string[] {
  const includesFor = (feature: Feature) => [
    ...(FEATURE_HEADERS[feature] ? [`"${library.folder}/${FEATURE_HEADERS[feature]}.hpp"`] : []),
    ...(OF_LIBRARY.includes(feature) || isHandWritten ? (library.features[feature] ?? []) : []),
  ];
  return [...used].flatMap(includesFor).sort();
}
