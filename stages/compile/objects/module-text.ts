// The preprocessed text of a module's sources, cut into what they share and what each has alone.

export interface ModuleText {
  /** The runtime's headers, and the binding library's if the module has them. They are the same for other modules. */
  readonly runtime: string;
  /** The bound library's. */
  readonly headers: string;
  /** What the module's own header says after them. */
  readonly preamble: string;
  readonly sources: ReadonlyMap<string, string>;
  /** The name of the module's own header, and how many of its lines come before the preamble. */
  readonly header: string;
  readonly linesIncluded: number;
}

const escaped = (name: string) => name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** The parts are not entered from the files that the markers' flags say. */
const detached = (part: string) => part.replace(/^(# \d+ ".*") [12]\b/gm, "$1");

/** What preprocesses all sources in one run. */
export function includingAll(sources: readonly string[]): string {
  return sources.map((name) => `#include "${name}"\n`).join("");
}

/** Cuts the output for `includingAll`. Undefined unless the first source starts with the header of all, and that with the runtime's. */
export function cutModuleText(text: string, sources: readonly string[]): ModuleText | undefined {
  const find = (pattern: string, from = 0) => {
    const marker = new RegExp(pattern, "gm");
    marker.lastIndex = from;
    return marker.exec(text)?.index ?? -1;
  };
  const runtimeStart = find('^# 1 "(\\./)?bindline[\\w-]*/(support|backends/\\w+/library)\\.hpp" 1$');
  const runtimeEnd = find('^# \\d+ "[^\\n]*_bindings\\.hpp" 2$', runtimeStart);
  const headersEnd = find(`^# \\d+ "(\\./)?${escaped(sources[0] ?? "")}" 2$`, runtimeEnd);
  const starts = [headersEnd];
  for (const name of sources.slice(1)) starts.push(find(`^# 1 "(\\./)?${escaped(name)}" 1$`, starts.at(-1)));
  if ([...starts, runtimeStart, runtimeEnd].includes(-1)) return undefined;
  const own = sources.map((name, at) => [name, text.slice(starts[at], starts[at + 1])] as const);
  const hasForcedInclude = /^[^#\s]/m.test(text.slice(0, runtimeStart));
  if (hasForcedInclude || own.some(([, part]) => part.includes('_bindings.hpp" 1'))) return undefined;
  const returns = text.slice(runtimeEnd, headersEnd).matchAll(/^# (\d+) "([^\n]*_bindings\.hpp)" 2$/gm);
  const last = [...returns].at(-1);
  const includesEnd = runtimeEnd + (last?.index ?? 0);
  return {
    runtime: detached(text.slice(runtimeStart, runtimeEnd)),
    // Without the name of the module's header, they are the same for each instance.
    headers: detached(text.slice(runtimeEnd, includesEnd)).replace(/^(# \d+ ").*_bindings\.hpp"/gm, '$1<bindings>"'),
    preamble: detached(text.slice(includesEnd, headersEnd)),
    sources: new Map(own.map(([name, part]) => [name, detached(part)])),
    header: last?.[2] ?? "",
    linesIncluded: Number(last?.[1]) - 1,
  };
}
