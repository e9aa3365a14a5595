// The other headers that define the types which the kept ones take and return.

import type { Declaration } from "../../../ir-schema/declarations.js";
import { isPublic, isScope, typesOf } from "../../../ir-schema/queries/declaration-queries.js";
import { childTypes, isNamed, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { dirname } from "../../system/platform/paths.js";
import type { Preprocessed } from "../text/preprocess.js";
import { includeName, mayBeAdded } from "./included-headers.js";

/** So many headers at most are added to a module. */
export const MOST_ADDED = 100;

const DEFINITION =
  /\b(?:class|struct|union|enum)\s+(?:class\s+|struct\s+|__attribute__\s*\(\(.*?\)\)\s*|\[\[.*?\]\]\s*|alignas\s*\(.*?\)\s*)*(\w+)\s*(?:<[^;{}]*>\s*)?(?:final\s*)?(?::[^:;{][^;{]*)?\{|\}\s*(\w+)\s*[;,]/g;

const outermostNamespace = (name: string) => name.match(/^(\w+)::/)?.[1];

/** `date_time` for `boost/date_time.hpp` and for all in `boost/date_time/`. Each such part is a library. */
const partOfBoost = (file: string) => file.match(/^(?:.*\/)?boost\/(\w+)/)?.[1];

/** What `libfoo/a.h`, `foo_io/b.h`, `foo2.h` and `fooxx.h` have in common. */
function libraryWord(file: string, searchPath: readonly string[]): string | undefined {
  const name = includeName(file, searchPath).toLowerCase();
  const word = name.match(/^(?:lib)?([a-z]+)/)?.[1]?.replace(/(?<=...)(cpp|cxx|xx|pp|mm)$/, "");
  return name !== file.toLowerCase() && word && word.length > 1 ? word : undefined;
}

function publicDeclarations(declarations: readonly Declaration[]): Declaration[] {
  return declarations
    .filter(isPublic)
    .flatMap((each) => [each, ...(isScope(each) ? publicDeclarations(each.members) : [])]);
}

/** The classes of which a caller needs real objects. A handle does for one that lies behind a pointer. */
function objectsWithin(type: Type): Type[] {
  if (type.kind === "pointer") return [];
  return [...(type.kind === "record" ? [type] : []), ...childTypes(type).flatMap(objectsWithin)];
}

/** The types from outside the kept files, templates without their arguments. An alias alone takes and returns nothing. */
function foreignTypesIn(declarations: readonly Declaration[], within: (type: Type) => Type[]): Set<string> {
  const types = declarations
    .filter(({ kind }) => kind !== "alias" && kind !== "macro")
    .flatMap(typesOf)
    .flatMap(within)
    .filter(isNamed);
  return new Set(types.filter((each) => !each.declaration).map(({ name }) => name.replace(/<.*/s, "")));
}

/** Why a header is added. */
export interface Need {
  readonly type: string;
  /** It is another library's, and so adds no further headers. */
  readonly isOfDependency: boolean;
}

/** Finds what to keep next, among the headers that a translation unit has read. */
export class NeededFiles {
  private readonly candidates: readonly string[];

  constructor(
    private readonly source: Preprocessed,
    private readonly kept: ReadonlySet<string>,
  ) {
    const ownParts = new Set(source.entries.map(partOfBoost).filter(Boolean));
    const mayAdd = (file: string) => mayBeAdded(file, source.searchPath) || ownParts.has(partOfBoost(file));
    this.candidates = source.files.filter((file) => !kept.has(file) && mayAdd(file));
  }

  get isHopeless(): boolean {
    return this.candidates.length === 0;
  }

  /** The text of each candidate, with the names of the types that it defines. */
  private definitions(): { file: string; text: string; names: Set<string> }[] {
    const texts = new Map(this.candidates.map((file) => [file, ""]));
    for (const { file, text } of this.source.segments) if (texts.has(file)) texts.set(file, texts.get(file) + text);
    return Array.from(texts, ([file, text]) => ({
      file,
      text,
      names: new Set(Array.from(text.matchAll(DEFINITION), (match) => match[1] ?? match[2] ?? "")),
    }));
  }

  /** A header with what it includes from its own folder, which its types most likely need. */
  private withNeighbours(file: string): string[] {
    const { segments, searchPath } = this.source;
    const found = new Set([file]);
    if (searchPath.includes(dirname(file))) return [file];
    for (const each of segments) {
      const isNeighbour = found.has(each.includer ?? "") && dirname(each.file) === dirname(file);
      if (isNeighbour && this.candidates.includes(each.file)) found.add(each.file);
    }
    return [...found];
  }

  /**
   * The headers to add to the `earlier` ones. The library's own are of the same namespace, or are named alike. Another
   * library's is added only for a class that the API cannot be used without.
   */
  find(declarations: readonly Declaration[], earlier: ReadonlyMap<string, Need>): Map<string, Need> {
    const { entries, searchPath } = this.source;
    const isOwn = (file: string) => !earlier.get(file)?.isOfDependency;
    const api = publicDeclarations(declarations).filter(({ location }) => isOwn(location?.file ?? ""));
    const own = api.filter((each) => each.kind !== "namespace" && !("specialization" in each) && !("foreign" in each));
    const namespaces = new Set(own.map(({ qualifiedName }) => outermostNamespace(qualifiedName)));
    const words = new Set([...entries, ...this.kept].filter(isOwn).map((file) => libraryWord(file, searchPath)));
    const objects = foreignTypesIn(api, objectsWithin);
    const definitions = this.definitions();
    const needed = new Map<string, Need>();
    for (const type of foreignTypesIn(api, typesWithin)) {
      const namespace = outermostNamespace(type);
      const isHere = ({ text, names }: (typeof definitions)[number]) =>
        names.has(type.replace(/.*::/, "")) && (namespace === undefined || text.includes(namespace));
      const { file } = (namespace !== "std" && definitions.find(isHere)) || {};
      if (file === undefined) continue;
      const word = libraryWord(file, searchPath);
      const isKin = (namespace !== undefined && namespaces.has(namespace)) || (word !== undefined && words.has(word));
      if (!isKin && !objects.has(type)) continue;
      for (const each of isKin ? this.withNeighbours(file) : [file])
        if (!needed.has(each)) needed.set(each, { type, isOfDependency: !isKin });
    }
    return needed;
  }
}
