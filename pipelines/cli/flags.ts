// The command line's flags, and the config that they stand for.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Config } from "../../ir-schema/config.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import { ALLOW_UNTESTED } from "../../stages/system/runtime-parts.js";

/** The values of the flags, as commander names them. */
export interface Flags extends Omit<RunOptions, `on${string}` | "signal"> {
  config?: string;
  output?: string;
  target?: string[];
  module?: string;
  package?: string;
  import?: string[];
  checkSymbols?: boolean;
  files?: string[];
  include?: string[];
  define?: string[];
  std?: string;
  language?: string;
  library?: string[];
  libraryPath?: string[];
  pkgConfig?: string[];
  instantiate?: string[];
  compileCommands?: string;
  precompile?: boolean;
  bypassParseError?: boolean;
  maxSpecializations?: number;
  maxInstantiationDepth?: number;
  maxMemberChecks?: number;
  maxDeducedCalls?: number;
  maxEagerOverloads?: number;
  exclude?: string[];
  skipPrefix?: string[];
  removePrefix?: string[];
  kind?: string[];
  name?: string[];
  attribute?: string[];
  space?: string[];
  withDependencies?: boolean;
  rootNamespace?: string;
  split?: number;
  into?: string;
  stableAbi?: boolean;
  launcher?: string;
  allowUntested?: boolean;
  templates?: string;
  runRuffFormat?: boolean;
  strict?: boolean;
  verbose?: boolean;
  timings?: boolean;
  check?: boolean;
  depfile?: string;
  why?: string;
  graph?: boolean;
  source?: boolean;
  configJson?: string;
  progress?: boolean;
  instance?: string;
  beside?: string[];
  serve?: boolean;
  use?: string[];
}

type Spec = readonly [flags: string, help: string, parse?: "list" | "count" | "positive"];

const PARSERS = {
  list: (value: string, earlier: string[] = []) => [...earlier, value],
  count: (value: string) => {
    if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
    return Number(value);
  },
  positive: (value: string) => {
    if (!(Number(value) > 0)) throw new InvalidArgumentError("It must be a number above 0.");
    return Number(value);
  },
};

export const FLAG_GROUPS = {
  /** Every stage takes these, so that the settings can be given at any point of a pipe. */
  shared: [
    ["-c, --config <file>", "a YAML or JSON config; it wins over the one in the input"],
    [
      "--target <target>",
      "pybind11, nanobind, plain-pybind11, plain-nanobind, pyi, numba-cuda, numba-cuda-mlir, numba, markdown, or a renderer's path (repeatable)",
      "list",
    ],
    ["--module <name>", "the Python module's name"],
    ["--package <name>", "the Python package that the module is installed in"],
    [
      "--import <module>",
      "use the types of this module: NAME in the output folder, or FOLDER/NAME (repeatable)",
      "list",
    ],
    ["--files <glob>", "keep the declarations of these files (repeatable)", "list"],
    ["-I, --include <folder>", "an include folder (repeatable)", "list"],
    ["-D, --define <macro>", "NAME or NAME=VALUE (repeatable)", "list"],
    ["--std <standard>", "the language standard, such as c++20"],
    ["-x, --language <language>", "c, c++ or cuda"],
    ["-l, --library <name>", "a library to link (repeatable)", "list"],
    ["-L, --library-path <folder>", "a folder with libraries (repeatable)", "list"],
    ["--pkg-config <name>", "take flags from this package (repeatable)", "list"],
    ["--root-namespace <name>", "the namespace whose members are the module's own"],
    ["--python <path>", "the Python to build for"],
    ["--clang <path>", "the clang that reads the headers"],
    ["--cxx <path>", "the compiler for the bindings, or zig; the default is CXX, then clang"],
    ["-j, --jobs <count>", "how many compilers run at once", "positive"],
    ["--force", "overwrite files that bindline did not write"],
    ["--timings", "print how long each step took"],
    ["--progress", "print a line for each long step, also where standard error is no terminal"],
    ["--timeout <seconds>", "the limit for one run of a compiler", "positive"],
    ["--max-input-size <megabytes>", "the limit for a JSON input", "positive"],
    ["--max-nesting <depth>", "the limit for nesting in JSON", "positive"],
    ["--max-yaml-aliases <count>", "the limit for alias expansion in a config", "count"],
  ],
  parsing: [
    [
      "--compile-commands <file>",
      "take the headers' flags from a compile_commands.json; with no header, dump its units",
    ],
    ["--instantiate <cxx>", "a specialization to bind, such as 'Vec3<float>' (repeatable)", "list"],
    ["--bypass-parse-error", "go on after a C++ error, and report each invalid declaration"],
    ["--no-precompile", "stream clang's plain dump"],
    ["--max-specializations <count>", "the limit for class specializations", "count"],
    ["--max-instantiation-depth <depth>", "the limit for specializations that only others name", "count"],
    ["--max-member-checks <count>", "the limit for test-compiled members of specializations", "count"],
    ["--max-deduced-calls <count>", "the limit for calls of function templates to try", "count"],
  ],
  filtering: [
    ["--exclude <pattern>", "leave out what has this name, glob or /regex/ (repeatable)", "list"],
    ["--skip-prefix <prefix>", "leave out functions with this prefix (repeatable)", "list"],
    ["--remove-prefix <prefix>", "drop this prefix from Python names (repeatable)", "list"],
    ["--kind <kind>", "keep only declarations of this kind (repeatable)", "list"],
    ["--name <pattern>", "keep only what has this qualified name, glob or /regex/ (repeatable)", "list"],
    ["--attribute <name>", "keep only declarations with this attribute (repeatable)", "list"],
    ["--space <space>", "keep only host, device or global code (repeatable)", "list"],
    ["--with-dependencies", "also keep the types that the selection needs"],
  ],
  rendering: [
    ["--templates <folder>", "templates that replace the built-in ones of the same name"],
    ["--split <count>", "write this many C++ files: NAME.cpp, NAME_1.cpp, ...", "count"],
    ["--stable-abi", "with nanobind, build one file for Python 3.12 and later"],
    ["--run-ruff-format", "format Python modules with ruff"],
  ],
  editing: [["--into <file>", "with a plain target, write the bindings into the marked regions of this source"]],
  reporting: [
    ["-v, --verbose", "print every skipped declaration"],
    ["--strict", "make any skipped declaration an error"],
  ],
  compiling: [
    ["--launcher <command>", "run the compiler through this, such as ccache"],
    ["--allow-untested", "try a pybind11 or nanobind that is newer than the tested ones"],
  ],
  forPython: [
    ["--source", "read a header's text from standard input"],
    ["--config-json <json>", "a config as text; -c wins over it"],
    ["--max-eager-overloads <count>", "with more, functions are compiled when they are first needed", "count"],
  ],
  instantiating: [
    ["--instance <cxx>", "bind only this specialization, and what is new with it"],
    [
      "--beside <file>",
      "a module that `load` has built, whose variables this one shares, and an instance its types too (repeatable)",
      "list",
    ],
    ["--serve", "build the module, instance or batch that each line of standard input asks for"],
  ],
  freezing: [
    ["--beside <file>", "the module that `load` has built", "list"],
    ["--use <cxx>", "an entry for `Uses` (repeatable)", "list"],
  ],
} as const satisfies Record<string, readonly Spec[]>;

export function addFlags(command: Command, ...groups: (readonly Spec[])[]): Command {
  for (const [flags, help, parse] of groups.flat()) {
    const option = new Option(flags, help);
    command.addOption(
      parse ? option.argParser<unknown>(PARSERS[parse] as (value: string, earlier: unknown) => unknown) : option,
    );
  }
  return command;
}

const OTHER_NAMES: ReadonlyMap<string, string> = new Map([
  ["--cfg-path", "--config"],
  ["--output-dir", "--output"],
  ["-fmt", "--run-ruff-format"],
  ["-noraise", "--bypass-parse-error"],
  ["-std", "--std"],
]);

const takesTruth = (word: string | undefined) => word === "--run-ruff-format" || word === "--bypass-parse-error";

/** Numbast's names for flags, its `--flag true` form, and the compilers' `-std=`. */
export function acceptOtherSpellings(words: readonly string[]): string[] {
  const renamed = words.flatMap((word) => {
    const [, name = word, value] = word.match(/^(-[\w-]+)=(.*)$/s) ?? [];
    const own = takesTruth(name) ? name : OTHER_NAMES.get(name);
    return own === undefined ? [word] : [own, ...(value === undefined ? [] : [value])];
  });
  return renamed.filter((word, at) => {
    if (takesTruth(word)) return !/^(false|f|no|n|off|0)$/i.test(renamed[at + 1] ?? "");
    return !(takesTruth(renamed[at - 1]) && /^(true|t|yes|y|on|1|false|f|no|n|off|0)$/i.test(word));
  });
}

/** The config that the flags stand for. A list adds to the one in `base`. */
export function configFromFlags(flags: Flags, compilerFlags: readonly string[], base: Config): Record<string, unknown> {
  const added = <K extends keyof Config>(key: K, more: readonly unknown[] | undefined) => ({
    [key]: more?.length ? [...((base[key] as unknown[] | undefined) ?? []), ...more] : undefined,
  });
  const selection = {
    kinds: flags.kind,
    names: flags.name,
    attributes: flags.attribute,
    spaces: flags.space,
    dependencies: flags.withDependencies,
  };
  const settings = {
    Targets: flags.target,
    "Module Name": flags.module,
    Package: flags.package,
    ...added("Imports", flags.import),
    "File List": flags.files,
    "Language Standard": flags.std,
    Language: flags.language,
    "Root Namespace": flags.rootNamespace,
    "Compiler Launcher": flags.launcher,
    Split: flags.split,
    Into: flags.into,
    "Stable ABI": flags.stableAbi,
    "Bypass Parse Error": flags.bypassParseError,
    "Max Specializations": flags.maxSpecializations,
    "Max Instantiation Depth": flags.maxInstantiationDepth,
    "Max Member Checks": flags.maxMemberChecks,
    "Max Deduced Calls": flags.maxDeducedCalls,
    "Max Eager Overloads": flags.maxEagerOverloads,
    "API Prefix Removal": flags.removePrefix,
    Select: Object.values(selection).some(Boolean)
      ? { ...base.Select, ...JSON.parse(JSON.stringify(selection)) }
      : undefined,
    ...added("Clang Include Paths", flags.include),
    ...added("Predefined Macros", [...(flags.define ?? []), ...(flags.allowUntested ? [ALLOW_UNTESTED] : [])]),
    ...added("Compiler Flags", compilerFlags),
    ...added("Libraries", flags.library),
    ...added("Library Paths", flags.libraryPath),
    ...added("Pkg Config", flags.pkgConfig),
    ...added("Instantiate", flags.instantiate),
    ...added("Skip Prefix", flags.skipPrefix),
    ...added(
      "Declarations",
      flags.exclude?.map((match) => ({ match, exclude: true })),
    ),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
