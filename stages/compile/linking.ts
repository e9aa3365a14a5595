import { writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { BindlineError } from "../../ir-schema/errors.js";
import { isFile } from "../shared/files.js";
import { run } from "../shared/process.js";
import { allFinished } from "../shared/run-options.js";
import { type Build, isLinkerFlag } from "./build-tools.js";
import { type Culprit, SubjectFinder } from "./culprits.js";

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
  if (recipe.symbols.length === 0 && build.linkFlags.length === 0) return [];
  const names = [...new Set(recipe.symbols.map(({ symbol }) => symbol))];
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
  return recipe.symbols
    .filter(({ symbol }) => missing.has(symbol))
    .map(({ symbol, ...subject }) => ({
      ...subject,
      reason: "missing-symbol",
      detail: `no linked library defines ${symbol}`,
    }));
}

interface Use {
  readonly user: string;
  readonly file: string;
  readonly line: number;
}

/** For each symbol, the functions and tables that refer to it, and from which source line. */
function readUses(assembly: string, sources: readonly string[]): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  const files = new Map<string, string>();
  let place = { user: "", file: "", line: 0 };
  const note = (symbol: string, use: Use) => uses.get(symbol)?.push(use) ?? uses.set(symbol, [use]);
  for (const text of assembly.split("\n")) {
    const label = text.match(/^([A-Za-z_][\w.$]*):/)?.[1];
    const [, directive, number = "", rest = ""] = text.match(/^\s*\.(file|loc)\s+(\d+)\s+(.*)/) ?? [];
    const [, alias, aliased] = text.match(/^\s*(?:\.set\s+)?([A-Za-z_][\w.$]*)\s*[,=]\s*([A-Za-z_][\w.$]*)\s*$/) ?? [];
    if (/^\s*\.section\s+\.debug/.test(text)) place = { user: "", file: "", line: 0 };
    else if (label) place = { user: label, file: "", line: 0 };
    else if (directive === "file") files.set(number, rest.match(/"([^"]*)"(?!.*")/)?.[1] ?? "");
    else if (directive === "loc") {
      // Code that is always inlined counts for the generated line that it is inlined into.
      const file = basename(files.get(number) ?? "");
      if (sources.includes(file)) place = { ...place, file, line: Number.parseInt(rest, 10) || place.line };
    } else if (alias && aliased) note(aliased, { user: alias, file: "", line: 0 });
    else if (place.user && /^\s+(\.(quad|xword|long)\s|[a-z])/.test(text)) {
      for (const symbol of text.replace(/^\s+\S+|#.*/g, "").match(/(?<![%\w.@])[A-Za-z_][\w.$]*/g) ?? [])
        note(symbol, place);
    }
  }
  return uses;
}

/**
 * Finds the bindings that need a missing symbol through inline code or a virtual table. Without optimization each
 * call is still a call, so the callers can be followed up to a generated line.
 */
export async function traceUndefined(build: Build, symbols: ReadonlySet<string>): Promise<Culprit[]> {
  const { compiler, flags, folder, options, recipe } = build;
  const finder = new SubjectFinder(build);
  const command = [
    ...compiler.command,
    ...flags.filter((flag) => !isLinkerFlag(flag)),
    "-O0",
    "-g1",
    "-w",
    "-S",
    "-o",
    "-",
  ];
  const listings = await allFinished(
    recipe.sources.map((source) => run([...command, source], options, { cwd: folder })),
  );
  const culprits: Culprit[] = [];
  for (const uses of listings.map(({ output }) => readUses(output.toString("latin1"), recipe.sources))) {
    for (const symbol of symbols) {
      const reached = new Set([symbol]);
      for (const used of reached) {
        for (const use of uses.get(used) ?? []) {
          const subject = finder.at(use);
          if (subject)
            culprits.push({
              ...subject,
              reason: "missing-symbol",
              detail: `it needs ${symbol}, which no linked library defines`,
            });
          else reached.add(use.user);
        }
      }
    }
  }
  if (culprits.length > 0) return culprits;
  throw new BindlineError(
    `the headers themselves need symbols that no linked library defines; add the library with -l: ${[...symbols].slice(0, 5).join(", ")}`,
  );
}
