import { pythonComment, pythonDocstring } from "../common/literals.js";
import type { RenderContext, RenderedFile, Renderer } from "../renderer.js";
import { planFor, scopesWithin } from "./plan.js";
import type { AttributeEntry, Entry, EnumEntry, FunctionEntry, PyScope } from "./plan-model.js";
import { builtin, NONE, named, type PyType, spellType } from "./python-types.js";
import { StubNames } from "./stub-names.js";

type Spell = (type: PyType) => string;

const LINE_WIDTH = 110;
const indented = (lines: readonly string[]) =>
  lines.flatMap((line) => line.split("\n")).map((line) => line && `    ${line}`);
const docstring = (doc: string) => (doc ? [pythonDocstring(doc)] : []);
const typing = (name: string, ...list: PyType[]) => named("typing", name, ...list);

function definition(name: string, parameters: readonly string[], result: string, doc: string): string[] {
  const oneLine = `def ${name}(${parameters.join(", ")}) -> ${result}:`;
  const head =
    oneLine.length <= LINE_WIDTH
      ? oneLine
      : `def ${name}(\n${parameters.map((each) => `    ${each},\n`).join("")}) -> ${result}:`;
  return doc ? [head, ...indented(docstring(doc))] : [`${head} ...`];
}

function functionLines({ name, role, overloads, isOperator }: FunctionEntry, spell: Spell): string[] {
  const self = role === "method" || role === "constructor" ? ["self"] : [];
  const printed = overloads.map(({ parameters, result, doc }) => {
    // Comparing with any other object is allowed, and false.
    const anyObject = isOperator && /^__(eq|ne)__$/.test(name);
    const list = parameters.map(
      (each) =>
        `${each.name}: ${spell(anyObject ? builtin("object") : each.type)}${each.default ? ` = ${spell(each.default)}` : ""}`,
    );
    const key = anyObject
      ? ""
      : String(parameters.map((each) => `${each.name} ${spellType(each.type)} ${each.default !== undefined}`));
    return { key, lines: definition(name, [...self, ...list], spell(role === "constructor" ? NONE : result), doc) };
  });
  const distinct = printed.filter(({ key }, position) => printed.findIndex((other) => other.key === key) === position);
  const decorators = [
    ...(distinct.length > 1 ? [`@${spell(typing("overload"))}`] : []),
    ...(role === "static" ? [`@${spell(builtin("staticmethod"))}`] : []),
  ];
  return distinct.flatMap(({ lines }) => [...decorators, ...lines]);
}

function attributeLines(
  { name, form, type, accepts, value, doc }: AttributeEntry,
  scope: PyScope,
  spell: Spell,
): string[] {
  const annotated = (annotation: PyType, assigned?: string) => [
    `${name}: ${spell(annotation)}${assigned === undefined ? "" : ` = ${assigned}`}`,
    ...docstring(doc),
  ];
  const property = [`@${spell(builtin("property"))}`, ...definition(name, ["self"], spell(type), doc)];
  switch (form) {
    case "alias":
      return annotated(typing("TypeAlias"), spell(type));
    case "constant":
      return annotated(scope.kind === "module" ? typing("Final", type) : typing("ClassVar", type), value);
    case "variable":
      return annotated(scope.kind === "module" ? type : typing("ClassVar", type));
    case "read-only-field":
      return property;
    case "field":
      return !accepts || spellType(accepts) === spellType(type)
        ? annotated(type)
        : [...property, `@${name}.setter`, ...definition(name, ["self", `value: ${spell(accepts)}`], "None", "")];
  }
}

function enumLines({ name, base, enumerators, doc, isNative }: EnumEntry, spell: Spell): string[] {
  const members = enumerators.flatMap((each) => [`${each.name} = ${each.value}`, ...docstring(each.doc)]);
  const marker = isNative ? [`__pybind11_native_enum__: ${spell(typing("ClassVar", builtin("object")))}`] : [];
  return [`class ${name}(${spell(named("enum", base))}):`, ...indented([...docstring(doc), ...members, ...marker])];
}

/** One stub file: a module with everything in it but its submodules. */
class StubFile {
  readonly names: StubNames;
  usesMetaclass = false;

  constructor(module: PyScope) {
    this.names = new StubNames(module);
  }

  private classLines(scope: PyScope, around: Spell): string[] {
    const isRoot = scope.kind === "class" && scope.bases.length === 0;
    this.usesMetaclass ||= isRoot;
    const bases = [...scope.bases.map(around), ...(isRoot ? ["metaclass=_Pybind11Type"] : [])];
    const body = [...docstring(scope.doc), ...this.body(scope)];
    return [
      ...(scope.final ? [`@${around(typing("final"))}`] : []),
      `class ${scope.name}(${bases.join(", ")}):${body.some((line) => /^[^#]/.test(line)) ? "" : " ..."}`,
      ...indented(body),
    ];
  }

  private entryLines(entry: Entry, scope: PyScope): string[] {
    const spell = this.names.speller(scope);
    switch (entry.kind) {
      case "function":
        return functionLines(entry, spell);
      case "attribute":
        return attributeLines(entry, scope, spell);
      case "enum":
        return enumLines(entry, spell);
      case "scope":
        return entry.scope.kind === "module"
          ? [`from . import ${entry.scope.name} as ${entry.scope.name}`]
          : this.classLines(entry.scope, spell);
      case "heading":
        return ["", ...pythonComment(entry.text)];
      case "code":
        return entry.stub?.(spell) ?? [];
    }
  }

  /** The entries in header order, with the header's section comments between them. */
  body(scope: PyScope): string[] {
    const lines = scope.entries.flatMap((entry) => {
      const own = this.entryLines(entry, scope);
      return entry.kind === "enum" || (entry.kind === "scope" && entry.scope.kind !== "module")
        ? ["", ...own, ""]
        : own;
    });
    const spaced = lines.filter((line, position) => line !== "" || (position > 0 && lines[position - 1] !== ""));
    return spaced.at(-1) === "" ? spaced.slice(0, -1) : spaced;
  }
}

function stubFor(module: PyScope, context: RenderContext): RenderedFile {
  const file = new StubFile(module);
  const body = file.body(module).join("\n");
  const metaclass = file.usesMetaclass && file.names.speller(module)(builtin("type"));
  const isPackage = module.entries.some((entry) => entry.kind === "scope" && entry.scope.kind === "module");
  const path = `${module.module.replaceAll(".", "/")}${isPackage ? "/__init__" : ""}.pyi`;
  return {
    path,
    content: context.template("pyi/module.pyi.njk", { doc: module.doc, imports: file.names.imports, metaclass, body }),
  };
}

export const renderStubs: Renderer = (_, context) => {
  const plan = planFor(context);
  context.report(plan.outcomes);
  return scopesWithin(plan.root)
    .filter(({ kind }) => kind === "module")
    .map((module) => stubFor(module, context));
};
