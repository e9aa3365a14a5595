// Binds operators as dunder methods.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { streamDirection } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType, isConst } from "../../../../ir-schema/queries/type-queries.js";
import { isPostfix, operatorMethodName, type PythonOperator, pythonOperator } from "../../common/operators.js";
import { Refusal } from "../../common/outcomes.js";
import { givenName } from "../../common/python-names.js";
import type { CallSpec, PlannedResult } from "../calls/call-spec.js";
import { planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import { bindFunction, callSpec, type FunctionSite } from "../members/functions.js";
import { methodName } from "../members/names/method-names.js";
import { builtin } from "../model/python-types.js";
import type { BoundClass, Planner } from "../planner.js";
import { bindCallAsSubscript, bindSubscript, planAssignment } from "./subscripts.js";

const ORDERINGS = ["lt", "le", "gt", "ge"] as const;

export function classOf(planner: Planner, parameter: Parameter | undefined): BoundClass | undefined {
  const type = parameter && bareType(parameter.type);
  return type?.kind === "record" ? planner.classes.get(type.declaration ?? "") : undefined;
}

/** A free operator as a method of the class of the operand at `position`. */
function asMethod(callable: Callable, owner: BoundClass, position: number): CallSpec {
  const operand = callable.parameters[position]?.type;
  const writes = operand?.kind === "reference" && !isConst(operand.referent);
  if (operand?.kind !== "reference" && !owner.record.traits?.copyable)
    throw new Refusal("not-copyable", `${owner.record.qualifiedName} is passed by value and cannot be copied`);
  return {
    declaration: callable,
    parameters: isPostfix(callable) ? [] : callable.parameters.toSpliced(position, 1),
    result: callable.result,
    self: { record: owner.record, access: writes ? "write" : "read" },
    binding: callable.binding,
    selfParameter: callable.parameters[position],
    invocation: {
      kind: "operand",
      callable,
      position,
      moves: operand?.kind === "reference" && operand.rvalue === true,
    },
  };
}

function bindToClass(
  planner: Planner,
  callable: Callable,
  owner: BoundClass,
  operator: PythonOperator,
  name: string,
  spec: CallSpec,
): void {
  const isBinary = ["binary", "comparison", "in-place"].includes(operator.form);
  if (operator.form === "subscript") {
    bindSubscript(planner, callable, owner, spec);
    return;
  }
  // Python rebinds the variable to what an in-place operator returns.
  const self: PlannedResult = { crossing: { kind: "self" }, type: owner.scope.type, policy: "reference" };
  planner.addOverload(
    owner.scope,
    name,
    "method",
    planOverload(planner, operator.form === "in-place" ? { ...spec, result: self } : spec),
    isBinary,
  );
  if (operator.form === "call") bindCallAsSubscript(planner, callable, owner, spec);
}

function bindThreeWay(planner: Planner, owner: BoundClass, spec: CallSpec): void {
  for (const relation of ORDERINGS) {
    const invocation = { kind: "ordering", threeWay: spec.invocation, relation } as const;
    const overload = planOverload(planner, { ...spec, result: builtinType("bool"), invocation });
    planner.addOverload(owner.scope, `__${relation}__`, "method", overload, true);
  }
  // A defaulted `<=>` declares `==` too.
  const declaresEquality = owner.record.members.some((member) => member.kind === "method" && member.operator === "==");
  if (!spec.declaration || !("defaulted" in spec.declaration) || declaresEquality) return;
  planner.addOverload(
    owner.scope,
    "__eq__",
    "method",
    planOverload(planner, { ...spec, result: builtinType("bool"), invocation: { kind: "equality" } }),
    true,
  );
}

function bindPrinter(planner: Planner, callable: Callable, owner: BoundClass): void {
  const spec = asMethod(callable, owner, 1);
  const result: PlannedResult = { crossing: { kind: "printed" }, type: builtin("str") };
  planner.addOverload(
    owner.scope,
    "__str__",
    "method",
    planOverload(planner, { ...spec, parameters: [], result, invocation: { kind: "print", printer: spec.invocation } }),
  );
  // The entry of `Uses` may stand for `file << x` too.
  if (planner.isUse(callable))
    planner.addOverload(owner.scope, "__rlshift__", "method", planOverload(planner, spec), true);
}

function bindFreeOperator(planner: Planner, callable: Callable, site: FunctionSite): void {
  const operator = pythonOperator(callable);
  const [first, second] = callable.parameters;
  const [left, right] = [classOf(planner, first), classOf(planner, second)];
  if (callable.operator === "<<" && first && streamDirection(first.type) === "output" && right)
    bindPrinter(planner, callable, right);
  else if (left && callable.operator === "<=>") bindThreeWay(planner, left, asMethod(callable, left, 0));
  else if (left && operator)
    bindToClass(planner, callable, left, operator, `__${operator.name}__`, asMethod(callable, left, 0));
  else if (right && operator?.reflected)
    bindToClass(planner, callable, right, operator, `__${operator.reflected}__`, asMethod(callable, right, 1));
  else if (left)
    planner.addOverload(
      left.scope,
      methodName(planner, callable),
      "method",
      planOverload(planner, asMethod(callable, left, 0)),
    );
  else {
    // Neither operand has a class that could hold it.
    const name = `operator_${operator?.name ?? operatorMethodName(callable) ?? methodName(planner, callable)}`;
    planner.addOverload(site.scope, name, "function", planOverload(planner, callSpec(planner, callable, site)));
  }
}

/** Binds an operator as the matching dunder method, or else as a named one. */
export function bindOperator(planner: Planner, callable: Callable, site: FunctionSite): void {
  const { owner } = site;
  const operator = pythonOperator(callable);
  const given = givenName(planner.index, callable);
  const isDunder = given === undefined && !callable.static;
  if (owner && callable.assigns) {
    const overload = planAssignment(planner, owner, callSpec(planner, callable, site));
    planner.addOverload(owner.scope, given ?? "__setitem__", "method", overload);
  } else if (isDunder && callable.kind === "function") bindFreeOperator(planner, callable, site);
  else if (isDunder && owner && callable.operator === "<=>")
    bindThreeWay(planner, owner, callSpec(planner, callable, site));
  else if (isDunder && owner && operator)
    bindToClass(planner, callable, owner, operator, `__${operator.name}__`, callSpec(planner, callable, site));
  else if (isDunder && owner && callable.operator === "=" && !isVoid(callable.result)) {
    planner.addOverload(
      owner.scope,
      methodName(planner, callable),
      "method",
      planOverload(planner, { ...callSpec(planner, callable, site), result: NO_RESULT }),
    );
  } else {
    bindFunction(planner, callable, { ...site, candidates: [] });
    return;
  }
  if (!callable.virtual) planner.needSymbol(callable);
}
