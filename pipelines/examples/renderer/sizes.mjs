// A renderer of your own: a table of the classes' sizes.

/**
 * Writes a table of each record's size and alignment: `bindline render ./sizes.mjs ir.json -o out`.
 *
 * @type {import("bindline").Renderer}
 */
export default function sizes(_ir, { index, moduleName }) {
  const rows = index.all.flatMap((each) =>
    each.kind === "record" && each.layout ? [`${each.qualifiedName}\t${each.layout.size}\t${each.layout.align}\n`] : [],
  );
  return [{ path: `${moduleName}-sizes.tsv`, content: `record\tsize\talign\n${rows.join("")}` }];
}
