// Binds functions, methods and operators for Numba.

import type { Callable, Parameter, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import {
  callsOf,
  declaredType,
  displayName,
  signatureOf,
  takesObject,
} from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, builtinType, isConst, referenceTo, withConst } from "../../../ir-schema/queries/type-queries.js";
import { isPostfix, operatorMethodName, pythonOperator } from "../common/operators.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { pythonIdentifier, pythonName, templateName } from "../common/python-names.js";
import { isCudaVector, objectOf } from "./c-types.js";
import { planTemplate } from "./function-templates.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { PythonCall } from "./python-data.js";
import { planOverload, type Signature, selfParameter } from "./signatures.js";

const DEDUCED = "deduced from the arguments when a kernel compiles";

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

/** Numba has no references to numbers. On the CPU, what C++ writes to one is the result if there is no other. */
function withWrittenReturned(planner: NumbaPlanner, callable: Callable): Parameter[] {
  const canReturn = isVoid(callable.result) && callable.kind !== "constructor" && callable.operator === undefined;
  return callable.parameters.map((each) =>
    canReturn && isWrittenValue(planner, each)
      ? { ...each, binding: { ...each.binding, intent: "inout_return" } }
      : each,
  );
}

function isWrittenValue(planner: NumbaPlanner, { type, binding, default: given }: Parameter): boolean {
  if (
    planner.target !== "cpu" ||
    type.kind !== "reference" ||
    type.rvalue ||
    isConst(type.referent) ||
    binding?.intent ||
    given
  )
    return false;
  const { referent } = type;
  return referent.kind === "record" ? /^std::(complex|pair)$/.test(referent.template ?? "") : referent.kind !== "array";
}

/** Says which intent would keep what a bound function writes from being dropped. */
export function warnOfDroppedWrites(planner: NumbaPlanner, callable: Callable): void {
  const dropped = withWrittenReturned(planner, callable).filter((each) => isWrittenValue(planner, each));
  if (dropped.length === 0 || planner.outcomes.get(callable)?.status !== "bound") return;
  const intents = dropped.map((each) => `${each.name || callable.parameters.indexOf(each)}: inout_return`).join(", ");
  planner.warnings.push({
    severity: "warning",
    code: "dropped-write",
    location: callable.location,
    message: `what ${callable.qualifiedName} writes through a reference does not reach @njit; to have it returned, add the rule {match: ${JSON.stringify(displayName(callable))}, intents: {${intents}}}`,
  });
}

function signatureFor(planner: NumbaPlanner, callable: Callable, owner: BoundRecord | undefined): Signature {
  const object = owner && takesObject(callable) ? [selfParameter(owner, !callable.const)] : [];
  const postfix = isPostfix(callable) ? ["0"] : [];
  return {
    subject: { id: callable.id },
    name: callable.qualifiedName,
    declaration: callable,
    deduced: callable.deduced,
    parameters: [
      ...object,
      ...withWrittenReturned(planner, callable).slice(0, callable.parameters.length - postfix.length),
    ],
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

/** A vector is a value, so `a += b` gives the new `a`. */
function returningFirst(signature: Signature): Signature {
  const parameters = signature.parameters.map(
    (each, position): Parameter => (position === 0 ? { ...each, binding: { intent: "inout_return" } } : each),
  );
  return { ...signature, parameters, result: builtinType("void") };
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
  const hasVector = signature.parameters.some(({ type }) => isCudaVector(planner, bareType(type)));
  if (operator?.form === "call" && owner) addOverload(planner, { owner, method: "__call__" }, signature);
  else if (operator?.form === "subscript") bindSubscript(planner, callable, signature);
  else if (operator?.form === "in-place" && first)
    addOverload(planner, { operator: operator.name }, { ...signature, result: builtinType("void") });
  else if (operator?.form === "in-place" && hasVector)
    addOverload(planner, { operator: operator.name }, returningFirst(signature));
  else if (operator && operator.form !== "in-place" && (hasVector || operands.some(Boolean)))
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
  if (callable.binding?.injected)
    throw new Refusal("unsupported-type", "a method set's lambda is only for pybind11 and nanobind");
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
    if (bare && callable.parameters.length > 0)
      attempt(() => addOverload(planner, bare, { ...signature, deduced: true }));
  }
}

function addTemplate(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  call: PythonCall,
  scope: string,
  owner?: BoundRecord,
): Destination {
  const isMethod = template.pattern.kind === "method" && !template.pattern.static;
  const destination = destinationOf(pythonName(planner.index, template), scope, owner, isMethod);
  if ("function" in destination) {
    planner.claim(destination.function, "_FUNCTION_SYMBOLS");
    planner.add("function", [destination.function, call]);
  } else if ("method" in destination) planner.add("method", [destination.owner.cxx, destination.method, call]);
  return destination;
}

/** For CUDA, which deduces when a kernel compiles. */
export function bindFunctionTemplate(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  scope: string,
  owner?: BoundRecord,
): void {
  const call = new PythonCall("_bindline.template", [], planTemplate(planner, template, owner?.cxx, owner));
  if (template.pattern.kind === "constructor" && owner) {
    planner.add("method", [owner.cxx, "__init__", call]);
    planner.outcomes.bound(template, joinPath(owner.path, "__init__"), DEDUCED);
  } else planner.outcomes.bound(template, describe(addTemplate(planner, template, call, scope, owner)), DEDUCED);
}

/** For the CPU, which has the calls that the IR lists, and says how to get another. */
export function bindListedCalls(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  scope: string,
  owner?: BoundRecord,
): void {
  for (const call of callsOf(template).filter((each) => planner.admits(each)))
    planner.outcomes.guard(call, () =>
      call.kind === "constructor" && owner
        ? bindConstructor(planner, owner, call)
        : bindCallable(planner, call, scope, owner),
    );
  const { pattern, qualifiedName } = template;
  if ((pattern.kind !== "function" && pattern.kind !== "method") || pattern.operator !== undefined) return;
  const hint = new PythonCall("_bindline.uninstantiated", [qualifiedName, signatureOf(pattern), takesObject(pattern)]);
  attempt(() => addTemplate(planner, template, hint, scope, owner));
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
