// Binds functions, methods and operators for Numba.

import type { Callable, Parameter, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../ir-schema/queries/answers.js";
import { declaredType, displayName, takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, referenceTo, withConst } from "../../../ir-schema/queries/type-queries.js";
import { isPostfix, operatorMethodName, pythonOperator } from "../common/operators.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { pythonIdentifier, pythonName, templateName } from "../common/python-names.js";
import { objectOf } from "./c-types.js";
import { planTemplate } from "./function-templates.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { planOverload, type Signature, selfParameter } from "./signatures.js";

/** Where an overload goes: to a dotted name, to a class under a method's name, or to a Python operator. */
export type Destination =
  | { readonly function: string }
  | { readonly owner: BoundRecord; readonly method: string }
  | { readonly operator: string };

export function joinPath(scope: string, name: string): string {
  return scope ? `${scope}.${name}` : name;
}

function describe(destination: Destination): string {
  if ("function" in destination) return destination.function;
  return "operator" in destination
    ? `operator.${destination.operator}`
    : joinPath(destination.owner.path, destination.method);
}

/** Adds an overload, unless an earlier one takes the same arguments. */
export function addOverload(planner: NumbaPlanner, destination: Destination, signature: Signature): void {
  const { declaration } = signature;
  const overload = planOverload(planner, signature);
  const path = describe(destination);
  const key = `${path} ${overload.key} ${"method" in destination && destination.method === "convert" ? signature.result.spelling : ""}`;
  const earlier = planner.signatures.get(key);
  if (earlier && earlier.outputs !== overload.outputs) {
    throw new Refusal(
      "shadowed-overload",
      `in Python it takes the same arguments as ${earlier.declaration ? displayName(earlier.declaration) : path}`,
    );
  }
  if ("function" in destination) planner.claim(path, "_FUNCTION_SYMBOLS");
  if (declaration) planner.outcomes.bound(declaration, path.replace(/\.[gs]et /, "."), overload.text);
  if (earlier) return;
  planner.signatures.set(key, { outputs: overload.outputs, declaration });
  for (const shim of overload.shims) planner.shims.set(shim.symbol, shim);
  if (
    declaration &&
    "mangledName" in declaration &&
    declaration.mangledName &&
    !declaration.defined &&
    !("virtual" in declaration)
  ) {
    planner.symbols.push({ id: declaration.id, symbol: declaration.mangledName });
  }
  if ("function" in destination) planner.add("function", [path, overload.call]);
  else if ("operator" in destination) planner.add("operator", [destination.operator, overload.call]);
  else planner.add("method", [destination.owner.cxx, destination.method, overload.call]);
}

function signatureFor(planner: NumbaPlanner, callable: Callable, owner: BoundRecord | undefined): Signature {
  const object = owner && takesObject(callable) ? [selfParameter(owner, !callable.const)] : [];
  const postfix = isPostfix(callable) ? ["0"] : [];
  return {
    subject: { id: callable.id },
    name: callable.qualifiedName,
    declaration: callable,
    parameters: [...object, ...callable.parameters.slice(0, callable.parameters.length - postfix.length)],
    result: callable.result,
    invoke: (values) =>
      planner.speller.call(callable, object.length > 0 ? `(${values[0]})` : undefined, [
        ...values.slice(object.length),
        ...postfix,
      ]),
  };
}

export function bindConstructor(planner: NumbaPlanner, owner: BoundRecord, callable: Callable): void {
  if (owner.record.traits?.abstract) throw new Refusal("not-constructible", "its class is abstract");
  const invoke = (values: readonly string[]) => {
    planner.overloadSets.requireReachable(callable, values.length);
    return `bindline::same<${owner.cxx}>(${values.join(", ")})`;
  };
  const implicit = callable.kind === "constructor" && callable.constructorKind === "converting";
  addOverload(
    planner,
    { owner, method: "__init__" },
    { ...signatureFor(planner, callable, undefined), result: declaredType(owner.record), invoke, implicit },
  );
}

function bindSubscript(planner: NumbaPlanner, callable: Callable, signature: Signature): void {
  const { result } = callable;
  addOverload(planner, { operator: "getitem" }, signature);
  if (result.kind !== "reference" || !planner.index.isAssignable(result.referent)) return;
  const parameters = [...signature.parameters, { name: "value", type: referenceTo(withConst(result.referent)) }];
  const invoke = (values: readonly string[]) => `${signature.invoke(values.slice(0, -1))} = ${values.at(-1)}`;
  attempt(() =>
    addOverload(planner, { operator: "setitem" }, { ...signature, parameters, result: builtinType("void"), invoke }),
  );
}

function bindOperator(
  planner: NumbaPlanner,
  callable: Callable,
  signature: Signature,
  owner: BoundRecord | undefined,
): void {
  const operator = pythonOperator(callable);
  const operands = signature.parameters
    .map(({ type }) => bareType(type))
    .map((type) => planner.records.get((type.kind === "record" && type.declaration) || ""));
  const method = operatorMethodName(callable);
  const [first] = operands;
  if (operator?.form === "call" && owner) addOverload(planner, { owner, method: "__call__" }, signature);
  else if (operator?.form === "subscript") bindSubscript(planner, callable, signature);
  else if (operator?.form === "in-place" && first)
    addOverload(planner, { operator: operator.name }, { ...signature, result: builtinType("void") });
  else if (operator && operator.form !== "in-place" && operands.some(Boolean))
    addOverload(planner, { operator: operator.name }, signature);
  else if (method && first)
    addOverload(
      planner,
      { owner: first, method },
      method === "assign" ? { ...signature, result: builtinType("void") } : signature,
    );
  else
    throw new Refusal(
      "unsupported-operator",
      operator ? "none of its operands is a bound struct" : `Numba has no form of ${callable.name}`,
    );
}

function destinationOf(name: string, scope: string, owner: BoundRecord | undefined, isMethod: boolean): Destination {
  if (!owner || !isMethod) return { function: joinPath(scope, name) };
  // The runtime keeps the conversions under this name.
  return { owner, method: name === "convert" ? "convert_" : name };
}

export function bindCallable(planner: NumbaPlanner, callable: Callable, scope: string, owner?: BoundRecord): void {
  const signature = signatureFor(planner, callable, owner);
  const renamed = callable.binding?.name !== undefined;
  if (callable.binding?.injected) throw new Refusal("unsupported-type", "a method set's lambda is only for pybind11");
  if (callable.kind === "conversion" && owner && !renamed) {
    if (objectOf(planner, bareType(callable.result)))
      throw new Refusal("unsupported-operator", "Numba converts only to values");
    addOverload(planner, { owner, method: "convert" }, { ...signature, implicit: !callable.explicit });
  } else if (callable.operator !== undefined && !renamed) bindOperator(planner, callable, signature, owner);
  else {
    const names = new Set([
      pythonName(planner.index, callable),
      ...(callable.specialization ? [pythonIdentifier(templateName(planner.index, callable))] : []),
    ]);
    const [own, bare] = [...names].map((name) => destinationOf(name, scope, owner, takesObject(callable)));
    addOverload(planner, own as Destination, signature);
    // With no parameter to deduce from, the bare name would stand for whichever came first.
    if (bare && callable.parameters.length > 0) attempt(() => addOverload(planner, bare, signature));
  }
}

export function bindFunctionTemplate(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  scope: string,
  owner?: BoundRecord,
): void {
  const call = planTemplate(planner, template, owner);
  const isMethod = template.pattern.kind === "method" && !template.pattern.static;
  const destination = destinationOf(pythonName(planner.index, template), scope, owner, isMethod);
  if ("function" in destination) {
    planner.claim(destination.function, "_FUNCTION_SYMBOLS");
    planner.add("function", [destination.function, call]);
  } else if ("method" in destination) planner.add("method", [destination.owner.cxx, destination.method, call]);
  planner.outcomes.bound(template, describe(destination), "deduced from the arguments when a kernel compiles");
}

/** One more overload of a function, which returns what is taken to be an output and leaves it out of its parameters. */
export function bindReturningForm(planner: NumbaPlanner, callable: Callable, scope: string, owner?: BoundRecord): void {
  const isOutput = (each: Parameter) =>
    parameterAnswer(each, "role") === "output" && each.binding?.intent === undefined;
  const isPlain = callable.kind !== "constructor" && callable.operator === undefined;
  if (!isPlain || !callable.parameters.some(isOutput) || planner.outcomes.get(callable)?.status !== "bound") return;
  const parameters = callable.parameters.map(
    (each): Parameter => (isOutput(each) ? { ...each, binding: { ...each.binding, intent: "out_return" } } : each),
  );
  const signature = signatureFor(planner, callable, owner);
  const object = signature.parameters.slice(0, signature.parameters.length - parameters.length);
  const destination = destinationOf(pythonName(planner.index, callable), scope, owner, takesObject(callable));
  attempt(() => addOverload(planner, destination, { ...signature, parameters: [...object, ...parameters] }));
}
