// Reads from a compiler's assembly which symbol uses which.

import { append } from "../../../ir-schema/collections.js";
import { type ObjectFormat, withPlainSymbols } from "../../system/platform/object-formats.js";
import { basename } from "../../system/platform/paths.js";

/** A function or table that refers to a symbol. The place is a line of a generated source, where that is known. */
export interface Use {
  readonly user: string;
  readonly file: string;
  readonly line: number;
}

/** The uses of each symbol. */
export type Uses = ReadonlyMap<string, readonly Use[]>;

const unplaced = (user: string): Use => ({ user, file: "", line: 0 });

/** Reads assembly. `sources` are the files whose lines count. */
export function usesInAssembly(assembly: string, sources: readonly string[], format: ObjectFormat): Uses {
  const uses = new Map<string, Use[]>();
  const files = new Map<string, string>();
  let place = unplaced("");
  for (const text of withPlainSymbols(assembly, format).split("\n")) {
    const label = text.match(/^([A-Za-z_][\w.$]*):/)?.[1];
    const [, directive, number = "", rest = ""] = text.match(/^\s*\.(file|loc)\s+(\d+)\s+(.*)/) ?? [];
    const [, alias, aliased] = text.match(/^\s*(?:\.set\s+)?([A-Za-z_][\w.$]*)\s*[,=]\s*([A-Za-z_][\w.$]*)\s*$/) ?? [];
    if (/^\s*\.section\s+\.debug/.test(text)) place = unplaced("");
    else if (label) place = unplaced(label);
    else if (directive === "file") files.set(number, rest.match(/"([^"]*)"(?!.*")/)?.[1] ?? "");
    else if (directive === "loc") {
      // Code that is always inlined counts for the generated line that it is inlined into.
      const file = basename(files.get(number) ?? "");
      if (sources.includes(file)) place = { ...place, file, line: Number.parseInt(rest, 10) || place.line };
    } else if (alias && aliased) append(uses, aliased, unplaced(alias));
    else if (place.user && /^\s+(\.(quad|xword|long)\s|[a-z])/.test(text)) {
      for (const symbol of text.replace(/^\s+\S+|(#|\/\/|;).*/g, "").match(/(?<![%\w.@])[A-Za-z_][\w.$]*/g) ?? [])
        append(uses, symbol, place);
    }
  }
  return uses;
}
