// Binds the properties that the config asks for.

import type { Property } from "../../../../../ir-schema/bindings.js";
import { BindlineError } from "../../../../../ir-schema/errors.js";
import { isPublic } from "../../../../../ir-schema/queries/declaration-queries.js";
import { docstringOf } from "../../../common/docstrings.js";
import { attempt, Refusal } from "../../../common/outcomes.js";
import { pythonIdentifier } from "../../../common/python-names.js";
import { planOverload } from "../../calls/overloads.js";
import { NO_RESULT } from "../../calls/results.js";
import type { Body } from "../../model/calls.js";
import { ANY, type PyType, verbatim } from "../../model/python-types.js";
import type { BoundClass, Planner } from "../../planner.js";
import { callSpec } from "../functions.js";

interface Accessor {
  readonly body: Body;
  readonly type: PyType;
  readonly doc?: string;
  readonly id?: string;
}

function accessor(planner: Planner, owner: BoundClass, property: Property, text: string, isSetter: boolean): Accessor {
  const policy = isSetter ? undefined : property.return_policy;
  if (text.trimStart().startsWith("[")) {
    const usual = property.static ? "reference" : "reference_internal";
    return {
      body: { kind: "config-lambda", code: text, policy: isSetter ? undefined : (policy ?? usual) },
      type: property.type ? verbatim(property.type) : ANY,
    };
  }
  const count = Number(isSetter);
  const methods = [owner.record, ...planner.index.ancestors(owner.record)].flatMap(({ members }) =>
    members.filter((member) => member.kind === "method"),
  );
  const fitting = methods.filter(
    (each) =>
      each.name === text &&
      isPublic(each) &&
      each.parameters.length >= count &&
      each.parameters.slice(count).every((one) => one.default),
  );
  // The const overload serves const objects too.
  const method = fitting
    .filter((each) => planner.admits(each, true))
    .sort((a, b) => Number(b.const ?? false) - Number(a.const ?? false))[0];
  if (!method) throw new Refusal("unbound-type", `${text} is no method that can be bound`);
  const spec = callSpec(planner, method, { owner });
  const parameters = spec.parameters.slice(0, count).map((each) => ({ ...each, default: undefined }));
  const overload = planOverload(planner, {
    ...spec,
    parameters,
    self: method.static && !property.static ? { record: owner.record, access: "ignored" } : spec.self,
    result: isSetter ? NO_RESULT : spec.result,
    binding: { ...spec.binding, ...(policy && { returnPolicy: policy }) },
  });
  return {
    body: overload.body,
    type: isSetter ? (overload.parameters[0]?.type ?? ANY) : overload.result,
    doc: docstringOf(method),
    id: method.id,
  };
}

function bindProperty(planner: Planner, owner: BoundClass, property: Property): void {
  const name = pythonIdentifier(property.name);
  const get = accessor(planner, owner, property, property.getter, false);
  const set = property.setter === undefined ? undefined : accessor(planner, owner, property, property.setter, true);
  const doc = property.doc ?? get.doc ?? "";
  // A property may take the name of its own accessors.
  const replaced = owner.scope.functions.get(name);
  if (replaced && [property.getter, property.setter].includes(replaced.overloads[0]?.declaration?.name)) {
    for (const { declaration } of replaced.overloads)
      if (declaration) planner.outcomes.bound(declaration, owner.scope.dotted(name), "a property");
    owner.scope.entries.splice(owner.scope.entries.indexOf(replaced), 1);
    owner.scope.functions.delete(name);
    owner.scope.names.delete(name);
  }
  // A config may write its static accessors to take the class first.
  const takesClass = /^\s*\[[^\]]*\]\s*\(\s*[^)\s]/.test(property.getter);
  const { holder, form } = property.static
    ? ({ holder: takesClass ? "class" : "nothing", form: set ? "variable" : "constant" } as const)
    : ({ holder: "object", form: set ? "field" : "read-only-field" } as const);
  planner.addAttribute(owner.scope, {
    name,
    form,
    type: get.type,
    accepts: set?.type,
    doc,
    source: { kind: "accessors", get: get.body, set: set?.body, holder },
    subject: get.id ? { id: get.id } : undefined,
  });
}

export function bindProperties(planner: Planner, owner: BoundClass): void {
  for (const property of owner.record.binding?.properties ?? []) {
    const refusal = attempt(() => bindProperty(planner, owner, property));
    // Otherwise the accessor itself is not bound either, and the report says why.
    if (refusal instanceof Refusal && refusal.reason === "name-conflict") {
      throw new BindlineError(
        `the property "${property.name}" of ${owner.record.qualifiedName} cannot be added: ${refusal.message}`,
      );
    }
  }
}
