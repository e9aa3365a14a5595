// Binds reading and assigning through `operator[]`, and through an `operator()` that gives an element.

import type { Callable, Declaration, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { sizeMethods } from "../../../../ir-schema/queries/container-methods.js";
import { callsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { standardType } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType, isConst, nonReferenceType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { type CallSpec, storedValue } from "../calls/call-spec.js";
import { pointingClasses } from "../calls/copies.js";
import { planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

/** The `size()` that Python can call on an object of the class. */
export function sizeMethod(planner: Planner, record: RecordDeclaration): Callable | undefined {
  return sizeMethods(planner.index, record).find(
    (member) => planner.outcomes.get(member)?.status !== "skipped" && planner.admits(member, isPublic(member)),
  );
}

/** The call with Python's one key: an index that is checked where the size is known, or several as a tuple. */
function keyed(planner: Planner, record: RecordDeclaration, given: CallSpec): CallSpec {
  const [key, ...more] = given.parameters;
  const types = given.parameters.map(({ type }) => bareType(type));
  if (more.length > 0 && types.every(({ kind }) => kind === "builtin"))
    return {
      ...given,
      parameters: [{ name: "key", type: standardType("tuple", types) }],
      invocation: { kind: "spread", target: given.invocation, count: types.length },
    };
  const isIndex = key && more.length === 0 && isInteger(bareType(key.type));
  if (!isIndex || !declarationAnswer(record, "sequence") || !sizeMethod(planner, record)?.const) return given;
  return {
    ...given,
    parameters: [{ name: key.name, type: builtinType("long") }],
    invocation: { kind: "checked-subscript", subscript: given.invocation, index: bareType(key.type) },
  };
}

/** The `operator=` of a result's class that can be called on it and take another type. */
function assignmentsOf(planner: Planner, result: Type): Callable[] {
  const record = planner.index.recordOf(bareType(result));
  const members = (record?.members ?? []).filter((member) => !planner.screening.objection(member));
  return members
    .flatMap((member) => (member.kind === "method" ? [member] : callsOf(member)))
    .filter(
      (each) => each.operator === "=" && !each.binding?.omitted && (each.const || !isConst(nonReferenceType(result))),
    )
    .filter(({ refQualifier }) => refQualifier !== (result.kind === "reference" ? "&&" : "&"))
    .filter(({ parameters: [value] }) => value && planner.index.recordOf(bareType(value.type)) !== record);
}

function planSetters(planner: Planner, { result }: Callable, spec: CallSpec): Overload[] {
  const element = nonReferenceType(result);
  const setter = (value: Parameter, own: Partial<Overload> = {}): Overload[] => {
    const overload = attempt(() =>
      planOverload(planner, {
        ...spec,
        parameters: [...spec.parameters, value],
        result: NO_RESULT,
        invocation: { kind: "assign", target: spec.invocation },
      }),
    );
    return overload instanceof Refusal || overload.outputs > 0 ? [] : [{ ...overload, ...own }];
  };
  if (spec.parameters.length !== 1) return [];
  const isAssignable = result.kind === "reference" && element.kind !== "array" && planner.index.isAssignable(element);
  // Assigning to a plain copy would change nothing.
  const reachesElement = result.kind === "reference" || pointingClasses(planner, element).length > 0;
  return [
    ...(isAssignable ? setter(storedValue(element, "self")) : []),
    ...(reachesElement ? assignmentsOf(planner, result) : []).flatMap(({ id, parameters: [value] }) =>
      setter({ ...(value as Parameter), name: "value" }, { declaration: undefined, subject: { id } }),
    ),
  ];
}

export function bindSubscript(planner: Planner, callable: Callable, owner: BoundClass, given: CallSpec): void {
  const { record, scope } = owner;
  // A tuple of keys has no defaults, so each shorter list is an overload of its own.
  const shorter = { ...given, parameters: given.parameters.slice(0, -1) };
  if (given.parameters.length > 1 && given.parameters.at(-1)?.default)
    attempt(() => bindSubscript(planner, callable, owner, shorter));
  const spec = keyed(planner, record, given);
  const setters = planSetters(planner, callable, spec);
  for (const each of setters) planner.addOverload(scope, "__setitem__", "method", each);
  planner.addOverload(scope, "__getitem__", "method", planOverload(planner, spec));
}

/** A use such as `a(i, j) = x`, whatever the element's class is. */
export function planAssignment(planner: Planner, { record }: BoundClass, given: CallSpec): Overload {
  const spec = keyed(planner, record, { ...given, parameters: given.parameters.slice(0, -1) });
  return planOverload(planner, {
    ...spec,
    parameters: [...spec.parameters, ...given.parameters.slice(-1)],
    result: NO_RESULT,
    invocation: { kind: "assign", target: spec.invocation },
  });
}

/** Python cannot assign to a call, so `a(i, j) = x` is `a[i, j] = x`. */
export function bindCallAsSubscript(planner: Planner, callable: Callable, owner: BoundClass, given: CallSpec): void {
  const isRival = (member: Declaration) =>
    member.kind === "method" && member.operator === "[]" && member.parameters.length === callable.parameters.length;
  const hasRival = [owner.record, ...planner.index.ancestors(owner.record)].some(({ members }) =>
    members.some(isRival),
  );
  const givesItself = planner.index.recordOf(bareType(callable.result)) === owner.record;
  const required = {
    ...given,
    parameters: given.parameters.filter((each, position) => position === 0 || !each.default),
  };
  const canAssign = (spec: CallSpec) => planSetters(planner, callable, keyed(planner, owner.record, spec)).length > 0;
  if (hasRival || givesItself || !(canAssign(given) || canAssign(required))) return;
  attempt(() => bindSubscript(planner, callable, owner, given));
}
