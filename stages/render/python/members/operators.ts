// Binds operators as dunder methods.
import type { Callable, Parameter, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { sizeMethods } from "../../../../ir-schema/queries/container-methods.js";
import { isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { streamDirection } from "../../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType, isConst, nonReferenceType } from "../../../../ir-schema/queries/type-queries.js";
import { isPostfix, operatorMethodName, type PythonOperator, pythonOperator } from "../../common/operators.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { type CallSpec, type PlannedResult, storedValue } from "../calls/call-spec.js";
import { planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import { builtin } from "../model/python-types.js";
import type { BoundClass, Planner } from "../planner.js";
import { bindFunction, callSpec, type FunctionSite } from "./functions.js";
import { methodName } from "./method-names.js";

const ORDERINGS = ["lt", "le", "gt", "ge"] as const;

function classOf(planner: Planner, parameter: Parameter | undefined): BoundClass | undefined {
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

/** The `size()` that Python can call on an object of the class. */
export function sizeMethod(planner: Planner, record: RecordDeclaration): Callable | undefined {
  return sizeMethods(planner.index, record).find(
    (member) => planner.outcomes.get(member)?.status !== "skipped" && planner.admits(member, isPublic(member)),
  );
}

function bindSubscript(planner: Planner, callable: Callable, { record, scope }: BoundClass, given: CallSpec): void {
  const [key] = given.parameters;
  const isIndex = key && given.parameters.length === 1 && isInteger(bareType(key.type));
  const spec: CallSpec =
    isIndex && declarationAnswer(record, "sequence") && sizeMethod(planner, record)?.const
      ? {
          ...given,
          parameters: [{ name: key.name, type: builtinType("long") }],
          invocation: { kind: "checked-subscript", subscript: given.invocation, index: bareType(key.type) },
        }
      : given;
  planner.addOverload(scope, "__getitem__", "method", planOverload(planner, spec));
  const element = nonReferenceType(callable.result);
  const assignable = element.kind !== "array" && planner.index.isAssignable(element);
  if (callable.result.kind !== "reference" || isConst(element) || !assignable || spec.parameters.length !== 1) return;
  const setter = attempt(() =>
    planOverload(planner, {
      ...spec,
      parameters: [...spec.parameters, storedValue(element, "self")],
      result: NO_RESULT,
      invocation: { kind: "assign", target: spec.invocation },
    }),
  );
  if (!(setter instanceof Refusal)) planner.addOverload(scope, "__setitem__", "method", setter);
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
  const isDunder = callable.binding?.name === undefined && !callable.static;
  if (isDunder && callable.kind === "function") bindFreeOperator(planner, callable, site);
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
