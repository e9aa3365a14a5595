import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import { isFile } from "../shared/files.js";
import { run } from "../shared/process.js";
import { type Build, isLinkerFlag } from "./build-tools.js";
import type { Culprit } from "./culprits.js";

/** These come from the interpreter, or from a sanitizer's runtime, when the module is loaded. */
const PROVIDED_LATER = /^(_?Py|__(a|ub|t|l|m)san_|__sanitizer_)/;

function undefinedSymbols(stderr: string): Set<string> {
  const names = Array.from(
    stderr.matchAll(/undefined (?:reference to [`']([^']+)'|symbol: (\S+))/g),
    (match) => match[1] ?? match[2] ?? "",
  );
  return new Set(names.filter((name) => !PROVIDED_LATER.test(name)));
}

/** Links a shared library, and gives the symbols that nothing defines. */
export async function link(
  { compiler, flags, linkFlags, folder, options }: Build,
  inputs: readonly string[],
  output: string,
): Promise<Set<string>> {
  const shared = flags.filter(
    (flag) => isLinkerFlag(flag) || /^-(pthread|fsanitize|fopenmp|flto|stdlib|m\d|-coverage|-target)/.test(flag),
  );
  const checks = ["-Wl,--no-undefined", "-Wl,--warn-unresolved-symbols", "-Wl,--no-demangle", "-Wl,--trace"];
  const {
    ok,
    output: trace,
    stderr,
  } = await run(
    [...compiler.command, "-shared", "-fPIC", ...checks, "-o", output, ...inputs, ...shared, ...linkFlags],
    options,
    { cwd: folder },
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
  return undefinedSymbols(stderr);
}

/** Asks the linker, before anything is compiled, which declared functions and variables the libraries lack. */
export async function findMissingSymbols(build: Build): Promise<Culprit[]> {
  const { recipe, scratch } = build;
  const needed = recipe.symbols.filter(({ inline }) => !inline);
  if (needed.length === 0 && build.linkFlags.length === 0) return [];
  const names = [...new Set(needed.map(({ symbol }) => symbol))];
  const source = join(scratch, "symbols.s");
  writeFileSync(
    source,
    `.section .note.GNU-stack,"",%progbits\n.data\n${names.map((name) => `.dc.a "${name}"\n`).join("")}`,
  );
  // A thread-local variable cannot be referred to this way. The real link then tells.
  const missing = await link(build, [source], join(scratch, "symbols.so")).catch((error) => {
    if (error instanceof BindlineError && error.message.includes("TLS")) return new Set<string>();
    throw error;
  });
  return needed
    .filter(({ symbol }) => missing.has(symbol))
    .map(({ symbol, ...subject }) => ({
      ...subject,
      reason: "missing-symbol",
      detail: `no linked library defines ${symbol}`,
    }));
}
