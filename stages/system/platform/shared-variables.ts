// Makes a variable exist once, such as the `static` of an inline function, in a format that can join variables.
//
// A module takes those that it has in common with earlier modules from them. It may have some in common with a library
// too, which g++ marks as unique in the process, and clang cannot. The library would then use the module's copy, and
// its plug-ins the library's own. So the module is linked without its copy.

import { readFileSync, statSync } from "node:fs";
import { run } from "../process.js";
import { remembered } from "../run-memory.js";
import type { RunOptions } from "../run-options.js";
import { findProgram } from "../toolchain/programs.js";

/** Variables of C++, without virtual tables, type information and what the standard library has. */
const OF_A_LIBRARY = /^_Z(?!T|(GV)?Z?N?K?(St|9__gnu_cxx))/;
const NOT_OF_THE_SYSTEM = /(?<!\/lib(c|m|mvec|gcc_s|stdc\+\+)|\/ld-[\w-]+)\.so[\d.]*$/;
/** How `nm` marks them. */
const [WEAK_OBJECT, UNIQUE_OBJECT] = ["V", "u"];

async function exported(files: readonly string[], kind: string, options: RunOptions): Promise<string[]> {
  const tool = findProgram("nm") ?? findProgram("llvm-nm");
  if (!tool) return [];
  // It fails for a `.so` that is a linker script, and lists the other files all the same.
  const { output } = await run([tool, "--dynamic", "--defined-only", "--no-sort", "--portability", ...files], options);
  const symbols = output.toString("latin1").matchAll(new RegExp(`^(\\w+)\\S* ${kind} `, "gm"));
  return Array.from(symbols, (match) => match[1] ?? "");
}

/** The module's variables that one of the `linked` files has as unique. */
export async function findSharedVariables(
  module: string,
  linked: readonly string[],
  options: RunOptions,
): Promise<string[]> {
  const libraries = linked.filter((path) => NOT_OF_THE_SYSTEM.test(path));
  if (libraries.length === 0) return [];
  const unique = await remembered(options, ["unique", libraries], async () =>
    (await exported(libraries, UNIQUE_OBJECT, options)).filter((name) => OF_A_LIBRARY.test(name)),
  );
  const bytes = readFileSync(module);
  const named = new Set(unique.filter((name) => bytes.includes(name)));
  return named.size === 0 ? [] : (await exported([module], WEAK_OBJECT, options)).filter((name) => named.has(name));
}

/** Assembly that must precede the objects: a linker keeps the first section group of each name. */
export function withoutVariables(symbols: readonly string[]): string {
  // An assembler would define a group's name itself, if nothing referred to it.
  const group = (symbol: string) => `.section .data.${symbol},"awG",%progbits,${symbol},comdat\n.dc.a ${symbol}\n`;
  return symbols.toSorted().map(group).join("");
}

/** With these flags the loader looks in the files first. */
export function sharingVariablesWith(files: readonly string[]): string[] {
  return files.flatMap((file) => ["-Xlinker", `--auxiliary=${file}`]);
}

/** For objects that each have what the headers define without `inline`. */
export const SAME_DEFINITIONS = "-Wl,--allow-multiple-definition";

const WITH_CODE = /\.(a|o|c|cc|cpp|cxx)$/;
const OF_THE_COMPILER = /\/(crt\w*\.o|libgcc\w*\.a|\w+_nonshared\.a|libclang_rt[^/]*)$/;
/** glibc keeps `libpthread.a` and its like with nothing in them. */
const EMPTY_ARCHIVE = "!<arch>\n".length;

/** A file of which each module would get its own copy, among a linker's words and the files that it has `read`. */
export function findStaticCode(words: readonly string[], read: readonly string[]): string | undefined {
  const holdsCode = (path: string) => !OF_THE_COMPILER.test(path) && statSync(path).size > EMPTY_ARCHIVE;
  return [...words, ...read.filter(holdsCode)].find((each) => WITH_CODE.test(each));
}
