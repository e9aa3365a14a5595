// Tells whether files have changed, without reading them. The command loads it first, so it imports little.

import { type Stats, statSync } from "node:fs";

/** Paths, each with what its file or folder was like. One that did not exist has an empty state. */
export type FileStates = readonly (readonly [path: string, state: string])[];

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The change time cannot be set back, as the modification time can. */
const stateOf = (stat: Stats | undefined) => (stat ? `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : "");

export const statesOf = (paths: readonly string[]): FileStates => paths.map((path) => [path, stateOf(statOf(path))]);

/** Undefined if one of them has changed since `started`, since it may have been read before the change. */
export function statesSince(started: number, paths: readonly string[]): FileStates | undefined {
  const stats = paths.map(statOf);
  if (stats.some((each) => each && each.ctimeMs >= started)) return undefined;
  return paths.map((path, at) => [path, stateOf(stats[at])]);
}

export const areUnchanged = (states: FileStates) => states.every(([path, state]) => stateOf(statOf(path)) === state);
