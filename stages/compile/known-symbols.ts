// What is known of the symbols in a module's libraries, so that the linker is asked as seldom as can be.
import { readIfPresent } from "../system/files.js";
import { exportedSymbols } from "./dynamic-symbols.js";

const SHARED_LIBRARY = /\.so[\d.]*$/;

/** The linker's answers so far, and the exports of the shared libraries that it has read. */
export class KnownSymbols {
  private readonly isDefined = new Map<string, boolean>();
  private readonly libraries = new Set<string>();
  private readonly unread: string[] = [];

  /** Notes a file that the linker has read. */
  addInput(path: string): void {
    if (SHARED_LIBRARY.test(path) && !this.libraries.has(path)) this.unread.push(path);
    this.libraries.add(path);
  }

  /** Notes the linker's answer. */
  addAnswer(asked: readonly string[], missing: ReadonlySet<string>): void {
    for (const symbol of asked) this.isDefined.set(symbol, !missing.has(symbol));
  }

  /** The symbols that only the linker can tell about. */
  open(symbols: readonly string[]): string[] {
    let open = [...new Set(symbols)].filter((symbol) => !this.isDefined.has(symbol));
    while (open.length > 0 && this.unread.length > 0) {
      const file = readIfPresent(this.unread.shift() ?? "");
      for (const symbol of (file && exportedSymbols(file)) ?? []) this.isDefined.set(symbol, true);
      open = open.filter((symbol) => !this.isDefined.has(symbol));
    }
    return open;
  }

  /** The symbols that the linker has not found. */
  missing(symbols: readonly string[]): Set<string> {
    return new Set(symbols.filter((symbol) => this.isDefined.get(symbol) === false));
  }
}
