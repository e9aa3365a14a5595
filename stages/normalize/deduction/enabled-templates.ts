// Which of several templates that differ only in their conditions a call reaches.

import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { Reading } from "../reading.js";
import { probeScope } from "../symbols/entities.js";
import { siteOf } from "../types/type-sites.js";
import type { Candidate } from "./call-candidates.js";
import { substitute } from "./call-patterns.js";

/** The types in which `enable_if` can stand, as far as the candidate settles them. */
function conditionsOf({ pattern: { template, callable }, bindings }: Candidate): string[] {
  const open = template.parameters.map(({ name }) => name).filter((name) => !bindings.has(name));
  const inHead = template.parameters.map((each) => (each.kind === "type" ? each.default : each.type?.spelling));
  return [...inHead, callable.result.spelling]
    .filter((text) => text !== undefined)
    .filter((text) => /enable_?if/i.test(text) && !tokenize(text).some((token) => open.includes(token.text)))
    .map((text) => substitute(text, bindings));
}

/** The first whose conditions the compiler does not refuse. All are for the same name and arguments. */
export function enabledAmong({ probes }: Reading, candidates: readonly Candidate[]): Candidate | undefined {
  if (candidates.length === 1) return candidates[0];
  const answers = candidates.map((each) => {
    const scope = probeScope(siteOf(each.pattern.entity).scope);
    return conditionsOf(each).map((text) => probes.aside(() => probes.type(scope, text)));
  });
  return candidates.find((_, position) => !answers[position]?.includes(null));
}
