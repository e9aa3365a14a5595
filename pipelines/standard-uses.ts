// The standard's classes that a header names by an alias. Numba can convert none, and so has them bound.

import type { Ir } from "../ir-schema/ir.js";
import { IrIndex } from "../ir-schema/queries/ir-index.js";
import { isStandardClass } from "../ir-schema/queries/standard-types.js";

/** The entries that `Uses` still lacks: each such alias, and each distribution's call with each engine. */
export function standardUses(ir: Ir): string[] {
  if (!ir.config.Targets?.includes("numba")) return [];
  const index = new IrIndex(ir);
  const aliases = index.all.flatMap((each) =>
    each.kind === "alias" && each.type.kind === "record" && isStandardClass(each.type.name) && !index.ownerOf(each)
      ? { name: each.qualifiedName, template: each.type.template ?? "" }
      : [],
  );
  const [engines, distributions] = ["_engine", "_distribution"].map((ending) =>
    aliases.filter(({ template }) => template.endsWith(ending)),
  );
  const calls = distributions?.flatMap((own) => engines?.map(({ name }) => `${own.name}::operator()(${name} &)`) ?? []);
  return [...aliases.map(({ name }) => name), ...(calls ?? [])].filter((each) => !ir.config.Uses?.includes(each));
}
