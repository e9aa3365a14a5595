// Notes what a run read and wrote, so that its repeat can end at once. It is loaded first, so it imports little.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packagePath } from "../../ir-schema/package-root.js";
import { cacheFolder } from "../../stages/system/cache-folder.js";

/** What a finished `generate` or `build` read, wrote and said. While none of it changes, there is nothing to do. */
interface RunRecord {
  readonly key: string;
  readonly states: readonly (readonly [path: string, state: string])[];
  readonly printed: string;
}

const ENVIRONMENT =
  /^(PATH|CXX|CPATH|C(PLUS)?_INCLUDE_PATH|(LD_)?LIBRARY_PATH|CCC_\w+|CUDA_HOME|PKG_CONFIG_\w+|PYTHON(PATH|HOME)|PYENV_VERSION|BINDLINE_\w+)$/;

function keyOf(words: readonly string[]): string {
  const environment = Object.entries(process.env).filter(([name]) => ENVIRONMENT.test(name));
  return JSON.stringify([packagePath(), process.cwd(), words, environment.sort()]);
}

function recordPath(key: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at += 1) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return join(cacheFolder(), "runs", (hash >>> 0).toString(16));
}

function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The change time cannot be set back, as the modification time can. */
function stateOf(path: string): string {
  const stat = statOf(path);
  return stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : "";
}

/** What the same command printed last time, if nothing has changed since. */
export function unchangedRun(words: readonly string[]): string | undefined {
  const key = keyOf(words);
  try {
    const record: RunRecord = JSON.parse(readFileSync(recordPath(key), "utf8"));
    return record.key === key && record.states.every(([path, state]) => stateOf(path) === state)
      ? record.printed.toString()
      : undefined;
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
  // An input that changed during the run may have been read before the change.
  if (read.some((path) => !holders.has(path) && (statOf(path)?.ctimeMs ?? 0) >= started)) return;
  const key = keyOf(words);
  const record: RunRecord = { key, states: [...read, ...written].map((path) => [path, stateOf(path)]), printed };
  const temporary = `${recordPath(key)}.${process.pid}`;
  try {
    mkdirSync(dirname(temporary), { recursive: true });
    writeFileSync(temporary, JSON.stringify(record));
    renameSync(temporary, recordPath(key));
  } catch {
    // The next run just takes longer.
    if (statOf(temporary)) rmSync(temporary, { force: true });
  }
}
