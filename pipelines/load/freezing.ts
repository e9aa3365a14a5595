// Writes what a loaded module was made from, and what a program has used of it, as a config.

import { existsSync, readFileSync } from "node:fs";
import { Document, isSeq, parseDocument } from "yaml";
import type { Config } from "../../ir-schema/config.js";
import { BindlineError } from "../../ir-schema/errors.js";
import { modulesFolder } from "../../stages/system/cache.js";
import { type FileContent, isFile, isWithin, writeFiles } from "../../stages/system/files.js";
import { basename, dirname, isAbsolute, join, relative, resolve } from "../../stages/system/platform/paths.js";
import { decodeUnicode } from "../../stages/system/text-encoding.js";
import { loadConfig, PATH_KEYS } from "../config/load-config.js";
import { LOAD_DEFAULTS } from "./cached-module.js";
import { loadedHeaders, moduleIn } from "./loaded-modules.js";
import { flagsForStandardTypes } from "./standard-headers.js";

export interface Frozen {
  readonly headers: readonly string[];
  readonly config: Config;
  /** The file of the loaded module. */
  readonly module: string;
  readonly uses: readonly string[];
}

/** The flags whose value is the next word. */
const WITH_VALUE = /^-(include|iquote|isystem|idirafter|Xlinker|Xclang|[IDULl])$/;

/** A path in the project is written from the config's folder, so that the two can move together. */
function fromConfig(folder: string, path: string): string {
  const isNear = !isAbsolute(path) || isWithin(folder, path) || isWithin(process.cwd(), path);
  if (!isNear || !existsSync(path)) return path;
  const way = relative(folder, resolve(path)) || ".";
  return /[/.]/.test(way) ? way : `./${way}`;
}

/** The config, and the copies of the headers that were given as text, which must leave the cache. */
async function frozenConfig(path: string, { headers, config, module, uses }: Frozen) {
  const folder = resolve(dirname(path));
  const copies: FileContent[] = [];
  const outsideCache = (header: string) => {
    if (!isWithin(modulesFolder(), header)) return header;
    const name = `${basename(path).replace(/\.[^.]*$/, "")}-${basename(dirname(header)).slice(0, 8)}.hpp`;
    copies.push({ path: join(folder, name), content: readFileSync(header) });
    return name;
  };
  const made: Config = { "Entry Point": [], "Module Name": moduleIn(module), ...LOAD_DEFAULTS, ...config };
  if (headers.length > 0) made["Entry Point"] = [...headers];
  for (const key of PATH_KEYS) {
    const isPath = (each: string) => !["Libraries", "Targets", "Imports"].includes(key) || /[/.]/.test(each);
    made[key] = made[key]?.map(outsideCache).map((each) => (isPath(each) ? fromConfig(folder, each) : each));
  }
  made["Compiler Flags"] = [
    ...(config["Compiler Flags"] ?? []),
    ...flagsForStandardTypes(uses, await loadedHeaders(module)),
  ];
  made.Uses = [...(config.Uses ?? []), ...uses];
  return { made, copies };
}

/** A flag and its value count as one item. */
function itemsOf(key: string, list: readonly unknown[]): unknown[][] {
  const items: unknown[][] = [];
  for (const each of list) {
    const last = items.at(-1);
    if (key === "Compiler Flags" && last?.length === 1 && WITH_VALUE.test(String(last[0]))) last.push(each);
    else items.push([each]);
  }
  return items;
}

/** Adds what a list lacks. Any other value that is there already stays. */
function addTo(document: Document, key: string, value: unknown): void {
  const node = document.get(key, true);
  const known = document.toJS()?.[key];
  if (known === undefined || known === null) document.set(key, document.createNode(value));
  else if (Array.isArray(value)) {
    const items = [known].flat();
    const has = new Set(itemsOf(key, items).map((each) => JSON.stringify(each)));
    const missing = itemsOf(key, value)
      .filter((each) => !has.has(JSON.stringify(each)))
      .flat();
    if (isSeq(node)) for (const each of missing) node.add(document.createNode(each));
    else if (missing.length > 0) document.set(key, document.createNode([...items, ...missing]));
  }
}

async function existingDocument(path: string): Promise<Document> {
  if (!isFile(path)) return new Document({});
  // It throws for a file that is no config, which must not be overwritten.
  await loadConfig(path);
  const document: Document = parseDocument(decodeUnicode(readFileSync(path)) ?? "");
  if (document.errors[0]) throw new BindlineError(document.errors[0].message, path);
  return document;
}

/** Writes the config, or adds to the one that is there and keeps its comments. */
export async function freeze(path: string, frozen: Frozen): Promise<void> {
  const document = await existingDocument(path);
  const { made, copies } = await frozenConfig(path, frozen);
  for (const [key, value] of Object.entries(made)) {
    if (value !== undefined && !(Array.isArray(value) && value.length === 0)) addTo(document, key, value);
  }
  const content = path.endsWith(".json")
    ? `${JSON.stringify(document, null, 2)}\n`
    : document.toString({ lineWidth: 0 });
  writeFiles([...copies, { path, content }]);
}
