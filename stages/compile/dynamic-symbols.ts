// Reads from a shared library which symbols it defines, and which it leaves to others.

const ELF_64_LITTLE_ENDIAN = Buffer.from([0x7f, ...Buffer.from("ELF"), 2, 1]);
const [DYNAMIC_SYMBOLS, SYMBOL_VERSIONS] = [11, 0x6fffffff];
const SYMBOL_SIZE = 24;
const [LOCAL_BINDING, GLOBAL_BINDING] = [0, 1];
/** Lower indices say that a symbol has no version. */
const FIRST_VERSION = 2;
/** This bit marks an old version, which no new link can use. */
const HIDDEN_VERSION = 0x8000;

function sectionsOf(file: Buffer): { type: number; link: number; content: Buffer }[] {
  const [table, entrySize] = [Number(file.readBigUInt64LE(0x28)), file.readUInt16LE(0x3a)];
  return Array.from({ length: file.readUInt16LE(0x3c) }, (_, index) => {
    const header = file.subarray(table + index * entrySize);
    const [start, size] = [Number(header.readBigUInt64LE(24)), Number(header.readBigUInt64LE(32))];
    return { type: header.readUInt32LE(4), link: header.readUInt32LE(40), content: file.subarray(start, start + size) };
  });
}

type Wanted = (isDefined: boolean, binding: number, version: number) => boolean;

function dynamicSymbols(file: Buffer, wanted: Wanted): string[] | undefined {
  const sections = file.subarray(0, 6).equals(ELF_64_LITTLE_ENDIAN) ? sectionsOf(file) : [];
  const symbols = sections.find(({ type }) => type === DYNAMIC_SYMBOLS);
  const names = symbols && sections[symbols.link]?.content;
  if (!names) return undefined;
  const versions = sections.find(({ type }) => type === SYMBOL_VERSIONS)?.content;
  const { content } = symbols;
  const found: string[] = [];
  for (let index = 0; index * SYMBOL_SIZE < content.length; index += 1) {
    const at = index * SYMBOL_SIZE;
    const version = versions?.readUInt16LE(2 * index) ?? 0;
    if (!wanted(content.readUInt16LE(at + 6) !== 0, content.readUInt8(at + 4) >> 4, version)) continue;
    const start = content.readUInt32LE(at);
    found.push(names.toString("utf8", start, names.indexOf(0, start)));
  }
  return found;
}

/**
 * The symbols that it needs and that may be defined nowhere. One with a version has been found in a library, and a weak
 * one may be missing. Undefined for a file of another format.
 */
export function importedSymbols(file: Buffer): string[] | undefined {
  return dynamicSymbols(
    file,
    (isDefined, binding, version) => !isDefined && binding === GLOBAL_BINDING && version < FIRST_VERSION,
  );
}

/** The symbols that a new link finds in it. Undefined for a file of another format. */
export function exportedSymbols(file: Buffer): string[] | undefined {
  return dynamicSymbols(
    file,
    (isDefined, binding, version) => isDefined && binding !== LOCAL_BINDING && version < HIDDEN_VERSION,
  );
}
