// Runs programs, with a time limit.
import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { BindlineError } from "../../ir-schema/errors.js";
import { announce } from "./leftovers.js";
import { STOPPABLE, stopWithChildren, withLineFeeds } from "./platform/host.js";
import { basename } from "./platform/paths.js";
import { limit, type RunOptions } from "./run-options.js";

export interface Finished<T> {
  readonly ok: boolean;
  readonly output: T;
  readonly stderr: string;
}

export interface Launch {
  readonly input?: string | Buffer;
  readonly cwd?: string;
}

async function collect(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return withLineFeeds(Buffer.concat(chunks));
}

/** Node throws some failures to start, and reports others later. */
function start(program: string, args: readonly string[], { cwd }: Launch) {
  try {
    // Messages are parsed, so they must not be translated.
    return spawn(program, args, { cwd, ...STOPPABLE, env: { ...process.env, LC_MESSAGES: "C", LANGUAGE: "C" } });
  } catch (error) {
    throw new BindlineError(`cannot run ${program}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

/** Runs a program while `consume` reads its output. A crash or a time-out throws; a failing status does not. */
export async function runStreaming<T>(
  [program = "", ...args]: readonly string[],
  options: RunOptions,
  launch: Launch,
  consume: (stdout: Readable) => Promise<T>,
): Promise<Finished<T>> {
  options.signal?.throwIfAborted();
  const child = start(program, args, launch);
  const gone = child.pid === undefined ? undefined : announce(child.pid);
  const kill = (signal: "SIGTERM" | "SIGKILL") => child.pid !== undefined && stopWithChildren(child.pid, signal);
  let lastResort: NodeJS.Timeout | undefined;
  const stop = () => {
    kill("SIGTERM");
    lastResort ??= setTimeout(() => kill("SIGKILL"), 1000);
  };
  const seconds = limit(options, "timeout");
  let timedOut = false;
  const giveUp = () => {
    timedOut = true;
    stop();
  };
  const timer = setTimeout(giveUp, Math.min(seconds * 1000, 2 ** 31 - 1));
  options.signal?.addEventListener("abort", stop);
  // A program may end without reading its input.
  child.stdin.on("error", () => {});
  child.stdin.end(launch.input);
  const ended = new Promise<{ code: number | null; signal: string | null }>((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code, signal }));
  });
  const reading = consume(child.stdout).finally(() => child.stdout.destroy());
  const [status, output, errors] = await Promise.allSettled([ended, reading, collect(child.stderr)]);
  gone?.();
  clearTimeout(timer);
  clearTimeout(lastResort);
  options.signal?.removeEventListener("abort", stop);
  options.signal?.throwIfAborted();

  const name = basename(program);
  const stderr = errors.status === "fulfilled" ? errors.value.toString() : "";
  if (status.status === "rejected") throw new BindlineError(`cannot run ${program}: ${status.reason.code}`);
  if (timedOut) throw new BindlineError(`${name} did not finish in ${seconds} s; raise the limit with --timeout`);
  const { code, signal } = status.value;
  if ((signal && signal !== "SIGPIPE") || /PLEASE submit a bug report|internal compiler error/.test(stderr)) {
    const tail = stderr.split("\n").slice(-12).join("\n").slice(-2000);
    throw new BindlineError(`${name} crashed (${signal ?? `status ${code}`})\n${tail}`.trimEnd());
  }
  if (output.status === "rejected") throw output.reason;
  return { ok: code === 0, output: output.value, stderr };
}

/** Runs a program, and collects its output. */
export function run(command: readonly string[], options: RunOptions, launch: Launch = {}): Promise<Finished<Buffer>> {
  return runStreaming(command, options, launch, collect);
}
