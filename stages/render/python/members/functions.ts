// Binds functions and methods under their names.

import type { Callable, Declaration } from "../../../../ir-schema/declarations.js";
import { isCallable, takesObject } from "../../../../ir-schema/queries/declaration-queries.js";
import { isStandardString } from "../../../../ir-schema/queries/standard-types.js";
import { docstringOf } from "../../common/docstrings.js";
import { isPostfix } from "../../common/operators.js";
import { pythonIdentifier, templateName } from "../../common/python-names.js";
import type { CallSpec } from "../calls/call-spec.js";
import { planForEffect } from "../calls/dropped-results.js";
import { withEffects } from "../calls/effects.js";
import { offerOutputForms } from "../calls/output-forms.js";
import { planOtherForms, planOverload } from "../calls/overloads.js";
import { DISCARDED } from "../calls/results.js";
import type { FunctionEntry, Overload } from "../model/entries.js";
import { ANY } from "../model/python-types.js";
import type { PyScope } from "../model/scopes.js";
import { conversionEffects } from "../operators/conversion-operators.js";
import { parameterKey } from "../overloading/overload-order.js";
import type { BoundClass, Planner } from "../planner.js";
import { hidingEffects } from "./hidden-overloads.js";
import { methodName } from "./names/method-names.js";
import { expose } from "./protected-access.js";
import { asStandardMember } from "./standard-members.js";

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

/** Whether the call is of a template such as `T &fill(T &)`, whose result would only repeat its output. */
function returnsItsOutput({ index }: Planner, callable: Callable): boolean {
  const template = callable.deduced ? index.templateOf(callable) : undefined;
  if (template?.kind !== "template" || !isCallable(template.pattern)) return false;
  const { result, parameters } = template.pattern;
  const isFree = template.parameters.some(({ name }) => result.spelling === `${name} &`);
  const isText = callable.result.kind === "reference" && isStandardString(callable.result.referent);
  const isRequested = Object.values(index.ir.instantiated ?? {}).includes(callable.id);
  return (
    isFree && isText && !isRequested && parameters.filter(({ type }) => type.spelling === result.spelling).length === 1
  );
}

/** The call of a function or method as it is declared. */
export function callSpec(
  planner: Planner,
  callable: Callable,
  { owner, through }: Pick<FunctionSite, "owner" | "through">,
): CallSpec {
  const { index } = planner;
  const hasObject = takesObject(callable) && owner !== undefined;
  const template = index.templateOf(callable);
  const call = { kind: "call", callable, owner: owner?.record } as const;
  const spec: CallSpec = {
    declaration: callable,
    invocation: { ...call, route: owner && through && !hasObject ? "inherited" : "direct" },
    parameters: isPostfix(callable) ? callable.parameters.slice(0, -1) : callable.parameters,
    result: returnsItsOutput(planner, callable) ? DISCARDED : callable.result,
    self: hasObject ? { record: owner.record, access: callable.const ? "read" : "write" } : undefined,
    binding: { ...template?.binding, ...callable.binding },
  };
  if (callable.inheritedFrom) return asStandardMember(planner, callable, callable.inheritedFrom, spec);
  if (!owner || through || callable.access !== "protected") return spec;
  expose(owner, callable);
  // A call through a pointer has no default arguments, so only those that can be spelled out are kept.
  const parameters = spec.parameters.map((each) =>
    each.default?.value === undefined && each.default?.expression === undefined
      ? { ...each, default: undefined }
      : each,
  );
  return { ...spec, parameters, invocation: { ...call, route: "exposed" } };
}

/** A method from a method set: a lambda from the config, or a pure method that only Python subclasses implement. */
function injectedOverload(planner: Planner, callable: Callable, spec: CallSpec): Overload {
  const code = callable.binding?.injected;
  const undeclared = callable.result.kind === "unknown";
  if (code && undeclared && callable.parameters.length === 0) {
    const rest = { name: "*args", type: ANY, rank: 99, key: "*" };
    return {
      declaration: callable,
      body: { kind: "config-lambda", code },
      parameters: [rest],
      result: ANY,
      doc: docstringOf(callable),
      outputs: 0,
    };
  }
  return planOverload(planner, {
    ...spec,
    result: undeclared ? { crossing: { kind: "deduced" }, type: ANY } : spec.result,
    invocation: code ? { kind: "config-lambda", code } : { kind: "not-overridden", name: callable.qualifiedName },
  });
}

/** A static method cannot be an overload of one that is not, so the static one gives way. */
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
  const isRenamed = !site.through && planner.globals.publicName(callable) !== undefined;
  const name = isRenamed ? planner.nameOf(callable) : staticName(callable, methodName(planner, callable), site);
  const memberRole = takesObject(callable) ? "method" : "static";
  const role = owner ? memberRole : "function";
  const spec = callSpec(planner, callable, site);
  const injected = callable.binding?.injected;
  const isInjected = injected || (injected === "" && !callable.virtual && callable.pure);
  const declared = isInjected ? undefined : planForEffect(planner, callable, spec);
  const overload = declared ?? injectedOverload(planner, callable, spec);
  const entry = planner.addOverload(
    scope,
    name,
    role,
    withEffects(overload, [...conversionEffects(planner, callable), ...hidingEffects(planner, callable, owner)]),
  );
  const isByPointer = spec.invocation.kind === "call" && spec.invocation.route === "exposed";
  for (const each of declared && !isByPointer ? planOtherForms(planner, spec, declared) : [])
    planner.addOverload(scope, name, role, each);
  if (declared && !isByPointer && !callable.operator) offerOutputForms(planner, entry, spec, declared);
  // A virtual method is called through its object's table.
  if (!callable.virtual) planner.needSymbol(callable);
  const bare = pythonIdentifier(templateName(planner.index, callable));
  if (callable.specialization && bare !== name && callable.kind !== "conversion")
    site.candidates.push({ scope, name: bare, role, overload });
}

/** Lets a static method that has given way be called by its own name too. */
export function bindStaticTwins({ scope }: BoundClass): void {
  for (const { name, role } of scope.functions.values()) {
    const twin = scope.functions.get(`${name}_static`);
    const hasGivenWay = twin?.overloads.some(({ declaration }) => declaration && !declaration.name.endsWith("_static"));
    if (role === "method" && twin?.role === "static" && hasGivenWay)
      scope.entries.push({ kind: "protocol", protocol: { kind: "static-twin", name, staticName: twin.name } });
  }
}

function writesSelf({ body }: Overload): boolean {
  return body.kind === "call" && body.self?.access === "write";
}

/** Specializations overload their template's name where their parameters tell them apart. */
export function bindBareNames(planner: Planner, candidates: readonly BareCandidate[]): void {
  const keyOf = ({ scope, name, overload }: BareCandidate) =>
    `${scope.dotted(name)} ${parameterKey(overload)} ${writesSelf(overload)}`;
  const counts = new Map<string, number>();
  for (const candidate of candidates) counts.set(keyOf(candidate), (counts.get(keyOf(candidate)) ?? 0) + 1);
  for (const candidate of candidates) {
    const { scope, name, role, overload } = candidate;
    const entry = scope.functions.get(name);
    const fits = entry
      ? entry.role === role &&
        !entry.overloads.some(
          (other) => parameterKey(other) === parameterKey(overload) && writesSelf(other) === writesSelf(overload),
        )
      : !scope.names.has(name);
    if (fits && counts.get(keyOf(candidate)) === 1)
      planner.addOverload(scope, name, role, {
        ...overload,
        parameters: overload.parameters.map((each) => ({ ...each })),
      });
  }
}
