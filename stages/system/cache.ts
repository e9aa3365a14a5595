// The cache of precompiled headers, dumps and objects.
import {
  copyFileSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { packagePath } from "../../ir-schema/package-root.js";
import { cacheFolder } from "./cache-folder.js";
import { digest, readIfPresent, temporaryBeside, writeFiles } from "./files.js";
import { basename, join, pathsBelow } from "./platform/paths.js";

const DEFAULT_SIZE_MB = 2048;

/** The cache only saves time, so a read-only folder, a full disk or a lost race is no error. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function entriesFolder(): string {
  return join(cacheFolder(), "entries");
}

/** Holds a folder for each module that `load` has built. */
export function modulesFolder(): string {
  return join(cacheFolder(), "modules");
}

/** Gives the file's path, which its name and content decide. */
export function storeAmongModules(name: string, content: Buffer | string): string {
  const path = join(modulesFolder(), digest(name, content), name);
  writeFiles([{ path, content }]);
  return path;
}

/** A key that also changes with bindline's own code. */
export function cacheKey(...parts: readonly (string | Uint8Array)[]): string {
  return digest(readIfPresent(packagePath("dist/build-id")) ?? "", ...parts);
}

/** The time that a file is given once its content has been checked. A write would give it another. */
const CHECKED = new Date("2000-01-01T00:00:00Z");

function isIntact(path: string): boolean {
  if (attempt(() => statSync(path).mtimeMs) === CHECKED.getTime()) return true;
  const content = readIfPresent(path);
  if (!content || digest(content) !== basename(path)) return false;
  attempt(() => utimesSync(path, CHECKED, CHECKED));
  return true;
}

// An entry is a folder with one file, named by the digest of its content: a rename publishes it whole, and a
// reader can tell damage.
function find(key: string): string | undefined {
  const folder = join(entriesFolder(), key);
  const names = attempt(() => readdirSync(folder));
  if (!names) return undefined;
  const path = join(folder, names[0] ?? "");
  if (!isIntact(path)) {
    attempt(() => rmSync(folder, { recursive: true, force: true }));
    return undefined;
  }
  attempt(() => utimesSync(folder, new Date(), new Date()));
  return path;
}

export function readCached(key: string): Buffer | undefined {
  const found = find(key);
  return found === undefined ? undefined : readIfPresent(found);
}

/** Puts an entry at `path`, where a parallel run's eviction cannot reach it. False if there is none. */
export function restoreCached(key: string, path: string): boolean {
  const found = find(key);
  if (found === undefined) return false;
  const restored = (place: (from: string, to: string) => void) =>
    attempt(() => {
      place(found, path);
      return true;
    });
  return restored(linkSync) ?? restored(copyFileSync) ?? false;
}

/** How often the cache is trimmed, on average, while as much is written as it may hold. */
const TRIMS_PER_LIMIT = 50;

/** Publishes an entry. One that is there already stays. */
export function writeCached(key: string, content: Buffer | string): void {
  const folder = join(entriesFolder(), key);
  const staging = temporaryBeside(folder);
  const bytes = Buffer.from(content);
  attempt(() => {
    mkdirSync(staging, { recursive: true });
    writeFileSync(join(staging, digest(bytes)), bytes);
    renameSync(staging, folder);
  });
  attempt(() => rmSync(staging, { recursive: true, force: true }));
  // Trimming looks at every entry. The key serves as a random number, so that it comes once for each share written.
  const share = Number.parseInt(key.slice(0, 8), 16) / 2 ** 32 / TRIMS_PER_LIMIT;
  if (bytes.length > share * cacheSizeLimit()) trimCache();
}

/** Publishes an entry in place of one that is out of date. */
export function replaceCached(key: string, content: Buffer | string): void {
  attempt(() => rmSync(join(entriesFolder(), key), { recursive: true, force: true }));
  writeCached(key, content);
}

/** Publishes a file's content as an entry. */
export function storeCached(key: string, path: string): void {
  writeCached(key, readFileSync(path));
}

/** In bytes. */
export function cacheSizeLimit(): number {
  const megabytes = Number.parseFloat(process.env.BINDLINE_CACHE_SIZE ?? "");
  return (megabytes >= 0 ? megabytes : DEFAULT_SIZE_MB) * 2 ** 20;
}

/** Every entry, the most recently used first. A module has many files, so those take longer to count. */
export function cacheEntries(withModules = true): { path: string; size: number; used: number }[] {
  const paths = [entriesFolder(), join(cacheFolder(), "runs"), ...(withModules ? [modulesFolder()] : [])].flatMap(
    (folder) => attempt(() => readdirSync(folder).map((name) => join(folder, name))) ?? [],
  );
  const describe = (path: string) => {
    const own = statSync(path);
    const files = own.isDirectory() ? pathsBelow(path).map((name) => statSync(join(path, name))) : [own];
    return { path, size: files.reduce((sum, file) => sum + file.size, 0), used: own.mtimeMs };
  };
  return paths.flatMap((path) => attempt(() => describe(path)) ?? []).sort((a, b) => b.used - a.used);
}

/** Removes the least recently used entries that go over `limit` bytes. */
export function trimCache({ limit = cacheSizeLimit(), withModules = false, sparing = "" } = {}): void {
  let total = 0;
  for (const { path, size } of cacheEntries(withModules)) {
    if (path === sparing) continue;
    total += size;
    if (total > limit || limit === 0) attempt(() => rmSync(path, { recursive: true, force: true }));
  }
}
