// Removes the declarations that the config leaves out.
import type { NamesByKind } from "../../ir-schema/config.js";
import type { Declaration } from "../../ir-schema/declarations.js";
import { executionSpacesOf, isCallable, isScope, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import { referencesOf } from "../../ir-schema/queries/references.js";
import { fileMatcher } from "../system/file-list.js";
import { bind, type Filtering } from "./filtering.js";
import type { Matcher } from "./matching.js";

const CONFIG_KINDS: ReadonlyMap<Declaration["kind"], keyof NamesByKind> = new Map([
  ["function", "Function"],
  ["record", "Struct"],
  ["enum", "Enum"],
  ["variable", "Variable"],
  ["alias", "Alias"],
  ["macro", "Macro"],
  ["namespace", "Namespace"],
]);

/** The key under which `Exclude` and `API Prefix Removal` list a declaration. */
export function configKind(declaration: Declaration): keyof NamesByKind | undefined {
  return CONFIG_KINDS.get(patternOf(declaration).kind);
}

function outsideFileList({ config, index }: Filtering): Declaration[] {
  const listed = config["File List"]?.map(fileMatcher) ?? [];
  const verdicts = new Map<string, boolean>();
  const isListed = (file: string) => {
    if (!verdicts.has(file)) verdicts.set(file, file.startsWith("<") || listed.some((matches) => matches(file)));
    return verdicts.get(file);
  };
  const candidates =
    listed.length === 0 ? [] : index.all.filter((each) => each.kind !== "namespace" && !index.ownerOf(each));
  return candidates.filter(({ location }) => !isListed(location.file));
}

function excludedByName(filtering: Filtering, matcher: Matcher): Declaration[] {
  const { config, index } = filtering;
  const lists = Object.entries(config.Exclude ?? {}) as [keyof NamesByKind, string[]][];
  const matched = new Set<string>();
  const excluded = lists.flatMap(([kind, names]) =>
    names.flatMap((name, position) => {
      const byPattern = matcher
        .declarations(name, ["Exclude", kind, position])
        .filter((each) => configKind(each) === kind || (kind === "Function" && isCallable(patternOf(each))));
      const found = [
        ...byPattern,
        ...index.all.filter((each) => configKind(each) === kind && matcher.ownName(each) === name),
      ];
      if (found.length > 0) matched.add(name);
      return found;
    }),
  );
  for (const [kind, names] of lists) {
    for (const [position, name] of names.entries()) {
      if (!matched.has(name))
        filtering.warnUnmatched(
          ["Exclude", kind, position],
          name,
          index.all.map((each) => each.name),
        );
      matched.add(name);
    }
  }
  const prefixes = config["Skip Prefix"] ?? [];
  return [
    ...excluded,
    ...index.all.filter(
      (each) =>
        configKind(each) === "Function" && prefixes.some((prefix) => prefix !== "" && each.name.startsWith(prefix)),
    ),
  ];
}

function unselected(filtering: Filtering, matcher: Matcher): Declaration[] {
  const { config, index } = filtering;
  const { kinds, names, attributes, spaces, dependencies } = config.Select ?? {};
  if (![kinds, names, attributes, spaces].some((list) => list?.length)) return [];
  const named = new Set(
    names?.flatMap((name, position) => {
      const found = matcher.declarations(name, ["Select", "names", position]);
      if (found.length === 0) filtering.warnUnmatched(["Select", "names", position], name, matcher.candidates(name));
      return found;
    }),
  );
  const runs = (each: Declaration) => isCallable(patternOf(each)) || each.kind === "variable";
  const matches = (each: Declaration) =>
    (!kinds?.length || kinds.includes(each.kind)) &&
    (!names?.length || [each, ...index.scopesOf(each)].some((scope) => named.has(scope))) &&
    (!attributes?.length ||
      patternOf(each).attributes?.some(
        ({ name, message = "" }) => attributes.includes(name) || attributes.includes(message),
      )) &&
    (!spaces?.length || (runs(each) && executionSpacesOf(each).some((space) => spaces.includes(space))));
  const kept = new Set(
    index.all.filter((each) => (each.kind !== "namespace" || kinds?.includes("namespace")) && matches(each)),
  );
  const whole = new Set(kept);
  for (const each of kept) {
    const needed = dependencies ? referencesOf(each).flatMap((id) => index.get(id) ?? []) : [];
    for (const dependency of [...needed, ...(whole.has(each) && isScope(each) ? each.members : [])]) {
      whole.add(dependency);
      // Added again, so that the loop comes to it even if it has passed it as a mere container.
      if (isScope(dependency) && dependency.members.some((member) => !kept.has(member))) kept.delete(dependency);
      kept.add(dependency);
    }
    for (const scope of index.scopesOf(each)) kept.add(scope);
  }
  return index.all.filter((each) => !kept.has(each));
}

/** A class cannot be laid out, constructed, kept alive or derived from without these. */
function staysMarked(declaration: Declaration): boolean {
  return (
    declaration.kind === "field" ||
    declaration.kind === "constructor" ||
    (isCallable(declaration) && declaration.virtual === true) ||
    (declaration.kind === "record" && declaration.anonymous === true)
  );
}

/** Finds what `File List`, `Exclude`, `Skip Prefix` and `Select` leave out, and marks it. */
export function markExcluded(filtering: Filtering, matcher: Matcher): void {
  for (const each of [
    ...outsideFileList(filtering),
    ...excludedByName(filtering, matcher),
    ...unselected(filtering, matcher),
  ])
    bind(each, { exclude: true });
}

/** Removes what is marked, with the aliases of removed classes and the namespaces that this empties. */
export function removeExcluded(filtering: Filtering): void {
  const { ir, index } = filtering;
  const isExcluded = (each: Declaration | undefined): boolean => each?.binding?.exclude === true;
  const prune = (list: readonly Declaration[]): Declaration[] =>
    list.filter((each) => {
      if (each.kind === "alias" && each.type.kind === "record" && isExcluded(index.get(each.type.declaration)))
        return false;
      if (isExcluded(each)) return staysMarked(each);
      if (each.kind === "enum") each.enumerators = each.enumerators.filter(({ binding }) => !binding?.exclude);
      if (!isScope(each) || each.members.length === 0) return true;
      each.members = prune(each.members);
      return each.kind === "record" || each.members.length > 0;
    });
  ir.declarations = prune(ir.declarations);
  filtering.reindex();
  const referenced = new Set(filtering.index.all.flatMap(referencesOf));
  // A function's address means all its overloads, whether they are bound or not.
  const functions = new Set(filtering.index.all.filter(isCallable).map(({ qualifiedName }) => qualifiedName));
  const matters = ({ id, qualifiedName }: Declaration) => referenced.has(id) || functions.has(qualifiedName);
  const removed = index.all.filter((each) => matters(each) && !filtering.index.get(each.id)).map(({ id }) => id);
  if (removed.length > 0) ir.excluded = [...new Set([...(ir.excluded ?? []), ...removed])];
}
