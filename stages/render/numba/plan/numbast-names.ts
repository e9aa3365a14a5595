// The further names that Numbast's modules export.
import { pythonName } from "../../common/python-names.js";
import type { NumbaPlanner } from "./planner.js";

/** Further names that a kernel written for Numbast may import. */
export function addNumbastNames(planner: NumbaPlanner): void {
  const { index } = planner;
  const offer = (name: string, kind: "alias" | "type-name", meaning: string) => {
    if (planner.has(name)) return;
    planner.claim(name, "_OTHER_SYMBOLS");
    planner.add({ kind, path: name, meaning });
  };
  // Numbast leaves a template's prefix on.
  for (const template of index.ir.config["API Prefix Removal"] ? index.ir.declarations : []) {
    const short = template.kind === "template" ? pythonName(index, template) : undefined;
    if (short && planner.has(short) && template.name.endsWith(short)) offer(template.name, "alias", short);
  }
  if (planner.provided.has("float16")) offer("__half", "type-name", "float16");
}
