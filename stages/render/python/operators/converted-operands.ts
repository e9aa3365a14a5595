// Gives a free operator to the operands that C++ converts implicitly.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import { pythonOperator } from "../../common/operators.js";
import { attempt } from "../../common/outcomes.js";
import { hasEffect } from "../calls/effects.js";
import { planOverload } from "../calls/overloads.js";
import { inherits } from "../members/protocols.js";
import type { Argument } from "../model/calls.js";
import type { BoundClass, Planner } from "../planner.js";
import { classOf } from "./operators.js";

function conversionsTo({ scope }: BoundClass): Argument[] {
  const constructors = scope.functions.get("__init__")?.overloads ?? [];
  return constructors
    .filter((each) => hasEffect(each, "converts"))
    .flatMap(({ body }) => (body.kind === "call" ? body.arguments.slice(0, 1) : []));
}

/** A converted operand is a temporary: it cannot be changed, and the result must not point into it. */
function takesTemporaries({ parameters, result }: Callable): boolean {
  return (
    !targetType(result) &&
    parameters.every(({ type }) => type.kind !== "reference" || (isConst(type.referent) && !type.rvalue))
  );
}

function lend(
  planner: Planner,
  callable: Callable,
  position: number,
  name: string,
  to: BoundClass,
  from: BoundClass,
): void {
  const { record, scope } = from;
  const isOwn = scope.functions.has(name);
  // A new name would hide a base's method, and a first `==` would take the hash away.
  if (
    scope.from ||
    record.binding?.omitted ||
    (!isOwn && (inherits(planner, from, name) || /^__(eq|ne)__$/.test(name)))
  )
    return;
  const overload = planOverload(planner, {
    parameters: callable.parameters.toSpliced(position, 1),
    result: callable.result,
    self: { record, access: "read" },
    invocation: {
      kind: "operand",
      callable,
      position,
      moves: false,
      converts: from === to ? undefined : declaredType(to.record),
    },
  });
  const subject = { id: record.id, part: "implicit" } as const;
  planner.addOverload(scope, name, "method", { ...overload, subject }, callable.parameters.length === 2);
}

function bindConvertedOperand(planner: Planner, callable: Callable, position: number, name: string): void {
  const to = classOf(planner, callable.parameters[position]);
  if (!to) return;
  const sources = conversionsTo(to).flatMap(({ parameter }) => {
    const from = takesTemporaries({ ...callable, parameters: [parameter] }) && classOf(planner, parameter);
    return from && from !== to ? [from] : [];
  });
  // In `2 * x`, the left operand is the one that is converted.
  const left = position === 1 ? classOf(planner, callable.parameters[0]) : undefined;
  const itself = left && conversionsTo(left).length > 0 ? [to] : [];
  for (const from of new Set([...itself, ...sources])) attempt(() => lend(planner, callable, position, name, to, from));
}

/** With `operator+(Sum, Sum)` and `Sum(Term)`, a `Term` has `+` too. */
export function bindConvertedOperands(planner: Planner, classes: readonly BoundClass[]): void {
  const bound = classes
    .flatMap(({ scope }) => [...scope.functions.values()])
    .flatMap(({ overloads }) => overloads)
    .flatMap(({ declaration }) => (declaration?.kind === "function" ? [declaration] : []));
  for (const callable of new Set(bound)) {
    const operator = pythonOperator(callable);
    // Deduction converts nothing.
    if (callable.deduced || callable.specialization) continue;
    if (!operator || operator.form === "in-place" || !takesTemporaries(callable)) continue;
    bindConvertedOperand(planner, callable, 0, `__${operator.name}__`);
    if (operator.form === "binary") bindConvertedOperand(planner, callable, 1, `__${operator.reflected}__`);
  }
}
