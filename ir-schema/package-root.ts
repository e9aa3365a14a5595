// Finds the files that ship with bindline.
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const above = dirname(dirname(fileURLToPath(import.meta.url)));
// Compiled files lie one level deeper, in `dist`.
const root = import.meta.url.endsWith(".ts") ? above : dirname(above);

/** The path of a file that ships with bindline. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts).replaceAll(sep, "/");
}
