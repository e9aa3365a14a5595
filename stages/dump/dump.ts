// The `dump` stage: from headers to a dump.

import pLimit from "p-limit";
import { compareText } from "../../ir-schema/collections.js";
import type { Config } from "../../ir-schema/config.js";
import { configPlace, configWarning } from "../../ir-schema/config-place.js";
import type { Dump } from "../../ir-schema/dump.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { ConfigLines, Diagnostic, Language, Provenance } from "../../ir-schema/ir.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { InvalidUse, type UnitResult } from "../normalize/for-dump.js";
import type { CompilerError } from "../system/compiler-messages.js";
import { fileMatcher } from "../system/file-list.js";
import { LATE_TEMPLATES, parseFlags, printFlags } from "../system/flags/compiler-flags.js";
import { remembered } from "../system/run-memory.js";
import { allFinished, jobCount, type RunOptions, step } from "../system/run-options.js";
import { findClang } from "../system/toolchain/clang.js";
import { markRepeats, requireSameDeclarations } from "./compare-units.js";
import { dumpClosure } from "./dump-closure.js";
import { dumpSelection } from "./dump-unit.js";
import { readCompileCommands, type UnitSpec, withFlagsOfUnits } from "./inputs/compile-commands.js";
import { describeGlue, lacksGlueFolders, withGlueFolders } from "./inputs/glue-headers.js";
import { describeFiles, includedFiles, includeName, isValidCxx, mayBeAdded } from "./inputs/included-headers.js";
import { keptFiles } from "./inputs/kept-files.js";
import {
  checkHeaderName,
  describeHeaders,
  languageOf,
  mayBeC,
  type ParseSetup,
  parseSetup,
  userFlags,
} from "./inputs/parse-setup.js";
import { presumedIncludes } from "./inputs/presumed-headers.js";
import { ParseFailure } from "./parse-failure.js";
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
  /** Reads only the config's `Uses`, for a module that stands beside others of the same headers. */
  selection?: { readonly kept: readonly string[]; readonly boundElsewhere: ReadonlySet<string> };
  /** Called with every header that was read, those whose declarations are kept, and the others that are not the standard's. */
  onHeaders?: (all: readonly string[], kept: readonly string[], others: readonly string[]) => void;
}

interface ReadDump {
  readonly dump: Dump;
  /** What `normalize` would read from its units, if that is known already. */
  readonly readings?: readonly UnitResult[];
}

const SOURCE_FILE = /\.(c|cc|cpp|cxx|cu)$/;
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
  return specs;
}

function unmatchedFiles(files: readonly string[], { config, configLines }: DumpOptions): Diagnostic[] {
  return (config?.["File List"] ?? []).flatMap((pattern, index) => {
    if (files.some(fileMatcher(pattern))) return [];
    const message = `File List: "${pattern}" matches no file that the headers include${didYouMean(pattern, files)}`;
    return [configWarning(configPlace(configLines, ["File List", index]), "unmatched-rule", message)];
  });
}

/** One way to read the headers. */
interface Attempt {
  readonly language: Language;
  readonly units: readonly { readonly headers: readonly string[]; readonly flags: readonly string[] }[];
  /** The error that is why the bodies of templates are read only when they are used. */
  readonly tolerated?: CompilerError;
  /** The headers are not in the user's order. */
  readonly isRearranged?: boolean;
}

function toleratedWarning({ message, places: [location] }: CompilerError): Diagnostic {
  const advice = "it lies in a template, so the headers are accepted as long as nothing uses that";
  return { severity: "warning", code: "template-error", message: `${message}; ${advice}`, location };
}

async function dumpAs(
  { language, units: specs, tolerated, isRearranged }: Attempt,
  options: DumpOptions,
): Promise<ReadDump> {
  const { config = {}, configLines } = options;
  const clang = await findClang(options);
  const archs = language === "cuda" && config["GPU Arch"]?.length ? config["GPU Arch"] : [undefined];
  const pool = pLimit(jobCount(options));
  const prepare = async ({ headers, flags }: Attempt["units"][number], arch: string | undefined) => {
    const usual = await parseSetup(
      clang,
      language,
      await userFlags(language, config, flags, options),
      config,
      arch,
      options,
    );
    const setup = tolerated ? { ...usual, parseFlags: [...usual.parseFlags, LATE_TEMPLATES] } : usual;
    const read = async (own: ParseSetup) => {
      const tolerant = config["Bypass Parse Error"] === true;
      const source = await step(options, "preprocess", () => preprocess(headers, own, tolerant, options));
      return { headers, setup: own, source, arch };
    };
    const first = await read(setup).catch((error) =>
      error instanceof BindlineError && lacksGlueFolders(error.message) ? undefined : Promise.reject(error),
    );
    return first && !lacksGlueFolders(first.source.errors) ? first : read(await withGlueFolders(setup, options));
  };
  const prepared = await remembered(options, ["text", language, specs, tolerated, config["Compiler Flags"] ?? []], () =>
    allFinished(specs.flatMap((spec) => archs.map((arch) => pool(prepare, spec, arch)))),
  );
  const primary = prepared.filter(({ arch }) => arch === archs[0]);
  const entries = primary.flatMap(({ headers, source }) =>
    headers.map((given, at) => ({ given, path: source.entries[at] ?? given })),
  );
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
    ...(tolerated && { lateTemplates: true }),
  };

  const dumpOne = async (each: (typeof prepared)[number]) => {
    const { selection } = options;
    const common = { ...each, config, configLines, provenance, isRearranged, plainOnly: options.precompile === false };
    if (selection) {
      const job = { ...common, ...selection, kept: new Set(selection.kept), added: [] };
      return { ...job, ...(await dumpSelection(job, options)) };
    }
    const paths = entries.map(({ path }) => path);
    const job = { ...common, ...keptFiles(each.source, paths, each.setup, config) };
    return { ...job, ...(await dumpClosure(job, options)) };
  };
  const dumped = await allFinished(prepared.map((each) => pool(dumpOne, each)));
  for (let start = 0; archs.length > 1 && start < dumped.length; start += archs.length) {
    requireSameDeclarations(archs, dumped.slice(start, start + archs.length));
  }
  const units = dumped.filter(({ arch }) => arch === archs[0]);
  if (units.length > 1) markRepeats(units);
  const filesOf = (pick: (unit: (typeof units)[number]) => readonly string[]) => [...new Set(units.flatMap(pick))];
  options.onHeaders?.(
    filesOf(({ source }) => source.files),
    filesOf(({ kept }) => [...kept]),
    filesOf(({ source, kept }) =>
      source.files.filter((file) => !kept.has(file) && mayBeAdded(file, source.searchPath)),
    ),
  );
  const diagnostics = [
    ...unmatchedFiles(
      primary.flatMap(({ source }) => source.files),
      options,
    ),
    ...(tolerated ? [toleratedWarning(tolerated)] : []),
    ...units.flatMap((each) => each.diagnostics),
  ];
  for (const diagnostic of diagnostics) options.onDiagnostic?.(diagnostic);
  const files = describeFiles(units);
  const glue = describeGlue(units);
  const utf16 = [...new Set(units.flatMap(({ source }) => source.wide))];
  const hostOnly =
    language === "cuda" ? units.flatMap(({ source, kept, setup }) => findHostOnly(source, kept, setup)) : [];
  const valid =
    language === "c"
      ? await allFinished(units.map(({ headers, setup }) => pool(isValidCxx, headers, setup, options)))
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
      ...(glue && { glue }),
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
  const isFinal = options.selection || (units.length === 1 && !made.provenance.cOnly);
  const readings = units.flatMap(({ reading }) => reading ?? []);
  return { dump: made, readings: isFinal && readings.length > 0 ? readings : undefined };
}

/** Whether reading the headers in another way may mend it. */
const isOfHeaders = (error: unknown) => error instanceof BindlineError && !(error instanceof InvalidUse);

function mayJoin(specs: readonly UnitSpec[], { config }: DumpOptions): boolean {
  const isLikeFirst = ({ flags, header }: UnitSpec) =>
    String(flags) === String(specs[0]?.flags) && !SOURCE_FILE.test(header);
  return specs.length > 1 && !config?.["Bypass Parse Error"] && specs.every(isLikeFirst);
}

/**
 * Headers that share their flags are one unit, as they are in generated code, unless they cannot stand together. They are
 * sorted, so that the result does not depend on the order of the arguments, unless only that order compiles.
 */
async function dumpTogetherOrApart(
  language: Language,
  given: readonly UnitSpec[],
  options: DumpOptions,
  tolerated?: CompilerError,
): Promise<ReadDump> {
  const specs = given.toSorted((a, b) => compareText(a.header, b.header));
  const apart = () =>
    dumpAs({ language, tolerated, units: specs.map(({ header, flags }) => ({ headers: [header], flags })) }, options);
  if (!mayJoin(specs, options)) return apart();
  const orders = given.some((each, at) => each !== specs[at]) ? [specs, given] : [specs];
  const together = (order: readonly UnitSpec[], passed: CompilerError | undefined) => {
    const units = [{ headers: order.map(({ header }) => header), flags: specs[0]?.flags ?? [] }];
    return dumpAs(
      { language, tolerated: passed, units, isRearranged: orders.length > 1 && order === specs },
      options,
    ).catch((error) => (isOfHeaders(error) ? (error as BindlineError) : Promise.reject(error)));
  };
  const inTemplates = new Map<readonly UnitSpec[], CompilerError>();
  for (const order of orders) {
    const outcome = await together(order, tolerated);
    if (!(outcome instanceof BindlineError)) return outcome;
    if (outcome instanceof ParseFailure && outcome.besideTemplates) inTemplates.set(order, outcome.besideTemplates);
  }
  // An error in an unused template would come again in each header's own unit.
  for (const [order, error] of language === "c++" && !tolerated ? inTemplates : []) {
    const outcome = await together(order, error);
    if (!(outcome instanceof BindlineError)) return outcome;
  }
  return apart();
}

function dumpInAnyWay(specs: readonly UnitSpec[], options: DumpOptions): Promise<ReadDump> {
  const { config = {} } = options;
  const names = specs.map(({ header }) => header);
  const language = languageOf(names, config, options);
  return dumpTogetherOrApart(language, specs, options).catch((error) => {
    if (!(error instanceof ParseFailure)) throw error;
    const presumed = presumedIncludes(error.message, specs[0]?.flags ?? []);
    if (presumed.length > 0)
      return dumpInAnyWay(
        specs.map((each) => ({ ...each, flags: [...each.flags, ...presumed] })),
        options,
      );
    // If the other attempts fail too, the first errors are those to show.
    const withFirstError = (other: unknown) => Promise.reject(isOfHeaders(other) ? error : other);
    const asC = (other: unknown) =>
      isOfHeaders(other) && mayBeC(names, config, options)
        ? dumpTogetherOrApart("c", specs, options).catch(withFirstError)
        : withFirstError(other);
    // A new clang finds errors in the templates that nobody uses, which other compilers and older ones let pass.
    return language === "c++" && error.besideTemplates
      ? dumpTogetherOrApart(language, specs, options, error.besideTemplates).catch(asC)
      : asC(error);
  });
}

/** As `dump`, for a caller that goes on to `normalize`. */
export async function dumpAndRead(headers: readonly string[], options: DumpOptions): Promise<ReadDump> {
  checkEncoding(options.config ?? {});
  return dumpInAnyWay(await unitSpecs(headers, options), options);
}

/** Runs clang on the headers, and gathers all that `normalize` needs. */
export async function dump(headers: readonly string[], options: DumpOptions = {}): Promise<Dump> {
  return (await dumpAndRead(headers, options)).dump;
}
