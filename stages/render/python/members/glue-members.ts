// Binds the free functions that rules have made members of a class.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { docstringOf } from "../../common/docstrings.js";
import { Refusal } from "../../common/outcomes.js";
import { offerOutputForms } from "../calls/output-forms.js";
import { planOtherForms, planOverload } from "../calls/overloads.js";
import { NO_RESULT } from "../calls/results.js";
import type { Call } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import { spellType } from "../model/python-types.js";
import type { BoundClass, Planner } from "../planner.js";
import { bindFactory } from "./constructors.js";
import { callSpec } from "./functions.js";
import { methodName } from "./names/method-names.js";

/** These give `NotImplemented` for an operand that they do not take. */
const BINARY =
  /^__(eq|ne|lt|le|gt|ge|[ri]?(add|sub|mul|matmul|truediv|floordiv|mod|divmod|pow|lshift|rshift|and|or|xor))__$/;

/** It is planned as the function that it is, whose first argument is the object. */
function bindMethod(planner: Planner, { scope }: BoundClass, callable: Callable, role: "method" | "static"): void {
  const name = methodName(planner, callable);
  const spec = callSpec(planner, callable, {});
  const whole = planOverload(planner, spec);
  const entry = planner.addOverload(scope, name, role, whole, BINARY.test(name));
  entry.overloads.push(...planOtherForms(planner, spec, whole));
  offerOutputForms(planner, entry, spec, whole);
  planner.needSymbol(callable);
}

function accessorOf(planner: Planner, callable: Callable): Overload<Call> {
  const spec = callSpec(planner, callable, {});
  const parameters = spec.parameters.map((each) => ({ ...each, default: undefined }));
  return planOverload(planner, { ...spec, parameters, result: parameters.length > 1 ? NO_RESULT : spec.result });
}

function bindProperty(planner: Planner, { scope }: BoundClass, getter: Callable, setter: Callable | undefined): void {
  const name = methodName(planner, getter);
  const get = accessorOf(planner, getter);
  const set = setter && planner.outcomes.guard(setter, () => accessorOf(planner, setter));
  planner.addAttribute(scope, {
    name,
    form: set ? "field" : "read-only-field",
    type: get.result,
    accepts: set?.parameters[1]?.type,
    doc: docstringOf(getter),
    source: { kind: "accessors", get: get.body, set: set?.body, holder: "object" },
    subject: { id: getter.id },
  });
  for (const each of [getter, ...(set && setter ? [setter] : [])]) {
    planner.outcomes.bound(each, scope.dotted(name), spellType(get.result));
    planner.needSymbol(each);
  }
}

/** A setter is bound with its getter. */
export function bindGlueMember(planner: Planner, callable: Callable): void {
  const { as: role, of: id } = callable.binding?.member ?? {};
  const owner = planner.classes.get(id ?? "");
  if (!owner) throw new Refusal("unbound-type", `${planner.index.get(id)?.qualifiedName ?? "its class"} is not bound`);
  if (role === "constructor") bindFactory(planner, owner, callable);
  else if (role === "method" || role === "static") bindMethod(planner, owner, callable, role);
  else {
    const name = methodName(planner, callable);
    const accessors = owner.glue.filter(
      (each) => each.binding?.member?.as === role && methodName(planner, each) === name && planner.admits(each),
    );
    const [getter, setter] = [1, 2].map((count) => accessors.find(({ parameters }) => parameters.length === count));
    if (!getter) throw new Refusal("name-conflict", `the property ${name} has no getter of that name`);
    if (callable === getter) bindProperty(planner, owner, getter, setter);
    else if (callable !== setter)
      throw new Refusal("name-conflict", `the property ${name} has such an accessor already`);
  }
}

/** Takes the object out of the signatures of those methods, once they have all their forms. */
export function hideGlueObjects({ scope, glue }: BoundClass): void {
  if (glue.length === 0) return;
  const isGlue = ({ body }: Overload) => body.kind === "call" && !body.self;
  for (const entry of scope.functions.values()) {
    if (entry.role !== "method") continue;
    entry.overloads = entry.overloads.map((each) =>
      isGlue(each) ? { ...each, parameters: each.parameters.slice(1) } : each,
    );
  }
}
