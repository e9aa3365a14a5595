import type { Callable, Declaration, Parameter, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { isInteger, isVoid } from "../../../ir-schema/queries/builtins.js";
import { cxxTypeName, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  builtinType,
  isConst,
  nonReferenceType,
  referenceTo,
  withConst,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { isPostfix, operatorMethodName, type PythonOperator, pythonOperator } from "../common/operators.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { bindFunction, callSpec, type FunctionSite } from "./functions.js";
import { methodName } from "./method-names.js";
import { type CallSpec, planOverload } from "./overloads.js";
import { streamKind } from "./parameters.js";
import type { BoundClass, Planner } from "./planner.js";
import { builtin } from "./python-types.js";
import { NO_RESULT } from "./results.js";

const FROM_THREE_WAY = { lt: "<", le: "<=", gt: ">", ge: ">=" };

function classOf(planner: Planner, parameter: Parameter | undefined): BoundClass | undefined {
  const type = parameter && bareType(parameter.type);
  return type?.kind === "record" ? planner.classes.get(type.declaration ?? "") : undefined;
}

/** A free operator as a method of the class of the operand at `position`. */
function asMethod(planner: Planner, callable: Callable, owner: BoundClass, position: number): CallSpec {
  const operand = callable.parameters[position]?.type;
  const writes = operand?.kind === "reference" && !isConst(operand.referent);
  if (operand?.kind !== "reference" && !owner.record.traits?.copyable)
    throw new Refusal("not-copyable", `${owner.record.qualifiedName} is passed by value and cannot be copied`);
  const object =
    operand?.kind === "reference" && operand.rvalue ? `bindline::same<${cxxTypeName(owner.record)}>(self)` : "self";
  return {
    declaration: callable,
    parameters: isPostfix(callable) ? [] : callable.parameters.toSpliced(position, 1),
    result: callable.result,
    self: { record: owner.record, access: writes ? "write" : "read" },
    binding: callable.binding,
    invoke: (values) =>
      planner.speller.call(
        callable,
        undefined,
        isPostfix(callable) ? [object, "0"] : values.toSpliced(position, 0, object),
      ),
  };
}

/** The method that gives a sequence's length. A class with keys has a `size` too, but that bounds no index. */
export function sizeMethod(planner: Planner, record: RecordDeclaration): Callable | undefined {
  const members = [record, ...planner.index.ancestors(record)].flatMap((each) => each.members);
  const isSize = (member: Declaration): member is Callable =>
    member.kind === "method" &&
    member.name === "size" &&
    !member.static &&
    member.parameters.length === 0 &&
    isInteger(bareType(member.result));
  return members
    .filter(isSize)
    .find((member) => planner.outcomes.get(member)?.status !== "skipped" && planner.admits(member, isPublic(member)));
}

function isSequence(planner: Planner, record: RecordDeclaration): boolean {
  const keyed = (member: Declaration) =>
    /^(key_type|find|contains|count)$/.test(member.name) ||
    (member.name.startsWith("operator[]") &&
      !(member.kind === "method" && isInteger(bareType(member.parameters[0]?.type ?? member.result))));
  return sizeMethod(planner, record)?.const === true && !record.members.some(keyed);
}

function bindSubscript(planner: Planner, callable: Callable, owner: BoundClass, given: CallSpec): void {
  const [key] = given.parameters;
  const checked = key && given.parameters.length === 1 && isSequence(planner, owner.record);
  const spec: CallSpec = checked
    ? {
        ...given,
        parameters: [{ name: key.name, type: builtinType("long") }],
        invoke: ([index]) =>
          given.invoke([`bindline::checked_index<${cxxSpelling(bareType(key.type))}>(${index}, self.size())`]),
      }
    : given;
  planner.addOverload(owner.scope, "__getitem__", "method", { ...planOverload(planner, spec), checksIndex: checked });
  const element = nonReferenceType(callable.result);
  const assignable = element.kind !== "array" && planner.index.isAssignable(element);
  if (callable.result.kind !== "reference" || isConst(element) || !assignable || spec.parameters.length !== 1) return;
  const value = { name: "value", type: element.kind === "record" ? referenceTo(withConst(element)) : element };
  const setter = attempt(() =>
    planOverload(planner, {
      ...spec,
      parameters: [...spec.parameters, value],
      result: NO_RESULT,
      invoke: (values) => `${spec.invoke(values.slice(0, 1))} = ${values[1]}`,
    }),
  );
  if (!(setter instanceof Refusal)) planner.addOverload(owner.scope, "__setitem__", "method", setter);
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
  const self = {
    cxx: `${spec.self?.access === "read" ? "const " : ""}${cxxTypeName(owner.record)} &`,
    wrap: (call: string) => `(void)${call}, self`,
    type: owner.scope.type,
    policy: "reference" as const,
  };
  planner.addOverload(
    owner.scope,
    name,
    "method",
    planOverload(planner, operator.form === "in-place" ? { ...spec, result: self } : spec),
    isBinary,
  );
}

function bindThreeWay(planner: Planner, owner: BoundClass, spec: CallSpec): void {
  for (const [name, symbol] of Object.entries(FROM_THREE_WAY)) {
    const compared = {
      ...spec,
      result: builtinType("bool"),
      invoke: (values: readonly string[]) => `${spec.invoke(values)} ${symbol} 0`,
    };
    planner.addOverload(owner.scope, `__${name}__`, "method", planOverload(planner, compared), true);
  }
  // A defaulted `<=>` declares `==` too.
  const declaresEquality = owner.record.members.some((member) => member.kind === "method" && member.operator === "==");
  if (!spec.declaration || !("defaulted" in spec.declaration) || declaresEquality) return;
  planner.addOverload(
    owner.scope,
    "__eq__",
    "method",
    planOverload(planner, { ...spec, result: builtinType("bool"), invoke: ([other]) => `self == ${other}` }),
    true,
  );
}

function bindPrinter(planner: Planner, callable: Callable, owner: BoundClass): void {
  const spec = asMethod(planner, callable, owner, 1);
  const result = {
    cxx: "py::object",
    wrap: (call: string) => `bindline::printed([&](std::ostream &stream) { ${call}; })`,
    type: builtin("str"),
  };
  planner.addOverload(
    owner.scope,
    "__str__",
    "method",
    planOverload(planner, { ...spec, parameters: [], result, invoke: () => spec.invoke(["stream"]) }),
  );
}

function bindFreeOperator(planner: Planner, callable: Callable, site: FunctionSite): void {
  const operator = pythonOperator(callable);
  const [first, second] = callable.parameters;
  const [left, right] = [classOf(planner, first), classOf(planner, second)];
  if (callable.operator === "<<" && first && streamKind(first.type) === "Output" && right)
    bindPrinter(planner, callable, right);
  else if (left && callable.operator === "<=>") bindThreeWay(planner, left, asMethod(planner, callable, left, 0));
  else if (left && operator)
    bindToClass(planner, callable, left, operator, `__${operator.name}__`, asMethod(planner, callable, left, 0));
  else if (right && operator?.reflected)
    bindToClass(planner, callable, right, operator, `__${operator.reflected}__`, asMethod(planner, callable, right, 1));
  else if (left)
    planner.addOverload(
      left.scope,
      methodName(planner, callable),
      "method",
      planOverload(planner, asMethod(planner, callable, left, 0)),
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
