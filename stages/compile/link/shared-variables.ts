// Makes a variable that a module has in common with a library, such as the `static` of an inline function, exist once.
//
// g++ marks such a variable as unique in the process, and clang cannot. The library would then use the module's copy, and
// its plug-ins the library's own. No linker has a flag for the mark, and `--auxiliary` hides a library from the unwinder.

import { readFileSync, writeFileSync } from "node:fs";

/** Variables of C++, without virtual tables, type information and what the standard library has. */
const OF_A_LIBRARY = /^_Z(?!T|(GV)?Z?N?K?(St|9__gnu_cxx))/;
const SHARED_LIBRARY = /(?<!\/lib(c|m|gcc_s|stdc\+\+)|\/ld-[\w-]+)\.so[\d.]*$/;

const LITTLE_ELF_64 = "\x7fELF\x02\x01";
const FILE = { sections: 0x28, sectionCount: 0x3c };
const SECTION = { size: 64, type: 4, start: 0x18, length: 0x20, link: 0x28 };
const SYMBOL = { size: 24, info: 4, section: 6 };
const DYNAMIC_SYMBOLS = 11;
/** A symbol's binding and type. */
const [WEAK_OBJECT, UNIQUE_OBJECT] = [0x21, 0xa1];

/** The exported symbols of this `kind`, each with the place of the byte that says so. */
function exported(file: Buffer, kind: number): Map<string, number> {
  const found = new Map<string, number>();
  if (file.toString("latin1", 0, LITTLE_ELF_64.length) !== LITTLE_ELF_64) return found;
  const wordAt = (place: number) => Number(file.readBigUInt64LE(place));
  const sections = Array.from(
    { length: file.readUInt16LE(FILE.sectionCount) },
    (_, number) => wordAt(FILE.sections) + number * SECTION.size,
  );
  const table = sections.find((each) => file.readUInt32LE(each + SECTION.type) === DYNAMIC_SYMBOLS);
  if (table === undefined) return found;
  const names = wordAt((sections[file.readUInt32LE(table + SECTION.link)] ?? 0) + SECTION.start);
  const first = wordAt(table + SECTION.start);
  for (let symbol = first; symbol < first + wordAt(table + SECTION.length); symbol += SYMBOL.size) {
    if (file[symbol + SYMBOL.info] !== kind || file.readUInt16LE(symbol + SYMBOL.section) === 0) continue;
    const name = names + file.readUInt32LE(symbol);
    found.set(file.toString("latin1", name, file.indexOf(0, name)), symbol + SYMBOL.info);
  }
  return found;
}

/** `linked` are the files that the linker has read. */
export function shareVariables(module: string, linked: readonly string[]): void {
  const content = readFileSync(module);
  const own = [...exported(content, WEAK_OBJECT)].filter(([name]) => OF_A_LIBRARY.test(name));
  const libraries = own.length > 0 ? linked.filter((path) => SHARED_LIBRARY.test(path)) : [];
  const unique = new Set(libraries.flatMap((path) => [...exported(readFileSync(path), UNIQUE_OBJECT).keys()]));
  const shared = own.filter(([name]) => unique.has(name));
  for (const [, place] of shared) content[place] = UNIQUE_OBJECT;
  if (shared.length > 0) writeFileSync(module, content);
}
