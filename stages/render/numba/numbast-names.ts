// The further names that Numbast's modules export.
import { pythonName } from "../common/python-names.js";
import type { NumbaPlanner } from "./numba-planner.js";

/** Further names that a kernel written for Numbast may import. */
export function addNumbastNames(planner: NumbaPlanner): void {
  const { index } = planner;
  const offer = (name: string, method: string, meaning: string) => {
    if (planner.has(name)) return;
    planner.claim(name, "_OTHER_SYMBOLS");
    planner.add(method, [name, meaning]);
  };
  // Numbast leaves a template's prefix on.
  for (const template of index.ir.config["API Prefix Removal"] ? index.ir.declarations : []) {
    const short = template.kind === "template" ? pythonName(index, template) : undefined;
    if (short && planner.has(short) && template.name.endsWith(short)) offer(template.name, "alias", short);
  }
  if (planner.prelude.has("float16")) offer("__half", "type_name", "float16");
}
