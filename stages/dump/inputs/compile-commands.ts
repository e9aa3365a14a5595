// Reads a compilation database.

import { existsSync } from "node:fs";
import { devNull } from "node:os";
import { BindlineError } from "../../../ir-schema/errors.js";
import { isObject } from "../../../ir-schema/validate.js";
import { isFile, readIfPresent, realPath } from "../../system/files.js";
import { commandWords, expandResponseFiles } from "../../system/flags/command-words.js";
import {
  amongDefaults,
  type Flag,
  flagValues,
  includeFolders,
  mapFlagPaths,
  meaningfulFlags,
  parseFlags,
  printFlags,
} from "../../system/flags/compiler-flags.js";
import { basename, isAbsolute, join, parse } from "../../system/platform/paths.js";
import { run } from "../../system/process.js";
import type { RunOptions } from "../../system/run-options.js";
import { decodeSource } from "../../system/text-encoding.js";
import { findClang } from "../../system/toolchain/clang.js";
import { readingFlagsFor } from "../../system/toolchain/compiler.js";

export interface UnitSpec {
  readonly header: string;
  readonly flags: readonly string[];
}

/** CMake gives clang a precompiled header through `-Xclang`, with the header itself beside it. */
export function withoutPrecompiled(words: readonly string[]): string[] {
  const isInclude = (at: number) => words[at] === "-Xclang" && words[at + 1] === "-include";
  return words.filter((_, at) => !isInclude(at) && !isInclude(at - 2));
}

/**
 * Makes forced includes read a header's text, and never another compiler's precompiled form of it. One that exists only in
 * that form is taken from among the `known` files, or else dropped.
 */
export function forcedAsText(words: readonly string[], known: readonly string[] = []): string[] {
  const isPrecompiled = (path: string) => existsSync(`${path}.gch`) || existsSync(`${path}.pch`);
  const places = (name: string) => [name, ...includeFolders(words).map((folder) => join(folder, name))];
  const flags = parseFlags(words).flatMap((flag): Flag[] => {
    if (flag.name !== "-include" || !places(flag.value).some(isPrecompiled)) return [flag];
    const text = [...places(flag.value), ...known.filter((path) => basename(path) === basename(flag.value))].find(
      isFile,
    );
    // clang looks for a precompiled form of the first forced include only.
    return text ? [devNull, text].map((value) => ({ name: "-include", value })) : [];
  });
  return printFlags(flags);
}

/** The translation units of a `compile_commands.json`. */
export function readCompileCommands(path: string, options: RunOptions): UnitSpec[] {
  const bytes = readIfPresent(path);
  if (!bytes) throw new BindlineError(`cannot read ${path}: no such file`);
  let entries: unknown;
  try {
    entries = JSON.parse(decodeSource(bytes));
  } catch (error) {
    throw new BindlineError(`not valid JSON: ${(error as Error).message}`, path);
  }
  if (!Array.isArray(entries) || entries.length === 0)
    throw new BindlineError("expected a list of compile commands", path);
  const units = entries.map((entry, index) => {
    const words =
      isObject(entry) &&
      (Array.isArray(entry.arguments)
        ? entry.arguments.map(String)
        : typeof entry.command === "string" && commandWords(entry.command, `the command of entry ${index} of ${path}`));
    if (!words || typeof entry.file !== "string" || typeof entry.directory !== "string") {
      throw new BindlineError(`entry ${index} needs "directory", "file", and "command" or "arguments"`, path);
    }
    const { directory } = entry;
    const placed = (each: string) => (isAbsolute(each) ? each : join(directory, each));
    const flags = meaningfulFlags(withoutPrecompiled(expandResponseFiles(words, options, directory)));
    return { header: placed(entry.file), flags: mapFlagPaths(flags, placed, directory) };
  });
  // Meson lists the header that it precompiles as a unit.
  const sources = units.filter(({ header }) => !/\.h(h|pp|xx)?$/.test(header));
  const isForced = ({ header }: UnitSpec) =>
    sources.some(({ flags }) => flagValues("-include", flags).some((name) => basename(name) === basename(header)));
  return units
    .filter((unit) => sources.includes(unit) || !isForced(unit))
    .map(({ header, flags }) => ({
      header,
      flags: forcedAsText(
        flags,
        units.map((unit) => unit.header),
      ),
    }));
}

/** The real paths of the files that a unit reads. */
async function filesOf({ header, flags }: UnitSpec, options: RunOptions): Promise<Set<string>> {
  const clang = await findClang(options);
  const reading = amongDefaults(flags, await readingFlagsFor(clang, flags, options));
  const command = [...clang.command, ...reading, "-w", "-M", "-MG", "-H", header];
  const { stderr } = await run(command, options);
  const files = Array.from(stderr.matchAll(/^\.+ (.*)$/gm), (match) => realPath(match[1] ?? ""));
  for (const file of [header, ...files]) options.onInput?.(file, "file");
  return new Set(files);
}

/** Gives each header the flags of a unit that includes it. The unit of the same name is asked first. */
export async function withFlagsOfUnits(
  headers: readonly string[],
  units: readonly UnitSpec[],
  options: RunOptions,
): Promise<UnitSpec[]> {
  const read = new Map<UnitSpec, Set<string>>();
  const includes = async (unit: UnitSpec, header: string) => {
    const files = read.get(unit) ?? (await filesOf(unit, options));
    read.set(unit, files);
    return isFile(header) ? files.has(realPath(header)) : [...files].some((file) => file.endsWith(`/${header}`));
  };
  const unitFor = async (header: string) => {
    const itself = units.find((unit) => realPath(unit.header) === realPath(header));
    if (itself || units.length === 0) return itself;
    const isNamesake = (unit: UnitSpec) => Number(parse(unit.header).name === parse(header).name);
    const ordered = units.toSorted((a, b) => isNamesake(b) - isNamesake(a));
    for (const unit of ordered) if (await includes(unit, header)) return unit;
    const message = `no unit of the compilation database includes ${header}; it is read with the flags of ${ordered[0]?.header}`;
    options.onDiagnostic?.({ severity: "warning", code: "no-unit", message });
    return ordered[0];
  };
  const specs: UnitSpec[] = [];
  for (const header of headers) specs.push({ header, flags: (await unitFor(header))?.flags ?? [] });
  return specs;
}
