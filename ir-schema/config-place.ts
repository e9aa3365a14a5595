// Finds the line of a config entry, for messages.
import type { ConfigLines, Diagnostic } from "./ir.js";

export type ConfigPath = readonly (string | number)[];

/** The JSON pointer of a config entry. */
export function configPointer(path: ConfigPath): string {
  return path.map((step) => `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/** `file:line` of a config entry, or of the nearest entry around it. */
export function configPlace(lines: ConfigLines | undefined, path: ConfigPath): string | undefined {
  return path.length === 0 ? undefined : (lines?.[configPointer(path)] ?? configPlace(lines, path.slice(0, -1)));
}

/** A warning at `place`, which is `file:line` if it is known. */
export function configWarning(place: string | undefined, code: string, message: string): Diagnostic {
  const [, file, line] = place?.match(/^(.*):(\d+)$/s) ?? [];
  return { severity: "warning", code, message, ...(file && { location: { file, line: Number(line), column: 1 } }) };
}
