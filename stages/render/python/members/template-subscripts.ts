// Lets a template be indexed with the arguments that `Uses` gives it, as in `Vec[float]`.

import type { Declaration } from "../../../../ir-schema/declarations.js";
import { isCallable, takesObject } from "../../../../ir-schema/queries/declaration-queries.js";
import { isStandardContainer } from "../../../../ir-schema/queries/standard-types.js";
import { pythonName } from "../../common/python-names.js";
import { PyScope, type SubscriptEntry } from "../model/scopes.js";
import type { Planner } from "../planner.js";

function entryFor(planner: Planner, scope: PyScope, template: Declaration, isMethod: boolean): SubscriptEntry {
  const name = pythonName(planner.index, template);
  const known = scope.entries.filter((each) => each.kind === "subscript").find((each) => each.name === name);
  if (known) return known;
  const isOnClass = scope.names.has(name) && !scope.functions.has(name);
  const made: SubscriptEntry = {
    kind: "subscript",
    name,
    cxx: template.qualifiedName,
    isMethod,
    isOnClass,
    instances: new Map(),
  };
  scope.names.add(name);
  scope.entries.push(made);
  return made;
}

/** `scopeOf` gives the Python scope that a declaration lies in. */
export function bindSubscripts(planner: Planner, scopeOf: (declaration: Declaration) => PyScope | undefined): void {
  const { index, outcomes } = planner;
  for (const [cxx, subscript] of Object.entries(index.ir.subscripts ?? {})) {
    const [template, instance] = [index.get(subscript.template), index.get(index.ir.instantiated?.[cxx])];
    const outcome = instance && outcomes.get(instance);
    const scope = instance && template && scopeOf(isCallable(instance) ? instance : template);
    if (!template || !scope || scope.from || outcome?.status !== "bound") continue;
    const isMethod = isCallable(instance) && takesObject(instance);
    entryFor(planner, scope, template, isMethod).instances.set(subscript.arguments, outcome.as);
  }
}

/** A frozen module has `std.vector[int]` and its like, if its program has used any. */
export function bindStandardContainers({ index, root }: Planner): void {
  if (!index.ir.config.Uses?.some(isStandardContainer)) return;
  let scope = root.entries
    .flatMap((each) => (each.kind === "scope" ? each.scope : []))
    .find(({ name }) => name === "std");
  if (!root.names.has("std")) {
    scope = new PyScope("module", "std", root);
    root.names.add("std");
    root.entries.push({ kind: "scope", scope });
  }
  scope?.entries.push({ kind: "protocol", protocol: { kind: "standard-containers" } });
}
