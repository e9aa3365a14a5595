// Which enums are sets of bits.
import type { EnumDeclaration } from "../../../../ir-schema/declarations.js";
import type { Answer } from "../../../../ir-schema/meaning.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { answer } from "../answer.js";

/** Single bits and their combinations, with something that a plain count from 0 or 1 would not have. */
export function inferFlags(declaration: EnumDeclaration, combined: ReadonlySet<string>): Answer<boolean> | undefined {
  const values = [...new Set(declaration.enumerators.map(({ value }) => BigInt(value ?? 0)))];
  const bits = values.filter((value) => value > 0n && (value & (value - 1n)) === 0n);
  const mask = bits.reduce((all, bit) => all | bit, 0n);
  if (bits.length < 2 || values.some((value) => value < 0n || (value & ~mask) !== 0n)) return undefined;
  if (combined.has(declaration.qualifiedName)) return answer(true, "type", "an operator| gives it");
  const hasGap = values.some((value) => value > BigInt(values.length));
  const skipsSums = !values.includes(0n) && !values.includes(3n) && values.length > 2;
  return hasGap || skipsSums ? answer(true, "weak", "its values are single bits and their sums") : undefined;
}

/** The spellings of the types that some `operator|` returns. */
export function combinedTypes({ all }: IrIndex): Set<string> {
  return new Set(
    all.flatMap((each) => (each.kind === "function" && each.operator === "|" ? each.result.spelling : [])),
  );
}
