#!/usr/bin/env node
// The `bindline` command. It ends at once if nothing has changed since the same command last ran.
import { unchangedRun } from "./run-record.js";

const words = process.argv.slice(2);
const printed = words[0] === "generate" || words[0] === "build" ? unchangedRun(words) : undefined;
if (printed !== undefined) process.stderr.write(printed);
else process.exitCode = await (await import("./supervisor.js")).supervise(words);
