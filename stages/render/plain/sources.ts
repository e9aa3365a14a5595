// Prints the sources of a module that uses nothing but its binding library.

import { BindlineError } from "../../../ir-schema/errors.js";
import type { Ir } from "../../../ir-schema/ir.js";
import { needsSingleUnit } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { subjectMarker, withoutMarkers } from "../../system/build-recipe.js";
import { buildSettings, includeLines, sourceNames } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import { cxxString } from "../common/literals.js";
import { docLiteral } from "../cxx/code.js";
import { effectsOf } from "../python/calls/effects.js";
import type { Plan } from "../python/model/plan-model.js";
import { type Entry, type PyScope, scopesWithin } from "../python/model/scopes.js";
import { planFor } from "../python/plan.js";
import type { Renderer } from "../renderer.js";
import type { Dialect } from "./dialect.js";
import { entryPieces } from "./members.js";
import { indented, marked, type Piece, Printing } from "./printing.js";
import { helperClasses } from "./trampolines.js";
import { classType, definitionPieces, exportedBy } from "./types.js";

/** A class's members, or one of a module's. */
interface Section {
  readonly scope: PyScope;
  readonly text: string;
}

/** The files in `templates/plain`, in order, each with what it needs. A library may have its own, or need none. */
const HELPERS: Readonly<Record<string, readonly string[]>> = {
  lengths: [],
  buffers: ["lengths", "optional"],
  text: ["lengths", "optional", "string_view", "variant"],
  opaque: ["optional"],
  "copy-of": ["optional"],
  "bytes-of": [],
  printed: ["string"],
  "index-in": [],
  "char-arrays": ["string"],
  "array-view": [],
  "keep-for-good": [],
  tied: [],
  translate: [],
  trampoline: [],
  reference: [],
};

const UNMARKED = subjectMarker({ id: "" });
const statement = (piece: Piece) =>
  marked({ ...piece, text: /(^\{.*\}|#endif)$/s.test(piece.text) ? piece.text : `${piece.text};` });

function classSection(printing: Printing, scope: PyScope, pieces: readonly Piece[]): string {
  const links = pieces.filter(({ text }) => text.startsWith("."));
  const chain =
    links.length > 0
      ? [`${marked({ text: printing.variable(scope) })}\n${indented(links.map(marked).join("\n"))};`]
      : [];
  const others = [...new Map(pieces.filter((each) => !links.includes(each)).map((each) => [each.text, each])).values()];
  // What hides an inherited name must be there before a method takes that name.
  const isEarly = ({ text }: Piece) =>
    links.some((each) => each.text.startsWith(`.def(${text.match(/^\w+\.attr\(("\w+")\) = /)?.[1]},`));
  return [
    ...others.filter(isEarly).map(statement),
    ...chain,
    ...others.filter((each) => !isEarly(each)).map(statement),
  ].join("\n");
}

/** In the header's order. */
function sectionsOf(printing: Printing, scope: PyScope, exported: ReadonlySet<Entry>): Section[] {
  const piecesOf = (entry: Entry) => (exported.has(entry) ? [] : entryPieces(printing, scope, entry));
  const inner = (entry: Entry) => (entry.kind === "scope" ? sectionsOf(printing, entry.scope, exported) : []);
  if (scope.kind !== "module") {
    const text = classSection(printing, scope, scope.entries.flatMap(piecesOf));
    return [...(text ? [{ scope, text: `\n${text}\n` }] : []), ...scope.entries.flatMap(inner)];
  }
  const own = (piece: Piece) =>
    statement({ ...piece, text: piece.text.replace(/^\./, `${printing.variable(scope)}.`) });
  return scope.entries.flatMap((entry) => [
    ...(entry.kind === "heading"
      ? [{ scope, text: `\n${entry.text.replace(/^/gm, "// ").replace(/\\$/gm, "")}` }]
      : []),
    ...piecesOf(entry).map((piece) => ({ scope, text: own(piece) })),
    ...inner(entry),
  ]);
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

/** Cuts the sections, in order, into runs of about equal length. */
function inRuns(sections: readonly Section[], count: number): Section[][] {
  const runs = Array.from({ length: count }, (): Section[] => []);
  const total = sections.reduce((sum, { text }) => sum + text.length, 1);
  let before = 0;
  for (const section of sections) {
    runs[Math.floor((before / total) * count)]?.push(section);
    before += section.text.length;
  }
  return runs;
}

/** What must wait until all scopes are filled. */
function closing(printing: Printing, plan: Plan, { config }: Ir): string[] {
  const shown = scopesWithin(plan.root).flatMap((scope) =>
    scope.entries.flatMap((entry) =>
      entry.kind === "shown"
        ? entry.names.map(
            (name) =>
              `${printing.variable(scope)}.attr(${cxxString(name)}) = ${printing.lookUp(entry.module.dotted(name))};`,
          )
        : [],
    ),
  );
  return [
    "",
    UNMARKED,
    ...shown,
    ...(config.Initializers ?? []).map((name) => `${name}(m);`),
    config["Module Code"] ?? "",
  ];
}

/** What `preamble.njk` is given. */
function preambleOf(printing: Printing, plan: Plan) {
  const { library, ns, includes, words, helpers } = printing.dialect;
  const { index } = printing;
  const { config } = index.ir;
  const classes = scopesWithin(plan.root).flatMap((scope) => helperClasses(printing, scope));
  const isHandWritten = config["Module Code"] || config["Module Preamble"];
  const needs = new Set([
    ...plan.features,
    ...plan.converted,
    ...printing.needs,
    ...(isHandWritten ? ["string", "vector"] : []),
  ]);
  for (const each of needs) for (const more of HELPERS[each] ?? []) needs.add(more);
  const declare = (_: string, scope: string | undefined, name: string) =>
    scope ? `namespace ${scope} { void ${name}(${ns}::module_ &); }` : `void ${name}(${ns}::module_ &);`;
  return {
    classes,
    includes: [`${library}.h`, ...new Set([...needs].flatMap((each) => includes[each] ?? []).sort())],
    headers: [...includeLines(index.ir), ...Array.from(printing.undefinedMacros, (name) => `#undef ${name}`)],
    hasDeprecated: index.all.some(
      (each) => "attributes" in each && each.attributes?.some(({ name }) => name === "deprecated"),
    ),
    helpers: Object.keys(HELPERS)
      .filter((name) => needs.has(name) && !helpers.none.includes(name))
      .map((name) => `plain/${helpers.own.includes(name) ? library : "glue"}/${name}.njk`),
    declarations: [
      ...instantiationLines(index, plan.outcomes).map((each) => printing.tidy(each)),
      ...plan.definitions.flatMap((each) =>
        each.kind === "container" ? printing.tidy(`${words.opaqueMacro}(${cxxSpelling(each.type)})`) : [],
      ),
      ...(config.Initializers ?? []).map((name) => name.replace(/^(?:(.*)::)?(\w+)$/, declare)),
      ...(config["Module Preamble"] ? [config["Module Preamble"].trimEnd()] : []),
    ],
  };
}

function requireSuited({ config, provenance }: Ir, { library, abilities }: Dialect): void {
  const gluedTo = provenance.glue?.library ?? library;
  const problem =
    (provenance.cOnly && `the headers are C that is no C++, and so need the target ${abilities.fullTarget}`) ||
    (gluedTo !== library && `the headers include those of ${gluedTo}; use --target plain-${gluedTo}`) ||
    (config["Stable ABI"] &&
      library !== "nanobind" &&
      `${library} cannot be built for the stable ABI; use --target plain-nanobind`) ||
    (config.Into !== undefined && (config.Split ?? 1) > 1 && "`Into` names one file, so `Split` must be 1");
  if (problem) throw new BindlineError(problem);
}

export const plainRenderer =
  (dialect: Dialect): Renderer =>
  (ir, context) => {
    requireSuited(ir, dialect);
    const { moduleName, index } = context;
    const plan = planFor(context, dialect.abilities);
    const printing = new Printing(context, dialect);
    const scopes = scopesWithin(plan.root);
    const declarations = plan.definitions.flatMap((each) => definitionPieces(printing, plan, each)).map(statement);
    const exported = new Set(plan.definitions.flatMap((each) => (each.kind === "enum" ? exportedBy(each) : [])));
    const sections = [plan.root, ...plan.imported].flatMap((scope) => sectionsOf(printing, scope, exported));
    const { stem, names } = sourceNames(ir, moduleName, ir.config.Split ?? 1);
    const [own = [], ...parts] = inRuns(sections, index.all.some(needsSingleUnit) ? 1 : names.length);
    const fetching = (run: readonly Section[], isNeeded: (scope: PyScope) => unknown) =>
      [...new Set(run.map(({ scope }) => scope))].filter(isNeeded).map((scope) => fetched(printing, plan, scope));
    const functions = parts.map((_, at) => `bind_${moduleName}_${at + 1}`);
    const overloads = scopes.flatMap((scope) => [...scope.functions.values()].flatMap((each) => each.overloads));
    const mayLeak =
      dialect.leakSwitch && overloads.some(({ body }) => effectsOf(body).some(({ kind }) => kind === "keep-alive"));
    const body = joined([
      ...(plan.root.doc ? [`m.doc() = ${docLiteral(plan.root.doc)};`] : []),
      ...(mayLeak ? ["// Objects that keep each other alive are never freed.", `${dialect.leakSwitch};`] : []),
      ...declarations,
      ...fetching(own, ({ from }) => from),
      "",
      ...own.map(({ text }) => text),
      ...functions.map((name) => `${name}(m);`),
      ...closing(printing, plan, ir),
    ]);
    const bodies = parts.map((run) =>
      joined([...fetching(run, ({ parent, from }) => parent ?? from), ...run.map(({ text }) => text)]),
    );
    const preamble = preambleOf(printing, plan);
    const header = parts.length > 0 ? `${stem}_bindings.hpp` : undefined;
    const data = {
      ...dialect.words,
      ...dialect,
      ...preamble,
      unmarked: UNMARKED,
      moduleName,
      header,
      functions,
      hasRegions: ir.config.Into !== undefined,
    };
    const texts = [
      ...names.map((path, at) => ({
        path,
        ...(at === 0 ? { body } : { part: functions[at - 1], body: bodies[at - 1] }),
        template: at === 0 ? "module" : "part",
      })),
      ...(header ? [{ path: header, template: "header" }] : []),
    ];
    const files = texts.map(({ path, template, ...more }) =>
      withoutMarkers(path, context.template(`plain/${template}.njk`, { ...data, ...more })),
    );
    context.report(plan.outcomes);
    context.build({
      kind: dialect.library,
      isPlain: true,
      module: moduleName,
      sources: names,
      subjects: files.flatMap(({ spans }) => spans),
      ...(ir.config.Sources?.length ? { handWritten: ir.config.Sources.map(context.fromOutput) } : {}),
      ...(ir.config["Stable ABI"] ? { stableAbi: true } : {}),
      ...buildSettings(ir, context.fromOutput),
      symbols: plan.symbols,
      includes: preamble.headers,
    });
    return files.map(({ path, content }) => ({ path, content }));
  };
