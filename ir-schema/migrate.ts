// Brings stored documents up to the current version of their format.
import { DUMP_VERSION } from "./dump.js";
import { BindlineError } from "./errors.js";
import { IR_VERSION } from "./ir.js";

type Document = Record<string, unknown>;
type Migration = (document: Document) => Document;

/** `steps[n - 1]` turns version n into version n + 1. A new format version adds its step here and nowhere else. */
const FORMATS: Record<"IR" | "dump", { key: string; current: number; steps: readonly Migration[] }> = {
  IR: { key: "irVersion", current: IR_VERSION, steps: [] },
  dump: { key: "dumpVersion", current: DUMP_VERSION, steps: [] },
};

/** Brings a stored document up to the current version of its format. */
export function migrate(format: keyof typeof FORMATS, document: Document, source: string): Document {
  const { key, current, steps } = FORMATS[format];
  const version = document[key];
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new BindlineError(`${key} must be a whole number from 1, not ${JSON.stringify(version)}`, source);
  }
  if (version > current) {
    const message = `this ${format} has version ${version}, and this bindline reads up to ${current}; upgrade bindline`;
    throw new BindlineError(message, source);
  }
  return steps.slice(version - 1).reduce((migrated, step) => step(migrated), document);
}
