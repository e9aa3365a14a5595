// Compares the translation units of one dump.

import { BindlineError } from "../../ir-schema/errors.js";
import { apiChanges } from "../../ir-schema/queries/api-changes.js";
import { readUnit, requireRequests, type UnitInput } from "../normalize/for-dump.js";

/** Notes in each unit the declarations that an earlier one gives too, so that `normalize` reads them once. */
export function markRepeats(inputs: readonly UnitInput[]): void {
  const seen = new Set<string>();
  const units = inputs.map((input) => ({ input, ...readUnit(input) }));
  requireRequests(units);
  for (const { input, byNode } of units) {
    const own = [...byNode].filter(([id, { kind }]) => id >= 0 && kind !== "namespace" && kind !== "template");
    // A specialization is found through its template, and what a using-declaration names must be read with it.
    const plain = own.filter(([, declaration]) => !("specialization" in declaration) && declaration.kind !== "using");
    const texts = plain.map(([id, declaration]) => [id, JSON.stringify(declaration)] as const);
    const repeated = texts
      .filter(([, text]) => seen.has(text) && !text.includes('"kind":"template"'))
      .map(([id]) => id);
    for (const [, text] of texts) seen.add(text);
    if (repeated.length > 0) input.unit.repeated = repeated;
  }
}

/** One module serves several architectures only if they see the same declarations. */
export function requireSameDeclarations(archs: readonly (string | undefined)[], inputs: readonly UnitInput[]): void {
  const [first = [], ...others] = inputs.map((input) => readUnit(input).declarations);
  others.forEach((declarations, index) => {
    const changes = apiChanges(first, declarations);
    if (changes.length === 0) return;
    const listed = changes.slice(0, 10).map(({ subject, message }) => `\n  ${subject}: ${message}`);
    throw new BindlineError(
      `GPU Arch: the declarations differ from ${archs[0]} to ${archs[index + 1]}; generate a module for each${listed.join("")}`,
    );
  });
}
