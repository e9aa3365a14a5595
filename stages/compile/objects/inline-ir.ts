// Extracts the LLVM IR that Numba inlines.
import { run } from "../../system/process.js";
import { type Clang, clangAt, findClang, installedClangs } from "../../system/toolchain/clang.js";
import { cxxDriver } from "../../system/toolchain/compiler.js";
import type { Build } from "../build-tools.js";

export interface InlineIr {
  readonly compiler: string;
  /** The named types, which any of the functions may use. */
  readonly types: string;
  /** A whole module for each shim, by the shim's symbol. */
  readonly functions: Record<string, string>;
}

/** Functions of the C library that hold no state. */
const PURE_FUNCTION =
  /^(llvm\..*|mem(cpy|move|set|cmp)|bcmp|strlen|(a?(sin|cos|tan)h?|sincos|atan2|exp(2|10|m1)?|log(2|10|1p|b)?|pow|sqrt|cbrt|hypot|fmod|remainder|erfc?|tgamma|l?l?round|l?l?rint|nearbyint|ldexp|frexp|modf|nextafter|fdim|fma)[fl]?)$/;
const GLOBAL = /@(?:"[^"]*"|[\w.$]+)/g;

/** The CPU that Numba compiles for decides, and metadata differs most between versions of LLVM. */
function plain(text: string): string {
  return text
    .replace(/,? ![\w.]+ !(\d+|\{\})/g, "")
    .replace(/ #\d+/g, "")
    .replace(/,? comdat(\([^)]*\))?/g, "");
}

/**
 * Picks the shims that can be copied into jitted code: those that, once optimized, touch no variable, call no
 * library and cannot throw. The others stay in the compiled library, so that each static variable exists once.
 */
function extractInlinable(listing: string): Omit<InlineIr, "compiler"> {
  const usable = new Map<string, string>();
  for (const [line, name = ""] of listing.matchAll(/^declare .*?(@[\w.$]+)\(.*$/gm)) {
    if (PURE_FUNCTION.test(name.slice(1)) && !/^@llvm\.(eh\.|threadlocal|experimental\.noalias)/.test(name))
      usable.set(name, plain(line));
  }
  for (const [, name = "", value = ""] of listing.matchAll(
    /^(@(?:"[^"]*"|[\w.$]+)) = (?!external)[\w ]*?\bconstant (.*)$/gm,
  )) {
    if (!value.includes("@")) usable.set(name, `${name} = private unnamed_addr constant ${plain(value)}`);
  }
  const functions: Record<string, string> = {};
  for (const [, symbol = "", parameters, whole = ""] of listing.matchAll(
    /^define [^@\n]*i32 @(bindline_\w+)\((.*)\)[^()\n]*?(?:personality [^\n]*)?\{\n([\s\S]*?)^\}/gm,
  )) {
    const body = whole.replace(/^.*@llvm\.experimental\.noalias\.scope\.decl.*\n/gm, "");
    const needed = [...new Set(body.match(GLOBAL))].map((name) => usable.get(name));
    // A call through a pointer can lead anywhere.
    if (needed.includes(undefined) || /\b(invoke|landingpad|resume)\b|\bcall [^@\n]*$/m.test(body)) continue;
    functions[symbol] =
      `${needed.join("\n")}\ndefine i32 @${symbol}_inline(${parameters}) alwaysinline nounwind {\n${plain(body)}}\n`;
  }
  return { types: (listing.match(/^%.* = type .*\n/gm) ?? []).join(""), functions };
}

/** LLVM reads the IR of older versions and not of newer ones, so the newest clang that llvmlite can follow is used. */
async function clangForLlvmlite({ options, python }: Build): Promise<Clang> {
  const usual = await findClang(options);
  if (options.clang !== undefined || process.env.BINDLINE_CLANG || !python.packages.llvmlite) return usual;
  const { output } = await run(
    [python.executable, "-c", "import llvmlite.binding as b; print(b.llvm_version_info[0])"],
    options,
  );
  const fitting = (await installedClangs(options)).find(({ major }) => major <= Number(output.toString()));
  return fitting ? clangAt(fitting.path) : usual;
}

/** Compiles the shims to LLVM IR, and keeps those that can be inlined. */
export async function inlineIr(build: Build): Promise<InlineIr> {
  const { flags, folder, options, recipe } = build;
  const command = [...cxxDriver(await clangForLlvmlite(build)), ...build.compiler.readingFlags];
  // Vectors made now would keep LLVM from vectorizing the loop that the code is inlined into.
  const forInlining = [
    "-O2",
    "-g0",
    "-w",
    "-fno-vectorize",
    "-fno-slp-vectorize",
    "-fno-stack-protector",
    "-S",
    "-emit-llvm",
    "-o",
    "-",
  ];
  const { output } = await run([...command, ...flags, ...forInlining, ...recipe.sources.slice(0, 1)], options, {
    cwd: folder,
  });
  const listing = output.toString();
  return { compiler: listing.match(/clang version [\d.]+/)?.[0] ?? "clang", ...extractInlinable(listing) };
}
