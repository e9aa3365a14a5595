// Whether a class is copied, and `T(other)` for one that declares no copy constructor.

import type { Declaration, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import { mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import {
  bareType,
  isConst,
  referenceTo,
  targetType,
  typeArguments,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { withEffects } from "../calls/effects.js";
import { canAllocate } from "../classes/allocation.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";
import { allFields, planConstruction, takesKeywords } from "./constructors.js";

export function copyConstructorsOf({ members }: RecordDeclaration): Declaration[] {
  return members.filter((member) => member.kind === "constructor" && member.constructorKind === "copy");
}

export function mayCopy(planner: Planner, record: RecordDeclaration): boolean {
  return (
    record.traits?.copyable === true &&
    declarationAnswer(record, "copies") !== false &&
    canAllocate(planner, record) &&
    record.binding?.omitted?.part !== "implicit" &&
    !copyConstructorsOf(record).some(({ binding }) => binding?.omitted || binding?.exclude)
  );
}

/** `Node(other)` of an aggregate sets its first field, if that is a pointer that can lead to a `Node`. */
function fitsFirstField(planner: Planner, bound: BoundClass): boolean {
  const { index } = planner;
  const type = allFields(planner, bound).find(({ accepts }) => accepts)?.field.type;
  if (!type) return false;
  const [pointee] =
    type.kind === "record" && /_ptr$/.test(type.template ?? "") ? typeArguments(type) : [targetType(type)];
  const target = pointee && index.recordOf(pointee);
  return target
    ? [bound.record, ...index.ancestors(bound.record)].includes(target)
    : pointee !== undefined && isVoid(pointee);
}

export function planImplicitCopy(planner: Planner, bound: BoundClass): Overload | undefined {
  const { index } = planner;
  const { record } = bound;
  // A C header's structs are many, and their users do not look for it.
  const isOfC = takesKeywords(bound) && !index.parentOf(record) && record.location.file.endsWith(".h");
  if (isOfC || index.ir.provenance.language === "c" || copyConstructorsOf(record).length > 0) return undefined;
  if (!mayCopy(planner, record) || (takesKeywords(bound) && fitsFirstField(planner, bound))) return undefined;
  const type = referenceTo(withConst(declaredType(record)));
  const other: Parameter = { name: "other", type, binding: { keptBy: mayKeep(index, record) && "self" } };
  const overload = attempt(() => planConstruction(planner, bound, [other], { isCopy: true }));
  return overload instanceof Refusal ? undefined : withEffects(overload, [{ kind: "implicit-copy" }]);
}

/** Whether it reads an object of another class, which one of its own class may be or convert to. */
function mayTakeCopies({ index }: Planner, record: RecordDeclaration, { body, parameters }: Overload): boolean {
  const isDeclared = body.kind === "call" && body.invocation.kind === "construct" && body.invocation.declared;
  const first = isDeclared ? body.arguments.find(({ name }) => name === parameters[0]?.name) : undefined;
  const type = first?.parameter.type;
  const taken = type && index.recordOf(bareType(type));
  if (!taken || (type.kind === "reference" && !isConst(type.referent))) return false;
  return parameters.slice(1).every((each) => each.default) && ![taken, ...index.ancestors(taken)].includes(record);
}

/** For a class that is no aggregate. It must come after the other constructors. */
export function bindImplicitCopy(planner: Planner, { record, scope }: BoundClass, copy: Overload | undefined): void {
  const entry = scope.functions.get("__init__");
  if (!entry || !copy) return;
  entry.overloads = entry.overloads.map((each) =>
    mayTakeCopies(planner, record, each) ? withEffects(each, [{ kind: "leaves-copies" }]) : each,
  );
  const subject = { id: record.id, part: "implicit" as const };
  scope.entries.push({ kind: "protocol", protocol: { kind: "implicit-copy", copy }, subject });
}
