// The state of the reader within one translation unit.
import type { Config } from "../../ir-schema/config.js";
import type { DumpUnit } from "../../ir-schema/dump.js";
import type { ConfigLines, Diagnostic, Provenance } from "../../ir-schema/ir.js";
import type { Probes } from "./questions.js";
import type { SymbolTable } from "./symbols/symbol-table.js";

export interface UnitInput {
  readonly unit: DumpUnit;
  readonly provenance: Provenance;
  readonly config: Config;
  readonly configLines?: ConfigLines;
  /** The ids of the types that other modules have. With them, only `Uses` and what is new with those are read. */
  readonly boundElsewhere?: ReadonlySet<string>;
}

/** What every part of the reader shares while it reads one translation unit. */
export interface ReadingBase extends UnitInput {
  readonly table: SymbolTable;
  readonly probes: Probes;
  /** There is no compiler to ask: the unit comes from clang's raw dump. */
  readonly raw: boolean;
  readonly isC: boolean;
  readonly diagnostics: Diagnostic[];
}

/** Drops the properties that hold their default, so that the IR shows only what says something. */
export function withoutDefaults<T extends object>(object: T, ...required: (keyof T)[]): T {
  const kept: Partial<T> = {};
  for (const key in object) {
    const value = object[key];
    const empty = value === undefined || value === false || (Array.isArray(value) && value.length === 0);
    if (!empty || (value !== undefined && required.includes(key))) kept[key] = value;
  }
  return kept as T;
}

/** Adds a warning, unless there is one with this code already. */
export function warnOnce(reading: ReadingBase, code: string, message: string): void {
  if (reading.diagnostics.some((each) => each.code === code)) return;
  reading.diagnostics.push({ severity: "warning", code, message });
}
