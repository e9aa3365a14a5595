// Lists the templates that a loaded module can instantiate, with their places in Python.

import type { Declaration, TemplateDeclaration } from "../../ir-schema/declarations.js";
import type { Ir } from "../../ir-schema/ir.js";
import { isPublic } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { namespaceRole, pythonName } from "../../stages/render/common/python-names.js";
import type { Report } from "../../stages/render/common/report.js";

export interface ListedTemplate {
  /** Dotted, from the module. */
  readonly path: string;
  readonly cxx: string;
  readonly kind: "class" | "function" | "method";
}

function kindOf({ pattern, partial, foreign }: TemplateDeclaration): ListedTemplate["kind"] | undefined {
  if (partial || foreign) return undefined;
  if (pattern.kind === "record" || pattern.kind === "alias") return "class";
  if ((pattern.kind !== "function" && pattern.kind !== "method") || pattern.operator !== undefined) return undefined;
  return pattern.kind === "method" && !pattern.static ? "method" : "function";
}

export function listTemplates(ir: Ir, report: Report): ListedTemplate[] {
  const index = new IrIndex(ir);
  const classes = new Map(report.bound.flatMap(({ kind, id, as }) => (kind === "record" ? [[id, as] as const] : [])));
  const stepsTo = (scope: Declaration | undefined): string[] | undefined => {
    if (!scope) return [];
    if (scope.kind !== "namespace") return classes.get(scope.id)?.split(".");
    const role = namespaceRole(index, scope, report.module);
    if (role === "root") return [];
    const around = stepsTo(index.parentOf(scope));
    return around && (role === "transparent" ? around : [...around, pythonName(index, scope)]);
  };
  const listed = index.all.flatMap((each) => {
    const kind = each.kind === "template" && isPublic(each) ? kindOf(each) : undefined;
    const steps = kind && stepsTo(index.parentOf(each));
    return steps ? [{ path: [...steps, pythonName(index, each)].join("."), cxx: each.qualifiedName, kind }] : [];
  });
  return [...new Map(listed.map((each) => [each.path, each])).values()];
}
