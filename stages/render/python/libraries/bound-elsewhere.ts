// The types that hand-written code binds.

import { isNamed, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { readAnnotation } from "../model/annotations.js";
import type { Planner } from "../planner.js";
import { type Conversion, RANK } from "../values/conversion.js";

export function leaveToLibrary(planner: Planner, type: Type, isClass = false): void {
  const own = unqualifiedType(type);
  planner.features.add("bound-elsewhere");
  planner.leftToLibrary.set(own.spelling, { type: own, isClass });
}

/** A class has identity, and a type with a caster or an enum is a value. */
export function elsewhereConversion(planner: Planner, type: Type): Conversion | undefined {
  const entry = isNamed(type) ? planner.index.ir.boundElsewhere?.find(({ name }) => name === type.name) : undefined;
  if (!entry) return undefined;
  const isClass = type.kind === "record" && !entry.caster;
  leaveToLibrary(planner, type, isClass);
  const python = readAnnotation(entry.python, planner.root);
  const moveOnly = !planner.index.isCopyable(type);
  if (isClass) return { type: python, rank: RANK.object, hasIdentity: true, moveOnly };
  return { type: python, rank: entry.caster ? RANK.other : RANK.enum, shape: entry.name, moveOnly };
}

/** An object can be returned only once the module that has its class is imported. */
export function importHandWrittenModules({ index, root }: Planner): void {
  const modules = (index.ir.boundElsewhere ?? []).flatMap(({ python, caster }) => {
    const type = caster ? undefined : readAnnotation(python, root);
    return type?.kind === "name" && ![root.module, "builtins", "typing"].includes(type.module) ? [type.module] : [];
  });
  for (const name of new Set(modules))
    root.entries.push({ kind: "protocol", protocol: { kind: "needs-module", name } });
}
