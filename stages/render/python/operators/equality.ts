// Keeps a class that C++ can compare from being compared by identity.

import type { Binding } from "../../../../ir-schema/bindings.js";
import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declaredType, functionsOf } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import { attempt } from "../../common/outcomes.js";
import { planOverload } from "../calls/overloads.js";
import { inherits } from "../members/protocols.js";
import type { Overload } from "../model/entries.js";
import { typeKey } from "../model/python-types.js";
import type { BoundClass, Planner } from "../planner.js";

/** The classes whose own `==` has another name, or does not build. */
function findLost({ index }: Planner): Map<RecordDeclaration | undefined, Binding> {
  const lost = new Map<RecordDeclaration | undefined, Binding>();
  for (const each of index.all.flatMap(functionsOf)) {
    const operand = each.parameters.at(-1)?.type;
    const record = each.operator === "==" && operand ? index.recordOf(bareType(operand)) : undefined;
    if (record && (each.binding?.omitted || each.binding?.name)) lost.set(record, each.binding);
  }
  return lost;
}

function bindComparison(planner: Planner, { record, scope }: BoundClass, name: "__eq__" | "__ne__"): void {
  const takesItself = ({ parameters }: Overload) =>
    parameters[0] && typeKey(parameters[0].type) === typeKey(scope.type);
  if (scope.functions.get(name)?.overloads.some(takesItself)) return;
  const overload = planOverload(planner, {
    invocation: { kind: name === "__eq__" ? "equality" : "inequality" },
    parameters: [{ name: "other", type: referenceTo(withConst(declaredType(record))) }],
    result: builtinType("bool"),
    self: { record, access: "read" },
  });
  planner.addOverload(scope, name, "method", { ...overload, subject: { id: record.id, part: "implicit" } }, true);
}

/** For an `==` that no bound declaration stands for: a template's, or one from outside the kept files. */
export function bindEquality(planner: Planner, classes: readonly BoundClass[]): void {
  const lost = findLost(planner);
  for (const bound of classes) {
    const { record, scope } = bound;
    const isOwn = scope.functions.has("__eq__");
    if (!record.traits?.comparable || (!isOwn && inherits(planner, bound, "__eq__")) || lost.get(record)?.name)
      continue;
    if (lost.has(record) || record.binding?.omitted?.part === "implicit") {
      if (!isOwn) scope.entries.push({ kind: "protocol", protocol: { kind: "no-equality" } });
      continue;
    }
    attempt(() => bindComparison(planner, bound, "__eq__"));
    // Python falls back to identity if a `!=` for other operands declines.
    if (scope.functions.has("__ne__")) attempt(() => bindComparison(planner, bound, "__ne__"));
  }
}
