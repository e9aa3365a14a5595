// Reads a compiler's errors.
import type { Location } from "../../ir-schema/declarations.js";

export interface CompilerError {
  readonly message: string;
  /** The error's own place, then those of its notes and its instantiation context. */
  readonly places: Location[];
}

const PLACED = /^(.+?):(\d+):(\d+):\s+(?:(fatal error|error|warning|note): )?(.*)$/;

/** Reads the errors in what clang or g++ printed. */
export function compilerErrors(stderr: string): CompilerError[] {
  const errors: CompilerError[] = [];
  let current: CompilerError | undefined;
  // g++ prints "required from here" before the error; clang prints its notes after it.
  let context: Location[] = [];
  for (const text of stderr.split("\n")) {
    const [, file, line, column, severity, message = ""] = text.match(PLACED) ?? [];
    if (file === undefined) continue;
    const place = { file, line: Number(line), column: Number(column) };
    if (severity === undefined) context.push(place);
    else if (severity === "note") current?.places.push(place);
    else {
      current = severity === "warning" ? undefined : { message, places: [place, ...context] };
      if (current) errors.push(current);
      context = [];
    }
  }
  return errors;
}
