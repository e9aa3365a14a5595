// What declarations refer to, and whether that is there.
import type { Declaration } from "../declarations.js";
import type { Ir } from "../ir.js";
import { typesOf, walkDeclarations } from "./declaration-queries.js";
import { isNamed, typesWithin } from "./type-queries.js";

/** The ids that a declaration refers to, its members aside. */
export function referencesOf(declaration: Declaration): string[] {
  const ids = typesOf(declaration)
    .flatMap(typesWithin)
    .flatMap((type) => (isNamed(type) && type.declaration) || []);
  if ("specialization" in declaration && declaration.specialization) ids.push(declaration.specialization.template);
  if (declaration.kind === "template" && declaration.partial) ids.push(declaration.partial.template);
  if (declaration.kind === "using") ids.push(...declaration.targets);
  return [...new Set(ids)];
}

export interface ReferenceProblem {
  readonly declaration: Declaration;
  readonly message: string;
}

/** Ids that are used twice, and references to ids that nothing has. */
export function referenceProblems(ir: Ir): ReferenceProblem[] {
  const problems: ReferenceProblem[] = [];
  const ids = new Set<string>();
  for (const [declaration] of walkDeclarations(ir.declarations)) {
    if (ids.has(declaration.id)) problems.push({ declaration, message: `repeats the id "${declaration.id}"` });
    ids.add(declaration.id);
  }
  const excluded = new Set(ir.excluded);
  for (const [declaration] of walkDeclarations(ir.declarations)) {
    for (const id of referencesOf(declaration)) {
      if (ids.has(id) || excluded.has(id)) continue;
      problems.push({ declaration, message: `refers to "${id}", which is not in the IR` });
    }
  }
  return problems;
}
