// What a library does elsewhere with a parameter that is written the same way.

import { append } from "../../../../ir-schema/collections.js";
import type { Parameter } from "../../../../ir-schema/declarations.js";

/** One case is a coincidence. */
const LEAST_CASES = 2;

/** Parameters as a header writes them. With `named` false, their types alone. */
export function writtenAs(parameters: readonly Pick<Parameter, "name" | "type">[], named = true): string {
  return String(parameters.map(({ name, type }) => `${type.written ?? type.spelling} ${named ? name : ""}`));
}

/** The functions in which something holds, and those in which it does not. */
export class Habit {
  private readonly cases = new Map<string, { where: string; holds: boolean }[]>();

  note(key: string, where: string, holds: boolean): void {
    append(this.cases, key, { where, holds });
  }

  /** A function that shows the habit, if it holds wherever it is seen. */
  shownBy(key: string, least = LEAST_CASES): string | undefined {
    const seen = this.cases.get(key) ?? [];
    return seen.length >= least && seen.every(({ holds }) => holds) ? seen[0]?.where : undefined;
  }
}
