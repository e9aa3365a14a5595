// Which virtual methods a Python subclass can override.

import type { Callable, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isPublic, signatureOf } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isNameable, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { methodName } from "../members/names/method-names.js";
import type { OverrideSlot } from "../model/scopes.js";
import { needsRuntime, requireRuntime } from "../plain/abilities.js";
import type { Planner } from "../planner.js";
import { callbackType } from "../values/value-types.js";

/** A virtual method, as its final overrider. */
interface Slot {
  readonly method: Callable;
  readonly owner: RecordDeclaration;
  /** A derived class cannot say which inherited method it means. */
  readonly unreachable?: boolean;
}

/** Whether an object of the class has its `owner` part through a virtual base. */
function isShared(index: IrIndex, record: RecordDeclaration, owner: RecordDeclaration): boolean {
  const virtualBases = [record, ...index.allBases(record)]
    .flatMap(({ bases = [] }) => bases)
    .flatMap(({ virtual, type }) => (virtual && index.recordOf(type)) || []);
  return virtualBases.some((base) => base === owner || index.allBases(base).includes(owner));
}

/** `known` has the slots of the bases so far, which stacked diamonds reach in very many ways. */
function slotsOf(
  index: IrIndex,
  record: RecordDeclaration,
  known = new Map<RecordDeclaration, Map<string, Slot>>(),
): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  known.set(record, slots);
  for (const base of record.bases ?? []) {
    const declaration = index.recordOf(base.type);
    for (const [key, inherited] of declaration ? (known.get(declaration) ?? slotsOf(index, declaration, known)) : []) {
      const slot = base.access === "private" ? { ...inherited, unreachable: true } : inherited;
      const rival = slots.get(key);
      const dominates = (a: Slot, b: Slot) =>
        isShared(index, record, b.owner) && (a.owner === b.owner || index.allBases(a.owner).includes(b.owner));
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

function isUsable(member: Callable): boolean {
  return member.access !== "private" && !member.deleted && !member.invalid && !member.binding?.omitted;
}

const constructorsIn = (record: RecordDeclaration) => record.members.filter((member) => member.kind === "constructor");

function virtualBasesOf(index: IrIndex, record: RecordDeclaration): Type[] {
  const bases = [record, ...index.allBases(record)].flatMap((each) => each.bases ?? []);
  return [...new Map(bases.filter((each) => each.virtual).map(({ type }) => [type.spelling, type])).values()];
}

/** The most derived class makes the virtual bases, and ours has no arguments for them. */
function needsArguments(index: IrIndex, virtualBase: Type): boolean {
  const record = index.recordOf(virtualBase);
  if (!record) return !(index.traitsOf(virtualBase)?.defaultConstructible || index.traitsOf(virtualBase)?.abstract);
  const constructors = constructorsIn(record);
  return constructors.length > 0 && !constructors.some((each) => each.constructorKind === "default" && isUsable(each));
}

/** A class that tidies up and leaves copying to the compiler may count on staying where it was made. */
function movesSafely(index: IrIndex, record: RecordDeclaration): boolean {
  const { movable, destructible, abstract } = record.traits ?? {};
  const countsOnItsPlace = (each: RecordDeclaration) =>
    each.members.some((member) => member.kind === "destructor" && !member.defaulted) &&
    !constructorsIn(each).some(({ constructorKind }) => constructorKind === "copy" || constructorKind === "move");
  return Boolean(movable && destructible && !abstract) && ![record, ...index.allBases(record)].some(countsOnItsPlace);
}

/** The virtual bases, if a derived class can get them only by moving them out of an object of this one. */
export function movedBasesOf({ index }: Planner, record: RecordDeclaration): Type[] | undefined {
  const bases = virtualBasesOf(index, record);
  return bases.some((each) => needsArguments(index, each)) ? bases : undefined;
}

/** Whether a class derived from this one can be constructed and destroyed. */
function canDerive(planner: Planner, record: RecordDeclaration): boolean {
  const { index } = planner;
  const bases = [record, ...index.allBases(record)].flatMap((each) => each.bases ?? []);
  // Pure methods of a base that the IR lacks are known only if a method set declares them.
  const declaresForeign = record.members.some((member) => member.binding?.injected === "" && "pure" in member);
  const hidesPure =
    record.traits?.abstract &&
    !declaresForeign &&
    bases.some(({ type }) => !index.recordOf(type) && (index.traitsOf(type)?.abstract ?? true));
  // clang lets no further class destroy such a base.
  const hidesVirtualBase = bases.some(
    ({ type, access, virtual }) => virtual && access === "private" && index.traitsOf(type)?.virtualDestructor,
  );
  const destructor = record.members.find((member) => member.kind === "destructor");
  const constructible = constructorsIn(record).length === 0 || constructorsIn(record).some(isUsable);
  return (
    !record.final &&
    !hidesPure &&
    !hidesVirtualBase &&
    (!movedBasesOf(planner, record) || movesSafely(index, record)) &&
    constructible &&
    (!destructor || (isUsable(destructor) && !destructor.final))
  );
}

/** Whether a class on the way from `record` to `owner` has another member of the method's name. */
function isHiddenIn(index: IrIndex, record: RecordDeclaration, owner: RecordDeclaration, { name }: Callable): boolean {
  const between = [record, ...index.allBases(record)].filter((each) => index.allBases(each).includes(owner));
  const namesakes = between.map(({ members }) => members.filter((each) => each.name === name));
  return namesakes.some((all) => all.length > 0 && !all.some(({ kind }) => kind === "using"));
}

/** With no runtime, an object is deleted as one of its bound class. That of a mere interface may never be. */
function canDerivePlainly(planner: Planner, record: RecordDeclaration): boolean {
  const { plain } = planner;
  const isInterface = record.traits?.abstract && planner.index.placedFields(record).length === 0;
  const mayLeak = plain?.hasHolders && isInterface;
  if (!plain || ((record.traits?.destructible || mayLeak) && !movedBasesOf(planner, record))) return true;
  planner.outcomes.bindsInPart(record, needsRuntime(plain, "deriving from it in Python"));
  return false;
}

function overriding(
  planner: Planner,
  record: RecordDeclaration,
  { method, owner, unreachable }: Slot,
): OverrideSlot | "impossible" | undefined {
  const { index } = planner;
  const parameters = method.parameters.map(({ type }) => type);
  const signature = makeType({ kind: "function", result: method.result, parameters });
  const isPrivate = (id: string | undefined) => {
    const named = index.get(id);
    return named !== undefined && [named, ...index.scopesOf(named)].some(({ access }) => access === "private");
  };
  const spellable =
    isNameable(signature) &&
    !method.variadic &&
    !typesWithin(signature).some((each) => "declaration" in each && isPrivate(each.declaration));
  const pythonName = attempt(() => methodName(planner, method));
  const textLengths = declarationAnswer(method, "textLengths") ?? [];
  const takesResult = declarationAnswer(method, "resultTaken");
  const isNamed = method.access !== "private" && !unreachable && !isHiddenIn(index, record, owner, method);
  const call = attempt(() => {
    if (
      textLengths.length > 0 ||
      takesResult ||
      method.kind === "conversion" ||
      method.refQualifier === "&&" ||
      !(isNamed || method.pure)
    )
      requireRuntime(planner, "this method");
    return callbackType(planner, signature, "in", true);
  });
  if (call instanceof Refusal && call.reason === "needs-runtime" && !method.final && owner === record)
    planner.outcomes.bindsInPart(method, new Refusal(call.reason, `it cannot be overridden: ${call.message}`));
  const crosses =
    !(pythonName instanceof Refusal) &&
    !method.binding?.exclude &&
    !method.binding?.omitted?.part &&
    !(call instanceof Refusal);
  // The inherited method can be called only by its name, which another overload's defaults may make ambiguous.
  const hasName = attempt(() => planner.overloadSets.needsAddress(method, parameters.length)) === false;
  const hasFallback =
    !unreachable &&
    hasName &&
    !method.binding?.omitted &&
    (method.access !== "private" || sharesTable(index, record, owner));
  if (method.pure && !spellable) return "impossible";
  if (!method.pure && (!spellable || !crosses || !hasFallback || method.final)) return undefined;
  return { method, owner, pythonName: crosses ? pythonName : undefined, textLengths, takesResult, isNameable: isNamed };
}

/** The virtual methods that Python subclasses can override. Undefined if there can be no subclass, or no need. */
export function planOverrides(planner: Planner, record: RecordDeclaration): OverrideSlot[] | undefined {
  const { index } = planner;
  if (!record.traits?.polymorphic || record.binding?.omitted || !canDerive(planner, record)) return undefined;
  if (!canDerivePlainly(planner, record)) return undefined;
  const slots = [...slotsOf(index, record).values()];
  const planned = slots.map((slot) => overriding(planner, record, slot));
  const overrides = planned.filter((each) => typeof each === "object");
  const onlyForSubclasses =
    record.traits.abstract || record.members.some((member) => member.kind === "constructor" && !isPublic(member));
  // Its destructor tells when C++ deletes an object of a Python subclass.
  const isNeeded = overrides.length > 0 || onlyForSubclasses || (record.traits.virtualDestructor && !planner.plain);
  if (planned.includes("impossible") || !isNeeded) return undefined;
  // The derived class's virtual table holds every inherited method, overridden or not.
  for (const { method } of slots) if (!method.pure) planner.needSymbol(method, { id: record.id, part: "overrides" });
  return overrides;
}

/** The Python names of the virtual methods that `overrides` lacks. */
export function fixedMethods(
  planner: Planner,
  record: RecordDeclaration,
  overrides: readonly OverrideSlot[] = [],
): string[] {
  if (record.final) return [];
  const names = [...slotsOf(planner.index, record).values()].map(({ method }) =>
    attempt(() => methodName(planner, method)),
  );
  const open = new Set(overrides.map(({ pythonName }) => pythonName));
  return [...new Set(names)].filter((name) => typeof name === "string").filter((name) => !open.has(name));
}
