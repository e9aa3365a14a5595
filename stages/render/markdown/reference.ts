// The target `markdown`.
import type { Declaration } from "../../../ir-schema/declarations.js";
import { isCallable, isPublic, isScope, patternOf } from "../../../ir-schema/queries/declaration-queries.js";
import { describeDeclaration } from "../../../ir-schema/queries/describe-declaration.js";
import { docstringOf, withExampleHeading } from "../common/docstrings.js";
import { planFor } from "../python/plan.js";
import type { Renderer } from "../renderer.js";
import { pythonSections } from "./python-sections.js";
import { codeBlock, heading, inlineCode, listItem, plain, type Section } from "./text.js";

function section(declaration: Declaration, depth: number): Section {
  const code = describeDeclaration(declaration);
  const { doc } = declaration;
  const structured =
    doc?.brief !== undefined &&
    isCallable(patternOf(declaration)) &&
    !declaration.binding?.doc &&
    !/^\s*[@\\](?!brief|param|returns?\b)/m.test(doc.text) &&
    !doc.text.includes("\n\n");
  const enumerators =
    declaration.kind === "enum"
      ? declaration.enumerators.map((each) => listItem(inlineCode(`${each.name} = ${each.value}`), each.doc?.text))
      : [];
  const parameters = structured
    ? [
        ...Object.entries(doc.parameters ?? {}).map(([name, text]) => listItem(inlineCode(name), text)),
        ...(doc.returns ? [listItem("Returns", doc.returns)] : []),
      ]
    : [];
  return {
    title: heading(declaration.qualifiedName, depth),
    code: codeBlock("cpp", code),
    doc: plain(structured ? (doc.brief ?? "") : withExampleHeading(docstringOf(declaration))),
    items: [...enumerators, ...parameters],
  };
}

function sections(declarations: readonly Declaration[], depth: number): Section[] {
  const listed = declarations.filter(
    (each) =>
      isPublic(each) &&
      !each.binding?.exclude &&
      each.name !== "" &&
      each.kind !== "destructor" &&
      !("deleted" in each),
  );
  return listed.flatMap((each) => {
    const pattern = patternOf(each);
    return [section(each, depth), ...(isScope(pattern) ? sections(pattern.members, depth + 1) : [])];
  });
}

/** A reference of the C++ interface, or of the Python API. */
export const renderMarkdown: Renderer = (ir, context) => [
  {
    path: `${context.moduleName}.md`,
    content: context.template("markdown/reference.md.njk", {
      moduleName: context.moduleName,
      sections:
        ir.config["Documented API"] === "python" ? pythonSections(planFor(context).root) : sections(ir.declarations, 0),
    }),
  },
];
