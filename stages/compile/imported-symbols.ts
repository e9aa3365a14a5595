// Reads from a shared library which symbols it leaves to others.

const ELF_64_LITTLE_ENDIAN = Buffer.from([0x7f, ...Buffer.from("ELF"), 2, 1]);
const [DYNAMIC_SYMBOLS, SYMBOL_VERSIONS] = [11, 0x6fffffff];
const SYMBOL_SIZE = 24;
const GLOBAL_BINDING = 1;
/** Lower indices say that a symbol has no version. */
const FIRST_VERSION = 2;

function sectionsOf(file: Buffer): { type: number; link: number; content: Buffer }[] {
  const [table, entrySize] = [Number(file.readBigUInt64LE(0x28)), file.readUInt16LE(0x3a)];
  return Array.from({ length: file.readUInt16LE(0x3c) }, (_, index) => {
    const header = file.subarray(table + index * entrySize);
    const [start, size] = [Number(header.readBigUInt64LE(24)), Number(header.readBigUInt64LE(32))];
    return { type: header.readUInt32LE(4), link: header.readUInt32LE(40), content: file.subarray(start, start + size) };
  });
}

/**
 * The symbols that it needs and that may be defined nowhere. One with a version has been found in a library, and a weak
 * one may be missing. Undefined for a file of another format.
 */
export function importedSymbols(file: Buffer): string[] | undefined {
  const sections = file.subarray(0, 6).equals(ELF_64_LITTLE_ENDIAN) ? sectionsOf(file) : [];
  const symbols = sections.find(({ type }) => type === DYNAMIC_SYMBOLS);
  const names = symbols && sections[symbols.link]?.content;
  if (!names) return undefined;
  const versions = sections.find(({ type }) => type === SYMBOL_VERSIONS)?.content;
  const imported: string[] = [];
  for (let index = 0; index * SYMBOL_SIZE < symbols.content.length; index += 1) {
    const symbol = symbols.content.subarray(index * SYMBOL_SIZE);
    const isNeeded = symbol.readUInt16LE(6) === 0 && symbol.readUInt8(4) >> 4 === GLOBAL_BINDING;
    if (!isNeeded || (versions?.readUInt16LE(2 * index) ?? 0) >= FIRST_VERSION) continue;
    const start = symbol.readUInt32LE(0);
    imported.push(names.toString("utf8", start, names.indexOf(0, start)));
  }
  return imported;
}
