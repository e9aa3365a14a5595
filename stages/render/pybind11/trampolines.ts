import type { Callable, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxScopeName, isPublic, signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isNameable, pointerTo, typesWithin, withConst } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { methodName } from "./method-names.js";
import type { HelperClass, HelperMethod } from "./plan-model.js";
import type { Planner } from "./planner.js";
import { callbackType } from "./value-types.js";

/** A virtual method, as its final overrider. */
interface Slot {
  readonly method: Callable;
  readonly owner: RecordDeclaration;
  /** A derived class cannot say which inherited method it means. */
  readonly unreachable?: boolean;
}

function allBases(index: IrIndex, record: RecordDeclaration): RecordDeclaration[] {
  return (record.bases ?? [])
    .flatMap(({ type }) => index.recordOf(type) ?? [])
    .flatMap((base) => [base, ...allBases(index, base)]);
}

function slotsOf(index: IrIndex, record: RecordDeclaration): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  for (const base of record.bases ?? []) {
    const declaration = index.recordOf(base.type);
    for (const [key, inherited] of declaration ? slotsOf(index, declaration) : []) {
      const slot = base.access === "private" ? { ...inherited, unreachable: true } : inherited;
      const rival = slots.get(key);
      const shared = (owner: RecordDeclaration) =>
        [record, ...allBases(index, record)].some(({ bases }) =>
          bases?.some(
            (each) =>
              each.virtual &&
              [index.recordOf(each.type)].flatMap((one) => (one ? [one, ...allBases(index, one)] : [])).includes(owner),
          ),
        );
      const dominates = (a: Slot, b: Slot) =>
        shared(b.owner) && (a.owner === b.owner || allBases(index, a.owner).includes(b.owner));
      if (!rival || dominates(slot, rival)) slots.set(key, slot);
      else if (!dominates(rival, slot)) slots.set(key, { ...(rival.method.pure ? rival : slot), unreachable: true });
    }
  }
  for (const method of record.members) {
    if ((method.kind === "method" || method.kind === "conversion") && method.virtual)
      slots.set(index.cxxName(method) + signatureOf(method), { method, owner: record });
  }
  return slots;
}

/** Whether the class and `owner` share one virtual table, so that a slot has the same place in both. */
function sharesTable(index: IrIndex, record: RecordDeclaration, owner: RecordDeclaration): boolean {
  const primary = record.bases?.find(
    ({ type, virtual, offset }) => !virtual && offset === 0 && index.traitsOf(type)?.polymorphic,
  );
  const base = index.recordOf(primary?.type);
  return record === owner || (base !== undefined && sharesTable(index, base, owner));
}

/** Whether a class derived from this one can be constructed and destroyed. */
function canDerive(index: IrIndex, record: RecordDeclaration): boolean {
  const usable = (member: Callable) =>
    member.access !== "private" && !member.deleted && !member.invalid && !member.binding?.omitted;
  const constructors = (of: RecordDeclaration) => of.members.filter((member) => member.kind === "constructor");
  const hasDefault = (of: RecordDeclaration) =>
    constructors(of).length === 0 ||
    constructors(of).some((each) => each.constructorKind === "default" && usable(each));
  const bases = [record, ...allBases(index, record)].flatMap((each) => each.bases ?? []);
  // Pure methods of a base that the IR lacks are known only if a method set declares them.
  const declaresForeign = record.members.some((member) => member.binding?.injected === "" && "pure" in member);
  const hidesPure =
    record.traits?.abstract &&
    !declaresForeign &&
    bases.some(({ type }) => !index.recordOf(type) && (index.traitsOf(type)?.abstract ?? true));
  const virtualBasesBuild = bases.every(({ type, virtual }) => {
    const base = index.recordOf(type);
    return (
      !virtual ||
      (base ? hasDefault(base) : index.traitsOf(type)?.defaultConstructible || index.traitsOf(type)?.abstract)
    );
  });
  const destructor = record.members.find((member) => member.kind === "destructor");
  const constructible = constructors(record).length === 0 || constructors(record).some(usable);
  return (
    !record.final &&
    !hidesPure &&
    virtualBasesBuild &&
    constructible &&
    (!destructor || (usable(destructor) && !destructor.final))
  );
}

function overriding(
  planner: Planner,
  record: RecordDeclaration,
  name: string,
  { method, owner, unreachable }: Slot,
): HelperMethod | "impossible" | undefined {
  const { index, speller } = planner;
  const parameters = method.parameters.map(({ type }) => type);
  const signature = makeType({ kind: "function", result: method.result, parameters });
  const isPrivate = (id: string | undefined) =>
    [index.get(id)].some((each) => each && [each, ...index.scopesOf(each)].some(({ access }) => access === "private"));
  const spellable =
    isNameable(signature) &&
    !method.variadic &&
    !typesWithin(signature).some((each) => "declaration" in each && isPrivate(each.declaration));
  const pythonName = attempt(() => methodName(planner, method));
  const crosses =
    !(pythonName instanceof Refusal) &&
    !method.binding?.exclude &&
    !(attempt(() => callbackType(planner, signature, "in")) instanceof Refusal);
  const hasFallback =
    !unreachable && !method.binding?.omitted && (method.access !== "private" || sharesTable(index, record, owner));
  if (method.pure && !spellable) return "impossible";
  if (!method.pure && (!spellable || !crosses || !hasFallback || method.final)) return undefined;

  const own = speller.memberName(method);
  const qualifiers = [
    method.const && "const",
    method.volatile && "volatile",
    method.refQualifier,
    method.noexcept && "noexcept",
  ]
    .filter(Boolean)
    .map((word) => ` ${word}`)
    .join("");
  const list = parameters.map((type, position) => cxxSpelling(type, crosses ? `a${position}` : "")).join(", ");
  const values = parameters.map((type, position) =>
    type.kind === "record" || (type.kind === "reference" && type.rvalue) ? `std::move(a${position})` : `a${position}`,
  );
  // A number passed by value must not look like a reference that C++ wants changed.
  const forwarded = parameters.map((type, position) =>
    type.kind === "reference" && !type.rvalue ? `a${position}` : `std::move(a${position})`,
  );
  const result = cxxSpelling(method.result);
  const self = `static_cast<const ${cxxScopeName(record)} *>(this)`;
  const declared = makeType({
    ...signature,
    const: method.const,
    volatile: method.volatile,
    refQualifier: method.refQualifier,
  });
  const ownType = pointerTo(withConst(makeType({ kind: "record", name: record.qualifiedName, cxx: record.cxx })));
  const plain = cxxSpelling(makeType({ ...signature, parameters: [ownType, ...parameters] }));
  const fallback = method.pure
    ? `bindline::not_overridden(${cxxString(method.qualifiedName)});`
    : method.access === "private"
      ? `return this->template inherited<${plain}>(static_cast<${cxxSpelling(declared, `(${name}::*)`)}>(&${name}::${own}))(${["this", ...values].join(", ")});`
      : `return ${method.refQualifier === "&&" ? "std::move(*this)." : "this->"}${cxxScopeName(owner)}::${own}(${values.join(", ")});`;
  const dispatch = `if (bindline::Override python{${self}, ${cxxString(String(pythonName))}}) return python.${method.noexcept ? "call_noexcept" : "call"}<${result}>(${forwarded.join(", ")});`;
  return {
    signature:
      method.kind === "conversion"
        ? `${own}()${qualifiers} override`
        : `auto ${own}(${list})${qualifiers} -> ${result} override`,
    body: crosses ? [dispatch, fallback] : [fallback],
  };
}

/** The class through which Python subclasses override virtual methods. Undefined if there can be none, or no need. */
export function planTrampoline(planner: Planner, record: RecordDeclaration): HelperClass | undefined {
  const { index } = planner;
  if (!record.traits?.polymorphic || record.binding?.omitted || !canDerive(index, record)) return undefined;
  const slots = [...slotsOf(index, record).values()];
  const name = planner.identifier(`Py_${record.qualifiedName}`);
  const planned = slots.map((slot) => overriding(planner, record, name, slot));
  const methods = planned.filter((each) => typeof each === "object");
  const onlyForSubclasses =
    record.traits.abstract || record.members.some((member) => member.kind === "constructor" && !isPublic(member));
  if (planned.includes("impossible") || (methods.length === 0 && !onlyForSubclasses)) return undefined;
  // Its virtual table holds every inherited method, overridden or not.
  for (const { method } of slots) if (!method.pure) planner.needSymbol(method, { id: record.id, part: "overrides" });
  const base = cxxScopeName(record);
  const callsPrivate = methods.some(({ body }) => body.some((line) => line.includes("template inherited<")));
  return {
    marker: subjectMarker({ id: record.id, part: "overrides" }),
    name,
    bases: [
      base,
      ...(callsPrivate ? [`bindline::InheritedTable<${name}, ${base}>`] : []),
      "py::trampoline_self_life_support",
    ],
    declarations: [
      `${name}() = default;`,
      `template <class... A> explicit ${name}(bindline::Forward, A &&...values) : ${base}(std::forward<A>(values)...) {}`,
    ],
    methods,
  };
}
