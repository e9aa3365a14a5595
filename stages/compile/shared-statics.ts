// Gives all sources one copy of a header's `static` variables, so that they can be compiled apart.

import type { ModuleText } from "./module-text.js";

/** The preprocessed headers with each of these variables `inline`. Undefined unless each is plainly declared, once. */
function withSharedStatics(text: string, names: readonly string[]): string | undefined {
  let changed = text;
  for (const name of names) {
    if (!/^\w+$/.test(name)) return undefined;
    const declarations = [...changed.matchAll(new RegExp(`\\bstatic\\b(?=[^;(){}=,]*\\b${name}\\s*[=;[{(])`, "g"))];
    const at = declarations[0]?.index;
    if (at === undefined || declarations.length > 1) return undefined;
    // Hidden, so that no library's variable of the same name takes its place.
    changed = `${changed.slice(0, at)}inline __attribute__((visibility("hidden")))${changed.slice(at + "static".length)}`;
  }
  return changed;
}

/** The text of a module in which each of these variables exists once: shared, or else in one source that holds all. */
export function withOneState(text: ModuleText, statics: readonly string[]): ModuleText {
  const shared = withSharedStatics(text.shared, statics);
  if (shared !== undefined) return { ...text, shared };
  const [first = ""] = text.sources.keys();
  return { ...text, sources: new Map([[first, [...text.sources.values()].join("")]]) };
}
