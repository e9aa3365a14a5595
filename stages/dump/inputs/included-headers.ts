// Which headers the kept ones include, and whether C headers can be included from C++.

import type { Provenance } from "../../../ir-schema/ir.js";
import { isWithin } from "../../system/files.js";
import { relative } from "../../system/platform/paths.js";
import { run } from "../../system/process.js";
import type { RunOptions } from "../../system/run-options.js";
import { isInStandardFolder } from "../../system/toolchain/standard-folders.js";
import { entryInput, type Preprocessed } from "../text/preprocess.js";
import { libraryOfHeader } from "./glue-headers.js";
import type { ParseSetup } from "./parse-setup.js";

const STANDARD_NAME =
  /^(assert|complex|ctype|dirent|dlfcn|endian|errno|fcntl|features|fenv|float|inttypes|limits|locale|malloc|math|memory|netdb|poll|pthread|pwd|grp|sched|semaphore|setjmp|signal|std\w+|strings?|syslog|termios|time|uchar|unistd|utime|wchar|wctype|alloca)\.h$/;

/** Whether a header is the standard library's or the system's. */
export function isStandardHeader(file: string, searchPath: readonly string[]): boolean {
  return isInStandardFolder(file) || STANDARD_NAME.test(includeName(file, searchPath));
}

/** The plan converts these libraries' types to Python values, which it does only for what is not bound as a class. */
const OF_CONVERTED_LIBRARY = /(^|\/)(opencv2\/core[./]|Eigen\/|boost\/)/;

/** glibc has each of these in a header of its own. */
const OF_ONE_TIME_STRUCT = /\/bits\/types\/struct_(tm|timeval|timespec)\.h$/;

/** Whether a header that no entry leads to by its place may be kept all the same. */
export function mayBeAdded(file: string, searchPath: readonly string[]): boolean {
  const isConverted = OF_CONVERTED_LIBRARY.test(file) || libraryOfHeader(file) !== undefined;
  return (!isStandardHeader(file, searchPath) || OF_ONE_TIME_STRUCT.test(file)) && !isConverted;
}

/** What the kept files include directly and is not kept itself. */
export function includedFiles({ segments }: Preprocessed, kept: ReadonlySet<string>): string[] {
  return [
    ...new Set(
      segments.filter(({ file, includer }) => kept.has(includer ?? "") && !kept.has(file)).map(({ file }) => file),
    ),
  ];
}

/** How `#include <...>` names a file. */
export function includeName(file: string, searchPath: readonly string[]): string {
  const root = searchPath.filter((folder) => isWithin(folder, file)).toSorted((a, b) => b.length - a.length)[0];
  return root === undefined ? file : relative(root, file);
}

/** Undefined if the entries are all that is kept, and they include only the standard library. */
export function describeFiles(
  units: readonly { source: Preprocessed; kept: ReadonlySet<string>; added: readonly string[] }[],
): Provenance["files"] {
  const kept = new Set(units.flatMap((each) => [...each.kept]));
  const others = units.flatMap(({ source }) =>
    includedFiles(source, kept)
      .filter((file) => !isStandardHeader(file, source.searchPath) && !libraryOfHeader(file))
      .map((file) => includeName(file, source.searchPath)),
  );
  const added = [...new Set(units.flatMap((each) => each.added))].sort();
  return others.length > 0 || kept.size > units.flatMap(({ source }) => source.entries).length
    ? { kept: kept.size, notKept: [...new Set(others)].sort(), ...(added.length > 0 && { added }) }
    : undefined;
}

/** Whether headers that were read as C compile the way that generated C++ would include them. */
export async function isValidCxx(
  headers: readonly string[],
  { clang, preprocessFlags }: ParseSetup,
  options: RunOptions,
): Promise<boolean> {
  const flags = preprocessFlags.filter((flag) => !flag.startsWith("-std="));
  const input = `extern "C" {\n${entryInput(headers)}}\n`;
  return (
    await run(
      [...clang.command, ...flags, "-x", "c++", "-std=gnu++17", "-Drestrict=__restrict", "-fsyntax-only", "-"],
      options,
      {
        input,
      },
    )
  ).ok;
}

/** `Python.h` declares these in every generated source. */
const HIDDEN_BY_PYTHON = /^(stat|stat64|statx|sigaction|sigstack|timezone)$/;

/** The kept files' tags that the system's headers also declare as a function or variable, as they do `stat`. */
export function findHiddenTags({ segments }: Preprocessed, kept: ReadonlySet<string>): string[] {
  const namesIn = (isKept: boolean, pattern: RegExp) =>
    new Set(
      segments.flatMap(({ file, text }) =>
        kept.has(file) === isKept ? Array.from(text.matchAll(pattern), (match) => match[1] ?? "") : [],
      ),
    );
  const tags = namesIn(true, /\b(?:struct|union|enum)\s+([a-z_]\w*)/g);
  const declared = tags.size > 0 ? namesIn(false, /^extern [\w\s*]*?\b(\w+)\s*[(;]/gm) : tags;
  return [...tags].filter((tag) => declared.has(tag) || HIDDEN_BY_PYTHON.test(tag)).sort();
}
