// Which files' declarations are bound.

import { readFileSync } from "node:fs";
import type { Config } from "../../../ir-schema/config.js";
import { fileMatcher } from "../../system/file-list.js";
import { isFile, isWithin, realPath } from "../../system/files.js";
import { includeFolders } from "../../system/flags/compiler-flags.js";
import { SHARED_FOLDERS } from "../../system/platform/host.js";
import { basename, dirname, extname, join, relative } from "../../system/platform/paths.js";
import { namesIn } from "../../system/toolchain/programs.js";
import { type Preprocessed, stem } from "../text/preprocess.js";
import { libraryOfHeader } from "./glue-headers.js";
import { isStandardHeader, mayBeAdded } from "./included-headers.js";
import type { ParseSetup } from "./parse-setup.js";

const isUmbrella = (header: string) => isFile(header) && namesIn(stem(header)).length > 0;

/**
 * Where each entry `x.hpp` has its folder `x` beside it, a `y.hpp` with a folder `y` is another part of the library.
 * Gives that `y.hpp` for the files of such a part.
 */
function otherUmbrellaOf(file: string, entries: readonly string[]): string | undefined {
  const around = entries.filter((entry) => isWithin(dirname(entry), file));
  const umbrellaOf = (entry: string) =>
    join(dirname(entry), stem(relative(dirname(entry), file).split("/")[0] ?? "") + extname(entry));
  const isOther = (entry: string) => isUmbrella(entry) && umbrellaOf(entry) !== entry && isUmbrella(umbrellaOf(entry));
  return around.every(isOther) ? around.map(umbrellaOf)[0] : undefined;
}

/** The umbrellas that the entries themselves include, and those that these do. */
function includedUmbrellas({ searchPath }: Preprocessed, entries: readonly string[]): Set<string> {
  const found = new Set(entries.filter(isUmbrella));
  for (const umbrella of found) {
    for (const [, name = ""] of readFileSync(umbrella, "latin1").matchAll(/^\s*#\s*include\s*["<](.*?)[">]/gm)) {
      const path = [dirname(umbrella), ...searchPath].map((folder) => realPath(join(folder, name))).find(isFile);
      if (path && dirname(path) === dirname(umbrella) && isUmbrella(path) && mayBeAdded(path, searchPath))
        found.add(path);
    }
  }
  return found;
}

/** Adds what lies loose in a shared folder, and a kept header beside it includes in quotes, as its library's own. */
function withQuotedNeighbours(
  { segments, searchPath }: Preprocessed,
  kept: Set<string>,
  isLoose: (file: string) => boolean,
): Set<string> {
  const seen = new Set<string>();
  for (const { file, includer = "" } of segments) {
    if (seen.has(file) || kept.has(file) || !kept.has(includer) || dirname(file) !== dirname(includer)) continue;
    seen.add(file);
    const quoted = readFileSync(includer, "latin1").matchAll(/^\s*#\s*include\s*"(.*?)"/gm);
    if (isLoose(file) && !isStandardHeader(file, searchPath) && [...quoted].some(([, name]) => name === basename(file)))
      kept.add(file);
  }
  return kept;
}

/** With so many pairs of `x.hpp` and `x/`, a folder holds a collection of libraries, as Boost's does. */
const FEWEST_IN_COLLECTION = 10;

function isCollection(folder: string): boolean {
  const names = new Set(namesIn(folder));
  return [...names].filter((name) => stem(name) !== name && names.has(stem(name))).length >= FEWEST_IN_COLLECTION;
}

/** Leaves out the parts of a collection that the entries only draw on: those whose umbrella is not read. */
function withoutHelpers(files: readonly string[], entries: readonly string[]): string[] {
  const collections = [...new Set(entries.map(dirname))].filter(isCollection);
  const umbrellas = new Set(files.map((file) => stem(realPath(file))));
  const isHelper = (file: string) =>
    collections.some((folder) => {
      const [part = "", ...rest] = relative(folder, file).split("/");
      const home = join(folder, part);
      const isOwn = umbrellas.has(home) || entries.some((entry) => isWithin(home, entry));
      return isWithin(folder, file) && rest.length > 0 && !isOwn;
    });
  return files.filter((file) => !isHelper(realPath(file)));
}

export interface KeptFiles {
  readonly kept: ReadonlySet<string>;
  /** Those of them that belong to another part of the library than the entries. */
  readonly added: readonly string[];
}

/** `File List`, or else the entries and what they include from their own folders. */
export function keptFiles(
  source: Preprocessed,
  entries: readonly string[],
  setup: ParseSetup,
  config: Config,
): KeptFiles {
  const listed = config["File List"]?.map(fileMatcher);
  if (listed?.length)
    return { kept: new Set(source.files.filter((file) => listed.some((matches) => matches(file)))), added: [] };
  const own = new Set(includeFolders(setup.flags).map(realPath));
  const roots = [
    ...source.searchPath.map(realPath).filter((folder) => !own.has(folder)),
    ...SHARED_FOLDERS.include,
    ...setup.toolkitIncludes.map(realPath),
  ];
  const trees = entries
    .flatMap((entry) => [realPath(dirname(entry)), dirname(realPath(entry))])
    .filter((tree) => !roots.includes(tree));
  // An umbrella `x.h` has its parts in a folder `x`, beside it or in another root.
  const umbrellas = entries
    .flatMap((entry) =>
      [dirname(entry), ...source.searchPath].map((root) => realPath(join(root, basename(stem(entry))))),
    )
    .filter((tree) => !roots.includes(tree));
  // `x.hpp` beside the entry `x.h` is a part of it, wherever they lie.
  const entryStems = new Set(entries.map((entry) => stem(realPath(entry))));
  // A toolkit or an environment may lie inside the project's folder.
  const inTree = (path: string, tree: string) =>
    isWithin(tree, path) && !roots.some((root) => isWithin(tree, root) && isWithin(root, path));
  const realEntries = entries.map(realPath);
  // Another module may bind the other parts.
  const joined = config.Imports?.length ? new Set<string>() : includedUmbrellas(source, realEntries);
  const isKept = (file: string) => {
    const other = otherUmbrellaOf(realPath(file), realEntries);
    if (other !== undefined && !joined.has(other)) return false;
    // A project's own `net.h` or `ext.hpp` is no umbrella of the system's folder of that name.
    const isOfSystem =
      isStandardHeader(file, source.searchPath) && roots.some((root) => isWithin(root, realPath(file)));
    const homes = isOfSystem ? trees : [...trees, ...umbrellas];
    const places = [realPath(file), realPath(dirname(file))];
    return entryStems.has(stem(realPath(file))) || homes.some((tree) => places.some((path) => inTree(path, tree)));
  };
  const isLoose = (file: string) => roots.includes(realPath(dirname(file)));
  const near = source.files.filter((file) => isKept(file) && (entries.includes(file) || !libraryOfHeader(file)));
  const placed = near.length > (config["Max Eager Headers"] ?? near.length) ? withoutHelpers(near, realEntries) : near;
  return {
    kept: withQuotedNeighbours(source, new Set(placed), isLoose),
    added: placed.filter((file) => otherUmbrellaOf(realPath(file), realEntries) !== undefined),
  };
}
