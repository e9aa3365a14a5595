// Answers the requests of `load --serve` that an earlier run has recorded, without the rest of the program.

import { readSync, writeFileSync } from "node:fs";
import { unchangedRun } from "./run-record.js";

/** Marks an answer among the messages on standard error, with which it must stay in order. */
export const REPLY = "bindline: reply: ";
const [STDIN, STDERR] = [0, 2];

/** What the record of a request is found by. A batch needs nothing but its module's folder. */
export function recordedAs(words: readonly string[], source: string | undefined, request: object): string[] {
  return "batch" in request ? [JSON.stringify(request)] : [...words, source ?? "", JSON.stringify(request)];
}

/** A request waits for its answer, so nothing follows its line. Empty at the end of the input. */
function readLines(): Buffer {
  const chunks: Buffer[] = [];
  do {
    const chunk = Buffer.allocUnsafe(65536);
    chunks.push(chunk.subarray(0, readSync(STDIN, chunk)));
  } while (chunks.at(-1)?.length && chunks.at(-1)?.at(-1) !== "\n".charCodeAt(0));
  return Buffer.concat(chunks);
}

/** Gives the input that is left for the program itself, from the first request that has no record. */
export function answerFromRecords(words: readonly string[]): string | undefined {
  const lines: string[] = [];
  // The source stays, as the first line.
  const first = Number(words.includes("--source"));
  try {
    for (;;) {
      const read = lines.length > first ? "" : readLines().toString();
      if (read === "" && lines.length <= first) return undefined;
      lines.push(...read.split(/(?<=\n)/).filter(Boolean));
      if (lines.length === first) continue;
      const { subject: _subject, ...request } = JSON.parse(lines[first] ?? "");
      const answer = unchangedRun(recordedAs(words, first ? JSON.parse(lines[0] ?? "") : undefined, request));
      if (answer === undefined) break;
      writeFileSync(STDERR, REPLY + answer);
      lines.splice(first, 1);
    }
  } catch {
    // The program itself says what is wrong, and can wait for input that is not there yet.
  }
  return lines.join("");
}
