// Binds constructors, those that the compiler declares included.

import type { Callable, Declaration, Parameter } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, isImplicit, referencedParameter } from "../../../../ir-schema/queries/answers.js";
import { builtinClass } from "../../../../ir-schema/queries/builtins.js";
import { fieldsOf, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { carriesPointers } from "../../../../ir-schema/queries/pointer-holding.js";
import { bareType, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import type { CallSpec } from "../calls/call-spec.js";
import { withEffects } from "../calls/effects.js";
import { planOtherForms, planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import { canAllocate } from "../classes/allocation.js";
import { boundBases } from "../classes/classes.js";
import type { Call, Construction, Effect } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import { requireRuntime } from "../plain/abilities.js";
import type { BoundClass, BoundField, Planner } from "../planner.js";

/** The method that a factory is, if a rule has made it a constructor. */
export function constructedName({ binding, name }: Callable): "__init__" | "__setstate__" | undefined {
  if (binding?.member?.as !== "constructor") return undefined;
  return (binding.name ?? name) === "__setstate__" ? "__setstate__" : "__init__";
}

/** Whether an aggregate's fields are set one by one after `T()`. */
export function takesKeywords({ record, glue }: BoundClass): boolean {
  return Boolean(
    !glue.some((each) => constructedName(each) === "__init__") &&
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

export function planConstruction(
  planner: Planner,
  bound: BoundClass,
  parameters: readonly Parameter[],
  how: Pick<Construction, "declared" | "conversion" | "isCopy"> = {},
): Overload<Call> {
  return planOverload(planner, constructionSpec(planner, bound, parameters, how));
}

function constructionSpec(
  planner: Planner,
  { record, scope }: BoundClass,
  parameters: readonly Parameter[],
  { declared, conversion, factory, isCopy }: Pick<Construction, "declared" | "conversion" | "factory" | "isCopy">,
): CallSpec {
  const { abstract, destructible, virtualDestructor } = record.traits ?? {};
  const onlyForSubclasses = (abstract && !factory) || (declared !== undefined && !isPublic(declared));
  if ((onlyForSubclasses || !destructible) && !scope.overrides) {
    throw new Refusal(
      "not-constructible",
      abstract
        ? "its class is abstract, and Python cannot derive from it"
        : "its class cannot be destroyed, so Python cannot own an object of it",
    );
  }
  if (onlyForSubclasses && scope.movedBases)
    throw new Refusal("not-constructible", "only a C++ class that derives from its class can make the virtual bases");
  if (conversion && scope.overrides && !record.traits?.movable)
    throw new Refusal("not-copyable", `${record.qualifiedName} cannot be moved`);
  if (!canAllocate(planner, record))
    throw new Refusal("not-constructible", "its class has no plain `operator new` and `operator delete`");
  if (declarationAnswer(record, "references")) requireRuntime(planner, "an object that counts its references");
  if (factory && planner.index.recordOf(factory.result) !== record)
    requireRuntime(planner, "a factory that gives a pointer");
  const allowed = destructible ? "plain" : "overriding";
  // A wrapper deletes through the bound class, which needs a public virtual destructor. A shared_ptr does not.
  const holding = destructible && virtualDestructor ? "owned" : "shared";
  return {
    declaration: declared ?? factory,
    invocation: {
      kind: "construct",
      record,
      declared,
      conversion,
      factory,
      isCopy,
      forClass: onlyForSubclasses ? "refused" : allowed,
      forSubclass: scope.overrides && holding,
      isMoved: scope.movedBases !== undefined,
    },
    parameters,
    result: NO_RESULT,
    self: { record, access: "construct" },
    binding: (declared ?? factory)?.binding,
  };
}

/** The new object keeps what the factory's result may point into. */
export function bindFactory(planner: Planner, bound: BoundClass, factory: Callable): void {
  const sources = (declarationAnswer(factory, "pointsInto") ?? []).map((each) =>
    referencedParameter(factory.parameters, each),
  );
  const parameters = factory.parameters.map((each) =>
    sources.includes(each) ? { ...each, binding: { keptBy: "self", ...each.binding } } : each,
  );
  const spec = constructionSpec(planner, bound, parameters, { factory });
  const whole = planOverload(planner, spec);
  for (const each of [whole, ...planOtherForms(planner, spec, whole)])
    planner.addOverload(bound.scope, constructedName(factory) ?? "__init__", "constructor", each);
  planner.needSymbol(factory);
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
  const spec = constructionSpec(planner, bound, callable.parameters, { declared: callable });
  const whole = planOverload(planner, spec);
  // If an inherited constructor does not build, the base keeps its own.
  const subject = { id: (through ?? callable).id };
  for (const each of [whole, ...planOtherForms(planner, spec, whole)]) {
    const effects: Effect[] = isConverting(bound, callable, each) ? [{ kind: "converts" }] : [];
    planner.addOverload(scope, "__init__", "constructor", withEffects({ ...each, subject }, effects));
  }
  // An abstract class may have only the symbol that derived classes call.
  if (!record.traits?.abstract && isPublic(callable)) planner.needSymbol(callable);
}

/** Whether the constructor makes an object of one Python value, wherever an object is needed. */
function isConverting({ record }: BoundClass, callable: Callable, { body, parameters }: Overload<Call>): boolean {
  const [from] = body.arguments;
  if (callable.kind !== "constructor" || !isImplicit(callable) || !isPublic(callable) || record.traits?.abstract)
    return false;
  const isOwnClass = from && bareType(from.parameter.type).spelling === record.qualifiedName;
  // One whose parameters all have defaults converts too.
  const converts = callable.constructorKind === "converting" || (callable.constructorKind === "default" && !isOwnClass);
  return (
    converts &&
    from !== undefined &&
    parameters[0]?.name === from.name &&
    parameters.slice(1).every((each) => each.default) &&
    builtinClass(bareType(from.parameter.type)) !== "nullptr"
  );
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
    // Before C++20, a class that only deletes its constructors is an aggregate.
    record.members.some((member) => member.kind === "constructor" && member.deleted) ||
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

function addKeywordConstructor(
  planner: Planner,
  bound: BoundClass,
  construct: Call,
  others: { conversions: readonly Overload[]; copy?: Overload },
): void {
  const fields = allFields(planner, bound).flatMap(({ name, accepts, field }) =>
    accepts ? [{ name, accepts, field }] : [],
  );
  const subject = { id: bound.record.id, part: "implicit" as const };
  bound.scope.entries.unshift({
    kind: "protocol",
    protocol: { kind: "keyword-constructor", construct, fields, ...others },
    subject,
  });
}

/** The constructors that the compiler declares, that of an aggregate, and the `conversions` of other classes. */
export function bindImplicitConstructor(
  planner: Planner,
  bound: BoundClass,
  conversions: readonly Overload[],
  copy: Overload | undefined,
): void {
  const { record, scope } = bound;
  for (const each of takesKeywords(bound) ? [] : conversions)
    planner.addOverload(scope, "__init__", "constructor", each);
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
  } else if (takesKeywords(bound)) addKeywordConstructor(planner, bound, overload.body, { conversions, copy });
  else
    planner.addOverload(scope, "__init__", "constructor", {
      ...overload,
      subject: { id: record.id, part: "implicit" },
    });
}
