// Binds the calls that were deduced for function templates, and says how to get the others.
import type { Callable, Declaration, TemplateDeclaration } from "../../../../ir-schema/declarations.js";
import { callsOf, isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { tokenize } from "../../../../ir-schema/syntax/cxx-tokens.js";
import { pythonName } from "../../common/python-names.js";
import type { TemplateHint } from "../model/entries.js";
import type { PyScope } from "../model/scopes.js";
import { bindOperator } from "../operators/operators.js";
import type { Planner } from "../planner.js";
import { bindConstructor } from "./constructors.js";
import { bindFunction, type FunctionSite } from "./functions.js";

/** A template or a using-declaration, in a scope that has it. */
export interface PlacedTemplate {
  readonly holder: Declaration;
  readonly site: FunctionSite;
}

/** The config's own additions are bound later, and keep their names. */
function isReserved({ index, root }: Planner, name: string, { scope, owner }: FunctionSite): boolean {
  if (scope === root) return Object.hasOwn(index.ir.config.Attributes ?? {}, name);
  return owner?.record.binding?.properties?.some((each) => each.name === name) ?? false;
}

function bindCall(planner: Planner, call: Callable, site: FunctionSite): void {
  const { owner, through } = site;
  if (!planner.admits(call) || isReserved(planner, pythonName(planner.index, call), site)) return;
  if (call.kind === "constructor" && owner) bindConstructor(planner, owner, call, through);
  else (call.operator === undefined ? bindFunction : bindOperator)(planner, call, site);
}

function hintFor(planner: Planner, template: TemplateDeclaration): TemplateHint | undefined {
  const { pattern, parameters, qualifiedName } = template;
  if (!isCallable(pattern) || pattern.operator !== undefined || pattern.kind === "conversion") return undefined;
  const words = pattern.parameters.flatMap(({ type }) => tokenize(type.spelling).map(({ text }) => text));
  const required = parameters.filter((each) => each.name && !each.pack && each.default === undefined);
  return {
    name: pattern.kind === "constructor" ? "__init__" : pythonName(planner.index, template),
    cxx: pattern.kind === "constructor" ? pattern.qualifiedName : qualifiedName,
    parameters: required.map(({ name }) => name).join(", "),
    deducible: required.every(({ name }) => words.includes(name)),
  };
}

export function bindDeducedCalls(planner: Planner, templates: readonly PlacedTemplate[]): void {
  const hints = new Map<PyScope, Map<string, TemplateHint>>();
  for (const { holder, site } of templates) {
    for (const call of callsOf(holder)) planner.outcomes.guard(call, () => bindCall(planner, call, site));
    const hint = holder.kind === "template" ? hintFor(planner, holder) : undefined;
    const own = hints.get(site.scope) ?? new Map<string, TemplateHint>();
    if (hint && !own.get(hint.name)?.deducible) hints.set(site.scope, own.set(hint.name, hint));
  }
  for (const [scope, own] of hints)
    scope.entries.push({ kind: "protocol", protocol: { kind: "templates", hints: [...own.values()] } });
}
