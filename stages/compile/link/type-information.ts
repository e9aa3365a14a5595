// Supplies the `type_info` of the classes of a library that was compiled without any, or that hides it.

const PREFIX = "_ZTI";

export const isTypeInformation = (symbol: string) => symbol.startsWith(PREFIX);

/** That of a class with no bases, which is enough to name the class and to derive from it. */
function definition(symbol: string, number: number): string {
  return `.section .rodata
.Lname${number}: .asciz "${symbol.slice(PREFIX.length)}"
.section .data.rel.ro,"aw"
.balign 8
.globl ${symbol}
.hidden ${symbol}
${symbol}: .dc.a _ZTVN10__cxxabiv117__class_type_infoE + 16, .Lname${number}
`;
}

/** Assembly that defines them. */
export const typeInformation = (symbols: readonly string[]) => symbols.toSorted().map(definition).join("");
