// Picks declarations out of what `-ast-dump-filter` prints: a JSON document for each qualified name that holds its text.

import { PROBE_PREFIX } from "../../../ir-schema/queries/dump-nodes.js";

const IDENTITY = `_${PROBE_PREFIX}identity`;

/** A specialization is printed under its template's name. */
const plain = (name: string) => name.replace(/<.*/s, "");
const lastPart = (name: string) => plain(name).split("::").at(-1) ?? "";
const member = (key: string, pattern: string) => new RegExp(`^  "${key}": (${pattern}),?$`, "m");

export const filterFor = (name: string) => ["-Xclang", `-ast-dump-filter=${plain(name)}`];

/** `kinds` is a pattern. */
export function declarationsIn(printed: string, kinds: string, name: string): string[] {
  const [kind, own] = [member("kind", `"(${kinds})"`), member("name", `"${lastPart(name)}"`)];
  return printed.split(/^(?=\{$)/m).filter((each) => kind.test(each) && own.test(each));
}

/** A typedef that the filter for `name` shows too, and whose type has the id of that declaration. */
export function identityProbe(name: string): string {
  const path = [`${PROBE_PREFIX}of`, ...plain(name).split("::").slice(0, -1)];
  const opening = path.map((each) => `namespace ${each} { `).join("");
  return `${opening}typedef ::${name} ${lastPart(name)}${IDENTITY};${" }".repeat(path.length)}`;
}

/** The documents do not say which namespace they lie in, so only the typedef tells a class from its namesakes. */
export function definitionIn(printed: string, name: string): string | undefined {
  const [typedef = ""] = declarationsIn(printed, "TypedefDecl", plain(name) + IDENTITY);
  // Template arguments come first.
  const ids = new Set([[...typedef.matchAll(/"decl": \{\s*"id": ("\w+")/g)].at(-1)?.[1]]);
  const idsIn = (document: string) =>
    ["id", "previousDecl"].flatMap((key) => document.match(member(key, '"\\w+"'))?.[1] ?? []);
  const namesakes = declarationsIn(printed, "CXXRecordDecl|ClassTemplateSpecializationDecl|EnumDecl", name);
  // Each declaration names the one before it, and the typedef may name any of them.
  const same = [...namesakes, ...namesakes.toReversed()].filter((each) => {
    const isSame = idsIn(each).some((id) => ids.has(id));
    for (const id of isSame ? idsIn(each) : []) ids.add(id);
    return isSame;
  });
  return same.find((each) => member("completeDefinition", "true").test(each) || each.includes('"EnumConstantDecl"'));
}
