// Binds constructors, those that the compiler declares included.

import type { Callable, Declaration, Parameter } from "../../../../ir-schema/declarations.js";
import { builtinClass } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { carriesPointers } from "../../../../ir-schema/queries/pointer-holding.js";
import { bareType, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import { canAllocate } from "../classes/allocation.js";
import { boundBases } from "../classes/classes.js";
import type { Call } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, BoundField, Planner } from "../planner.js";

/** Whether an aggregate's fields are set one by one after `T()`. */
export function takesKeywords({ record }: BoundClass): boolean {
  return Boolean(
    record.traits?.aggregate &&
      record.traits.defaultConstructible &&
      record.traits.destructible &&
      !record.binding?.omitted,
  );
}

/** A class's bound fields, those of its bases first. */
export function allFields(planner: Planner, bound: BoundClass): BoundField[] {
  const fields = new Map<string, BoundField>();
  const seen = new Set<BoundClass>();
  const visit = (each: BoundClass) => {
    seen.add(each);
    for (const base of boundBases(planner, each.record)) if (!seen.has(base)) visit(base);
    for (const field of each.fields) fields.set(field.name, field);
  };
  visit(bound);
  return [...fields.values()];
}

function planConstruction(
  planner: Planner,
  { record, scope }: BoundClass,
  parameters: readonly Parameter[],
  declared?: Callable,
): Overload<Call> {
  const { abstract, destructible, virtualDestructor } = record.traits ?? {};
  const onlyForSubclasses = abstract || (declared !== undefined && !isPublic(declared));
  if ((onlyForSubclasses || !destructible) && !scope.overrides) {
    throw new Refusal(
      "not-constructible",
      abstract
        ? "its class is abstract, and Python cannot derive from it"
        : "its class cannot be destroyed, so Python cannot own an object of it",
    );
  }
  if (!canAllocate(planner, record))
    throw new Refusal("not-constructible", "its class has no plain `operator new` and `operator delete`");
  const allowed = destructible ? "plain" : "overriding";
  // A wrapper deletes through the bound class, which needs a public virtual destructor. A shared_ptr does not.
  const holding = destructible && virtualDestructor ? "owned" : "shared";
  return planOverload(planner, {
    declaration: declared,
    invocation: {
      kind: "construct",
      record,
      declared,
      forClass: onlyForSubclasses ? "refused" : allowed,
      forSubclass: scope.overrides && holding,
    },
    parameters,
    result: NO_RESULT,
    self: { record, access: "construct" },
    binding: declared?.binding,
  });
}

export function bindConstructor(planner: Planner, bound: BoundClass, callable: Callable, through?: Declaration): void {
  const { record, scope } = bound;
  if (takesKeywords(bound)) {
    planner.outcomes.bound(callable, scope.dotted(callable.parameters.length === 0 ? "__init__" : "__copy__"));
    return;
  }
  const copies = callable.kind === "constructor" && ["copy", "move"].includes(callable.constructorKind);
  const possible =
    callable.kind === "constructor" && callable.constructorKind === "move"
      ? record.traits?.movable
      : record.traits?.copyable;
  if (
    copies &&
    !possible &&
    (callable.defaulted ||
      (callable.kind === "constructor" && callable.constructorKind === "move" && record.traits?.abstract))
  ) {
    throw new Refusal("not-copyable", `${record.qualifiedName} cannot be copied or moved`);
  }
  const overload = planConstruction(planner, bound, callable.parameters, callable);
  // If an inherited constructor does not build, the base keeps its own.
  const subject = { id: (through ?? callable).id };
  planner.addOverload(scope, "__init__", "constructor", { ...overload, subject });
  // An abstract class may have only the symbol that derived classes call.
  if (!record.traits?.abstract && isPublic(callable)) planner.needSymbol(callable);
  const [from] = overload.body.arguments;
  const converts =
    callable.kind === "constructor" &&
    callable.constructorKind === "converting" &&
    isPublic(callable) &&
    !record.traits?.abstract;
  if (
    converts &&
    from &&
    overload.parameters[0]?.name === from.name &&
    builtinClass(bareType(from.parameter.type)) !== "nullptr"
  )
    scope.entries.push({
      kind: "protocol",
      protocol: { kind: "implicit-conversion", from },
      subject,
    });
}

/** The parameter's type for a field of this one. */
function initializingType(type: Type): Type {
  if (type.kind !== "reference") return bareType(type);
  return type.referent.kind === "record" ? type : referenceTo(withConst(type.referent));
}

/** An aggregate that `T()` cannot make, such as one with a const field, takes every field that has no initializer. */
function aggregateParameters({ record }: BoundClass): Parameter[] | undefined {
  const fields = fieldsOf(record);
  if (
    !record.traits?.aggregate ||
    record.bases?.length ||
    record.tag === "union" ||
    fields.some(({ name, type }) => name === "" || type.kind === "array")
  )
    return undefined;
  const optionalFrom = fields.findLastIndex(({ initializer }) => initializer === undefined) + 1;
  const parameters = fields.map(
    ({ name, binding, type, initializer = "" }, position): Parameter => ({
      name: binding?.name ?? name,
      type: initializingType(type),
      binding: { keptBy: carriesPointers(type) && "self" },
      default: position >= optionalFrom ? { text: initializer } : undefined,
    }),
  );
  if (fields.some(({ type }) => type.kind === "reference" && !type.referent.const && type.referent.kind !== "record"))
    return undefined;
  return parameters;
}

function addKeywordConstructor(planner: Planner, bound: BoundClass, construct: Call): void {
  const fields = allFields(planner, bound).flatMap(({ name, accepts }) => (accepts ? [{ name, accepts }] : []));
  const subject = { id: bound.record.id, part: "implicit" as const };
  bound.scope.entries.unshift({
    kind: "protocol",
    protocol: { kind: "keyword-constructor", construct, fields },
    subject,
  });
}

/** The constructor that the compiler declares, and that of an aggregate. */
export function bindImplicitConstructor(planner: Planner, bound: BoundClass): void {
  const { record, scope } = bound;
  const declared = record.members.filter((member) => member.kind === "constructor");
  const implicit = record.traits?.defaultConstructible
    ? !declared.some(({ constructorKind }) => constructorKind === "default")
    : scope.overrides && declared.length === 0 && (record.traits?.abstract || !record.traits?.destructible);
  const parameters = implicit || takesKeywords(bound) ? [] : aggregateParameters(bound);
  const isWanted = parameters && record.binding?.omitted?.part !== "implicit";
  const overload = isWanted ? attempt(() => planConstruction(planner, bound, parameters)) : undefined;
  if (!overload || overload instanceof Refusal) {
    if (!scope.functions.has("__init__"))
      scope.entries.unshift({ kind: "protocol", protocol: { kind: "no-constructor" } });
  } else if (takesKeywords(bound)) addKeywordConstructor(planner, bound, overload.body);
  else
    planner.addOverload(scope, "__init__", "constructor", {
      ...overload,
      subject: { id: record.id, part: "implicit" },
    });
}
