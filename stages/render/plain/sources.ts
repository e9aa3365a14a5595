// Prints the sources of a module that uses nothing but its binding library.

import { BindlineError } from "../../../ir-schema/errors.js";
import { needsSingleUnit } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { subjectMarker, withoutMarkers } from "../../system/build-recipe.js";
import { includeLines, sourceNames } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import {
  evenRuns,
  handWrittenEnding,
  handWrittenPreamble,
  moduleSettings,
  requireLibrary,
} from "../common/module-sources.js";
import { docLiteral } from "../cxx/code.js";
import type { Plan } from "../python/model/plan-model.js";
import { type Entry, type PyScope, scopesWithin } from "../python/model/scopes.js";
import { planFor } from "../python/plan.js";
import type { Renderer } from "../renderer.js";
import type { Dialect } from "./dialect.js";
import { entryPieces } from "./members.js";
import { indented, marked, type Piece, Printing } from "./printing.js";
import { helperClasses } from "./trampolines.js";
import { classType, definitionPieces } from "./types.js";

/** A class's members, or one of a module's. */
interface Section {
  readonly scope: PyScope;
  readonly text: string;
}

/** A compiler takes far longer for one large function than for its parts. */
const [LINES_PER_FUNCTION, MOST_FUNCTIONS] = [2000, 64];
const UNMARKED = subjectMarker({ id: "" });
const statement = (piece: Piece) =>
  marked({ ...piece, text: /(^\{.*\}|#endif)$/s.test(piece.text) ? piece.text : `${piece.text};` });

function classSection(printing: Printing, scope: PyScope): string {
  // What hides an inherited name must be there before a method takes that name.
  const isEarly = (entry: Entry) =>
    entry.kind === "protocol" && entry.protocol.kind === "hide" && scope.functions.has(entry.protocol.name);
  const piecesOf = (entries: readonly Entry[]) => entries.flatMap((each) => entryPieces(printing, scope, each));
  const pieces = piecesOf(scope.entries.filter((each) => !isEarly(each)));
  const links = pieces.filter(({ text }) => text.startsWith("."));
  const chain = `${marked({ text: printing.variable(scope) })}\n${indented(links.map(marked).join("\n"))};`;
  const others = new Map(pieces.filter((each) => !links.includes(each)).map((each) => [each.text, statement(each)]));
  const early = piecesOf(scope.entries.filter(isEarly)).map(statement);
  return [...early, ...(links.length > 0 ? [chain] : []), ...others.values()].join("\n");
}

/** In the header's order. */
function sectionsOf(printing: Printing, scope: PyScope): Section[] {
  const inner = (entry: Entry) => (entry.kind === "scope" ? sectionsOf(printing, entry.scope) : []);
  if (scope.kind !== "module") {
    const text = classSection(printing, scope);
    return [...(text ? [{ scope, text: `\n${text}\n` }] : []), ...scope.entries.flatMap(inner)];
  }
  const own = (piece: Piece) =>
    statement({ ...piece, text: piece.text.replace(/^\./, `${printing.variable(scope)}.`) });
  const heading = (text: string) => `\n${text.replace(/^/gm, "// ").replace(/\\$/gm, "")}`;
  return scope.entries.flatMap((entry) => {
    const texts = entry.kind === "heading" ? [heading(entry.text)] : entryPieces(printing, scope, entry).map(own);
    return [...texts.map((text) => ({ scope, text })), ...inner(entry)];
  });
}

/** Declares the variable of a scope that another function or another module has made. */
function fetched(printing: Printing, plan: Plan, scope: PyScope): string {
  const { ns, words } = printing.dialect;
  const definition = plan.definitions.find((each) => each.scope === scope && each.kind === "class");
  const ofClass = scope.record ? `${ns}::class_<${printing.typeName(scope.record)}>` : `${ns}::object`;
  const usual = scope.kind === "module" ? `${ns}::module_` : ofClass;
  const type = definition?.kind === "class" ? classType(printing, definition) : usual;
  return `auto ${printing.variable(scope)} = ${words.borrow}<${type}>(${printing.lookUp(scope.path, scope.from)});`;
}

const joined = (parts: readonly string[]) =>
  parts
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+|\n+$/g, "");

/** The names that a namespace has from another, which must wait until that is filled. */
function shownNames(printing: Printing, scope: PyScope): string[] {
  const shown = scope.entries.filter((each) => each.kind === "shown");
  const assigned = (name: string, path: string) => `${printing.attribute(scope, name)} = ${printing.lookUp(path)};`;
  return shown.flatMap(({ names, module }) => names.map((name) => assigned(name, module.dotted(name))));
}

/** What `preamble.njk` is given. The text of all bindings must be made first. */
function preambleOf(printing: Printing, plan: Plan) {
  const { library, ns, includes, words } = printing.dialect;
  const { index } = printing;
  const classes = scopesWithin(plan.root).flatMap((scope) => helperClasses(printing, scope));
  const handWritten = handWrittenPreamble(index.ir, `${ns}::module_`);
  const forHand = handWritten || index.ir.config["Module Code"] ? ["string", "vector"] : [];
  const needs = [...plan.features, ...plan.converted, ...printing.needs, ...forHand];
  const opaque = plan.definitions.flatMap((each) => (each.kind === "container" ? each.type : []));
  const declarations = [
    ...instantiationLines(index, plan.outcomes),
    ...opaque.map((type) => `${words.opaqueMacro}(${cxxSpelling(type)})`),
  ];
  return {
    classes,
    needs,
    includes: [`${library}.h`, ...new Set(needs.flatMap((each) => includes[each] ?? []).sort())],
    headers: [...includeLines(index.ir), ...Array.from(printing.undefinedMacros, (name) => `#undef ${name}`)],
    hasDeprecated: index.all.some(
      (each) => "attributes" in each && each.attributes?.some(({ name }) => name === "deprecated"),
    ),
    declarations: [...declarations.map((each) => printing.tidy(each)), ...(handWritten ? [handWritten] : [])],
  };
}

export const plainRenderer =
  (dialect: Dialect): Renderer =>
  (ir, context) => {
    const { library, leakSwitch } = dialect;
    const { moduleName, index } = context;
    const hasRegions = ir.config.Into !== undefined;
    requireLibrary(ir, library, "plain-");
    if (ir.provenance.cOnly)
      throw new BindlineError(`the headers are C that is no C++, and so need the target ${library}`);
    if (hasRegions && (ir.config.Split ?? 1) > 1)
      throw new BindlineError("`Into` names one file, so `Split` must be 1");
    const plan = planFor(context, dialect.abilities);
    const printing = new Printing(context, dialect);
    const declarations = plan.definitions.flatMap((each) => definitionPieces(printing, plan, each)).map(statement);
    const sections = [plan.root, ...plan.imported].flatMap((scope) => sectionsOf(printing, scope));
    const lines = sections.flatMap(({ text }) => text.match(/^ *[^ "/]/gm) ?? []).length;
    const usual = hasRegions ? 1 : Math.min(Math.ceil(lines / LINES_PER_FUNCTION) || 1, MOST_FUNCTIONS);
    const isOneUnit = index.all.some(needsSingleUnit);
    const { stem, names } = sourceNames(ir, moduleName, ir.config.Split ?? (isOneUnit ? 1 : usual));
    const [own = [], ...parts] = evenRuns(sections, ({ text }) => text.length, isOneUnit ? usual : names.length);
    const filling = (run: readonly Section[], isFetched: (scope: PyScope) => unknown) => [
      ...[...new Set(run.map(({ scope }) => scope))].filter(isFetched).map((scope) => fetched(printing, plan, scope)),
      "",
      ...run.map(({ text }) => text),
    ];
    const functions = parts.map((run, at) => ({
      name: `bind_${moduleName}_${at + 1}`,
      body: joined(filling(run, ({ parent, from }) => parent ?? from)),
    }));
    const main = [
      ...(plan.root.doc ? [`m.doc() = ${docLiteral(plan.root.doc)};`] : []),
      ...(plan.mayLeak && leakSwitch
        ? ["// Objects that keep each other alive are never freed.", `${leakSwitch};`]
        : []),
      ...declarations,
      ...filling(own, ({ from }) => from),
      ...functions.map(({ name }) => `${name}(m);`),
      `\n${UNMARKED}`,
      ...scopesWithin(plan.root).flatMap((scope) => shownNames(printing, scope)),
      handWrittenEnding(ir),
    ];
    const header = parts.length > 0 && !isOneUnit ? `${stem}_bindings.hpp` : undefined;
    const data = { ...dialect.words, ...dialect, ...preambleOf(printing, plan), moduleName, header, functions };
    const file = (path: string, template: string, more = {}) =>
      withoutMarkers(path, context.template(`plain/${template}.njk`, { ...data, ...more, unmarked: UNMARKED }));
    const [first = "", ...others] = names;
    const files = [
      file(first, "module", { body: joined(main), hasRegions }),
      ...others.map((path, at) => file(path, "part", { part: header && functions[at] })),
      ...(header ? [file(header, "header")] : []),
    ];
    context.report(plan.outcomes);
    context.build({
      kind: library,
      isPlain: true,
      sources: names,
      subjects: files.flatMap(({ spans }) => spans),
      ...moduleSettings(ir, context),
      symbols: plan.symbols,
      includes: data.headers,
    });
    return files.map(({ path, content }) => ({ path, content }));
  };
