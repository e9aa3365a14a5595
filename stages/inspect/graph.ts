// Draws templates and classes as a graph.
import type { Declaration } from "../../ir-schema/declarations.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";

/** The id of the template that it specializes, wholly or in part. */
function specializedBy(declaration: Declaration): string | undefined {
  if (declaration.kind === "template") return declaration.partial?.template;
  return "specialization" in declaration ? declaration.specialization?.template : undefined;
}

/** A Mermaid flowchart of templates, their specializations, and classes with their bases. */
export function printGraph(index: IrIndex): string[] {
  const nodes = new Map<string, string>();
  const lines: string[] = [];
  const node = (key: string, label: string, isTemplate: boolean) => {
    if (!nodes.has(key)) {
      const text = `"${label.replace(/["<>&#]/g, (each) => `#${each.charCodeAt(0)};`)}"`;
      nodes.set(key, `n${nodes.size}`);
      lines.push(`  ${nodes.get(key)}${isTemplate ? `{{${text}}}` : `[${text}]`}`);
    }
    return nodes.get(key);
  };
  const nodeOf = (each: Declaration) => {
    const suffix =
      each.kind === "template"
        ? `<${each.partial?.arguments ?? each.parameters.map(({ name }) => name).join(", ")}>`
        : "";
    return node(each.id, each.qualifiedName + suffix, each.kind === "template");
  };
  const edges = index.all.flatMap((each) => {
    if (each.kind === "template" || each.kind === "record") nodeOf(each);
    const template = index.get(specializedBy(each));
    const bases = (each.kind === "record" ? (each.bases ?? []) : []).map(({ type }) => {
      const base = index.recordOf(type);
      return base ? nodeOf(base) : node(type.spelling, type.spelling, false);
    });
    const specializes = template
      ? [
          `  ${nodeOf(each)} -. ${each.kind === "template" ? "partially specializes" : "specializes"} .-> ${nodeOf(template)}`,
        ]
      : [];
    return [...specializes, ...bases.map((base) => `  ${nodeOf(each)} -- derives from --> ${base}`)];
  });
  return ["flowchart BT", ...lines, ...edges];
}
