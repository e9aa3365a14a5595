// Settles the language and the flags that headers are parsed with.

import type { Config } from "../../../ir-schema/config.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { Header, Language } from "../../../ir-schema/ir.js";
import { isCudaTarget } from "../../system/build-recipe.js";
import { isFile, isWithin } from "../../system/files.js";
import {
  amongDefaults,
  flagsFor,
  flagValues,
  includeFolders,
  LENIENT_BOOST,
  parseFlags,
  printFlags,
  usedFlags,
  visibleFlags,
  withoutPreprocessorFlags,
} from "../../system/flags/compiler-flags.js";
import { defineFlag, givenFlags, preprocessorFlags, standardFlag } from "../../system/flags/config-flags.js";
import { environmentFlags } from "../../system/flags/environment-flags.js";
import { basename, dirname, isAbsolute, join, normalize, relative, resolve } from "../../system/platform/paths.js";
import type { RunOptions } from "../../system/run-options.js";
import type { Clang } from "../../system/toolchain/clang.js";
import { readingFlagsFor } from "../../system/toolchain/compiler.js";
import { requireCudaToolkit, rootForClang, STAND_INS } from "../../system/toolchain/cuda.js";
import { pkgConfig } from "../../system/toolchain/pkg-config.js";

const DEFAULT_ARCH = "sm_80";
const DEFAULT_STANDARDS: Readonly<Record<Language, string>> = { c: "gnu17", "c++": "c++17", cuda: "c++17" };

/** How clang is run on one translation unit. */
export interface ParseSetup {
  readonly clang: Clang;
  readonly language: Language;
  /** The user's flags, which the bindings are compiled with too. */
  readonly flags: readonly string[];
  /** Every flag for preprocessing. */
  readonly preprocessFlags: readonly string[];
  /** Every flag for parsing preprocessed text. */
  readonly parseFlags: readonly string[];
  /** The toolkit's folders, which count as the compiler's own. */
  readonly toolkitIncludes: readonly string[];
  /** What to add to a parse error, if that may come from the toolkit. */
  readonly advice?: string;
}

/** The language that the config, the flags or the headers' endings say. */
export function languageOf(headers: readonly string[], config: Config, options: RunOptions): Language {
  const flags = givenFlags(config, options);
  const standard = config["Language Standard"] ?? flagValues("-std=", flags).at(-1) ?? "";
  const given =
    config.Language ??
    flagValues("-x", flags)
      .at(-1)
      ?.replace(/-header$/, "");
  if (given === "c" || given === "c++" || given === "cuda") return given;
  const cuda =
    config["GPU Arch"]?.length ||
    config["MLIR Backend"] ||
    config.Targets?.some(isCudaTarget) ||
    headers.some((header) => /\.cuh?$/.test(header));
  if (cuda) return "cuda";
  return /^(c|gnu)\d/.test(standard) || headers.every((header) => header.endsWith(".c")) ? "c" : "c++";
}

/** All of the user's flags that some step needs, with the language standard first. */
export async function userFlags(
  language: Language,
  config: Config,
  extra: readonly string[],
  options: RunOptions,
): Promise<string[]> {
  const packages = await pkgConfig("--cflags", config["Pkg Config"] ?? [], options);
  const given = usedFlags([...packages, ...extra, ...givenFlags(config, options)]);
  const named = flagValues("-std=", [...(language === "c" ? [] : environmentFlags()), ...given]);
  const standard = config["Language Standard"] ?? named.at(-1) ?? DEFAULT_STANDARDS[language];
  const rest = printFlags(parseFlags(given).filter(({ name }) => name !== "-std="));
  return [standardFlag(standard, language), ...preprocessorFlags(config), ...rest];
}

/** The flags for each run of clang on one unit. `arch` is a CUDA architecture. */
export async function parseSetup(
  clang: Clang,
  language: Language,
  flags: readonly string[],
  config: Config,
  arch: string | undefined,
  options: RunOptions,
): Promise<ParseSetup> {
  const toolkit = language === "cuda" ? await requireCudaToolkit(options) : undefined;
  const cuda = toolkit
    ? [
        "--cuda-device-only",
        `--cuda-gpu-arch=${arch ?? DEFAULT_ARCH}`,
        `--cuda-path=${rootForClang(toolkit)}`,
        "-nocudalib",
        // With no version, clang takes a launch in `<<<>>>` for one of CUDA 8.
        ...["-Xclang", "-target-sdk-version=12.0"],
      ]
    : [];
  const common = ["-x", language, ...cuda, "-w"];
  const withDefaults = amongDefaults(flagsFor("parse", flags), visibleFlags(environmentFlags()));
  const forParsing = amongDefaults(withDefaults, await readingFlagsFor(clang, withDefaults, options));
  const toolkitFlags = toolkit
    ? [
        ...toolkit.includes.flatMap((folder) => ["-isystem", folder]),
        "-idirafter",
        join(STAND_INS, "include"),
        "-D__inline_hint__=",
      ]
    : [];
  return {
    clang,
    language,
    flags,
    preprocessFlags: [
      ...common,
      ...forParsing,
      ...toolkitFlags,
      ...LENIENT_BOOST,
      "-DBINDLINE_PARSING",
      ...(config["Parse Macros"] ?? []).map(defineFlag),
    ],
    // Spelling correction would go on with a type that was not written.
    parseFlags: [
      ...common,
      ...(toolkit ? ["-nocudainc"] : []),
      ...withoutPreprocessorFlags(forParsing),
      "-fno-spell-checking",
      "-ferror-limit=0",
      "-fno-caret-diagnostics",
      "-fno-color-diagnostics",
    ],
    toolkitIncludes: toolkit?.includes ?? [],
    advice:
      toolkit?.lacks &&
      `\nThe CUDA toolkit lacks the compiler's own headers. If this header needs them, run: python3 -m pip install ${toolkit.lacks}`,
  };
}

/** Says how generated code includes each entry: by a short name, so that the code does not depend on where it lies. */
export function describeHeaders(
  entries: readonly { given: string; path: string }[],
  flags: readonly string[],
): Header[] {
  const local = entries.filter(({ given }) => isFile(given)).map(({ given }) => normalize(given));
  const ambiguous = (path: string) => local.some((other) => other !== path && basename(other) === basename(path));
  return entries.map(({ given, path }) => {
    if (!isFile(given)) return { path, include: given };
    const listed = includeFolders(flags).filter((folder) => isWithin(resolve(folder), resolve(given)));
    let folder = listed.toSorted((a, b) => b.length - a.length)[0] ?? dirname(normalize(given));
    while (ambiguous(normalize(given)) && !local.every((other) => isWithin(resolve(folder), resolve(other)))) {
      folder = isAbsolute(folder) ? dirname(folder) : normalize(`${folder}/..`);
    }
    return { path, include: relative(resolve(folder), resolve(given)), folder };
  });
}

/** Throws for a name that no `#include` line can hold. */
export function checkHeaderName(header: string): void {
  if (/[\n\r]/.test(header) || (header.includes('"') && header.includes(">"))) {
    throw new BindlineError(
      `no #include line can name ${JSON.stringify(header)}; rename the file, or link to it under a plainer name`,
    );
  }
}

/** Whether the headers are read as C++ only because nothing says what they are. */
export function mayBeC(headers: readonly string[], config: Config, options: RunOptions): boolean {
  const flags = givenFlags(config, options);
  const isSaid =
    config.Language !== undefined ||
    config["Language Standard"] !== undefined ||
    [...flagValues("-x", flags), ...flagValues("-std=", flags)].length > 0;
  return !isSaid && languageOf(headers, config, options) === "c++" && headers.every((header) => header.endsWith(".h"));
}
