// The target `markdown`.
import type { Declaration } from "../../../ir-schema/declarations.js";
import { isCallable, isPublic, isScope, patternOf } from "../../../ir-schema/queries/declaration-queries.js";
import { describeDeclaration } from "../../../ir-schema/queries/describe-declaration.js";
import { docstringOf } from "../common/docstrings.js";
import type { Renderer } from "../renderer.js";

interface Section {
  readonly title: string;
  readonly code: string;
  readonly doc: string;
  readonly items: readonly string[];
}

/** Backticks enough to hold any that the text has. */
function ticks(text: string, least: number): string {
  return "`".repeat(Math.max(least, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length + 1)));
}

function inlineCode(text: string): string {
  const pad = text.includes("`") ? " " : "";
  return `${ticks(text, 1)}${pad}${text}${pad}${ticks(text, 1)}`;
}

/** Text that Markdown shows as it is. Code between backticks on one line stays code. */
function plain(text: string): string {
  return text
    .replace(/(?<!`)`[^`\n]+`(?!`)|[\\`*_<>[\]&~|]/g, (found) => (found.length > 1 ? found : `\\${found}`))
    .replace(/^( *)(#|[-=](?=[-= ]*$))/gm, "$1\\$2");
}

function section(declaration: Declaration, depth: number): Section {
  const code = describeDeclaration(declaration);
  const { doc } = declaration;
  const structured =
    doc?.brief !== undefined &&
    isCallable(patternOf(declaration)) &&
    !declaration.binding?.doc &&
    !/^\s*[@\\](?!brief|param|returns?\b)/m.test(doc.text) &&
    !doc.text.includes("\n\n");
  const item = (name: string, text: string | undefined) =>
    `${name}${text ? `: ${plain(text).replaceAll("\n", "\n  ")}` : ""}`;
  const enumerators =
    declaration.kind === "enum"
      ? declaration.enumerators.map((each) => item(inlineCode(`${each.name} = ${each.value}`), each.doc?.text))
      : [];
  const parameters = structured
    ? [
        ...Object.entries(doc.parameters ?? {}).map(([name, text]) => item(inlineCode(name), text)),
        ...(doc.returns ? [item("Returns", doc.returns)] : []),
      ]
    : [];
  return {
    title: `${"#".repeat(Math.min(depth + 2, 6))} ${inlineCode(declaration.qualifiedName)}`,
    code: `${ticks(code, 3)}cpp\n${code}\n${ticks(code, 3)}`,
    doc: plain(structured ? (doc.brief ?? "") : docstringOf(declaration)),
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

/** A reference of the C++ interface. It uses only what a custom renderer has. */
export const renderMarkdown: Renderer = (ir, context) => [
  {
    path: `${context.moduleName}.md`,
    content: context.template("markdown/reference.md.njk", {
      moduleName: context.moduleName,
      sections: sections(ir.declarations, 0),
    }),
  },
];
