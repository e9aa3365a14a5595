// Asks about the types from outside the kept files.

import type { ExternalType } from "../../../ir-schema/ir.js";
import { builtinType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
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

/** The standard libraries' own namespaces, with the word that their iterators have in common. */
const STANDARD_ITERATOR = /^(std|__gnu_cxx)::[^<]*iter/;

/** The spelling of what `*` gives, for an iterator that can pass through its container more than once. */
export function askIteratedType({ probes }: ReadingBase, name: string, cxx: string): string | undefined {
  if (!STANDARD_ITERATOR.test(name)) return undefined;
  const category = `__is_base_of(::std::forward_iterator_tag, ${cxx}::iterator_category)`;
  const isMultipass = probes.values(GLOBAL, `multipass ${cxx}`, [category]);
  const element = probes.type(GLOBAL, `decltype(*__bindline::value<${cxx} &>())`);
  return (isMultipass?.[0] === 1n && element) || undefined;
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

/** C's `_Atomic` crosses as `std::atomic` does. Sources that declare a C header's contents have a stand-in for it. */
export function cAtomic(held: Type, isRedeclared: boolean): Type {
  const name = `_Atomic(${held.spelling})`;
  if (held.kind !== "builtin" && held.kind !== "enum") return { kind: "unknown", spelling: name };
  const cxx = isRedeclared ? `struct ::bindline::CAtomic<${cxxSpelling(held)}>` : `_Atomic(${cxxSpelling(held)})`;
  return makeType({ kind: "record", name, cxx, template: "std::atomic", arguments: [{ kind: "type", type: held }] });
}
