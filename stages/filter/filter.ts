// The `filter` stage: applies the config, and infers meaning.
import type { Ir } from "../../ir-schema/ir.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import type { RunOptions } from "../system/run-options.js";
import { resolveBoundElsewhere, resolveExceptions } from "./api/foreign-types.js";
import { pairAccessors } from "./class-additions.js";
import { Filtering } from "./filtering.js";
import { rememberEdits } from "./hand-edits.js";
import { infer, QUESTIONS } from "./inference/infer.js";
import { applyNamedIntents } from "./intents.js";
import { Matcher } from "./matching.js";
import { applyNumbaSettings, resolveOpaqueContainers } from "./module-settings.js";
import { applyNaming, checkCollisions, nameInstantiated } from "./naming.js";
import { applyRules } from "./rules.js";
import { markExcluded, removeExcluded } from "./selection.js";

/** Through JSON, so that nodes which the reader shares can be changed one by one. */
function copyOf(ir: Ir): Ir {
  return JSON.parse(JSON.stringify(ir));
}

function applyConfig(ir: Ir, options: RunOptions, keepsEdits: boolean): Ir {
  const filtering = new Filtering(ir);
  const matcher = new Matcher(filtering);
  const restoreEdits = keepsEdits ? rememberEdits(filtering.index) : undefined;
  markExcluded(filtering, matcher);
  applyNaming(filtering);
  nameInstantiated(filtering, matcher);
  applyNamedIntents(filtering, matcher);
  applyNumbaSettings(filtering, matcher);
  resolveOpaqueContainers(filtering, matcher);
  resolveBoundElsewhere(filtering, matcher);
  resolveExceptions(filtering, matcher);
  const named = applyRules(filtering, matcher);
  restoreEdits?.();
  // Before anything is removed: what a class can hold does not depend on what is bound.
  filtering.reindex();
  infer(filtering.index);
  removeExcluded(filtering);
  pairAccessors(filtering);
  checkCollisions(filtering, named);
  const { diagnostics, ...rest } = ir;
  const fresh = filtering.warnings.filter((warning) => !diagnostics.some(({ message }) => message === warning.message));
  for (const warning of fresh) options.onDiagnostic?.(warning);
  return { ...rest, stage: "filter", questions: QUESTIONS, diagnostics: [...diagnostics, ...fresh] };
}

/** Removes what the IR's config excludes, writes the rest of it onto the declarations, and infers their meaning. */
export function filter(ir: Ir, options: RunOptions = {}): Ir {
  return applyConfig(copyOf(ir), options, false);
}

/** Does what `filter` has not done to an IR yet, and changes nothing that was edited by hand. */
export function completeFiltering(ir: Ir, options: RunOptions = {}): Ir {
  if (ir.stage === "filter" && (ir.questions ?? 1) >= QUESTIONS) return ir;
  if (ir.stage === "normalize") return applyConfig(copyOf(ir), options, true);
  // Nothing tells whether its config was applied and then edited away, so that is left alone.
  const older = copyOf(ir);
  infer(new IrIndex(older), ir.stage === "filter" ? (ir.questions ?? 1) : 0);
  return { ...older, stage: "filter", questions: QUESTIONS };
}
