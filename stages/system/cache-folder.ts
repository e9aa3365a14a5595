// Where the cache lies.
import { userCaches } from "./platform/host.js";
import { resolve } from "./platform/paths.js";

export function cacheFolder(): string {
  return resolve(process.env.BINDLINE_CACHE_DIR || `${userCaches()}/bindline`);
}
