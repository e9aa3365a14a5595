import type { Callable, Parameter, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName, fieldsOf, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, referenceTo, withConst } from "../../../ir-schema/queries/type-queries.js";
import { cxxString } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { freeName } from "../common/python-names.js";
import { boundBases } from "./classes.js";
import { call, type Lambda } from "./cxx-code.js";
import { planOverload } from "./overloads.js";
import type { Overload } from "./plan-model.js";
import type { BoundClass, BoundField, Planner } from "./planner.js";
import { NONE, named } from "./python-types.js";
import { NO_RESULT } from "./results.js";

interface Construction {
  readonly declaration?: Callable;
  readonly parameters: readonly Parameter[];
  /** Only a derived class may use it. */
  readonly isProtected: boolean;
  /** `new ...` for the class itself, and for its trampoline. */
  plain(values: readonly string[]): string;
  derived(values: readonly string[]): string;
}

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
  const fields = [...boundBases(planner, bound.record).flatMap((base) => allFields(planner, base)), ...bound.fields];
  return [...new Map(fields.map((each) => [each.name, each])).values()];
}

/** A class's own `operator new` hides the global one, and may be deleted, private or only for placement. */
export function canAllocate({ index }: Planner, record: RecordDeclaration): boolean {
  const own = [record, ...index.ancestors(record)]
    .map(({ members }) => members.filter(({ name }) => name === "operator new"))
    .find((found) => found.length > 0);
  return (
    own?.some(
      (each) =>
        each.kind === "method" &&
        isPublic(each) &&
        !each.deleted &&
        each.parameters.slice(1).every((extra) => extra.default),
    ) ?? true
  );
}

function planConstruction(
  planner: Planner,
  { record, trampoline }: BoundClass,
  construction: Construction,
): Overload & { function: Lambda } {
  const { declaration, parameters, isProtected } = construction;
  const { abstract, destructible, virtualDestructor } = record.traits ?? {};
  const direct = !abstract && !isProtected && destructible;
  if (!direct && !trampoline) {
    throw new Refusal(
      "not-constructible",
      abstract
        ? "its class is abstract, and Python cannot derive from it"
        : "its class cannot be destroyed, so Python cannot own an object of it",
    );
  }
  if (!canAllocate(planner, record)) throw new Refusal("not-constructible", "its class has no plain `operator new`");
  const cxx = cxxTypeName(record);
  const invoke = (values: readonly string[]) => {
    const plain = `self.own<${cxx}>(${construction.plain(values)})`;
    if (!trampoline) return plain;
    // pybind11 deletes through the bound class, which needs a public virtual destructor. A shared_ptr does not.
    const made = construction.derived(values);
    const derived =
      destructible && virtualDestructor
        ? `self.own<${cxx}>(${made})`
        : `self.share<${cxx}>(std::shared_ptr<${trampoline}>(${made}))`;
    const otherwise = direct
      ? plain
      : abstract || isProtected
        ? `bindline::only_for_subclasses(${cxxString(record.qualifiedName)})`
        : undefined;
    return otherwise ? `self.is_subclass() ? ${derived} : ${otherwise}` : derived;
  };
  return planOverload(planner, {
    declaration,
    parameters,
    result: NO_RESULT,
    self: { record, access: "construct" },
    binding: declaration?.binding,
    invoke,
  });
}

export function bindConstructor(planner: Planner, bound: BoundClass, callable: Callable): void {
  const { record, scope, trampoline } = bound;
  const cxx = cxxTypeName(record);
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
  const checked = (values: readonly string[]) => {
    if (planner.speller.isAmbiguous(callable, values.length))
      throw new Refusal("shadowed-overload", "C++ cannot tell a call of it from one of another constructor");
    return values;
  };
  const overload = planConstruction(planner, bound, {
    declaration: callable,
    parameters: callable.parameters,
    isProtected: !isPublic(callable),
    plain: (values) => `new ${cxx}(${checked(values).join(", ")})`,
    derived: (values) => `new ${trampoline}(${["bindline::Forward()", ...values].join(", ")})`,
  });
  planner.addOverload(scope, "__init__", "constructor", overload);
  // An abstract class may have only the symbol that derived classes call.
  if (!record.traits?.abstract && isPublic(callable)) planner.needSymbol(callable);
  const source = overload.function.parameters[1]
    ?.replace(/&?[\p{ID_Continue}]+$/u, "")
    .replace(/^const (?=.*[^*\s]\s*$)/, "")
    .trim();
  const converts =
    callable.kind === "constructor" &&
    callable.constructorKind === "converting" &&
    isPublic(callable) &&
    !record.traits?.abstract;
  if (converts && source && source !== "std::nullptr_t") {
    scope.entries.push({
      kind: "code",
      statement: { subject: { id: callable.id }, expression: call(`py::implicitly_convertible<${source}, ${cxx}>`) },
    });
  }
}

/** An aggregate that `T()` cannot make, such as one with a const field, takes every field that has no initializer. */
function aggregateConstruction({ record }: BoundClass): Construction | undefined {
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
      type:
        type.kind === "reference"
          ? type.referent.kind === "record"
            ? type
            : referenceTo(withConst(type.referent))
          : bareType(type),
      default: position >= optionalFrom ? { text: initializer } : undefined,
    }),
  );
  if (fields.some(({ type }) => type.kind === "reference" && !type.referent.const && type.referent.kind !== "record"))
    return undefined;
  return {
    parameters,
    isProtected: false,
    plain: (values) => `new ${cxxTypeName(record)}{${values.join(", ")}}`,
    derived: () => "",
  };
}

function keywordConstructor(planner: Planner, bound: BoundClass, overload: Overload): void {
  const fields = allFields(planner, bound).filter(({ accepts }) => accepts);
  const names = `{${fields.map(({ name }) => cxxString(name)).join(", ")}}`;
  const subject = { id: bound.record.id, part: "implicit" as const };
  const self = freeName("self", new Set(fields.map(({ name }) => name)));
  bound.scope.entries.unshift(
    { kind: "code", statement: { subject, expression: call("scope.def_init", overload.function) } },
    {
      kind: "code",
      statement: { subject, expression: call("bindline::keyword_constructor", "scope", names) },
      stub: (spell) => [
        `def __init__(${[self, ...fields.map(({ name, accepts = NONE }) => `${name}: ${spell(accepts)} = ...`)].join(", ")}) -> None: ...`,
      ],
    },
  );
}

/** The constructor that the compiler declares, and that of an aggregate. */
export function bindImplicitConstructor(planner: Planner, bound: BoundClass): void {
  const { record, scope, trampoline } = bound;
  const declared = record.members.filter((member) => member.kind === "constructor");
  const implicit = record.traits?.defaultConstructible
    ? !declared.some(({ constructorKind }) => constructorKind === "default")
    : trampoline && declared.length === 0 && (record.traits?.abstract || !record.traits?.destructible);
  const byDefault: Construction = {
    parameters: [],
    isProtected: false,
    plain: () => `new ${cxxTypeName(record)}()`,
    derived: () => `bindline::make_default<${trampoline}>()`,
  };
  const construction = implicit || takesKeywords(bound) ? byDefault : aggregateConstruction(bound);
  const overload =
    construction && record.binding?.omitted?.part !== "implicit"
      ? attempt(() => planConstruction(planner, bound, construction))
      : undefined;
  if (!overload || overload instanceof Refusal) {
    // pybind11 gives such a class an `__init__` that takes anything and raises.
    const never = named("typing", "NoReturn");
    if (!scope.functions.has("__init__"))
      scope.entries.unshift({
        kind: "code",
        stub: (spell) => [`def __init__(self, *args: ${spell(never)}, **kwargs: ${spell(never)}) -> None: ...`],
      });
  } else if (takesKeywords(bound)) keywordConstructor(planner, bound, overload);
  else planner.addOverload(scope, "__init__", "constructor", { ...overload, implicitIn: record.id });
}
