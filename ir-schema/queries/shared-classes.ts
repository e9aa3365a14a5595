// The classes whose objects a library keeps in a `shared_ptr`.

import type { RecordDeclaration } from "../declarations.js";
import { typesOf } from "./declaration-queries.js";
import type { IrIndex } from "./ir-index.js";
import { typeArguments, typesWithin } from "./type-queries.js";

/** Each class with all that it is related to by public inheritance, itself included. */
export function familiesOf(index: IrIndex): Map<RecordDeclaration, Set<RecordDeclaration>> {
  const records = index.all.filter((each) => each.kind === "record");
  const families = new Map(records.map((each) => [each, new Set([each])]));
  for (const record of records) {
    for (const base of index.publicBases(record)) {
      const [own, other] = [families.get(record), families.get(base)];
      if (!own || !other || own === other) continue;
      for (const each of own) families.set(each, other.add(each));
    }
  }
  return families;
}

/** The ids of those that a declaration names in one, and of their families. */
export function sharedClasses(index: IrIndex): Set<string> {
  const families = familiesOf(index);
  const named = index.all
    .filter((each) => each.kind !== "alias" && index.isAccessible(each))
    .flatMap(typesOf)
    .flatMap(typesWithin)
    .filter((type) => type.kind === "record" && /^std::(shared_ptr|enable_shared_from_this)$/.test(type.template ?? ""))
    .flatMap((type) => index.recordOf(typeArguments(type)[0]) ?? []);
  return new Set(
    [...new Set(named.map((each) => families.get(each)))].flatMap((all) => [...(all ?? [])].map(({ id }) => id)),
  );
}
