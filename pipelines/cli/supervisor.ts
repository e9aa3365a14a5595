// Runs the command line on a second thread. Only this one hears signals, and it could not while it computed.
import { rmSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";
import { isRunning } from "../../stages/system/folder-lock.js";
import type { Leftover, LeftoverNews } from "../../stages/system/leftovers.js";
import { stopWithChildren } from "../../stages/system/platform/host.js";

/** How long the command has to stop its compilers and tidy up by itself. */
const GRACE_MS = 700;
const PARENT_CHECK_MS = 1000;

export interface Commission {
  readonly words: readonly string[];
  readonly terminals: { readonly stdin: boolean; readonly stderr: boolean };
}

export type WorkerMessage = LeftoverNews | "read standard input";

function remove(leftover: Leftover): void {
  try {
    if (typeof leftover === "number") stopWithChildren(leftover, "SIGKILL");
    else rmSync(leftover, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // It has gone already.
  }
}

/** A program that is killed cannot stop the server that it has started, which may be in a long build. */
export function stopWithParent(): void {
  const parent = process.ppid;
  const check = setInterval(() => {
    if (isRunning(parent)) return;
    clearInterval(check);
    process.emit("SIGHUP");
  }, PARENT_CHECK_MS).unref();
}

/** Runs the command line, and gives the exit status. `input` has been read from standard input already. */
export function supervise(words: readonly string[], input = ""): Promise<number> {
  const terminals = { stdin: isatty(0), stderr: isatty(2) };
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: { words, terminals } satisfies Commission,
    stdin: true,
  });
  const leftovers = new Set<Leftover>();
  let status: number | undefined;
  let reads = false;
  // The compilers first, which write into the folders.
  const tidy = () => [...leftovers].reverse().forEach(remove);
  const stop = (given: number) => {
    status ??= given;
    worker.postMessage("stop");
    setTimeout(() => {
      worker.terminate();
      tidy();
      // The thread may be inside one long call, which only the end of the process stops.
      setTimeout(() => process.removeAllListeners("SIGTERM").kill(process.pid), GRACE_MS).unref();
    }, GRACE_MS).unref();
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => stop(128 + constants.signals[signal]));
  process.stderr.on("error", () => worker.stderr.resume());
  process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
    const cause = code === "ENOSPC" ? "the disk is full" : code;
    if (code !== "EPIPE") process.stderr.write(`bindline: error: cannot write to standard output: ${cause}\n`);
    process.exit(code === "EPIPE" ? 0 : 1);
  });
  worker.on("message", (message: WorkerMessage) => {
    if (message !== "read standard input") leftovers[message.exists ? "add" : "delete"](message.leftover);
    else if (worker.stdin) {
      reads = true;
      if (input) worker.stdin.write(input);
      process.stdin.pipe(worker.stdin);
    }
  });
  worker.on("error", ({ code, message, stack }: NodeJS.ErrnoException) => {
    const problem = code === "ERR_WORKER_OUT_OF_MEMORY" ? `error: ${message}` : `internal error\n${stack}`;
    process.stderr.write(`bindline: ${problem}\n`);
  });
  return new Promise((resolve) => {
    worker.on("exit", (code) => {
      tidy();
      if (reads) process.stdin.destroy();
      resolve(status ?? code);
    });
  });
}
