// Asks what can be done with a class.
import type { Traits } from "../../../ir-schema/declarations.js";
import { type ReadingBase, withoutDefaults } from "../unit-state.js";

/** The order is part of the stored answer: append only. */
const TRAIT_PROBES: readonly (readonly [keyof Traits, string])[] = [
  ["pod", "__is_pod(@)"],
  ["triviallyCopyable", "__is_trivially_copyable(@)"],
  ["triviallyDestructible", "__has_trivial_destructor(@)"],
  ["aggregate", "__is_aggregate(@)"],
  ["abstract", "__is_abstract(@)"],
  ["polymorphic", "__is_polymorphic(@)"],
  ["virtualDestructor", "__has_virtual_destructor(@)"],
  ["defaultConstructible", "__is_constructible(@)"],
  ["copyable", "__is_constructible(@, const @ &)"],
  ["movable", "__is_constructible(@, @ &&)"],
  ["assignable", "__is_assignable(@ &, const @ &)"],
  ["destructible", "sizeof(__bindline::destructible<@>(0)) == 1"],
];

export const PLAIN_TRAITS: Traits = {
  pod: true,
  triviallyCopyable: true,
  triviallyDestructible: true,
  aggregate: true,
  defaultConstructible: true,
  copyable: true,
  movable: true,
  assignable: true,
  destructible: true,
};

/** What the type traits say. A private constructor or destructor does not count. `outsider` is a part of the key. */
export function askTraits(reading: ReadingBase, cxx: string, outsider: boolean): Traits | undefined {
  if (reading.isC) return { ...PLAIN_TRAITS };
  const expressions = TRAIT_PROBES.map(([, probe]) => probe.split("@").join(cxx));
  const answer = reading.probes.values(
    outsider ? { kind: "outsider" } : { kind: "namespace", path: [] },
    `traits ${cxx}`,
    expressions,
  );
  if (!answer) return undefined;
  return withoutDefaults(Object.fromEntries(TRAIT_PROBES.map(([name], index) => [name, answer[index] === 1n])));
}

const OPERATIONS = {
  destructible: "__bindline::value<T &>().~T();",
  defaultConstructible: "::new (__bindline::place{}) T();",
  copyable: "::new (__bindline::place{}) T(__bindline::value<const T &>());",
  movable: "::new (__bindline::place{}) T(__bindline::value<T>());",
  assignable: "__bindline::value<T &>() = __bindline::value<const T &>();",
} as const;

export type Operation = keyof typeof OPERATIONS;

/** A trait says that `struct { vector<unique_ptr<int>> v; }` can be copied. Only compiling the copy tells. */
export function confirmTraits(
  reading: ReadingBase,
  cxx: string,
  traits: Traits,
  certain: ReadonlySet<Operation>,
): void {
  for (const [name, code] of Object.entries(OPERATIONS) as [Operation, string][]) {
    if (!traits[name] || certain.has(name) || !reading.probes.check(cxx, code)) continue;
    delete traits[name];
    if (name === "copyable" || name === "movable") traits.feignsCopy = true;
  }
}

/** Whether a function, and no conversion to a builtin type, lets two objects be compared. */
export function isComparable({ probes }: ReadingBase, cxx: string): boolean {
  const answer = probes.aside(() =>
    probes.values({ kind: "outsider" }, `comparable ${cxx}`, [`sizeof(__bindline::comparable<${cxx}>(0)) == 1`]),
  );
  return (
    answer?.[0] === 1n &&
    probes.check(cxx, "(void)bool(__bindline::value<const T &>() == __bindline::value<const T &>());") === ""
  );
}
