// Links a module, and finds the symbols that nothing defines.

import { readFileSync, writeFileSync } from "node:fs";
import { BindlineError } from "../../../ir-schema/errors.js";
import { cacheKey, readCached, writeCached } from "../../system/cache.js";
import { isFile } from "../../system/files.js";
import { ANY_LIBRARY, isSpoiledByReport, withPlainSymbols } from "../../system/platform/object-formats.js";
import { join, resolve } from "../../system/platform/paths.js";
import { findSharedVariables, withoutVariables } from "../../system/platform/shared-variables.js";
import { run } from "../../system/process.js";
import { libraryNotFound, namedFiles } from "../../system/toolchain/libraries.js";
import { programIdentity } from "../../system/toolchain/programs.js";
import { zigLinkCommand } from "../../system/toolchain/zig-linker.js";
import type { Build } from "../build-tools.js";
import { isTypeInformation, typeInformation } from "./type-information.js";

const OF_SANITIZERS = /^(__(a|ub|t|l|m)san_|__sanitizer_)/;

/** Gives the path of the source. */
function writeAssembly({ scratch, format }: Build, name: string, assembly: string | Buffer): string {
  const path = join(scratch, `${name}.s`);
  writeFileSync(path, Buffer.concat([Buffer.from(format.assembly.start), Buffer.from(assembly)]));
  return path;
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
  const missing = stderr.match(
    /(?:(?:cannot find|unable to find library|library not found for) -l|library not found: )([^\s:]+)/,
  )?.[1];
  if (missing) return libraryNotFound(missing);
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

/** Some linkers put their name before a path, and a member's after that of an archive. */
function tracedFiles(trace: string, folder: string): string[] {
  return trace.split("\n").map((line) => resolve(folder, line.replace(/^trace: |\([^/]*\)$/g, "")));
}

/** Links a shared library. In some formats there is none unless nothing is lacking. One that `isTrial` is never loaded. */
async function link(build: Build, inputs: readonly string[], output: string, isTrial = false): Promise<Linked> {
  const { compiler, format, linkFlags, folder, options } = build;
  const linkWith = async (reporting: readonly string[]) => {
    // Most modules use a small part of the runtime.
    const words = [
      ...format.linkFlags,
      ...reporting,
      ...(isTrial ? [] : [format.dropUnusedCode]),
      ...inputs,
      ...linkFlags,
    ];
    const command = compiler.zig
      ? await zigLinkCommand(build, compiler.zig, words, output, options)
      : [...compiler.command, "-o", output, ...words];
    return run(command, options, { cwd: folder });
  };
  const { ok, output: trace, stderr } = await linkWith(format.reportingFlags);
  const again = ok && !isTrial && isSpoiledByReport(stderr) ? await linkWith([]) : undefined;
  if (again && !again.ok) throw new BindlineError(describeFailure(again.stderr));
  const names = format
    .undefinedSymbols({ stderr, output: ok ? () => readFileSync(output) : undefined })
    .map((name) => withPlainSymbols(name, format));
  const lacking = new Set(await notProvidedLater(build, names));
  if (!ok && (format.leavesUndefined || lacking.size === 0)) throw new BindlineError(describeFailure(stderr));
  const found = format.traces ? tracedFiles(trace.toString(), folder) : namedFiles(build, linkFlags);
  const read = [...new Set(found)].filter((path) => !inputs.includes(path) && isFile(path));
  for (const path of read) options.onInput?.(path, "file");
  return { lacking, read };
}

/** Links some assembly with the module's libraries, to learn what it lacks and what the linker reads. */
export function tryLinking(build: Build, name: string, assembly: string | Buffer): Promise<Linked> {
  return link(build, [writeAssembly(build, name, assembly)], join(build.scratch, name + ANY_LIBRARY), true);
}

/** Links the module, and gives the symbols that nothing defines. */
export async function linkModule(build: Build, objects: readonly string[], output: string): Promise<Set<string>> {
  const { format } = build;
  const { lacking, read } = await link(build, objects, output);
  const others = [...lacking].filter((each) => !isTypeInformation(each));
  if (others.length > 0) return new Set(others);
  const shared = format.joinsVariables ? await findSharedVariables(output, read, build.options) : [];
  const additions = withoutVariables(shared) + typeInformation([...lacking], format);
  if (additions === "") return lacking;
  const source = writeAssembly(build, "additions", additions);
  return (await link(build, [source, ...objects], output)).lacking;
}
