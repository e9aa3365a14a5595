// The calls of the protected templates that a using-declaration makes public.

import type { Declaration, UsingDeclaration } from "../../../ir-schema/declarations.js";
import type { Reading } from "../reading.js";
import { type Entity, isReachable } from "../symbols/entities.js";
import { candidatesFor } from "./call-candidates.js";
import { type CallPattern, readCallPattern } from "./call-patterns.js";
import { addCall } from "./deduce-calls.js";
import { tryCall } from "./try-call.js";

/** `targetsOf` gives what a using-declaration brings in. */
export function deduceExposedCalls(
  reading: Reading,
  declared: ReadonlyMap<Entity, Declaration>,
  targetsOf: (entity: Entity, using: UsingDeclaration) => Entity[],
): void {
  for (const [holder, using] of declared) {
    if (using.kind !== "using" || !using.from || holder.dependent || !isReachable(holder)) continue;
    for (const entity of targetsOf(holder, using)) {
      const template = entity.access === "protected" ? declared.get(entity) : undefined;
      const pattern = template?.kind === "template" ? readCallPattern(reading, entity, template) : undefined;
      for (const { types } of pattern ? candidatesFor(pattern, () => [], {}) : []) {
        const model = { ...(pattern as CallPattern).callable, qualifiedName: using.qualifiedName };
        const call = tryCall(reading, { entity, model, types, through: holder.parent });
        if (typeof call === "object") addCall(using, call);
      }
    }
  }
}
