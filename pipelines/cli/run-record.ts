// Notes what a run read and wrote, so that its repeat can end at once. It is loaded first, so it imports little.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { packagePath } from "../../ir-schema/package-root.js";
import { cacheFolder } from "../../stages/system/cache-folder.js";
import { areUnchanged, type FileStates, statesOf, statesSince } from "../../stages/system/file-states.js";
import { dirname, join, resolve } from "../../stages/system/platform/paths.js";

/** What a finished `generate` or `build` read, wrote and said. While none of it changes, there is nothing to do. */
interface RunRecord {
  readonly key: string;
  readonly states: FileStates;
  readonly printed: string;
}

const ENVIRONMENT =
  /^(PATH|CXX|(CXX|CPP|LD)FLAGS|CONDA_PREFIX|SDKROOT|CPATH|C(PLUS)?_INCLUDE_PATH|(LD_)?LIBRARY_PATH|CCC_\w+|CUDA_HOME|PKG_CONFIG_\w+|PYTHON(PATH|HOME)|PYENV_VERSION|BINDLINE_\w+)$/i;

function keyOf(words: readonly string[]): string {
  const environment = Object.entries(process.env).filter(([name]) => ENVIRONMENT.test(name));
  return JSON.stringify([packagePath(), process.cwd(), words, environment.sort()]);
}

function recordPath(key: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at += 1) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return join(cacheFolder(), "runs", (hash >>> 0).toString(16));
}

/** What the same command printed last time, if nothing has changed since. */
export function unchangedRun(words: readonly string[]): string | undefined {
  const key = keyOf(words);
  try {
    const record: RunRecord = JSON.parse(readFileSync(recordPath(key), "utf8"));
    return record.key === key && areUnchanged(record.states) ? record.printed.toString() : undefined;
  } catch {
    return undefined;
  }
}

/** Notes the state of every input and output, unless an input changed after `started`. */
export function recordRun(
  words: readonly string[],
  started: number,
  inputs: Iterable<string>,
  outputs: readonly string[],
  printed: string,
): void {
  const written = new Set(outputs.map((path) => resolve(path)));
  const holders = new Set<string>();
  for (const path of written)
    for (let folder = dirname(path); !holders.has(folder); folder = dirname(folder)) holders.add(folder);
  const read = [...new Set(Array.from(inputs, (path) => resolve(path)))].filter((path) => !written.has(path));
  const inputStates = statesSince(
    started,
    read.filter((path) => !holders.has(path)),
  );
  if (!inputStates) return;
  const key = keyOf(words);
  const states = [...inputStates, ...statesOf([...read.filter((path) => holders.has(path)), ...written])];
  const record: RunRecord = { key, states, printed };
  const temporary = `${recordPath(key)}.${process.pid}`;
  try {
    mkdirSync(dirname(temporary), { recursive: true });
    writeFileSync(temporary, JSON.stringify(record));
    renameSync(temporary, recordPath(key));
  } catch {
    // The next run just takes longer.
    if (existsSync(temporary)) rmSync(temporary, { force: true });
  }
}
