// Writes onto each function template whether the search has tried calls of it, and why.

import { append } from "../../../ir-schema/collections.js";
import type { TemplateDeclaration } from "../../../ir-schema/declarations.js";
import type { Answer } from "../../../ir-schema/meaning.js";
import { earlyRule } from "../../../ir-schema/rule-patterns.js";
import type { Reading } from "../reading.js";
import { type Entity, scopeChain } from "../symbols/entities.js";
import type { Candidate } from "./call-candidates.js";

const MOST_SHOWN = 4;

/** A member of a specialization is also found under the name of its class template. */
export function ruleToDeduce({ config }: Reading, entity: Entity): boolean | undefined {
  if (!config.Declarations) return undefined;
  const owner = scopeChain(entity.parent).find((each) => each.template);
  const general = owner?.template && entity.qualifiedName.replace(owner.qualifiedName, owner.template.qualifiedName);
  return earlyRule(config, "deduce", entity.qualifiedName, ...(general ? [general] : []));
}

function note(template: TemplateDeclaration, deduce: Answer<boolean>): void {
  template.binding = { ...template.binding, inferred: { ...template.binding?.inferred, deduce } };
}

export function notePrivate(template: TemplateDeclaration, name: string): void {
  note(template, { value: false, evidence: "name", because: `"${name}" is named like a private part` });
}

/** `found` are the candidates in the order of the search, of which it has tried the first `count`. */
export function noteSearch(found: readonly Candidate[], count: number, limit: number): void {
  const byTemplate = new Map<TemplateDeclaration, Candidate[]>();
  for (const each of found.slice(0, count)) append(byTemplate, each.pattern.template, each);
  for (const [template, tried] of byTemplate) {
    const shown = tried.slice(0, MOST_SHOWN).map(({ types }) => `(${types.join(", ")})`);
    const more = tried.length > MOST_SHOWN ? ` and ${tried.length - MOST_SHOWN} more` : "";
    const because = `it is tried with Python's own types and the nearest classes: ${shown.join(", ")}${more}`;
    note(template, { value: true, evidence: "weak", because });
  }
  for (const { pattern } of found.slice(count))
    if (!byTemplate.has(pattern.template))
      note(pattern.template, {
        value: false,
        evidence: "weak",
        because: `nearer calls have used up the limit of ${limit}`,
      });
}
