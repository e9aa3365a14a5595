// Prints a plan as `.pyi` files.

import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import { withExampleHeading } from "../common/docstrings.js";
import { pythonComment, pythonDocstring } from "../common/literals.js";
import { freeName } from "../common/python-names.js";
import { effectsOf } from "../python/calls/effects.js";
import type { AttributeEntry, EnumEntry, FunctionEntry } from "../python/model/entries.js";
import type { Plan } from "../python/model/plan-model.js";
import { ANY, builtin, NONE, named, type PyType, typeKey } from "../python/model/python-types.js";
import { type Entry, PyScope, scopesWithin } from "../python/model/scopes.js";
import type { Abilities } from "../python/plain/abilities.js";
import { planFor } from "../python/plan.js";
import type { RenderContext, RenderedFile, Renderer } from "../renderer.js";
import { disjointClasses } from "./disjoint-classes.js";
import { enumClassMembers } from "./enum-classes.js";
import { protocolLines } from "./protocol-stubs.js";
import { type Spell, StubNames } from "./stub-names.js";

/** What a binding library adds to every module that it builds, and a true stub must therefore show. */
export interface StubDialect {
  /** The name by which a stub knows the metaclass of bound classes. */
  readonly metaclass: string;
  /** The classes that it puts beside a bound map. */
  readonly mapViews: readonly string[];
  /** Its enums are ordinary classes. */
  readonly hasEnumClasses?: boolean;
  /** What it adds to one of Python's enums. */
  readonly enumAttribute?: string;
  /** Its functions and static methods are callable objects, which `inspect` does not take for functions. */
  readonly hasFunctionObjects?: boolean;
  /** A C++ object lies inside its Python one. */
  readonly embedsObjects?: boolean;
}

const LINE_WIDTH = 110;
const indented = (lines: readonly string[]) =>
  lines.flatMap((line) => line.split("\n")).map((line) => line && `    ${line}`);
const docstring = (doc: string) => (doc ? [pythonDocstring(withExampleHeading(doc))] : []);
const typing = (name: string, ...list: PyType[]) => named("typing", name, ...list);

function definition(name: string, parameters: readonly string[], result: string, doc: string): string[] {
  const oneLine = `def ${name}(${parameters.join(", ")}) -> ${result}:`;
  const head =
    oneLine.length <= LINE_WIDTH
      ? oneLine
      : `def ${name}(\n${parameters.map((each) => `    ${each},\n`).join("")}) -> ${result}:`;
  return doc ? [head, ...indented(docstring(doc))] : [`${head} ...`];
}

export function functionLines({ name, role, overloads, isOperator }: FunctionEntry, spell: Spell): string[] {
  const self = role === "method" || role === "constructor" ? ["self"] : [];
  const printed = overloads.map(({ parameters, result, doc }) => {
    // Comparing with any other object is allowed, and false.
    const anyObject = isOperator && /^__(eq|ne)__$/.test(name);
    const list = parameters.map(
      (each) =>
        `${each.name}: ${spell(anyObject ? builtin("object") : each.type)}${each.shownDefault ? ` = ${spell(each.shownDefault)}` : ""}`,
    );
    const key = anyObject
      ? ""
      : String(parameters.map((each) => `${each.name} ${typeKey(each.type)} ${each.default !== undefined}`));
    return { key, lines: definition(name, [...self, ...list], spell(role === "constructor" ? NONE : result), doc) };
  });
  const distinct = printed.filter(({ key }, position) => printed.findIndex((other) => other.key === key) === position);
  const decorators = [
    ...(distinct.length > 1 ? [`@${spell(typing("overload"))}`] : []),
    ...(role === "static" ? [`@${spell(builtin("staticmethod"))}`] : []),
  ];
  return distinct.flatMap(({ lines }) => [...decorators, ...lines]);
}

/** A callable object is declared by a private function with its signatures, or in a class by a type that is not bound. */
function functionObjectLines(entry: FunctionEntry, scope: PyScope, spell: Spell): string[] {
  const own = freeName(`_${entry.name.replace(/^_+/, "")}`, scope.names);
  if (entry.role === "function") return [...functionLines({ ...entry, name: own }, spell), `${entry.name} = ${own}`];
  return [
    `@${spell(typing("type_check_only"))}`,
    `class ${own}:`,
    ...indented(functionLines({ ...entry, name: "__call__", role: "method" }, spell)),
    `${entry.name}: ${spell(typing("ClassVar"))}[${own}]`,
  ];
}

const isIndexed = ({ entries }: PyScope, name: string) =>
  entries.some((each) => each.kind === "subscript" && each.name === name);

export function attributeLines(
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
    case "function-alias":
      return [`${name} = ${value}`];
    case "constant":
      return annotated(scope.kind === "module" ? typing("Final", type) : typing("ClassVar", type), value);
    case "variable":
      return annotated(scope.kind === "module" ? type : typing("ClassVar", type));
    case "read-only-field":
      return property;
    case "field":
      return !accepts || typeKey(accepts) === typeKey(type)
        ? annotated(type)
        : [...property, `@${name}.setter`, ...definition(name, ["self", `value: ${spell(accepts)}`], "None", "")];
  }
}

function enumLines({ name, base, enumerators, doc }: EnumEntry, spell: Spell, added?: string): string[] {
  const members = enumerators.flatMap((each) => [`${each.name} = ${each.value}`, ...docstring(each.doc)]);
  if (added) members.push(`${added}: ${spell(typing("ClassVar", builtin("object")))}`);
  return [`class ${name}(${spell(named("enum", base))}):`, ...indented([...docstring(doc), ...members])];
}

/** One stub file: a module with everything in it but its submodules. */
class StubFile {
  readonly names: StubNames;
  usesMetaclass = false;

  constructor(
    module: PyScope,
    private readonly dialect: StubDialect,
    private readonly disjoint: ReadonlySet<PyScope>,
    private readonly classes: ReadonlyMap<RecordDeclaration | undefined, PyScope>,
  ) {
    this.names = new StubNames(module);
  }

  /** An operator with the overloads of the bases that it passes other operands on to. */
  private withInherited(entry: FunctionEntry): FunctionEntry {
    const inherited = (entry.isOperator ? entry.overloads : [])
      .flatMap(({ body }) => effectsOf(body))
      .flatMap((each) => (each.kind === "hides-base" ? (this.classes.get(each.base) ?? []) : []))
      .flatMap(({ functions }) => functions.get(entry.name)?.overloads ?? []);
    return { ...entry, overloads: [...entry.overloads, ...inherited] };
  }

  private classLines(scope: PyScope, around: Spell): string[] {
    // A checker that finds no order for the bases finds no metaclass in them either.
    const isRoot = scope.kind === "class" && (scope.bases.length === 0 || scope.isTangled);
    this.usesMetaclass ||= isRoot;
    const bases = [...scope.bases.map(around), ...(isRoot ? [`metaclass=${this.dialect.metaclass}`] : [])];
    const body = [...docstring(scope.doc), ...this.body(scope)];
    const ignored = scope.isTangled ? "  # type: ignore[metaclass, unused-ignore]" : "";
    return [
      ...(scope.final ? [`@${around(typing("final"))}`] : []),
      ...(!scope.final && this.disjoint.has(scope) ? [`@${around(named("typing_extensions", "disjoint_base"))}`] : []),
      `class ${scope.name}(${bases.join(", ")}):${body.some((line) => /^[^#]/.test(line)) ? "" : " ..."}${ignored}`,
      ...indented(body),
    ];
  }

  private enumClassLines(entry: EnumEntry, scope: PyScope): string[] {
    const own = new PyScope("class", entry.name, scope);
    for (const name of ["name", "value", ...entry.enumerators.map((each) => each.name)]) own.names.add(name);
    const spell = this.names.speller(own);
    const members = entry.enumerators.flatMap(({ name, doc }) => [
      `${name}: ${spell(typing("ClassVar", own.type))}`,
      ...docstring(doc),
    ]);
    this.usesMetaclass = true;
    return [
      `class ${entry.name}(metaclass=${this.dialect.metaclass}):`,
      ...indented([...docstring(entry.doc), ...members, ...enumClassMembers(entry, spell, spell(own.type))]),
    ];
  }

  private entryLines(entry: Entry, scope: PyScope): string[] {
    const spell = this.names.speller(scope);
    switch (entry.kind) {
      case "function":
        if (isIndexed(scope, entry.name)) return [];
        return this.dialect.hasFunctionObjects && (entry.role === "function" || entry.role === "static")
          ? functionObjectLines(entry, scope, spell)
          : functionLines(this.withInherited(entry), spell);
      case "subscript":
        return entry.isOnClass
          ? []
          : [`${entry.name}: ${spell(scope.kind === "module" ? ANY : typing("ClassVar", ANY))}`];
      case "attribute":
        return attributeLines(entry, scope, spell);
      case "enum":
        return this.dialect.hasEnumClasses
          ? this.enumClassLines(entry, scope)
          : enumLines(entry, spell, this.dialect.enumAttribute);
      case "scope":
        return entry.scope.kind === "module"
          ? [`from . import ${entry.scope.name} as ${entry.scope.name}`]
          : this.classLines(entry.scope, spell);
      case "module-alias": {
        const { parent, name } = entry.module;
        if (!parent) return [`${entry.name}: ${spell(ANY)}`];
        return [`${entry.name} = ${parent === scope ? name : this.names.ownAlias(parent.module, name)}`];
      }
      case "shown":
        return entry.names.map((name) => `from ${this.names.wayTo(entry.module.module)} import ${name} as ${name}`);
      case "heading":
        return ["", ...pythonComment(entry.text)];
      case "protocol":
        return protocolLines(entry.protocol, scope.type, spell);
      case "config-stub":
        return entry.text.trimEnd().split("\n");
      case "config-code":
        return [];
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

function stubFor(module: PyScope, plan: Plan, context: RenderContext, dialect: StubDialect): RenderedFile {
  const classes = new Map(scopesWithin(plan.root).map((each) => [each.record, each]));
  const file = new StubFile(module, dialect, dialect.embedsObjects ? disjointClasses(plan) : new Set(), classes);
  const hasMap =
    module === plan.root && plan.definitions.some((each) => each.kind === "container" && each.shape === "map");
  const views = (hasMap ? dialect.mapViews : []).filter((name) => !module.names.has(name));
  const body = [...file.body(module), ...views.map((name) => `${name}: ${file.names.speller(module)(ANY)}`)].join("\n");
  const metaclass = file.usesMetaclass && file.names.speller(module)(builtin("type"));
  const path = `${module.module.replaceAll(".", "/")}${module.hasSubmodules ? "/__init__" : ""}.pyi`;
  return {
    path,
    content: context.template("pyi/module.pyi.njk", {
      doc: module.doc,
      imports: file.names.imports,
      metaclass,
      metaclassName: dialect.metaclass,
      body,
    }),
  };
}

/** The target `pyi`, for modules of one binding library. */
export function stubRenderer(dialect: StubDialect, plain?: Abilities): Renderer {
  return (_, context) => {
    const plan = planFor(context, plain);
    context.report(plan.outcomes);
    return scopesWithin(plan.root)
      .filter(({ kind }) => kind === "module")
      .map((module) => stubFor(module, plan, context, dialect));
  };
}
