// Supplies the `type_info` of the classes of a library that was compiled without any, or that hides it.

import type { ObjectFormat } from "../../system/platform/object-formats.js";

const PREFIX = "_ZTI";

export const isTypeInformation = (symbol: string) => symbol.startsWith(PREFIX);

/** That of a class with no bases, which is enough to name the class and to derive from it. */
function definition(name: string, number: number, { symbolPrefix, assembly }: ObjectFormat): string {
  const symbol = symbolPrefix + name;
  return `${assembly.constants}
.Lname${number}: .asciz "${name.slice(PREFIX.length)}"
.balign 8
.globl ${symbol}
${assembly.hide ? `${assembly.hide} ${symbol}` : ""}
${symbol}: .dc.a ${symbolPrefix}_ZTVN10__cxxabiv117__class_type_infoE + 16, .Lname${number}
`;
}

/** Assembly that defines them. */
export function typeInformation(symbols: readonly string[], format: ObjectFormat): string {
  return symbols
    .toSorted()
    .map((symbol, number) => definition(symbol, number, format))
    .join("");
}
