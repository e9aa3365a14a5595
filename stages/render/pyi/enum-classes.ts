// The stub of an enum that is an ordinary class, and none of Python's `enum`.

import type { EnumEntry } from "../python/model/entries.js";
import { ANY, builtin, named } from "../python/model/python-types.js";
import type { Spell } from "./stub-names.js";

/** Whether some value of the enum is false. */
export function hasZero({ enumerators, base }: EnumEntry): boolean {
  return base === "IntFlag" || enumerators.some(({ value }) => value === "0");
}

/** What it has besides its enumerators. `self` is its name. */
export function enumClassMembers(entry: EnumEntry, spell: Spell, self: string): string[] {
  const [int, bool, str, any] = [builtin("int"), builtin("bool"), builtin("str"), ANY].map(spell);
  const has = (name: string) => entry.enumerators.some((each) => each.name === name);
  const property = (name: string, type = "") =>
    has(name) ? [] : [`@${spell(builtin("property"))}`, `def ${name}(self) -> ${type}: ...`];
  const bitwise = entry.isScoped ? [] : ["and", "or", "xor", "rand", "ror", "rxor"];
  return [
    `__members__: ${spell(named("typing", "ClassVar"))}[${spell(builtin("dict"))}[${str}, ${self}]]`,
    `def __init__(self, value: ${int}) -> None: ...`,
    ...property("name", str),
    ...property("value", int),
    ...["int", "index", ...(entry.isScoped ? [] : ["invert"])].map((name) => `def __${name}__(self) -> ${int}: ...`),
    ...["lt", "le", "gt", "ge"].map((name) => `def __${name}__(self, other: ${any}, /) -> ${bool}: ...`),
    ...bitwise.map((name) => `def __${name}__(self, other: ${any}, /) -> ${any}: ...`),
    ...(hasZero(entry) ? [`def __bool__(self) -> ${bool}: ...`] : []),
  ];
}
