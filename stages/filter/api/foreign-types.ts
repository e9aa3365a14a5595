// Resolves the keys that give a C++ type a Python one which bindline does not make.

import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { BoundElsewhere, MappedException } from "../../../ir-schema/ir.js";
import { declaredType } from "../../../ir-schema/queries/declaration-queries.js";
import { readableMembers } from "../../../ir-schema/queries/readable-members.js";
import { isNamed } from "../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { isBindingLibrary } from "../../system/build-recipe.js";
import { bind, type Filtering } from "../filtering.js";
import type { Matcher } from "../matching.js";
import { requireReadable } from "./class-rules.js";

const DOTTED_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;

/** It is not bound, and stays known as a type from outside the kept files is. */
function makeForeign({ ir, index }: Filtering, type: Type): void {
  const declaration = index.recordOf(type) ?? index.enumOf(type);
  if (!declaration || !isNamed(type)) return;
  bind(declaration, { exclude: true });
  const facts =
    declaration.kind === "enum"
      ? { underlying: declaration.underlying }
      : { layout: declaration.layout, traits: declaration.traits };
  ir.externalTypes = [
    ...(ir.externalTypes ?? []).filter(({ name }) => name !== type.name),
    { name: type.name, ...facts },
  ];
}

/** The types that the headers specialize a binding library's `type_caster` for. */
function castedTypes({ index }: Filtering): Type[] {
  const isCaster = ({ qualifiedName, name }: RecordDeclaration) =>
    isBindingLibrary(qualifiedName.split("::")[0] ?? "") && name.startsWith("type_caster<");
  return index.all.flatMap((each) => {
    const [first] = each.kind === "record" && isCaster(each) ? (each.specialization?.arguments ?? []) : [];
    return first?.kind === "type" && isNamed(first.type) ? [first.type] : [];
  });
}

export function resolveBoundElsewhere(filtering: Filtering, matcher: Matcher): void {
  const { config, ir } = filtering;
  const found = new Map<string, BoundElsewhere>(ir.boundElsewhere?.map((each) => [each.name, each]));
  const note = (type: Type, entry: Omit<BoundElsewhere, "name">) => {
    if (isNamed(type)) found.set(type.name, { ...found.get(type.name), name: type.name, ...entry });
    makeForeign(filtering, type);
  };
  for (const type of castedTypes(filtering)) note(type, { python: "typing.Any", caster: true });
  for (const [cxx, given] of Object.entries(config["Bound Elsewhere"] ?? {})) {
    const type = matcher.types.resolve(cxx);
    if (isNamed(type)) note(type, typeof given === "string" ? { python: given } : given);
    else filtering.warnUnmatched(["Bound Elsewhere", cxx], cxx, matcher.types.names);
  }
  if (found.size > 0) ir.boundElsewhere = [...found.values()];
  // What glue adds to its library's namespace is no part of the interface.
  for (const each of ir.provenance.glue ? ir.declarations : [])
    if (isBindingLibrary(each.qualifiedName.split("::")[0] ?? "")) bind(each, { exclude: true });
}

function mappedException(
  filtering: Filtering,
  matcher: Matcher,
  cxx: string,
  raises: string,
  args?: string[],
): MappedException {
  const { index } = filtering;
  const path = ["Exceptions", cxx];
  if (!DOTTED_NAME.test(raises)) throw filtering.error(path, `"${raises}" is no name of a Python class`);
  const known = matcher.types.resolve(cxx);
  const record = index.recordOf(known);
  if (!record) {
    if (args)
      throw filtering.error([...path, "args"], `${cxx} is not among the kept classes, so its members are not known`);
    if (!isNamed(known) && !/^\w+(::\w+)+$/.test(cxx)) filtering.warnUnmatched(path, cxx, matcher.types.names);
    return { type: isNamed(known) ? known : makeType({ kind: "record", name: cxx }), raises, bases: [] };
  }
  // It comes from a standard base, whose members the IR lacks.
  requireReadable(filtering, record, args?.filter((name) => name !== "what") ?? [], [...path, "args"]);
  // What derives from it is caught as it.
  for (const each of index.all)
    if (each.kind === "record" && [each, ...index.ancestors(each)].includes(record)) bind(each, { exclude: true });
  const fields = readableMembers(index, record).filter(({ kind }) => kind === "field");
  return {
    type: { ...declaredType(record), declaration: undefined },
    raises,
    ...(args && { args: args.map((name) => ({ name, isMethod: !fields.some((each) => each.name === name) })) }),
    bases: index.ancestors(record).map(({ id }) => id),
  };
}

export function resolveExceptions(filtering: Filtering, matcher: Matcher): void {
  const { config, ir } = filtering;
  // The classes are gone from an IR that has been filtered before.
  const earlier = (cxx: string) => ir.exceptions?.find(({ type }) => type.spelling === cxx);
  const all = Object.entries(config.Exceptions ?? {}).map(([cxx, given]) => {
    const { raises, args } = typeof given === "string" ? { raises: given, args: undefined } : given;
    const known = earlier(cxx);
    return known ? { ...known, raises } : mappedException(filtering, matcher, cxx, raises, args);
  });
  if (all.length > 0) ir.exceptions = all;
}
