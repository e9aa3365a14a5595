// Finds the libraries with which a module has a variable in common, such as the `static` of an inline function.

import { realPath } from "../../system/files.js";
import { run } from "../../system/process.js";
import { allFinished } from "../../system/run-options.js";
import { findProgram } from "../../system/toolchain/programs.js";
import type { Build } from "../build-tools.js";

/** Variables of C++, without virtual tables, type information and what the standard library has. */
const OF_A_LIBRARY = /^_Z(?!T|G|Z?N?K?(St|9__gnu_cxx))/;
const SHARED_LIBRARY = /(?<!\/lib(c|m|gcc_s|stdc\+\+)|\/ld-[\w-]+)\.so[\d.]*$/;

/** The names that a shared object defines with this letter of `nm`. */
async function definedAs(letter: string, file: string, { options }: Build): Promise<string[]> {
  const nm = findProgram("nm");
  const listing = nm ? (await run([nm, "-D", "-P", "--defined-only", file], options)).output.toString() : "";
  return Array.from(listing.matchAll(new RegExp(`^([^\\s@]+)\\S* ${letter} `, "gm")), (match) => match[1] ?? "");
}

/**
 * g++ marks such a variable as unique in the process, and clang does not. The library would then use the module's copy,
 * and its plug-ins the library's own.
 */
export async function librariesSharingVariables(
  build: Build,
  module: string,
  linked: readonly string[],
): Promise<string[]> {
  const libraries = linked.filter((path) => SHARED_LIBRARY.test(path)).map(realPath);
  if (libraries.length === 0) return [];
  const own = new Set((await definedAs("V", module, build)).filter((name) => OF_A_LIBRARY.test(name)));
  if (own.size === 0) return [];
  const unique = await allFinished(libraries.map((library) => definedAs("u", library, build)));
  return libraries.filter((_, at) => unique[at]?.some((name) => own.has(name)));
}
