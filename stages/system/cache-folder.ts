// Where the cache lies.
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export function cacheFolder(): string {
  const { BINDLINE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (BINDLINE_CACHE_DIR) return resolve(BINDLINE_CACHE_DIR);
  if (process.platform === "darwin") return join(homedir(), "Library/Caches/bindline");
  return join(XDG_CACHE_HOME || join(homedir(), ".cache"), "bindline");
}
