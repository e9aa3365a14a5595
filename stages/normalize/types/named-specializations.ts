// Finds the specializations that the headers or the config name.

import { instantiateEntries } from "../../../ir-schema/config.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { childrenOfKind, hasFlag, PROBE_PREFIX } from "../../../ir-schema/queries/dump-nodes.js";
import { unqualifiedType } from "../../../ir-schema/queries/type-queries.js";
import { findOutside, splitList, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { flattenArguments, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Segment } from "../../../ir-schema/syntax/type-syntax.js";
import { readTemplateArguments } from "../declarations/read-template.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { type Entity, probeScope } from "../symbols/entities.js";
import { isFunctionSpecialization } from "../symbols/symbol-table.js";
import { segmentsOf, siteOf } from "./type-sites.js";

/** The name of the function in which an `Instantiate` entry is tried. */
export function requestName(index: number): string {
  return `${PROBE_PREFIX}request_${index}`;
}

export interface Request {
  /** Everything but the parameter list. */
  readonly name: string;
  readonly qualifier: string;
  /** The template's own name. */
  readonly template: string;
  readonly arguments: readonly string[];
  readonly parameters?: readonly string[];
}

/** Takes an `Instantiate` entry such as `ns::C::f<int>(int, double)` apart. */
export function splitRequest(cxx: string): Request {
  // An operator's symbol is set aside, since it may hold brackets.
  const [operator, symbol] = cxx.match(/\boperator\s*(\(\)|\[\]|[^\w\s]+?)\s*(?=<[^<=(]|\()/) ?? [];
  const text = operator ? cxx.replace(operator, PROBE_PREFIX) : cxx;
  const tokens = tokenize(text);
  const open = tokens[findOutside(tokens, (each) => each === "(")];
  const name = text.slice(0, open?.start).trim();
  const segments = segmentsOf(name);
  const spelled = segments.map((each) => each.name + (each.arguments ? `<${each.arguments.join(", ")}>` : ""));
  return {
    name: name.replace(PROBE_PREFIX, () => `operator${symbol} `),
    qualifier: spelled.slice(0, -1).join("::"),
    template: operator ? `operator${symbol}` : (segments.at(-1)?.name ?? name),
    arguments: segments.at(-1)?.arguments ?? [],
    parameters: open && splitList(text.slice(open.end, text.lastIndexOf(")"))),
  };
}

function pathOf({ types }: Reading, canonical: string): { path: string[]; last: Segment } | undefined {
  const segments = types.namingSegments(segmentsOf(canonical));
  const last = segments.at(-1);
  return last?.arguments && !segments.slice(0, -1).some((each) => each.arguments)
    ? { path: segments.map(({ name }) => name), last }
    : undefined;
}

/** A customization, such as `std::hash<T>`, needs no more of its foreign template than the name. */
function templateAt({ table, probes }: Reading, path: readonly string[], node?: AstNode): Entity | undefined {
  const known = table.types.get(path.join("::"));
  const parameters = known || node ? [] : probes.templateParameters(path.join("::"));
  return (
    known ??
    (parameters &&
      table.foreignTemplate(path, node?.location ?? { file: "<Instantiate>", line: 1, column: 1 }, parameters))
  );
}

/** Enters a class specialization whose canonical spelling is known, with a node from the header or from a probe. */
export function enterClass(reading: Reading, canonical: string, node?: AstNode): void {
  const { table, types } = reading;
  const found = pathOf(reading, canonical);
  if (!found) return;
  const template = templateAt(reading, found.path, node);
  if (!template) return;
  const list = types.arguments.argumentsOf(found.last, template.qualifiedName, template, siteOf(table.global));
  if (!list) return;
  const suffix = `<${spellArguments(list)}>`;
  const name = template.name + suffix;
  if (!node) types.instantiator.instantiate(template, name, 1);
  else if (!table.types.has(template.qualifiedName + suffix))
    table.specialize(template, node, { name, depth: hasFlag(node, "specialized") ? 0 : 1 });
}

function noteRealArguments(reading: Reading, canonical: string, node: AstNode): void {
  const { table, types } = reading;
  const found = pathOf(reading, canonical);
  if (!found) return;
  const template = templateAt(reading, found.path, node);
  if (!template) return;
  const texts = found.last.arguments ?? [];
  const unnamed = table.create({ ...node, id: undefined }, template.name, template.parent, { template });
  const real = () =>
    flattenArguments(readTemplateArguments(reading, unnamed)).map((argument, index) => {
      const text = texts[index];
      const isPlain = text !== undefined && (argument.kind === "unknown" || /^(true|false|-?\d+|'.+')$/.test(text));
      return isPlain ? types.arguments.argument(text, siteOf(table.global)) : argument;
    });
  types.arguments.respelled.set(`${template.qualifiedName}<${texts}>`, () =>
    real().slice(0, hasFlag(template.node, "foreign") ? texts.length : undefined),
  );
}

/** Explicit specializations and instantiations of classes. Their members may hold more of them. */
export function enterWrittenSpecializations(reading: Reading): void {
  const { table, probes, raw } = reading;
  const written = table.writtenSpecializations
    .splice(0)
    .filter(({ node, scope }) => hasFlag(node, "completeDefinition") && !scope.dependent && !raw);
  const named = written.flatMap(({ node, scope }) => {
    const canonical = probes.type(probeScope(scope), node.writtenName ?? "");
    return canonical ? [{ node, canonical }] : [];
  });
  for (const { node, canonical } of named) noteRealArguments(reading, canonical, node);
  for (const { node, canonical } of named) enterClass(reading, canonical, node);
}

function specializationNodes(template: Entity): AstNode[] {
  return template.nodes.flatMap((node) => node.inner ?? []).filter(isFunctionSpecialization);
}

function enterFunction(reading: Reading, template: Entity, node: AstNode): Entity {
  return (
    template.specializations.find((each) => each.node.mangledName === node.mangledName) ??
    reading.table.specialize(template, node)
  );
}

/** The specializations of a function template that ordinary code calls or instantiates explicitly. */
export function enterFunctionSpecializations(reading: Reading, template: Entity, called: ReadonlySet<number>): void {
  if (template.dependent) return;
  const explicitly = template.nodes.some((node) => hasFlag(node, "explicitlyInstantiated"));
  for (const node of specializationNodes(template)) {
    const named = template.instantiated ? hasFlag(node, "isUsed") : called.has(node.id ?? -1);
    const nameable = !JSON.stringify(childrenOfKind(node, "TemplateArgument")).includes("(lambda at ");
    if ((named || explicitly) && nameable && !hasFlag(node, "isInvalid")) enterFunction(reading, template, node);
  }
}

function matchesRequest(reading: Reading, template: Entity, node: AstNode, request: Request): boolean {
  const { table, types, probes } = reading;
  const site = siteOf(table.global);
  const candidate = table.create({ ...node, id: undefined }, template.name, template.parent, { template });
  const actual = flattenArguments(readTemplateArguments(reading, candidate));
  const sameArguments = request.arguments.map((text, index) => {
    const argument = actual[index];
    if (argument?.kind === "type") return types.resolve(text, site).spelling === argument.type.spelling;
    const value = probes.values(GLOBAL, `integer ${text}`, [text])?.[0];
    return argument?.kind === "value" && value === BigInt.asUintN(64, BigInt(argument.value ?? 0));
  });
  const spell = (text: string | undefined, at = site) => unqualifiedType(types.resolve(text ?? "", at)).spelling;
  const declared = childrenOfKind(node, "ParmVarDecl").map(({ type }) => spell(type, siteOf(template)));
  return (
    sameArguments.every(Boolean) &&
    (!request.parameters || String(request.parameters.map((text) => spell(text))) === String(declared))
  );
}

/** The namespace or class that an entry's qualifier names. */
export function requestedScope({ table, types }: Reading, qualifier: string): Entity | undefined {
  const find = (outer: Entity | undefined, { name }: Segment) => outer?.names.get(name)?.[0];
  const asNamespace = segmentsOf(qualifier).reduce<Entity | undefined>(find, table.global);
  if (!qualifier || asNamespace?.node.kind === "NamespaceDecl") return asNamespace;
  return table.types.get(types.resolve(qualifier, siteOf(table.global)).spelling);
}

function requestedFunction(reading: Reading, cxx: string, attempts: readonly Entity[]): Entity | undefined {
  const request = splitRequest(cxx);
  const scope = requestedScope(reading, request.qualifier);
  if (attempts.every(({ node }) => node.error)) return undefined;
  for (const template of scope?.names.get(request.template) ?? []) {
    const node = specializationNodes(template).find(
      (each) => hasFlag(each, "isUsed") && matchesRequest(reading, template, each, request),
    );
    const written = template.specializations.find((each) => matchesRequest(reading, template, each.node, request));
    if (node ?? written) return written ?? enterFunction(reading, template, node as AstNode);
  }
  // After template arguments, the types may be those of the call's arguments, and not the parameters' own.
  const called = (request.arguments.length > 0 ? (scope?.names.get(request.template) ?? []) : []).flatMap((template) =>
    specializationNodes(template)
      .filter(
        (each) =>
          hasFlag(each, "isUsed") && matchesRequest(reading, template, each, { ...request, parameters: undefined }),
      )
      .map((node) => ({ template, node })),
  );
  const [only] = called;
  return only && called.length === 1 && reading.probes.settled
    ? enterFunction(reading, only.template, only.node)
    : undefined;
}

/** An `Instantiate` entry that names no specialization. */
export interface UnmetRequest {
  readonly cxx: string;
  readonly index: number;
  readonly cause: string;
}

/** Enters what `Instantiate` lists, and gives each entry's specialization. */
export function enterRequested(reading: Reading): { found: Map<string, Entity>; unmet: UnmetRequest[] } {
  const { table, probes } = reading;
  const found = new Map<string, Entity>();
  const unmet: UnmetRequest[] = [];
  (reading.raw ? [] : instantiateEntries(reading.config)).forEach(({ cxx }, index) => {
    const attempts = table.global.names.get(requestName(index)) ?? [];
    const canonical = splitRequest(cxx).parameters ? null : probes.type(GLOBAL, cxx);
    if (canonical === undefined) return;
    if (canonical) enterClass(reading, canonical);
    const entity = canonical
      ? table.types.get(reading.types.fromCanonical(canonical, siteOf(table.global)).spelling)
      : requestedFunction(reading, cxx, attempts);
    const cause =
      entity?.failure ?? attempts[0]?.node.error ?? "it names no specialization of a template in the kept files";
    if (entity?.template && !entity.failure) found.set(cxx, entity);
    else unmet.push({ cxx, index, cause });
  });
  return { found, unmet };
}
