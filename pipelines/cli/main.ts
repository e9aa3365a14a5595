#!/usr/bin/env node
// The `bindline` command. It ends at once if nothing has changed since the same command last ran.
import { unchangedRun } from "./run-record.js";

const words = process.argv.slice(2);
const printed = words[0] === "generate" || words[0] === "build" ? unchangedRun(words) : undefined;
const isServing = words[0] === "load" && words.includes("--serve");
const input = isServing ? (await import("./served-requests.js")).answerFromRecords(words) : "";
if (printed !== undefined) process.stderr.write(printed);
else if (input !== undefined) {
  const { stopWithParent, supervise } = await import("./supervisor.js");
  if (isServing) stopWithParent();
  process.exitCode = await supervise(words, input);
}
