// Spells symbols as C++ does.

import { run } from "../../system/process.js";
import type { RunOptions } from "../../system/run-options.js";
import { findProgram } from "../../system/toolchain/programs.js";
import type { Culprit } from "./culprits.js";

const MANGLED = /\b_Z[\w.$]+/g;

/** The texts with each mangled name in its readable form. Without binutils' or LLVM's tool they stay as they are. */
export async function demangled(texts: readonly string[], options: RunOptions): Promise<string[]> {
  const symbols = [...new Set(texts.flatMap((text) => text.match(MANGLED) ?? []))];
  const tool = symbols.length > 0 && (findProgram("c++filt") ?? findProgram("llvm-cxxfilt"));
  const printed = tool ? await run([tool], options, { input: `${symbols.join("\n")}\n` }) : undefined;
  const lines = printed?.ok ? printed.output.toString().split("\n") : [];
  const names = new Map(symbols.map((symbol, position) => [symbol, lines[position] || symbol]));
  return texts.map((text) => text.replace(MANGLED, (symbol) => names.get(symbol) ?? symbol));
}

/** The same for what the culprits say. */
export async function readableCulprits(culprits: readonly Culprit[], options: RunOptions): Promise<Culprit[]> {
  const details = await demangled(
    culprits.map(({ detail }) => detail),
    options,
  );
  return culprits.map((each, position) => ({ ...each, detail: details[position] ?? each.detail }));
}
