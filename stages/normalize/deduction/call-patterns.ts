// Takes a function template's parameters apart, to see what each could be given.

import type { Callable, Parameter, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import { childrenOfKind, hasFlag, isTemplateParameterNode } from "../../../ir-schema/queries/dump-nodes.js";
import { isConst, isNameable, targetType } from "../../../ir-schema/queries/type-queries.js";
import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { parseType, type Segment, type WrittenName } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";
import { replaceNames } from "../declarations/default-arguments.js";
import type { Reading } from "../reading.js";
import { type Entity, isNamespace } from "../symbols/entities.js";
import { lookup, lookupIn } from "../symbols/lookup.js";
import { siteOf } from "../types/type-sites.js";

/** As in `const T &`, `T &`, `T *` and `const T *`. */
type FreeForm = "value" | "written" | "mutable" | "text";

/** What a parameter's type is, under its reference or pointer. */
export type Core =
  /** It follows from the other parameters, or depends on none. */
  | { readonly kind: "fixed" }
  /** One of the template's own parameters. */
  | { readonly kind: "free"; readonly name: string; readonly form: FreeForm }
  | { readonly kind: "class"; readonly template: Entity; readonly text: string; readonly arguments: readonly string[] }
  | { readonly kind: "standard"; readonly template: string; readonly arguments: readonly string[] };

export interface PatternParameter {
  readonly declared: Parameter;
  readonly text: string;
  readonly core: Core;
}

export interface CallPattern {
  readonly entity: Entity;
  readonly template: TemplateDeclaration;
  readonly callable: Callable;
  /** Without a pack, and without the defaults that depend on the template's parameters. */
  readonly parameters: readonly PatternParameter[];
  /** The template's parameters that an argument must settle. */
  readonly open: ReadonlySet<string>;
}

export type Bindings = ReadonlyMap<string, string>;

/** The text with each bound name replaced, and each of `packs` taken to be empty. */
export function substitute(text: string, bindings: Bindings, packs: readonly string[] = []): string {
  const emptied = packs.reduce(
    (rest, pack) => rest.replace(new RegExp(`(, )?[^<,]*\\b${pack}\\b[^,]*?\\.\\.\\.`), ""),
    text,
  );
  return replaceNames(emptied, (name) => {
    const bound = bindings.get(name);
    return bound !== undefined && /[*&\]]$/.test(bound) ? `__bindline::same<${bound}>` : bound;
  });
}

function templateNamed(reading: Reading, scope: Entity, segments: readonly Segment[]): Entity | undefined {
  const [first, ...rest] = segments.map(({ name }) => name);
  const wanted = (entity: Entity) => isNamespace(entity) || /^(Class|TypeAlias)TemplateDecl$/.test(entity.node.kind);
  const { basesOf } = reading.types;
  const start = lookup(scope, first ?? "", basesOf, wanted);
  return rest.reduce((outer, name) => outer && lookupIn(outer, name, basesOf).find(wanted), start);
}

function freeForm(type: Type): FreeForm {
  if (type.kind === "pointer") return isConst(type.pointee) ? "text" : "mutable";
  return type.kind === "reference" && !type.rvalue && !isConst(type.referent) ? "written" : "value";
}

function coreOf(reading: Reading, scope: Entity, text: string, own: ReadonlySet<string>): Core {
  const names: WrittenName[] = [];
  const type = parseType(text, (name) => {
    names.push(name);
    return { kind: "dependent", spelling: name.text };
  });
  const [name] = names;
  if (!name || (targetType(type) ?? type).kind !== "dependent") return { kind: "fixed" };
  if (own.has(name.text)) return { kind: "free", name: name.text, form: freeForm(type) };
  const list = name.segments.at(-1)?.arguments;
  const isSpecialization = list && name.segments.slice(0, -1).every((each) => !each.arguments);
  if (!isSpecialization || !tokenize(name.text).some((token) => own.has(token.text))) return { kind: "fixed" };
  const template = templateNamed(reading, scope, name.segments);
  if (!template || hasFlag(template.node, "foreign"))
    return { kind: "standard", template: name.segments.at(-1)?.name ?? "", arguments: list };
  if (template.node.kind === "ClassTemplateDecl") return { kind: "class", template, text: name.text, arguments: list };

  const aliasParameters = template.node.inner?.filter(isTemplateParameterNode) ?? [];
  const given = new Map(aliasParameters.map((each, position) => [each.name ?? "", list[position] ?? ""]));
  const aliased = coreOf(reading, template, substitute(template.pattern?.node.type ?? "", given), own);
  if (aliased.kind === "class") return { ...aliased, text: name.text };
  return aliased.kind === "free" ? { kind: "fixed" } : aliased;
}

/** Undefined for a template that no call with deduced arguments can reach. */
export function readCallPattern(
  reading: Reading,
  entity: Entity,
  template: TemplateDeclaration,
): CallPattern | undefined {
  const { pattern: callable } = template;
  if (!isCallable(callable) || callable.kind === "conversion" || callable.deleted || template.invalid) return undefined;
  const nodes = childrenOfKind(entity.pattern?.node ?? entity.node, "ParmVarDecl");
  const object = callable.explicitObject ? tokenize(nodes.shift()?.type ?? "").map(({ text }) => text) : [];
  const own = new Set(template.parameters.filter(({ pack }) => !pack).map(({ name }) => name));
  const packs = template.parameters.filter(({ pack, name }) => pack && name).map(({ name }) => name);
  const required = template.parameters.filter((each) => !each.pack && each.default === undefined);
  const open = new Set(required.map(({ name }) => name).filter((name) => name && !object.includes(name)));

  const parameters: PatternParameter[] = [];
  for (const [position, declared] of callable.parameters.entries()) {
    const written = nodes[position]?.type ?? "";
    const isFixed = isNameable(declared.type);
    if (written.endsWith("...") || (declared.default && !isFixed)) break;
    // C++20's `auto` is a template parameter with no name.
    const text = substitute(written, new Map(), packs).replace(/(?:(?!const )[\w:]+(?:<.*>)? )?\bauto\b(:\d+)?/, () => {
      for (const names of [own, open]) names.add(`__auto${position}`);
      return `__auto${position}`;
    });
    const core: Core = isFixed ? { kind: "fixed" } : coreOf(reading, siteOf(entity).scope, text, own);
    // A forwarding reference is given a value that stays Python's.
    const forwards = core.kind === "free" && text === `${core.name} &&`;
    const adjusted = forwards ? `const ${core.name} &` : text;
    parameters.push({ declared, core, text: isFixed ? cxxSpelling(declared.type) : adjusted });
  }
  return { entity, template, callable, parameters, open };
}
