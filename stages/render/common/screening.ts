// The reasons against a declaration that hold for every target.

import { append } from "../../../ir-schema/collections.js";
import type { Callable, Declaration, ExecutionSpace, MacroDeclaration } from "../../../ir-schema/declarations.js";
import {
  callsOf,
  executionSpacesOf,
  isCallable,
  isPublic,
  patternOf,
  typesOf,
} from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { heldTypes } from "../../../ir-schema/queries/pointer-holding.js";
import { referencesOf } from "../../../ir-schema/queries/references.js";
import { atomicValue } from "../../../ir-schema/queries/standard-types.js";
import { isNamed, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { flattenArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { type IgnoreReason, type NotBound, type Outcomes, Refusal } from "./outcomes.js";

const ignored = (reason: IgnoreReason, message: string): NotBound => ({ status: "ignored", reason, message });

/** A specialization of another library's template that only tells that library about a type, as `std::hash<T>` does. */
export function isCustomization(index: IrIndex, declaration: Declaration): boolean {
  const template = declaration.kind === "record" ? index.get(declaration.specialization?.template) : declaration;
  const requested = Object.values(index.ir.instantiated ?? {}).includes(declaration.id);
  return template?.kind === "template" && template.foreign === true && !requested;
}

/** The specializations that only private members name, which are details of the implementation. */
function findInternal(index: IrIndex): Set<string> {
  const requested = new Set(Object.values(index.ir.instantiated ?? {}));
  const implicit = (each: Declaration) =>
    each.kind === "record" &&
    each.specialization &&
    !each.specialization.explicit &&
    Object.keys(each.binding ?? {}).every((key) => key === "inferred") &&
    !requested.has(each.id);
  const candidates = new Set(index.all.filter(implicit).map(({ id }) => id));
  if (candidates.size === 0) return candidates;
  const uses = index.all.flatMap((each) => {
    if ("calls" in each) return [];
    const chain = [each, ...index.scopesOf(each)];
    // A call that the config asks for needs its class and its types, whoever else names them.
    if (isCallable(each) && requested.has(each.id))
      return [...referencesOf(each), ...chain.map(({ id }) => id)].map((id) => ({ id, holder: undefined, open: true }));
    const holder = chain.findLast(({ id }) => candidates.has(id))?.id;
    // A derived class may override a private virtual method, or use a protected member.
    const open = chain.every((one) => one.access !== "private" || "virtual" in one);
    return referencesOf(each)
      .filter((id) => id !== holder)
      .map((id) => ({ id, holder, open }));
  });
  // One that no declaration uses was named on purpose, by an explicit instantiation or in a body.
  const internal = new Set(uses.map(({ id }) => id).filter((id) => candidates.has(id)));
  // A type needs the classes around it.
  const needs = uses.flatMap(({ id, holder, open }) => {
    const used = open ? index.get(id) : undefined;
    const needed = used ? [used, ...index.scopesOf(used)] : [];
    return needed
      .filter((each) => internal.has(each.id) && each.id !== holder)
      .map((each) => ({ id: each.id, holder }));
  });
  for (let size = -1; size !== internal.size; ) {
    size = internal.size;
    for (const { id, holder } of needs) if (!internal.has(holder ?? "")) internal.delete(id);
  }
  return internal;
}

function runsIn(declaration: Declaration, space: ExecutionSpace): boolean {
  const pattern = patternOf(declaration);
  if (pattern.kind === "variable") return pattern.value !== undefined || executionSpacesOf(pattern).includes(space);
  if (!isCallable(pattern)) return true;
  const spaces = executionSpacesOf(pattern);
  // nvcc gives a defaulted function the spaces of its callers.
  return spaces.includes(space) || (pattern.defaulted === true && !pattern.executionSpaces);
}

function screenMacro(index: IrIndex, macro: MacroDeclaration, canCall: boolean): NotBound | undefined {
  const { parameters, value, text, functions, aliasOf, qualifiedName } = macro;
  if (value !== undefined || (canCall && (functions || macro.parts || aliasOf !== undefined))) return undefined;
  if (!parameters) return ignored("no-value", "it stands for nothing that this target can bind");
  if (!canCall) return new Refusal("function-macro", "it is a macro with parameters");
  if (text === "") return ignored("no-value", "it is empty");
  const hasTwin = index.ir.declarations.some(
    (each) => each.kind === "function" && each.qualifiedName === qualifiedName,
  );
  return hasTwin
    ? ignored("implicit", "the function of this name stands for it")
    : new Refusal("function-macro", "nothing that it calls or reads tells the types of its parameters");
}

/** clang passes such a struct in memory, and gcc in registers. */
function hasNoOneConvention(index: IrIndex, type: Type): boolean {
  const record = index.ir.provenance.cOnly && index.recordOf(type);
  return Boolean(record && (record.layout?.size ?? 0) <= 16 && heldTypes(index, record).some(atomicValue));
}

function screen(
  { index, space, internal, calls }: Screening,
  declaration: Declaration,
  visible: boolean,
): NotBound | undefined {
  const pattern = patternOf(declaration);
  const { binding } = declaration;
  if (binding?.exclude) return ignored("excluded", "the config excludes it");
  if (!isPublic(declaration) && !binding?.expose && !visible)
    return ignored("not-public", `it is ${declaration.access}`);
  if ("deleted" in pattern && pattern.deleted) return ignored("deleted", "it is deleted");
  if (declaration.kind === "destructor") return ignored("implicit", "it runs when Python releases the object");
  if (isCallable(pattern) && /^(new|delete)/.test(pattern.operator ?? ""))
    return ignored("implicit", "it runs when an object is made or released");
  if (declaration.kind === "field" && declaration.name === "") return ignored("implicit", "it has no name");
  if (internal.has(declaration.id))
    return ignored("not-public", "only members that are not public use this specialization");
  if (isCustomization(index, declaration)) return ignored("implicit", "it customizes a template of another library");
  if (binding?.omitted && !binding.omitted.part) return new Refusal(binding.omitted.reason, binding.omitted.detail);
  if (declaration.invalid !== undefined) {
    const instantiated = [declaration, ...index.scopesOf(declaration)].some(
      (each) => "specialization" in each && !each.specialization?.explicit,
    );
    const hidden = declaration.kind === "function" && declaration.hiddenFriend;
    return new Refusal(instantiated || hidden ? "ill-formed-member" : "invalid-declaration", declaration.invalid);
  }
  if (declaration.kind === "function" && declaration.hiddenFriend && !isFoundByArguments(index, declaration))
    return new Refusal("ill-formed-member", "it is declared only as a friend, of a class that no argument leads to");
  if (declaration.kind === "macro") return screenMacro(index, declaration, calls !== undefined);
  if (!runsIn(declaration, space))
    return new Refusal(
      "wrong-execution-space",
      `it is ${executionSpacesOf(declaration).join(" and ")} code, and this target calls ${space} code`,
    );
  if (!isCallable(declaration)) return undefined;
  if (!("expansion" in declaration) && typesOf(declaration).some((each) => hasNoOneConvention(index, each)))
    return new Refusal("unsupported-type", "C compilers disagree on how to pass a small struct with an _Atomic member");
  if (declaration.unchecked) return new Refusal("instantiation-limit", "its body was not test-compiled");
  if (declaration.assigns && calls !== "all")
    return new Refusal("unsupported-type", "it is an assignment to an element");
  if (declaration.variadic && calls !== "all")
    return new Refusal("variadic", "it takes a variable number of arguments");
  if (declaration.attributes?.some(({ name }) => name === "consteval"))
    return new Refusal("unsupported-type", "it is consteval, so it runs only in the compiler");
  const unknown = flattenArguments(declaration.specialization?.arguments ?? []).some(({ kind }) => kind === "unknown");
  return unknown
    ? new Refusal("unsupported-type", "clang's dump does not name one of its template arguments")
    : undefined;
}

/** The reasons against binding a declaration that hold for every target. */
export class Screening {
  readonly internal: ReadonlySet<string>;

  constructor(
    readonly index: IrIndex,
    readonly space: ExecutionSpace,
    /** What the target can call beside plain functions. `all` has variadic ones and assignments too. */
    readonly calls?: "macros" | "all",
  ) {
    this.internal = findInternal(index);
  }

  /** `visible` overrides its access. */
  objection(declaration: Declaration, visible = false): NotBound | undefined {
    return screen(this, declaration, visible);
  }
}

/** Why a type that a target has no form for is refused. */
export function refuseType(index: IrIndex, type: Type): Refusal {
  const { spelling } = type;
  if (spelling.includes("va_list") || type.written?.includes("va_list"))
    return new Refusal("variadic", "it is a va_list");
  if (type.kind !== "record" && type.kind !== "enum")
    return new Refusal("unsupported-type", `${spelling} has no Python form`);
  if (index.recordOf(type)?.noLayout === "incomplete")
    return new Refusal("incomplete-type", `${type.name} is not defined`);
  if (type.declaration)
    return new Refusal("unbound-type", `${type.name} is ${index.get(type.declaration) ? "not bound" : "excluded"}`);
  const template = type.kind === "record" ? index.get(`template:${type.template}`) : undefined;
  if (template?.kind === "template" && !template.foreign)
    return new Refusal("instantiation-limit", `${type.name} was not instantiated`);
  if (type.name.startsWith("std::")) return new Refusal("unsupported-type", `${type.name} has no Python form`);
  return new Refusal("foreign-type", `${type.name} is declared outside the kept files`);
}

function refuseTemplate(outcomes: Outcomes, template: Declaration, made: readonly Declaration[]): Refusal {
  const refused = callsOf(template)
    .map((call) => outcomes.get(call))
    .find((each) => each?.status === "skipped");
  const why = refused ? `; a call of it compiles, but ${refused.message}` : "";
  return new Refusal(
    "uninstantiated-template",
    `it is a template with no ${made.length > 0 ? "bound " : ""}specialization${why}`,
  );
}

/** Gives an outcome to what a plan has passed over: templates, and the members of what is not bound. */
export function completeOutcomes(screening: Screening, outcomes: Outcomes): void {
  const { index } = screening;
  const specializations = new Map<string, Declaration[]>();
  for (const each of index.all) {
    const template = "specialization" in each ? each.specialization?.template : undefined;
    if (template) append(specializations, template, each);
  }
  for (const declaration of index.all) {
    const known = outcomes.get(declaration);
    // The header does not declare it, so nothing of the header is lost.
    if ("inheritedFrom" in declaration && known?.status !== "bound")
      outcomes.set(
        declaration,
        known?.status === "ignored" ? known : ignored("implicit", known?.message ?? "it is the standard's"),
      );
    if (declaration.kind === "namespace" || outcomes.get(declaration)) continue;
    const owner = index.ownerOf(declaration);
    const above = owner && outcomes.get(owner);
    const own = screening.objection(declaration);
    const made =
      declaration.kind === "template"
        ? (specializations.get(declaration.partial?.template ?? declaration.id) ?? [])
        : [];
    const ofInstances = [...made, ...callsOf(declaration)].map((each) => outcomes.get(each));
    const first =
      ofInstances.find((each) => each?.status === "bound") ??
      ofInstances.find((each) => each?.status === "ignored" && each.reason === "same-in-python");
    if (above?.status === "ignored" && !owner?.anonymous) outcomes.set(declaration, above);
    else if (own?.status === "ignored") outcomes.set(declaration, own);
    else if (above?.status === "skipped")
      outcomes.set(declaration, new Refusal("unbound-parent", `${owner?.qualifiedName} is not bound`));
    else if (first) outcomes.set(declaration, first);
    else if (own) outcomes.set(declaration, own);
    else if (declaration.kind !== "template")
      outcomes.set(
        declaration,
        ignored(owner?.anonymous ? "not-public" : "implicit", "it needs no binding of its own"),
      );
    else outcomes.set(declaration, refuseTemplate(outcomes, declaration, made));
  }
}

/** Whether argument-dependent lookup may reach a class that has the function as a friend. */
function isFoundByArguments(index: IrIndex, { name, parameters }: Callable): boolean {
  return parameters
    .flatMap(({ type }) => typesWithin(type))
    .some((type) => {
      if (!isNamed(type)) return false;
      const named = index.get(type.declaration ?? "");
      if (!named) return !type.name.startsWith("std::");
      const associated = [named, ...index.scopesOf(named), ...(named.kind === "record" ? index.ancestors(named) : [])];
      return associated.some(
        (each) =>
          each.kind === "record" && (each.specialization || each.friends?.some((friend) => name.startsWith(friend))),
      );
    });
}
