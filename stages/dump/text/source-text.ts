// Maps offsets in preprocessed text to places in the user's files.

import type { Location } from "../../../ir-schema/declarations.js";
import { unescapeBytes } from "../../../ir-schema/syntax/cxx-tokens.js";
import { withExactLiterals } from "./exact-literals.js";
import { fromBytes } from "./preprocess.js";

function lastAtMost(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Preprocessed text, with the place in the user's files of each byte offset. */
export class SourceText {
  private readonly lineStarts: number[] = [];
  private readonly markerLines: number[] = [];
  private readonly markers: { file: string; line: number }[] = [];

  constructor(readonly bytes: string) {}

  private index(): void {
    for (let at = 0; at >= 0 && at <= this.bytes.length; at = this.bytes.indexOf("\n", at) + 1 || -1) {
      const marker =
        this.bytes[at] === "#" && this.bytes.slice(at, this.bytes.indexOf("\n", at)).match(/^# (\d+) "(.*)"/);
      if (marker) {
        this.markerLines.push(this.lineStarts.length);
        this.markers.push({ file: fromBytes(unescapeBytes(marker[2] ?? "")), line: Number(marker[1]) });
      }
      this.lineStarts.push(at);
    }
  }

  /** The column is that of the preprocessed line, as in clang's messages. */
  locate(offset: number): Location {
    if (this.lineStarts.length === 0) this.index();
    const physical = lastAtMost(this.lineStarts, offset);
    const which = lastAtMost(this.markerLines, physical);
    const { file = "<unknown>", line = 1 } = this.markers[which] ?? {};
    return {
      file,
      line: line + physical - (this.markerLines[which] ?? 0) - 1,
      column: offset - (this.lineStarts[physical] ?? 0) + 1,
    };
  }

  slice(from: number, to: number): string {
    return fromBytes(withExactLiterals(this.bytes.slice(from, to))).replace(/^# \d+ ".*$/gm, "");
  }
}
