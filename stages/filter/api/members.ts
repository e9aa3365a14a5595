// Puts free functions into classes.

import type { MemberRole } from "../../../ir-schema/bindings.js";
import type { Rule } from "../../../ir-schema/config.js";
import type { ConfigPath } from "../../../ir-schema/config-place.js";
import type { Callable, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { displayName } from "../../../ir-schema/queries/declaration-queries.js";
import { ownershipOf } from "../../../ir-schema/queries/standard-types.js";
import { bareType, targetType, typeArguments } from "../../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import type { Type } from "../../../ir-schema/types.js";
import { pythonObjectName } from "../../system/python-objects.js";
import { bind, type Filtering } from "../filtering.js";
import type { Matcher } from "../matching.js";

/** The class of an object, however that is passed. */
function classIn({ index }: Filtering, type: Type | undefined): RecordDeclaration | undefined {
  const value = type && bareType(type);
  return value && index.recordOf(ownershipOf(value) ? typeArguments(value)[0] : (targetType(value) ?? value));
}

function usualClass(filtering: Filtering, callable: Callable, role: MemberRole): RecordDeclaration | undefined {
  return classIn(filtering, role === "method" || role === "property" ? callable.parameters[0]?.type : callable.result);
}

/** Why the function cannot be that in the class. */
function objection(
  filtering: Filtering,
  callable: Callable,
  role: MemberRole,
  record: RecordDeclaration,
): string | undefined {
  const { parameters, result } = callable;
  const own = usualClass(filtering, callable, role);
  if (role === "static") return undefined;
  if (role === "constructor")
    return own === record && result.kind !== "reference" ? undefined : `it returns no new ${record.qualifiedName}`;
  const takesObject = own
    ? [record, ...filtering.index.ancestors(record)].includes(own)
    : parameters[0] && pythonObjectName(bareType(parameters[0].type));
  if (!takesObject) return `its first parameter is no ${record.qualifiedName}`;
  return role === "property" && parameters.length > 2 ? "a getter has one parameter, and a setter two" : undefined;
}

function namedClass(filtering: Filtering, matcher: Matcher, name: string, path: ConfigPath): RecordDeclaration {
  const record = filtering.index.recordOf(matcher.types.resolve(name));
  if (!record) throw filtering.error(path, `"${name}" is no class${didYouMean(name, matcher.types.names)}`);
  return record;
}

function place(callable: Callable, role: MemberRole, { id }: RecordDeclaration): void {
  bind(callable, { member: { as: role, of: id } });
  const [object] = role === "method" || role === "property" ? callable.parameters : [];
  if (object) object.binding = { ...object.binding, nullable: false };
}

/** Applies `as` and `of` to the functions that can be members. It is an error if none can. */
export function placeInClasses(
  filtering: Filtering,
  matcher: Matcher,
  callables: readonly Callable[],
  { as: role, of: name, name: pythonName }: Rule,
  path: ConfigPath,
): void {
  if (role === undefined && name !== undefined) throw filtering.error([...path, "of"], "`of` needs `as` beside it");
  if (role === undefined) return;
  if (pythonName === "__setstate__" && role !== "constructor")
    throw filtering.error(
      [...path, "as"],
      "__setstate__ makes the object, so it must be a `constructor` that returns one",
    );
  const given = name === undefined ? undefined : namedClass(filtering, matcher, name, [...path, "of"]);
  const problems = callables.flatMap((callable) => {
    const record = given ?? usualClass(filtering, callable, role);
    const problem = record
      ? objection(filtering, callable, role, record)
      : "nothing tells its class; name that with `of`";
    if (record && !problem) place(callable, role, record);
    return problem
      ? [`${displayName(callable)} cannot be a ${role === "static" ? "static method" : role}: ${problem}`]
      : [];
  });
  if (problems.length === callables.length) throw filtering.error([...path, "as"], problems[0] ?? "");
}
