// The thread that a command runs on.
import { subscribe } from "node:diagnostics_channel";
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { packagePath } from "../../ir-schema/package-root.js";
import { LEFTOVERS_CHANNEL } from "../../stages/system/leftovers.js";
import { optimizeLess } from "./engine-flags.js";
import type { Commission, WorkerMessage } from "./supervisor.js";

const { words, terminals }: Commission = workerData;
const tell = (message: unknown) => parentPort?.postMessage(message as WorkerMessage);
const stopping = new AbortController();

process.stdin.isTTY = terminals.stdin;
process.stderr.isTTY = terminals.stderr;
// A command that reads no input must leave it to the rest of a shell script.
process.stdin.once("newListener", () => tell("read standard input"));
subscribe(LEFTOVERS_CHANNEL, tell);
parentPort?.once("message", () => {
  stopping.abort();
  process.stdin.destroy();
});
parentPort?.unref();
// The package build makes this one file of program.ts and all that it imports.
const program: typeof import("./program.js") = await import(pathToFileURL(packagePath("dist/bundle/program.js")).href);
optimizeLess();
process.exitCode = await program.main(words, stopping.signal);
// Input that has not ended would keep the thread alive.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
