// Sorts compiler flags by the steps that need them. No other file knows what a flag is for.

import { isFile } from "../files.js";
import { LINKED_FILE } from "../platform/object-formats.js";
import { resolve } from "../platform/paths.js";

/**
 * - `preprocessor`: has done its work once the text is preprocessed.
 * - `language`: changes what the text means.
 * - `target`: names the machine or its system, which every step must agree on.
 * - `code`: shapes the machine code, and may need a runtime when linking.
 * - `link`: only for the linker.
 * - `warning`: chooses what the compiler complains of.
 * - `message`: shapes or cuts short the messages, which bindline has to read.
 * - `output`: says what to write, which is bindline's choice.
 * - `other`: not known here.
 */
type Purpose = "preprocessor" | "language" | "target" | "code" | "link" | "warning" | "message" | "output" | "other";

/** `parse` reads headers, `compile` builds the bindings, and `link` makes the module. */
export type Step = "parse" | "compile" | "link";

const STEPS: Readonly<Record<Purpose, readonly Step[]>> = {
  preprocessor: ["parse", "compile"],
  language: ["parse", "compile"],
  target: ["parse", "compile", "link"],
  // `-O2` and `-fopenmp` define macros.
  code: ["parse", "compile", "link"],
  link: ["link"],
  warning: ["compile"],
  message: [],
  output: [],
  other: ["parse", "compile"],
};

/** Makes clang read the body of a template only when that is instantiated. Other compilers do not know it. */
export const LATE_TEMPLATES = "-fdelayed-template-parsing";

/**
 * Before Boost 1.86, MPL casts numbers to enums that cannot hold them, which clang refuses in a constant and g++ does not.
 * This defines MPL's cast in the form that compilers fold whatever its value.
 */
export const LENIENT_BOOST = [
  "-DBOOST_MPL_AUX_STATIC_CAST_HPP_INCLUDED",
  "-DBOOST_MPL_AUX_STATIC_CAST(T,x)=(__builtin_constant_p(0)?static_cast<T>(x):static_cast<T>(x))",
];

/**
 * Both ends of a backtrace are kept, and the outer one tells what to blame. With no limit, a recursion that has an error at
 * each of its thousand levels prints hundreds of megabytes.
 */
export const LONG_BACKTRACE = "-ftemplate-backtrace-limit=100";

/** A flag with its value, however the two were written. */
export interface Flag {
  /** Of a flag that takes a value, such as `-I`. Any other flag is only its `value`. */
  readonly name?: string;
  readonly value: string;
}

interface Valued {
  readonly purpose: Purpose;
  /** The value is printed in the same word as the name. */
  readonly joined?: boolean;
  /** The value is never in the same word as the name. */
  readonly apart?: boolean;
  /** `searched` is a file that may also be found on the include path. */
  readonly path?: "include-folder" | "searched" | "plain";
}

const VALUED: ReadonlyMap<string, Valued> = new Map<string, Valued>([
  ["-include-pch", { purpose: "output", apart: true }],
  ["-isystem", { purpose: "preprocessor", path: "include-folder" }],
  ["-iquote", { purpose: "preprocessor", path: "include-folder" }],
  ["-idirafter", { purpose: "preprocessor", path: "include-folder" }],
  ["-iframework", { purpose: "preprocessor", path: "plain" }],
  ["-stdlib++-isystem", { purpose: "preprocessor", path: "plain" }],
  ["-I", { purpose: "preprocessor", path: "include-folder", joined: true }],
  ["-include", { purpose: "preprocessor", path: "searched" }],
  ["-imacros", { purpose: "preprocessor", path: "searched" }],
  ["-D", { purpose: "preprocessor", joined: true }],
  ["-U", { purpose: "preprocessor", joined: true }],
  ["-Xpreprocessor", { purpose: "preprocessor", apart: true }],
  ["-std=", { purpose: "language", joined: true }],
  ["-x", { purpose: "output" }],
  ["--sysroot=", { purpose: "target", path: "plain", joined: true }],
  ["--gcc-toolchain=", { purpose: "target", path: "plain", joined: true }],
  ["--target=", { purpose: "target", joined: true }],
  ["-isysroot", { purpose: "target", path: "plain" }],
  ["-arch", { purpose: "target", apart: true }],
  ["-B", { purpose: "target", path: "plain", joined: true }],
  ["-L", { purpose: "link", path: "plain", joined: true }],
  ["-l", { purpose: "link", joined: true }],
  ["-framework", { purpose: "link", apart: true }],
  ["-Xlinker", { purpose: "link", apart: true }],
  ["-z", { purpose: "link", apart: true }],
  ["-u", { purpose: "link", apart: true }],
  ["-Xclang", { purpose: "other", apart: true }],
  ["-Xassembler", { purpose: "other", apart: true }],
  ["-mllvm", { purpose: "other", apart: true }],
  ["--param", { purpose: "other", apart: true }],
  ["-o", { purpose: "output", apart: true }],
  ["-MF", { purpose: "output" }],
  ["-MT", { purpose: "output" }],
  ["-MQ", { purpose: "output" }],
]);

const OTHER_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["--std", "-std="],
  ["--std=", "-std="],
  ["--sysroot", "--sysroot="],
  ["-target", "--target="],
  ["--include-directory=", "-I"],
  ["--include=", "-include"],
]);

/** For the flags that take no value. The first that matches decides. */
const PATTERNS: readonly (readonly [RegExp, Purpose])[] = [
  [LINKED_FILE, "link"],
  [/^-(Wl,|fuse-ld=|-ld-path=|static-|rdynamic$|s$|nostdlib(\+\+)?$|nodefaultlibs$|rtlib=)/, "link"],
  [/^-(Wp,|nostd(lib)?inc|undef$)/, "preprocessor"],
  [/^-Wa,/, "other"],
  [/^-(W(no-)?fatal-errors|v|H|###)$/, "message"],
  [/^-f(no-)?(diagnostics-|(color|caret)-diagnostics|show-|ansi-escape|elide-type|spell-checking)/, "message"],
  [/^-f(error-limit|max-errors|message-length|tabstop|\w+-backtrace-limit|caret-diagnostics-max-lines)=/, "message"],
  [/^-(W|w$|-?pedantic)/, "warning"],
  [/^-(c|S|E|MM?D?|M[PG]|fsyntax-only|save-temps.*)$/, "output"],
  [/^-(pthread$|stdlib=|m(32|64|x32)$|m(arch=|cpu=|abi=|avx|sse|fma))/, "target"],
  [/^-f(no-)?((un)?signed-char|short-enums|short-wchar|pack-struct|char8_t|ms-extensions)/, "language"],
  [/^-([fmO]|-?coverage$|pg$)/, "code"],
];

function nameIn(word: string): string | undefined {
  const takesWord = (name: string) => (VALUED.get(name)?.apart ? word === name : word.startsWith(name));
  const spelled = [...OTHER_SPELLINGS.keys()].find((name) => (name.endsWith("=") ? takesWord(name) : word === name));
  return spelled ?? [...VALUED.keys()].find(takesWord);
}

/** Reads `-I x` and `-Ix` as one flag. */
export function parseFlags(words: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (let index = 0; index < words.length; index += 1) {
    const word = words[index] ?? "";
    const written = nameIn(word);
    if (written === undefined) flags.push({ value: word });
    else {
      const value = word === written && !word.endsWith("=") ? (words[++index] ?? "") : word.slice(written.length);
      flags.push({ name: OTHER_SPELLINGS.get(written) ?? written, value });
    }
  }
  return flags;
}

/** The words for a command line, each flag in its one spelling. */
export function printFlags(flags: readonly Flag[]): string[] {
  return flags.flatMap(({ name, value }) =>
    name === undefined || VALUED.get(name)?.joined ? [(name ?? "") + value] : [name, value],
  );
}

function purposeOf({ name, value }: Flag): Purpose {
  // `-Xclang` only hands on a flag, which may well be about messages.
  const passed = name === "-Xclang" ? purposeOf({ value }) : undefined;
  if (passed === "message" || passed === "warning") return passed;
  return VALUED.get(name ?? "")?.purpose ?? PATTERNS.find(([pattern]) => pattern.test(value))?.[1] ?? "other";
}

function select(words: readonly string[], wanted: (purpose: Purpose) => boolean): string[] {
  return printFlags(parseFlags(words).filter((flag) => wanted(purposeOf(flag))));
}

/** The flags that one step is run with. */
export function flagsFor(step: Step, words: readonly string[]): string[] {
  return select(words, (purpose) => STEPS[purpose].includes(step));
}

/** The flags that any step uses, which are those worth storing. */
export function usedFlags(words: readonly string[]): string[] {
  return select(words, (purpose) => STEPS[purpose].length > 0);
}

/** Of the flags that another compiler was given, those that change what a header means. clang may not know the rest. */
export function meaningfulFlags(words: readonly string[]): string[] {
  return select(words, (purpose) => ["preprocessor", "language", "target"].includes(purpose));
}

/** Those that choose the system whose headers and libraries a compiler takes. */
export function systemFlags(words: readonly string[]): string[] {
  return [
    ...select(words, (purpose) => purpose === "target"),
    ...words.filter((word) => /^-nostd(lib)?inc/.test(word)),
  ];
}

/** Those that change what a preprocessed text means, apart from the language standard. */
export function meaningOfText(words: readonly string[]): string[] {
  return select(words, (purpose) => purpose === "language" || purpose === "target").filter(
    (word) => !word.startsWith("-std="),
  );
}

/** Both, so that the user's own flags win: of two folders or libraries the first does, and of other flags the last. */
export function amongDefaults(own: readonly string[], defaults: readonly string[]): string[] {
  const all = parseFlags(defaults).filter(({ name }) => name !== "-std=");
  const folders = all.filter(
    ({ name = "" }) => VALUED.get(name)?.path === "include-folder" || name === "-L" || name === "-l",
  );
  return [...printFlags(all.filter((flag) => !folders.includes(flag))), ...own, ...printFlags(folders)];
}

/** Flags that shape the code, that gcc and clang both know, and that a header can tell by a macro. */
const VISIBLE_CODE_FLAG =
  /^-(O([0-3sgz]|fast)?|f(no-)?(openmp|fast-math|finite-math-only|PIC|pic)|fsanitize=(address|thread))$/;

/** `meaningfulFlags`, and the choices about the code that a header can tell. */
export function visibleFlags(words: readonly string[]): string[] {
  return [...meaningfulFlags(words), ...words.filter((word) => VISIBLE_CODE_FLAG.test(word))];
}

/** Of a linker's command line, what decides which symbols there are. */
export function libraryFlags(words: readonly string[]): string[] {
  return select(words, (purpose) => purpose === "link").filter((word) => !word.includes("--dependency-file"));
}

/** The flags that still matter for text that is preprocessed already. Of the `-O` flags, only the last does. */
export function withoutPreprocessorFlags(words: readonly string[]): string[] {
  const flags = parseFlags(words).filter((flag) => purposeOf(flag) !== "preprocessor");
  const levels = flags.filter(({ name, value }) => name === undefined && /^-O([0-3sgz]|fast)?$/.test(value));
  return printFlags([...levels.slice(-1), ...flags.filter((flag) => !levels.includes(flag))]);
}

export function withoutQuoteFolders(words: readonly string[]): string[] {
  return printFlags(parseFlags(words).filter(({ name }) => name !== "-iquote"));
}

export function withoutWarnings(words: readonly string[]): string[] {
  return select(words, (purpose) => purpose !== "warning");
}

/** Whether the user has chosen warnings, and so wants to see them. */
export function choosesWarnings(words: readonly string[]): boolean {
  return select(words, (purpose) => purpose === "warning").length > 0;
}

/** The value of each flag of one name, such as `-L`. */
export function flagValues(name: string, words: readonly string[]): string[] {
  return parseFlags(words).flatMap((flag) => (flag.name === name ? [flag.value] : []));
}

/** The folders on the include path, in order. */
export function includeFolders(words: readonly string[]): string[] {
  return parseFlags(words).flatMap(({ name = "", value }) =>
    VALUED.get(name)?.path === "include-folder" ? [value] : [],
  );
}

/** Rewrites every path in the flags, for a command that runs in another folder. They now start at `from`. */
export function mapFlagPaths(words: readonly string[], map: (path: string) => string, from = "."): string[] {
  const isPath = ({ name, value }: Flag) => {
    if (name === undefined) return LINKED_FILE.test(value);
    const path = VALUED.get(name)?.path;
    return path === "searched" ? isFile(resolve(from, value)) : path !== undefined;
  };
  return printFlags(parseFlags(words).map((flag) => (isPath(flag) ? { ...flag, value: map(flag.value) } : flag)));
}

/** The names of clang's type traits that libstdc++ gives to structs. */
const REVERTED_KEYWORDS = [
  ...["__is_arithmetic", "__is_nothrow_convertible", "__is_pointer", "__is_scalar", "__is_signed", "__is_void"],
  ...["__make_signed", "__make_unsigned"],
];

/** It spares every reader of a precompiled header the same work. With late templates, it makes them crash. */
export function instantiatingEarly(flags: readonly string[]): string[] {
  return flags.includes(LATE_TEMPLATES) ? [] : ["-fpch-instantiate-templates"];
}

/**
 * For a precompiled header that is known to fit `flags`. clang learns from it that a word is no keyword only when it
 * meets that word, which in a body that is parsed late is too late.
 */
export function readingPrecompiled(path: string, flags: readonly string[]): string[] {
  const met = flags.includes(LATE_TEMPLATES) ? REVERTED_KEYWORDS.map((word) => `-U${word}`) : [];
  return ["-include-pch", path, "-fno-validate-pch", ...met].flatMap((word) => ["-Xclang", word]);
}
