// Writes the manual's pages of IR fields and of the renderer interface, from their TypeScript types.
import ts from "typescript";
import { packagePath } from "../../ir-schema/package-root.js";

const IR_FILES = ["ir", "declarations", "types", "bindings", "meaning"].map((name) => `ir-schema/${name}.ts`);

class Sources {
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;

  constructor(files: readonly string[]) {
    this.program = ts.createProgram(
      files.map((file) => packagePath(file)),
      { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
    );
    this.checker = this.program.getTypeChecker();
  }

  /** What a file exports, wherever that is declared. */
  exportsOf(file: string): ts.Declaration[] {
    const source = this.program.getSourceFile(packagePath(file));
    const module = source && this.checker.getSymbolAtLocation(source);
    const symbols = module ? this.checker.getExportsOfModule(module) : [];
    const declared = (symbol: ts.Symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return symbols.flatMap((symbol) => declared(symbol).declarations?.[0] ?? []);
  }
}

const oneLine = (text = "") => text.replace(/\s+/g, " ").trim();
const cell = (text: string) => text.replaceAll("|", "\\|");
const code = (text: string | undefined) => `\`${oneLine(text).replace(/^\| /, "").replaceAll("readonly ", "")}\``;

function meaningOf(node: ts.Node): string {
  const [doc] = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc);
  return oneLine(ts.getTextOfJSDocComment(doc?.comment));
}

function impliedMeaning(name: string, type = ""): string {
  if (type.startsWith("Answer<")) return "The inferred answer to the question of this name.";
  return name === "kind" ? "Tells it from the others." : "";
}

function row(member: ts.Declaration): string[] {
  const name = ts.getNameOfDeclaration(member)?.getText();
  const isInternal = ts.getJSDocTags(member).some(({ tagName }) => tagName.text === "internal");
  const isHidden =
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private || name?.startsWith("#") || isInternal;
  if (name === undefined || isHidden) return [];
  const { type, questionToken } = member as ts.PropertySignature;
  const parameters = ts.isFunctionLike(member) ? `(${member.parameters.map((each) => each.getText()).join(", ")})` : "";
  const meaning = meaningOf(member) || impliedMeaning(name, type?.getText());
  return [
    `| ${cell(code(name + parameters + (questionToken ? "?" : "")))} | ${cell(code(type?.getText()))} | ${cell(meaning)} |`,
  ];
}

function table(members: readonly ts.Declaration[]): string[] {
  return ["| name | type | meaning |", "|---|---|---|", ...members.flatMap(row), ""];
}

function section(node: ts.Declaration): string[] {
  if (ts.isTypeAliasDeclaration(node))
    return [`### ${node.name.text}`, "", `${meaningOf(node)} It is ${code(node.type.getText())}.`.trim(), ""];
  if (!ts.isInterfaceDeclaration(node) && !ts.isClassDeclaration(node)) return [];
  const bases = node.heritageClauses?.flatMap(({ types }) => types.map((each) => code(each.getText()))) ?? [];
  const about = [meaningOf(node), bases.length > 0 ? `It has the fields of ${bases.join(" and ")} too.` : ""]
    .join(" ")
    .trim();
  return [`### ${node.name?.text}`, "", ...(about ? [about, ""] : []), ...table(node.members)];
}

const HEAD = "<!-- Written by `npm run schemas` from the TypeScript types. -->";

/** The manual's page of IR fields. */
export function irReference(): string {
  const sources = new Sources(IR_FILES);
  const intro =
    "[The IR](ir.md) explains how they fit together. A field with `?` is left out when it is false or empty. `Config` holds the [config keys](config-keys.md).";
  const declared = new Set(IR_FILES.flatMap((file) => sources.exportsOf(file)));
  return [HEAD, "# IR fields", "", intro, "", ...[...declared].flatMap(section)].join("\n");
}

/** The manual's page of the renderer interface. */
export function rendererReference(): string {
  const files = [
    "stages/render/renderer.ts",
    "ir-schema/queries/ir-index.ts",
    "stages/render/common/outcomes.ts",
    "stages/system/build-recipe.ts",
  ];
  const helpers = "stages/render/helpers.ts";
  const sources = new Sources([...files, helpers]);
  const intro =
    "[Writing a renderer](renderers.md) has examples, [IR fields](ir-fields.md) the types of the IR, and [Reasons](reasons.md) each `SkipReason`.";
  const sections = files.flatMap((file) => sources.exportsOf(file)).flatMap(section);
  return [
    HEAD,
    "# The renderer interface",
    "",
    intro,
    "",
    ...sections,
    "### helpers",
    "",
    ...table(sources.exportsOf(helpers)),
  ].join("\n");
}
