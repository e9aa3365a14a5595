import type { Callable, Declaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName, takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { isPostfix } from "../common/operators.js";
import { pythonIdentifier, templateName } from "../common/python-names.js";
import { methodName } from "./method-names.js";
import { parameterKey } from "./overload-order.js";
import { type CallSpec, planOverload } from "./overloads.js";
import type { FunctionEntry, Overload, PyScope } from "./plan-model.js";
import type { BoundClass, Planner } from "./planner.js";
import { exposingClass } from "./protected-access.js";
import { ANY } from "./python-types.js";

/** A specialization that may also be an overload of its template's name. */
export interface BareCandidate {
  readonly scope: PyScope;
  readonly name: string;
  readonly role: FunctionEntry["role"];
  readonly overload: Overload;
}

/** Where a function is bound. `through` is a using-declaration that brings it there. */
export interface FunctionSite {
  readonly scope: PyScope;
  readonly owner?: BoundClass;
  readonly through?: Declaration;
  readonly candidates: BareCandidate[];
}

export function callSpec(
  planner: Planner,
  callable: Callable,
  { owner, through }: Pick<FunctionSite, "owner" | "through">,
): CallSpec {
  const { speller, index } = planner;
  const object = takesObject(callable) && owner ? "self" : undefined;
  const template = index.get(callable.specialization?.template);
  const spec: CallSpec = {
    declaration: callable,
    parameters: isPostfix(callable) ? callable.parameters.slice(0, -1) : callable.parameters,
    result: callable.result,
    self: object && owner && { record: owner.record, access: callable.const ? "read" : "write" },
    binding: { ...template?.binding, ...callable.binding },
    invoke: (values) => speller.call(callable, object, isPostfix(callable) ? [...values, "0"] : values),
  };
  if (owner && through && !object)
    return {
      ...spec,
      invoke: (values) => `${cxxTypeName(owner.record)}::${speller.memberName(callable)}(${values.join(", ")})`,
    };
  if (!owner || through || callable.access !== "protected") return spec;
  // A call through a pointer has no default arguments, so only those that Python can supply are kept.
  const address = speller.address(callable, exposingClass(planner, owner, callable));
  const parameters = spec.parameters.map((each) =>
    each.default?.value === undefined ? { ...each, default: undefined } : each,
  );
  return {
    ...spec,
    parameters,
    invoke: (values) => `${object ? `(self.*${address})` : address}(${values.join(", ")})`,
  };
}

/** A method from a method set: a lambda from the config, or a pure method that only Python subclasses implement. */
function injectedOverload(planner: Planner, callable: Callable, spec: CallSpec): Overload {
  const lambda = callable.binding?.injected?.trim().replace(/\n\s*\n/g, "\n");
  const undeclared = callable.result.kind === "unknown";
  if (lambda && undeclared && callable.parameters.length === 0) {
    const rest = { name: "*args", type: ANY, rank: 99, key: "*" };
    return {
      declaration: callable,
      function: lambda,
      parameters: [rest],
      result: ANY,
      extras: [],
      doc: docstringOf(callable),
      writesSelf: false,
      outputs: 0,
    };
  }
  const result = undeclared ? { cxx: "auto", wrap: (call: string) => call, type: ANY } : spec.result;
  const overload = planOverload(planner, {
    ...spec,
    result,
    invoke: (values) => `(${lambda})(${["self", ...values].join(", ")})`,
  });
  if (lambda) return overload;
  const parameters = overload.function.parameters.map((each) => each.replace(/\w+$/, "").trimEnd());
  return {
    ...overload,
    function: {
      ...overload.function,
      parameters,
      body: [`bindline::not_overridden(${cxxString(callable.qualifiedName)});`],
    },
  };
}

/** pybind11 cannot overload a static method with one that is not, so the static one gives way. */
function staticName(callable: Callable, name: string, { owner }: FunctionSite): string {
  const rival = (member: Declaration) =>
    member.kind === "method" &&
    !member.static &&
    member.access === undefined &&
    !member.deleted &&
    (member.binding?.name ?? member.name) === (callable.binding?.name ?? callable.name);
  return callable.static && owner?.record.members.some(rival) ? `${name}_static` : name;
}

export function bindFunction(planner: Planner, callable: Callable, site: FunctionSite): void {
  const { scope, owner } = site;
  const name = staticName(callable, methodName(planner, callable), site);
  const role = !owner ? "function" : takesObject(callable) ? "method" : "static";
  const spec = callSpec(planner, callable, site);
  const injected = callable.binding?.injected;
  const overload =
    injected || (injected === "" && !callable.virtual && callable.pure)
      ? injectedOverload(planner, callable, spec)
      : planOverload(planner, spec);
  planner.addOverload(scope, name, role, overload);
  // A virtual method is called through its object's table.
  if (!callable.virtual) planner.needSymbol(callable);
  const bare = pythonIdentifier(templateName(planner.index, callable));
  if (callable.specialization && bare !== name && callable.kind !== "conversion")
    site.candidates.push({ scope, name: bare, role, overload });
}

/** Specializations overload their template's name where their parameters tell them apart. */
export function bindBareNames(planner: Planner, candidates: readonly BareCandidate[]): void {
  const keyOf = ({ scope, name, overload }: BareCandidate) =>
    `${scope.dotted(name)} ${parameterKey(overload)} ${overload.writesSelf}`;
  const counts = new Map<string, number>();
  for (const candidate of candidates) counts.set(keyOf(candidate), (counts.get(keyOf(candidate)) ?? 0) + 1);
  for (const candidate of candidates) {
    const { scope, name, role, overload } = candidate;
    const entry = scope.functions.get(name);
    const fits = entry
      ? entry.role === role &&
        !entry.overloads.some(
          (other) => parameterKey(other) === parameterKey(overload) && other.writesSelf === overload.writesSelf,
        )
      : !scope.names.has(name);
    if (fits && counts.get(keyOf(candidate)) === 1)
      planner.addOverload(scope, name, role, {
        ...overload,
        parameters: overload.parameters.map((each) => ({ ...each })),
      });
  }
}
