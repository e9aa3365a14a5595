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

/** Reads standard input line by line, and keeps what has not been used up. */
class Lines {
  private unread = Buffer.alloc(0);

  /** Undefined at the end of the input. */
  peek(): string | undefined {
    while (!this.unread.includes("\n")) {
      const chunk = Buffer.allocUnsafe(65536);
      const count = readSync(STDIN, chunk);
      if (count === 0) return this.unread.toString() || undefined;
      this.unread = Buffer.concat([this.unread, chunk.subarray(0, count)]);
    }
    return this.unread.toString("utf8", 0, this.unread.indexOf("\n") + 1);
  }

  take(): string {
    const line = this.peek() ?? "";
    this.unread = this.unread.subarray(Buffer.byteLength(line));
    return line;
  }

  get rest(): string {
    return this.unread.toString();
  }
}

/** Gives the input that is left for the program itself, from the first request that has no record. */
export function answerFromRecords(words: readonly string[]): string | undefined {
  const lines = new Lines();
  let sourceLine = "";
  try {
    if (words.includes("--source")) sourceLine = lines.take();
    for (let line = lines.peek(); line !== undefined; line = lines.peek()) {
      const { subject: _subject, ...request } = JSON.parse(line);
      const answer = unchangedRun(recordedAs(words, sourceLine ? JSON.parse(sourceLine) : undefined, request));
      if (answer === undefined) return sourceLine + lines.rest;
      writeFileSync(STDERR, REPLY + answer);
      lines.take();
    }
    return undefined;
  } catch {
    // The program itself says what is wrong, and can wait for input that is not there yet.
    return sourceLine + lines.rest;
  }
}
