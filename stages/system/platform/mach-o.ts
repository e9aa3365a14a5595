// Reads the symbol table of a 64-bit Mach-O file. Apple's linker and the others report missing symbols each in its own way.

const MAGIC = 0xfeedfacf;
const [HEADER_SIZE, SYMBOL_SIZE] = [32, 16];
const LC_SYMTAB = 2;
const EXTERNAL_AND_UNDEFINED = 1;
const DYNAMIC_LOOKUP_ORDINAL = 0xfe;

/** The symbols that the linker has found in no library, and has left to the loader. */
export function lookedUpLater(file: Buffer): string[] {
  if (file.readUInt32LE(0) !== MAGIC) return [];
  let command = HEADER_SIZE;
  while (file.readUInt32LE(command) !== LC_SYMTAB) command += file.readUInt32LE(command + 4);
  const [symbols = 0, count = 0, strings = 0] = [8, 12, 16].map((offset) => file.readUInt32LE(command + offset));
  return Array.from({ length: count }, (_, at) => symbols + at * SYMBOL_SIZE)
    .filter((entry) => file[entry + 4] === EXTERNAL_AND_UNDEFINED && file[entry + 7] === DYNAMIC_LOOKUP_ORDINAL)
    .map((entry) => strings + file.readUInt32LE(entry))
    .map((start) => file.toString("latin1", start, file.indexOf(0, start)));
}
