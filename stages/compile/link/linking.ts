// Links a module, and finds the symbols that nothing defines.

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { BindlineError } from "../../../ir-schema/errors.js";
import { cacheKey, readCached, writeCached } from "../../system/cache.js";
import { isFile } from "../../system/files.js";
import { run } from "../../system/process.js";
import { programIdentity } from "../../system/toolchain/clang.js";
import type { Build } from "../build-tools.js";
import { findSharedVariables, withoutVariables } from "./shared-variables.js";
import { isTypeInformation, typeInformation } from "./type-information.js";

const WARN_OF_UNDEFINED = [
  "-Wl,--no-undefined",
  "-Wl,--warn-unresolved-symbols",
  "-Wl,--warn-once",
  "-Wl,--no-demangle",
];
/** Most modules use a small part of the runtime. */
const ONLY_WHAT_IS_USED = "-Wl,--gc-sections";
const OF_SANITIZERS = /^(__(a|ub|t|l|m)san_|__sanitizer_)/;

/** An object that does not say this makes the stack executable. */
export const NO_EXECUTABLE_STACK = '.section .note.GNU-stack,"",%progbits\n';

/** Gives the path of the source. */
export function writeAssembly({ scratch }: Build, name: string, assembly: string | Buffer): string {
  const path = join(scratch, `${name}.s`);
  writeFileSync(path, assembly);
  return path;
}

/** With these flags the loader looks in the files first, so that a variable in the headers exists once. */
export function sharingVariablesWith(files: readonly string[]): string[] {
  return files.flatMap((file) => ["-Xlinker", `--auxiliary=${file}`]);
}

/** Names that the interpreter defines, among them all of the given ones that it does. A library's own may start with `Py` too. */
async function inInterpreter({ python, options }: Build, names: readonly string[]): Promise<string[]> {
  const key = cacheKey("in the interpreter", programIdentity(python.executable), python.version);
  const known = readCached(key)?.toString().split(" ") ?? [];
  const asked = names.filter((name) => /^_?Py/.test(name) && !known.includes(name));
  if (asked.length === 0) return known;
  const code = "import ctypes, sys; print(*(name for name in sys.argv[1:] if hasattr(ctypes.pythonapi, name)))";
  const { ok, output } = await run([python.executable, "-I", "-S", "-c", code, ...asked], options);
  if (!ok) return [...known, ...asked];
  const all = [...known, ...output.toString().trim().split(" ")];
  writeCached(key, all.join(" "));
  return all;
}

/** The names that come neither from the interpreter nor from a sanitizer's runtime. */
async function notProvidedLater(build: Build, names: readonly string[]): Promise<string[]> {
  const defined = new Set(await inInterpreter(build, names));
  return names.filter((name) => !defined.has(name) && !OF_SANITIZERS.test(name));
}

function describeFailure(stderr: string): string {
  const missing = stderr.match(/(?:cannot find|unable to find library) -l([^\s:]+)/)?.[1];
  if (missing) return `library not found: -l ${missing}; install it, or add its folder with -L`;
  const archive = stderr.includes("recompile with -fPIC") && stderr.match(/(\S+\.a)\([^)]*\)/)?.[1];
  if (archive)
    return `${archive} was compiled without -fPIC, so no Python module can hold it; build the library with that flag, or as a shared library`;
  const errors = stderr.split("\n").filter((line) => !/undefined reference|in function|^$/.test(line));
  return `linking failed\n${errors.slice(0, 20).join("\n")}`;
}

interface Linked {
  /** The symbols that nothing defines. */
  readonly lacking: Set<string>;
  /** The files that the linker has found for itself. */
  readonly read: readonly string[];
}

/** Links a shared library. */
export async function link(
  build: Build,
  inputs: readonly string[],
  output: string,
  more: readonly string[] = [],
): Promise<Linked> {
  const { compiler, linkFlags, folder, options } = build;
  const command = [
    ...compiler.command,
    "-shared",
    "-fPIC",
    "-Wl,--trace",
    ...WARN_OF_UNDEFINED,
    ...more,
    "-o",
    output,
    ...inputs,
    ...linkFlags,
  ];
  const { ok, output: trace, stderr } = await run(command, options, { cwd: folder });
  if (!ok) throw new BindlineError(describeFailure(stderr));
  const traced = trace
    .toString()
    .split("\n")
    .map((line) => resolve(folder, line.replace(/\([^/]*\)$/, "")));
  const read = [...new Set(traced)].filter((path) => !inputs.includes(path) && isFile(path));
  for (const path of read) options.onInput?.(path, "file");
  const warnings = stderr.matchAll(/undefined (?:reference to [`']([^']+)'|symbol: (\S+))/g);
  const names = Array.from(warnings, (match) => match[1] ?? match[2] ?? "");
  return { lacking: new Set(await notProvidedLater(build, names)), read };
}

/** Links the module, and gives the symbols that nothing defines. */
export async function linkModule(build: Build, objects: readonly string[], output: string): Promise<Set<string>> {
  const { lacking, read } = await link(build, objects, output, [ONLY_WHAT_IS_USED]);
  const others = [...lacking].filter((each) => !isTypeInformation(each));
  if (others.length > 0) return new Set(others);
  const shared = await findSharedVariables(output, read, build.options);
  const additions = withoutVariables(shared) + typeInformation([...lacking]);
  if (additions === "") return lacking;
  const source = writeAssembly(build, "additions", NO_EXECUTABLE_STACK + additions);
  return (await link(build, [source, ...objects], output, [ONLY_WHAT_IS_USED])).lacking;
}
