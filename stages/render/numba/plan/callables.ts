// Binds functions, methods and operators for Numba.

import type { Callable, Parameter, TemplateDeclaration } from "../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import {
  callsOf,
  declaredType,
  displayName,
  signatureOf,
  takesObject,
} from "../../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  builtinType,
  referenceTo,
  targetType,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../ir-schema/syntax/type-spelling.js";
import { isPostfix, operatorMethodName, pythonOperator } from "../../common/operators.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonIdentifier, pythonName, templateName } from "../../common/python-names.js";
import type { Candidate } from "../model/calls.js";
import type { BoundRecord, Destination } from "../model/statements.js";
import { typeKey } from "../model/types.js";
import { canBeReturned, convertedValue } from "./converted-values.js";
import { isWritableReference, selfParameter } from "./crossings.js";
import { planTemplate } from "./function-templates.js";
import { joinPath, type NumbaPlanner } from "./planner.js";
import { isHidden, isOutput, planOverload, type Signature } from "./signatures.js";
import { classKey, isCudaVector, objectOf } from "./types.js";

const DEDUCED = "deduced from the arguments when a kernel compiles";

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
  const visible = overload.arguments.filter((each) => !isHidden(each));
  const outputs = overload.arguments.filter(isOutput).length;
  const taken = visible.map(({ type, mode }) => `${typeKey(type)} ${mode === "address"}`);
  const key = `${path} ${taken} ${"method" in destination && destination.method === "convert" ? signature.result.spelling : ""}`;
  const earlier = planner.signatures.get(key);
  if (earlier && earlier.outputs !== outputs) {
    throw new Refusal(
      "shadowed-overload",
      `in Python it takes the same arguments as ${earlier.declaration ? displayName(earlier.declaration) : path}`,
    );
  }
  if ("function" in destination) planner.claim(path, "_FUNCTION_SYMBOLS");
  const text = `(${visible.map(({ name, parameter }) => `${name}: ${parameter.type.spelling}`).join(", ")})`;
  if (declaration) planner.outcomes.bound(declaration, path.replace(/\.[gs]et /, "."), text);
  if (earlier) return;
  planner.signatures.set(key, { outputs, declaration });
  if (
    declaration &&
    "mangledName" in declaration &&
    declaration.mangledName &&
    !declaration.defined &&
    !("virtual" in declaration)
  ) {
    planner.symbols.push({ id: declaration.id, symbol: declaration.mangledName });
  }
  planner.add({ kind: "candidate", destination, candidate: overload });
}

/**
 * Numba has no references to numbers. On the CPU, what C++ writes to one is the result if there is no other. What it
 * writes to a converted value is added to any result.
 */
function withWrittenReturned(planner: NumbaPlanner, callable: Callable): Parameter[] {
  const isPlain = planner.abilities.hasHeap && callable.kind !== "constructor" && callable.operator === undefined;
  const isReturned = ({ type, binding, default: given }: Parameter) => {
    if (!isPlain || !isWritableReference(type) || binding?.intent || given) return false;
    const { referent } = type;
    const converted = attempt(() => convertedValue(planner, referent));
    if (converted instanceof Refusal) return false;
    if (converted && converted.kind !== "wide") return canBeReturned(converted);
    const isValue =
      referent.kind === "record" ? /^std::(complex|pair)$/.test(referent.template ?? "") : referent.kind !== "array";
    return isValue && isVoid(callable.result);
  };
  return callable.parameters.map((each) =>
    isReturned(each) ? { ...each, binding: { ...each.binding, intent: "inout_return" } } : each,
  );
}

function signatureFor(planner: NumbaPlanner, callable: Callable, owner: BoundRecord | undefined): Signature {
  const object = owner && takesObject(callable) ? [selfParameter(owner, !callable.const)] : [];
  const own = withWrittenReturned(planner, callable).slice(0, isPostfix(callable) ? -1 : undefined);
  return {
    subject: { id: callable.id },
    name: callable.qualifiedName,
    declaration: callable,
    deduced: callable.deduced,
    parameters: [...object, ...own],
    result: callable.result,
    invocation: { kind: "call", callable, hasObject: object.length > 0 },
  };
}

export function bindConstructor(planner: NumbaPlanner, owner: BoundRecord, callable: Callable): void {
  const { record } = owner;
  if (record.traits?.abstract) throw new Refusal("not-constructible", "its class is abstract");
  addOverload(
    planner,
    { owner, method: "__init__" },
    {
      ...signatureFor(planner, callable, undefined),
      result: declaredType(record),
      invocation: { kind: "construct", record, callable },
      isImplicit: callable.kind === "constructor" && callable.constructorKind === "converting",
    },
  );
}

function bindSubscript(planner: NumbaPlanner, callable: Callable, signature: Signature): void {
  const { result } = callable;
  addOverload(planner, { operator: "getitem" }, signature);
  if (result.kind !== "reference" || !planner.index.isAssignable(result.referent)) return;
  const parameters = [...signature.parameters, { name: "value", type: referenceTo(withConst(result.referent)) }];
  const invocation = { kind: "assign" as const, target: signature.invocation };
  attempt(() =>
    addOverload(
      planner,
      { operator: "setitem" },
      { ...signature, parameters, result: builtinType("void"), invocation },
    ),
  );
}

/** Python cannot assign to a call, so `a(i, j)` that gives a reference is `a[i, j]` too. */
export function bindIndexing(planner: NumbaPlanner, callable: Callable, owner: BoundRecord): void {
  const { operator, parameters, result } = callable;
  const isIndexing =
    operator === "()" && result.kind === "reference" && parameters.every(({ type }) => isInteger(bareType(type)));
  if (!isIndexing || parameters.length === 0 || !planner.abilities.hasHeap) return;
  if (planner.outcomes.get(callable)?.status !== "bound") return;
  const own = { ...signatureFor(planner, callable, owner), declaration: undefined };
  const type = makeType({ kind: "array", element: builtinType("long long"), length: parameters.length });
  const signature: Signature =
    parameters.length === 1
      ? own
      : {
          ...own,
          parameters: [selfParameter(owner, !callable.const), { name: "index", type }],
          invocation: { kind: "indexed", callable },
        };
  attempt(() => bindSubscript(planner, callable, signature));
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
    .map((type) => planner.records.get(classKey(type)));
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
    addOverload(planner, { owner, method: "convert" }, { ...signature, isImplicit: !callable.explicit });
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
  candidate: Candidate,
  scope: string,
  owner?: BoundRecord,
): Destination {
  const isMethod = template.pattern.kind === "method" && !template.pattern.static;
  const name =
    "operator" in template.pattern && template.pattern.operator === "()"
      ? "__call__"
      : pythonName(planner.index, template);
  const destination = destinationOf(name, scope, owner, isMethod);
  if ("function" in destination) planner.claim(destination.function, "_FUNCTION_SYMBOLS");
  planner.add({ kind: "candidate", destination, candidate });
  return destination;
}

/** For CUDA, which deduces when a kernel compiles. */
export function bindFunctionTemplate(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  scope: string,
  owner?: BoundRecord,
): void {
  const candidate = planTemplate(planner, template, owner);
  if (template.pattern.kind === "constructor" && owner) {
    planner.add({ kind: "candidate", destination: { owner, method: "__init__" }, candidate });
    planner.outcomes.bound(template, joinPath(owner.path, "__init__"), DEDUCED);
  } else planner.outcomes.bound(template, describe(addTemplate(planner, template, candidate, scope, owner)), DEDUCED);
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
  const { pattern } = template;
  if (pattern.kind !== "function" && pattern.kind !== "method") return;
  const operator = pythonOperator(pattern);
  const hint = {
    kind: "uninstantiated" as const,
    template,
    signature: signatureOf(pattern),
    isMethod: takesObject(pattern),
  };
  if (pattern.operator === undefined || operator?.form === "call")
    attempt(() => addTemplate(planner, template, hint, scope, owner));
  else if (operator) {
    const destination = { operator: operator.form === "subscript" ? "getitem" : operator.name };
    planner.add({ kind: "candidate", destination, candidate: { ...hint, owner: owner?.record } });
  }
}

/** Further overloads, which return what is taken to be an output and leave it out: all of them, or only the `T **`. */
export function bindReturningForms(
  planner: NumbaPlanner,
  callable: Callable,
  scope: string,
  owner?: BoundRecord,
): void {
  const isPlain = callable.kind !== "constructor" && callable.operator === undefined;
  if (!isPlain || planner.outcomes.get(callable)?.status !== "bound") return;
  const outputs = callable.parameters.filter(
    (each) => parameterAnswer(each, "role") === "output" && each.binding?.intent === undefined,
  );
  const handles = outputs.filter(({ type }) => targetType(type)?.kind === "pointer");
  const destination = destinationOf(pythonName(planner.index, callable), scope, owner, takesObject(callable));
  for (const returned of [outputs, handles.length < outputs.length ? handles : []].filter(({ length }) => length > 0)) {
    const signature = signatureFor(planner, callable, owner);
    const first = signature.parameters.length - callable.parameters.length;
    const isReturned = (at: number) => returned.some((each) => each === callable.parameters[at - first]);
    const parameters = signature.parameters.map(
      (each, at): Parameter =>
        isReturned(at) ? { ...each, binding: { ...each.binding, intent: "out_return" } } : each,
    );
    attempt(() => addOverload(planner, destination, { ...signature, parameters }));
  }
}
