// Puts the bindings of a plain target into the marked regions of the user's own source.

import { BindlineError } from "../ir-schema/errors.js";
import type { Ir } from "../ir-schema/ir.js";
import type { Rendered, RenderOptions } from "../stages/render/render.js";
import { isBindingLibrary } from "../stages/system/build-recipe.js";
import { type FileContent, readIfPresent, seenFrom } from "../stages/system/files.js";
import { basename, isAbsolute, join } from "../stages/system/platform/paths.js";

const REGIONS = ["preamble", "bindings"] as const;

/** The lines of a region's two marks, from 0. */
function findRegion(lines: readonly string[], name: string, path: string): { start: number; end: number } {
  const [start, end] = ["", "/"].map((slash) => {
    const mark = `// <${slash}bindline:${name}>`;
    const found = lines.flatMap((line, at) => (line.trim() === mark ? at : []));
    if (found.length !== 1)
      throw new BindlineError(`it must have the line "${mark}" once, and has it ${found.length} times`, path);
    return found[0];
  }) as [number, number];
  if (end < start) throw new BindlineError(`the region "${name}" ends before it starts`, `${path}:${end + 1}`);
  return { start, end };
}

/** The user's text with the regions of the generated one, and where a generated line, from 1, has come to lie. */
function spliced(own: string, generated: string, path: string): { text: string; lineOf(line: number): number } {
  let lines = own.split("\n");
  const fresh = generated.split("\n");
  const [first, second] = REGIONS.map((name) => findRegion(lines, name, path));
  if (first && second && second.start < first.end)
    throw new BindlineError('the region "bindings" must follow the region "preamble"', `${path}:${second.start + 1}`);
  const shifts = REGIONS.map((name) => {
    const [to, from] = [findRegion(lines, name, path), findRegion(fresh, name, path)];
    const ending = lines[to.start]?.endsWith("\r") ? "\r" : "";
    const content = fresh.slice(from.start + 1, from.end).map((line) => line + ending);
    lines = [...lines.slice(0, to.start + 1), ...content, ...lines.slice(to.end)];
    return { after: from.start, by: to.start - from.start };
  });
  return { text: lines.join("\n"), lineOf: (line) => line + (shifts.findLast(({ after }) => line > after)?.by ?? 0) };
}

/** With `Into`, the main source is no file of the output, and the user's is edited. */
export function intoRegions(
  { target, files, recipe }: Rendered,
  { config }: Ir,
  folder: string,
  options: RenderOptions & { into?: string },
): Pick<Rendered, "files" | "recipe"> & { edits?: FileContent[] } {
  if (config.Into !== undefined && isBindingLibrary(target))
    throw new BindlineError(`\`Into\` needs a plain target; use --target plain-${target}`);
  const [main, ...others] = files;
  if (config.Into === undefined || !recipe?.isPlain || !main) return { files, recipe };
  const path = options.into ?? (isAbsolute(config.Into) ? config.Into : join(options.inputFolder ?? ".", config.Into));
  options.onInput?.(path, "file");
  // Any encoding passes through this one unchanged.
  const own = readIfPresent(path)?.toString("latin1");
  if (own === undefined) throw new BindlineError(`Into: there is no file ${path}`);
  const { text, lineOf } = spliced(own, Buffer.from(main.content).toString("latin1"), path);
  const into = seenFrom(folder, path);
  const subjects = recipe.subjects?.map((each) => ({
    ...each,
    file: basename(path),
    from: lineOf(each.from),
    to: lineOf(each.to),
  }));
  return {
    files: others,
    recipe: { ...recipe, into, sources: [into], subjects },
    edits: text === own ? [] : [{ path, content: Buffer.from(text, "latin1") }],
  };
}
