// Lists the templates that a loaded module can instantiate, with their places in Python.

import type { Callable, Declaration, TemplateDeclaration } from "../../ir-schema/declarations.js";
import type { Ir } from "../../ir-schema/ir.js";
import { hasForeignMixin, isCallable, isPublic, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { type PythonOperator, pythonOperator } from "../../stages/render/common/operators.js";
import { namespaceRole, pythonName } from "../../stages/render/common/python-names.js";
import type { Report } from "../../stages/render/common/report.js";
import { isCustomization } from "../../stages/render/common/screening.js";

export interface ListedTemplate {
  /** Dotted, from the module. */
  readonly path: string;
  readonly cxx: string;
  readonly kind: "class" | "function" | "method" | "constructor" | "operator" | "reflected";
}

function kindOf({ pattern, partial, foreign }: TemplateDeclaration): ListedTemplate["kind"] | undefined {
  if (partial || foreign) return undefined;
  if (pattern.kind === "record" || pattern.kind === "alias") return "class";
  if (pattern.kind === "constructor") return "constructor";
  if (pattern.kind !== "function" && pattern.kind !== "method") return undefined;
  if (pattern.operator !== undefined && pattern.operator !== "()") return undefined;
  return pattern.kind === "method" && !pattern.static ? "method" : "function";
}

function nameOf(index: IrIndex, template: TemplateDeclaration): Pick<ListedTemplate, "path" | "cxx"> {
  const { pattern, qualifiedName: cxx } = template;
  if (pattern.kind === "constructor") return { path: "__init__", cxx: index.parentOf(template)?.qualifiedName ?? cxx };
  return { path: "operator" in pattern ? "__call__" : pythonName(index, template), cxx };
}

/** The scopes whose classes may find an operator that is not bound, with such an operator or the one it derives from. */
function openOperators(index: IrIndex): [Declaration | undefined, Callable][] {
  return index.all.flatMap((each): [Declaration | undefined, Callable][] => {
    const callable = patternOf(each);
    const scope = index.parentOf(each);
    if (!isCallable(callable) || callable.operator === undefined) return [];
    const isOpen = each.kind === "template" || (scope?.kind === "record" && hasForeignMixin(scope));
    return isOpen ? [[scope, callable]] : [];
  });
}

function listOperators(index: IrIndex, classes: ReadonlyMap<string, string>): ListedTemplate[] {
  const byScope = new Map<Declaration | undefined, Map<string, PythonOperator>>();
  for (const [scope, callable] of openOperators(index)) {
    const symbol = callable.operator?.replace(/(?<=[-+*/%&|^]|<<|>>)=$/, "") ?? "";
    const operator = pythonOperator({ ...callable, operator: symbol });
    if (operator?.form === "binary") byScope.set(scope, (byScope.get(scope) ?? new Map()).set(symbol, operator));
  }
  return [...classes].flatMap(([id, path]) => {
    const record = index.get(id);
    const scopes = record?.kind === "record" ? [record, ...index.ancestors(record), index.parentOf(record)] : [];
    return scopes
      .flatMap((scope) => [...(byScope.get(scope) ?? [])])
      .flatMap(([symbol, { name, reflected }]): ListedTemplate[] => [
        { path: `${path}.__${name}__`, cxx: `operator${symbol}`, kind: "operator" },
        { path: `${path}.__${reflected}__`, cxx: `operator${symbol}`, kind: "reflected" },
      ]);
  });
}

export function listTemplates(ir: Ir, report: Report): ListedTemplate[] {
  const index = new IrIndex(ir);
  const isClass = (each: Declaration | undefined) => each?.kind === "record" && !isCustomization(index, each);
  const classes = new Map(report.bound.filter(({ id }) => isClass(index.get(id))).map(({ id, as }) => [id, as]));
  const stepsTo = (scope: Declaration | undefined): string[] | undefined => {
    if (!scope) return [];
    if (scope.kind !== "namespace") return classes.get(scope.id)?.split(".");
    const role = namespaceRole(index, scope, report.module);
    if (role === "root") return [];
    const around = stepsTo(index.parentOf(scope));
    return around && (role === "transparent" ? around : [...around, pythonName(index, scope)]);
  };
  const listed = index.all.flatMap((each) => {
    if (each.kind !== "template" || !isPublic(each)) return [];
    const [kind, { path, cxx }] = [kindOf(each), nameOf(index, each)];
    const steps = kind && stepsTo(index.parentOf(each));
    return steps ? [{ path: [...steps, path].join("."), cxx, kind }] : [];
  });
  return [...new Map([...listed, ...listOperators(index, classes)].map((each) => [each.path, each])).values()];
}
