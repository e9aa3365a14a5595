// The preprocessed text of a module's sources, cut into what they share and what each has alone.

import { cacheKey, readCached, writeCached } from "../system/cache.js";
import { digest } from "../system/files.js";
import { namesIn, SharedText } from "./reachable-text.js";

export interface ModuleText {
  /** The binding library and the support code, which are the same for every module. Empty if they do not come first. */
  readonly support: string;
  readonly supportDigest: string;
  /** The library's headers. */
  readonly shared: string;
  readonly sources: ReadonlyMap<string, string>;
}

const escaped = (name: string) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** The parts are not entered from the files that the markers' flags say. */
const detached = (part: string) => part.replace(/^(# \d+ ".*") [12]\b/gm, "$1");

/** What preprocesses all sources in one run. */
export function includingAll(sources: readonly string[]): string {
  return sources.map((name) => `#include "${name}"\n`).join("");
}

/** Cuts the output for `includingAll`. Undefined unless the first source starts by including the header of all. */
export function cutModuleText(text: string, sources: readonly string[]): ModuleText | undefined {
  const find = (pattern: string, from = 0) => {
    const marker = new RegExp(pattern, "gm");
    marker.lastIndex = from;
    return marker.exec(text)?.index ?? -1;
  };
  const supportStart = find('^# 1 "(\\./)?bindline[\\w-]*/support\\.hpp" 1$');
  const supportEnd = find('^# \\d+ "[^\\n]*_bindings\\.hpp" 2$', supportStart);
  const sharedEnd = find(`^# \\d+ "(\\./)?${escaped(sources[0] ?? "")}" 2$`, supportEnd);
  const starts = [sharedEnd];
  for (const name of sources.slice(1)) starts.push(find(`^# 1 "(\\./)?${escaped(name)}" 1$`, starts.at(-1)));
  if ([...starts, supportStart, supportEnd].includes(-1)) return undefined;
  const own = sources.map((name, at) => [name, text.slice(starts[at], starts[at + 1])] as const);
  if (own.some(([, part]) => part.includes('_bindings.hpp" 1'))) return undefined;
  // A forced include comes before the support code.
  const isFirst = !/^[^#\s]/m.test(text.slice(0, supportStart));
  const support = isFirst ? detached(text.slice(supportStart, supportEnd)) : "";
  return {
    support,
    supportDigest: digest(Buffer.from(support, "latin1")),
    shared: detached(text.slice(isFirst ? supportEnd : 0, sharedEnd)),
    sources: new Map(own.map(([name, part]) => [name, detached(part)])),
  };
}

/** Each name in the support code once, which is a hundredth of its text. */
export function namesInSupport({ support, supportDigest }: ModuleText): string {
  const key = cacheKey("support names", supportDigest);
  const known = readCached(key);
  if (known) return known.toString();
  const names = [...new Set(namesIn(support))].join(" ");
  writeCached(key, names);
  return names;
}

/** For each source, a digest of all that its object depends on. With `exact`, line numbers count too. */
export function sourceDigests(text: ModuleText, functions: ReadonlySet<string>, exact: boolean): Map<string, string> {
  const isExact = exact || /__builtin_(LINE|FILE|COLUMN)|source_location/.test(text.shared);
  const plain = (part: string) => (isExact ? part : part.replace(/^(# \d+ ".*)?\n/gm, ""));
  const blocks = text.shared.match(/\b(declare|define)_\w+(?=\(\S+ &m\);)/g) ?? [];
  const names = isExact || text.sources.size === 1 ? [] : [...functions, ...blocks];
  const shared =
    names.length > 0 ? new SharedText(plain(text.shared), namesInSupport(text), new Set(names)) : undefined;
  return new Map(
    Array.from(text.sources, ([name, own]) => [
      name,
      digest(text.supportDigest, shared?.seenBy(own) ?? plain(text.shared), plain(own)),
    ]),
  );
}
