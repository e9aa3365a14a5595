// Joins the Numba runtime's files into one source.
import type { RenderContext } from "../../renderer.js";

const within = (folder: string, names: string) => names.split(" ").map((name) => `${folder}/${name}`);
const COMMON = within(
  "common",
  "c_types records overloads lowering callees class_templates elements attributes operators write_back module",
);
const DEVICE = within(
  "cuda",
  "settings _platform cache compiler sources headers made_records functors lengths templates classes objects module",
);
const HOST =
  "array_checks text array_fields values pointer_arguments pointers dereferencing caching variables twins objects holders containers arguments lifetimes calls";
const FILES = {
  cuda: ["cuda/api", "common/llvm_steps", ...COMMON, ...DEVICE, "cuda/llvm_module"],
  mlir: [...within("mlir", "api steps registry"), ...COMMON, ...DEVICE, "mlir/arrays", "mlir/module"],
  cpu: [
    ...within("common", "numba_api llvm_steps"),
    ...COMMON,
    ...within("cpu", `${HOST} libraries extensions templates module`),
  ],
};
export type Backend = keyof typeof FILES;
const IMPORT = /^(?:import .*|from \S+ import (?:\([^)]*\)|.*))\n/gm;

/** The runtime's files as one piece of code: their imports first, without those among themselves. */
export function runtimeSource(context: RenderContext, backend: Backend): string {
  const texts = FILES[backend].map((name) => context.file(`numba/runtime/${name}.py`));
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
