// The `dump` stage: from headers to a dump.

import pLimit from "p-limit";
import { compareText } from "../../ir-schema/collections.js";
import type { Config } from "../../ir-schema/config.js";
import { configPlace, configWarning } from "../../ir-schema/config-place.js";
import type { Dump } from "../../ir-schema/dump.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { ConfigLines, Diagnostic, Language, Provenance } from "../../ir-schema/ir.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import type { UnitResult } from "../normalize/for-dump.js";
import { fileMatcher } from "../system/file-list.js";
import { parseFlags, printFlags } from "../system/flags/compiler-flags.js";
import { allFinished, jobCount, type RunOptions, step } from "../system/run-options.js";
import { findClang } from "../system/toolchain/clang.js";
import { headersThatComplete, markRepeats, requireSameDeclarations } from "./compare-units.js";
import { dumpUnit, ParseFailure } from "./dump-unit.js";
import { readCompileCommands, type UnitSpec, withFlagsOfUnits } from "./inputs/compile-commands.js";
import { describeFiles, includedFiles, includeName, isValidCxx } from "./inputs/included-headers.js";
import { keptFiles } from "./inputs/kept-files.js";
import { checkHeaderName, describeHeaders, languageOf, mayBeC, parseSetup, userFlags } from "./inputs/parse-setup.js";
import { findHostOnly } from "./probes/host-only.js";
import { checkEncoding } from "./text/legacy-text.js";
import { type Preprocessed, preprocess } from "./text/preprocess.js";

export interface DumpOptions extends RunOptions {
  config?: Config;
  configLines?: ConfigLines;
  /** A `compile_commands.json`, which gives the headers their flags. With no header, its units are dumped. */
  compileCommands?: string;
  /** False streams clang's plain dump, with no precompiled header. */
  precompile?: boolean;
}

interface ReadDump {
  readonly dump: Dump;
  /** What `normalize` would read from its one unit, if that is known already. */
  readonly reading?: UnitResult;
}

const SIZE_MACROS = {
  pointer: "__SIZEOF_POINTER__",
  long: "__SIZEOF_LONG__",
  "unsigned long": "__SIZEOF_LONG__",
  wchar_t: "__SIZEOF_WCHAR_T__",
  "long double": "__SIZEOF_LONG_DOUBLE__",
};

function targetFacts({
  compiler,
  triple,
  macros,
}: Preprocessed): Pick<Provenance, "compiler" | "triple" | "sizes" | "unsignedChar"> {
  const sizes = Object.fromEntries(
    Object.entries(SIZE_MACROS).map(([type, macro]) => [type, Number(macros.get(macro)?.text ?? 8)]),
  );
  return { compiler, triple, sizes, ...(macros.has("__CHAR_UNSIGNED__") && { unsignedChar: true }) };
}

async function unitSpecs(headers: readonly string[], options: DumpOptions): Promise<UnitSpec[]> {
  const given = headers.length > 0 ? headers : (options.config?.["Entry Point"] ?? []);
  if (options.compileCommands) options.onInput?.(options.compileCommands, "file");
  const named = [...new Set(given)];
  const units = options.compileCommands ? readCompileCommands(options.compileCommands, options) : [];
  const specs = named.length > 0 ? await withFlagsOfUnits(named, units, options) : units;
  if (specs.length === 0) throw new BindlineError("no header given: name one, or set `Entry Point` in the config");
  for (const { header } of specs) checkHeaderName(header);
  // Sorted, so that the result does not depend on the order of the arguments.
  return specs.sort((a, b) => compareText(a.header, b.header));
}

function unmatchedFiles(files: readonly string[], { config, configLines }: DumpOptions): Diagnostic[] {
  return (config?.["File List"] ?? []).flatMap((pattern, index) => {
    if (files.some(fileMatcher(pattern))) return [];
    const message = `File List: "${pattern}" matches no file that the headers include${didYouMean(pattern, files)}`;
    return [configWarning(configPlace(configLines, ["File List", index]), "unmatched-rule", message)];
  });
}

async function dumpAs(language: Language, specs: readonly UnitSpec[], options: DumpOptions): Promise<ReadDump> {
  const { config = {}, configLines } = options;
  const clang = await findClang(options);
  const archs = language === "cuda" && config["GPU Arch"]?.length ? config["GPU Arch"] : [undefined];
  const pool = pLimit(jobCount(options));
  const prepare = async ({ header, flags }: UnitSpec, arch: string | undefined) => {
    const setup = await parseSetup(
      clang,
      language,
      await userFlags(language, config, flags, options),
      config,
      arch,
      options,
    );
    const source = await step(options, "preprocess", () =>
      preprocess(header, setup, config["Bypass Parse Error"] === true, options),
    );
    return { header, setup, source, arch };
  };
  const prepared = await allFinished(specs.flatMap((spec) => archs.map((arch) => pool(prepare, spec, arch))));
  const primary = prepared.filter(({ arch }) => arch === archs[0]);
  const entries = primary.map(({ header, source }) => ({ given: header, path: source.entry }));
  const distinct = new Map(
    primary.flatMap(({ setup }) => parseFlags(setup.flags)).map((flag) => [JSON.stringify(flag), flag]),
  );
  const flags = primary.length === 1 ? [...(primary[0]?.setup.flags ?? [])] : printFlags([...distinct.values()]);
  const { compiler, triple, ...sizes } = targetFacts(primary[0]?.source as Preprocessed);
  const provenance: Provenance = {
    compiler,
    triple,
    language,
    flags,
    headers: describeHeaders(entries, flags),
    ...sizes,
  };

  const dumpOne = async (each: (typeof prepared)[number]) => {
    const kept = keptFiles(
      each.source,
      entries.map(({ path }) => path),
      each.setup,
      config,
    );
    const dumped = await dumpUnit(
      { ...each, kept, config, configLines, provenance, plainOnly: options.precompile === false },
      options,
    );
    return { ...each, ...dumped, kept, provenance, config, configLines };
  };
  const alone = await allFinished(prepared.map((each) => pool(dumpOne, each)));
  const inCompany = async (each: (typeof alone)[number]) => {
    const before = options.compileCommands ? [] : headersThatComplete(each, alone);
    if (before.length === 0) return each;
    try {
      return await dumpOne({ ...each, source: await preprocess(each.header, each.setup, false, options, before) });
    } catch (error) {
      if (error instanceof BindlineError) return each;
      throw error;
    }
  };
  const dumped = await allFinished(alone.map((each) => pool(inCompany, each)));
  for (let start = 0; archs.length > 1 && start < dumped.length; start += archs.length) {
    requireSameDeclarations(archs, dumped.slice(start, start + archs.length));
  }
  const units = dumped.filter(({ arch }) => arch === archs[0]);
  if (units.length > 1) markRepeats(units);
  const diagnostics = [
    ...unmatchedFiles(
      primary.flatMap(({ source }) => source.files),
      options,
    ),
    ...units.flatMap((each) => each.diagnostics),
  ];
  for (const diagnostic of diagnostics) options.onDiagnostic?.(diagnostic);
  const files = describeFiles(units);
  const utf16 = [...new Set(units.flatMap(({ source }) => source.wide))];
  const hostOnly =
    language === "cuda" ? units.flatMap(({ source, kept, setup }) => findHostOnly(source, kept, setup)) : [];
  const valid =
    language === "c"
      ? await allFinished(units.map(({ header, setup }) => pool(isValidCxx, header, setup, options)))
      : [];
  const includes = () =>
    units.flatMap(({ source, kept }) =>
      includedFiles(source, kept).map((file) => includeName(file, source.searchPath)),
    );
  const made: Dump = {
    dumpVersion: 1,
    provenance: {
      ...provenance,
      ...(files && { files }),
      ...(utf16.length > 0 && { utf16 }),
      ...(hostOnly.length > 0 && { hostOnly }),
      ...(valid.includes(false) && { cOnly: { includes: [...new Set(includes())] } }),
    },
    config,
    ...(configLines && { configLines }),
    units: units.map(({ unit }) => unit),
    diagnostics,
  };
  // Several units, and headers that are only C, are read in the light of what was learned since.
  return { dump: made, reading: units.length === 1 && !made.provenance.cOnly ? units[0]?.reading : undefined };
}

/** As `dump`, for a caller that goes on to `normalize`. */
export async function dumpAndRead(headers: readonly string[], options: DumpOptions): Promise<ReadDump> {
  const { config = {} } = options;
  checkEncoding(config);
  const specs = await unitSpecs(headers, options);
  const names = specs.map(({ header }) => header);
  return dumpAs(languageOf(names, config, options), specs, options).catch((error) => {
    if (!(error instanceof ParseFailure) || !mayBeC(names, config, options)) throw error;
    // If it is no C either, the first errors are those to show.
    return dumpAs("c", specs, options).catch((other) => Promise.reject(other instanceof BindlineError ? error : other));
  });
}

/** Runs clang on the headers, and gathers all that `normalize` needs. */
export async function dump(headers: readonly string[], options: DumpOptions = {}): Promise<Dump> {
  return (await dumpAndRead(headers, options)).dump;
}
