import type { Ir } from "../../ir-schema/ir.js";
import type { RunOptions } from "../system/run-options.js";
import { pairAccessors } from "./class-additions.js";
import { Filtering } from "./filtering.js";
import { applyNamedIntents } from "./intents.js";
import { Matcher } from "./matching.js";
import { applyNumbaSettings, resolveOpaqueContainers } from "./module-settings.js";
import { applyNaming, checkCollisions, nameInstantiated } from "./naming.js";
import { applyRules } from "./rules.js";
import { markExcluded, removeExcluded } from "./selection.js";

/** Turns the IR's config into IR: removes what it excludes, and writes the rest onto the declarations. */
export function filter(input: Ir, options: RunOptions = {}): Ir {
  // Through JSON, so that nodes which the reader shares can be changed one by one.
  const ir: Ir = JSON.parse(JSON.stringify(input));
  const filtering = new Filtering(ir);
  const matcher = new Matcher(filtering);
  markExcluded(filtering, matcher);
  applyNaming(filtering);
  nameInstantiated(filtering, matcher);
  applyNamedIntents(filtering, matcher);
  applyNumbaSettings(filtering, matcher);
  resolveOpaqueContainers(filtering, matcher);
  const named = applyRules(filtering, matcher);
  removeExcluded(filtering);
  pairAccessors(filtering);
  checkCollisions(filtering, named);
  const { diagnostics, ...rest } = ir;
  const fresh = filtering.warnings.filter((warning) => !diagnostics.some(({ message }) => message === warning.message));
  for (const warning of fresh) options.onDiagnostic?.(warning);
  return { ...rest, diagnostics: [...diagnostics, ...fresh] };
}
