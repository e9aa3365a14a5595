// Gives all sources one copy of a header's `static` variables, so that they can be compiled apart.

import type { BuildRecipe } from "../system/build-recipe.js";
import type { ModuleText } from "./module-text.js";

type Statics = NonNullable<BuildRecipe["statics"]>;

/** The line in its own file of a place in preprocessed text. */
function lineAt(text: string, at: number): number {
  const [marker = "", ...below] = text.slice(text.lastIndexOf("\n# ", at) + 1, at).split("\n");
  return Number(marker.split(" ")[1]) + below.length - 1;
}

/** The preprocessed headers with each of these variables `inline`. Undefined unless each is plainly declared. */
function withSharedStatics(text: string, statics: Statics): string | undefined {
  let changed = text;
  for (const { name, line } of statics) {
    if (!/^\w+$/.test(name)) return undefined;
    const declarations = [
      ...changed.matchAll(new RegExp(`\\bstatic\\b[^;(){}=,]*\\b${name}(?=\\s*[=;[{(])`, "g")),
    ].filter((match) => lineAt(changed, match.index + match[0].length) === line);
    const at = declarations[0]?.index;
    if (at === undefined || declarations.length > 1) return undefined;
    // Hidden, so that no library's variable of the same name takes its place.
    changed = `${changed.slice(0, at)}inline __attribute__((visibility("hidden")))${changed.slice(at + "static".length)}`;
  }
  return changed;
}

/** The text of a module in which each of these variables exists once: shared, or else in one source that holds all. */
export function withOneState(text: ModuleText, statics: Statics): ModuleText {
  const shared = withSharedStatics(text.shared, statics);
  if (shared !== undefined) return { ...text, shared };
  const [first = ""] = text.sources.keys();
  return { ...text, sources: new Map([[first, [...text.sources.values()].join("")]]) };
}
