// Asks about the types from outside the kept files.
import type { ExternalType } from "../../../ir-schema/ir.js";
import { builtinType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { askTraits } from "../declarations/traits.js";
import { GLOBAL } from "../questions.js";
import { type ReadingBase, withoutDefaults } from "../unit-state.js";

const INTEGERS_BY_SIZE: Record<string, string> = { 1: "char", 2: "short", 4: "int", 8: "long" };

/** An enum's underlying type. Null if the type is no enum. */
export function askUnderlying(reading: ReadingBase, cxx: string): Type | null | undefined {
  if (!reading.isC) {
    const name = reading.probes.type(GLOBAL, `__underlying_type(${cxx})`);
    return typeof name === "string" ? builtinType(name) : name;
  }
  const answer = reading.probes.values(GLOBAL, `enum ${cxx}`, [`sizeof(${cxx})`, `(${cxx})-1 < 0`]);
  if (!answer) return answer;
  const name = INTEGERS_BY_SIZE[String(answer[0])] ?? "int";
  return builtinType(answer[1] ? name.replace("char", "signed char") : `unsigned ${name}`);
}

function askSize(reading: ReadingBase, cxx: string): ExternalType["layout"] | null {
  const answer = reading.probes.values(GLOBAL, `size ${cxx}`, [`sizeof(${cxx})`, `__alignof__(${cxx})`]);
  return answer && { size: Number(answer[0]), align: Number(answer[1]) };
}

/** What the compiler knows of a type from outside the kept files. Undefined while a question is open. */
export function askExternalType(reading: ReadingBase, name: string, cxx: string): ExternalType | undefined {
  const underlying = askUnderlying(reading, cxx);
  const layout = askSize(reading, cxx);
  const traits = askTraits(reading, cxx, true);
  if (underlying === undefined || layout === undefined) return undefined;
  if (underlying) return { name, underlying };
  return withoutDefaults({ name, layout: layout ?? undefined, traits: layout ? traits : undefined });
}
