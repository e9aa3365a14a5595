// Links a module, and finds the symbols that nothing defines.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import { isFile } from "../system/files.js";
import { run } from "../system/process.js";
import type { Build } from "./build-tools.js";
import type { Culprit } from "./culprits.js";

/** These come from a sanitizer's runtime when the module is loaded. */
const PROVIDED_LATER = /^(__(a|ub|t|l|m)san_|__sanitizer_)/;

/** The names that the interpreter does not define either. A library's own may start with `Py` too. */
async function unknownToPython({ python, options }: Build, names: ReadonlySet<string>): Promise<Set<string>> {
  const asked = [...names].filter((name) => /^_?Py/.test(name));
  if (asked.length === 0) return new Set(names);
  const code = "import ctypes, sys; print(*(name for name in sys.argv[1:] if hasattr(ctypes.pythonapi, name)))";
  const { ok, output } = await run([python, "-I", "-S", "-c", code, ...asked], options);
  const defined = new Set(ok ? output.toString().trim().split(" ") : asked);
  return new Set([...names].filter((name) => !defined.has(name)));
}

function undefinedSymbols(stderr: string): Set<string> {
  const names = Array.from(
    stderr.matchAll(/undefined (?:reference to [`']([^']+)'|symbol: (\S+))/g),
    (match) => match[1] ?? match[2] ?? "",
  );
  return new Set(names.filter((name) => !PROVIDED_LATER.test(name)));
}

/** Links a shared library, and gives the symbols that nothing defines. */
export async function link(
  build: Build,
  inputs: readonly string[],
  output: string,
  more: readonly string[] = [],
): Promise<Set<string>> {
  const { compiler, linkFlags, folder, options } = build;
  // Each warning costs the linker a search for the function that it is in.
  const checks = [
    "-Wl,--no-undefined",
    "-Wl,--warn-unresolved-symbols",
    "-Wl,--warn-once",
    "-Wl,--no-demangle",
    "-Wl,--trace",
  ];
  const {
    ok,
    output: trace,
    stderr,
  } = await run(
    [...compiler.command, "-shared", "-fPIC", ...checks, ...more, "-o", output, ...inputs, ...linkFlags],
    options,
    {
      cwd: folder,
    },
  );
  if (!ok) {
    const missing = stderr.match(/(?:cannot find|unable to find library) -l([^\s:]+)/)?.[1];
    const errors = stderr.split("\n").filter((line) => !/undefined reference|in function|^$/.test(line));
    throw new BindlineError(
      missing
        ? `library not found: -l ${missing}; install it, or add its folder with -L`
        : `linking failed\n${errors.slice(0, 20).join("\n")}`,
    );
  }
  const read = trace
    .toString()
    .split("\n")
    .map((line) => resolve(folder, line.replace(/\([^/]*\)$/, "")));
  for (const path of new Set(read)) if (!inputs.includes(path) && isFile(path)) options.onInput?.(path, "file");
  return unknownToPython(build, undefinedSymbols(stderr));
}

/** The symbols that some assembly needs and no library has. Or the error, if it does not link for another reason. */
export async function undefinedIn(
  build: Build,
  name: string,
  assembly: string | Buffer,
): Promise<Set<string> | BindlineError> {
  const source = join(build.scratch, `${name}.s`);
  writeFileSync(source, assembly);
  return link(build, [source], join(build.scratch, `${name}.so`)).catch((error) => {
    if (error instanceof BindlineError) return error;
    throw error;
  });
}

/** The culprit for a binding that calls a missing symbol itself. */
export function lackingSymbol({ symbol, id, part }: BuildRecipe["symbols"][number]): Culprit {
  return { id, part, reason: "missing-symbol", detail: `no linked library defines ${symbol}` };
}

/** Asks the linker, before anything is compiled, which declared functions and variables the libraries lack. */
export async function findMissingSymbols(build: Build): Promise<Culprit[]> {
  const needed = build.recipe.symbols.filter(({ inline }) => !inline);
  if (needed.length === 0 && build.linkFlags.length === 0) return [];
  const uses = [...new Set(needed.map(({ symbol }) => `.dc.a "${symbol}"\n`))].join("");
  const missing = await undefinedIn(build, "symbols", `.section .note.GNU-stack,"",%progbits\n.data\n${uses}`);
  if (missing instanceof BindlineError) {
    // A thread-local variable cannot be referred to this way. The real link then tells.
    if (missing.message.includes("TLS")) return [];
    throw missing;
  }
  return needed.filter(({ symbol }) => missing.has(symbol)).map(lackingSymbol);
}
