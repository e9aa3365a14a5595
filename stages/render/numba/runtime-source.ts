// Joins the Numba runtime's files into one source.
import type { RenderContext } from "../renderer.js";

const COMMON = [
  "c_types",
  "records",
  "overloads",
  "array_checks",
  "lowering",
  "callees",
  "class_templates",
  "elements",
  "attributes",
  "operators",
  "write_back",
  "module",
].map((name) => `common/${name}`);
const FILES = {
  cuda: [
    "cuda/api",
    ...COMMON,
    ...["headers", "probes", "templates", "classes", "objects", "module"].map((name) => `cuda/${name}`),
  ],
  cpu: [
    "common/numba_api",
    ...COMMON,
    ...["text", "values", "pointers", "caching", "variables", "twins", "objects", "calls", "module"].map(
      (name) => `cpu/${name}`,
    ),
  ],
};
const IMPORT = /^(?:import .*|from \S+ import (?:\([^)]*\)|.*))\n/gm;

/** The runtime's files as one piece of code: their imports first, without those among themselves. */
export function runtimeSource(context: RenderContext, target: keyof typeof FILES): string {
  const texts = FILES[target].map((name) => context.file(`numba/runtime/${name}.py`));
  const imports = new Set(
    texts.flatMap((text) => text.match(IMPORT) ?? []).filter((line) => !line.startsWith("from .")),
  );
  const bodies = texts.map((text) =>
    text
      .replace(/^"""([\s\S]*?)\n?"""\n/, (_, doc: string) => `${doc.replace(/^/gm, "# ").replace(/ +$/gm, "")}\n`)
      .replace(IMPORT, "")
      .replace(/^__all__ = \[[^\]]*\]\n/m, "")
      .replace(/\n{3,}/g, "\n\n")
      .trim(),
  );
  return [[...imports].sort().join("").trimEnd(), ...bodies].join("\n\n");
}
