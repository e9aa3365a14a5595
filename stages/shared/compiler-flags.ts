const PATH_FLAGS = ["-isystem", "-iquote", "-idirafter", "-include", "-imacros", "-I"];
const MACRO_FLAGS = ["-D", "-U"];

export interface Flag {
  /** For a flag of the preprocessor, such as `-I`. */
  readonly name?: string;
  readonly value: string;
}

/** Reads `-I x` and `-Ix` as one flag. */
export function parseFlags(words: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (let index = 0; index < words.length; index += 1) {
    const word = words[index] ?? "";
    const name = [...PATH_FLAGS, ...MACRO_FLAGS].find((each) => word.startsWith(each));
    if (name === undefined) flags.push({ value: word });
    else flags.push({ name, value: word === name ? (words[++index] ?? "") : word.slice(name.length) });
  }
  return flags;
}

export function printFlags(flags: readonly Flag[]): string[] {
  return flags.flatMap(({ name = "", value }) => (name.length > 2 ? [name, value] : [name + value]));
}

export function mapFlagPaths(words: readonly string[], map: (path: string) => string): string[] {
  const isPath = ({ name = "" }: Flag) => PATH_FLAGS.includes(name);
  return printFlags(parseFlags(words).map((flag) => (isPath(flag) ? { ...flag, value: map(flag.value) } : flag)));
}

export function includeFolders(words: readonly string[]): string[] {
  return parseFlags(words).flatMap(({ name = "", value }) =>
    /^-(I|isystem|iquote|idirafter)$/.test(name) ? [value] : [],
  );
}

/** The flags that still matter for text that is preprocessed already. */
export function withoutPreprocessorFlags(words: readonly string[]): string[] {
  return printFlags(parseFlags(words).filter(({ name }) => name === undefined));
}

/** An `#include` line. A name has no escapes, so one with a quote needs angle brackets. */
export function includeLine(name: string, angled: boolean): string {
  return (angled && !name.includes(">")) || name.includes('"') ? `#include <${name}>` : `#include "${name}"`;
}
