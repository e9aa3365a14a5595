// The tokens of a macro's expansion, and how each use of a parameter stands among them.
import { isIdentifier, type Token, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";

const TYPE_WORD =
  /^(const|volatile|unsigned|signed|void|char|short|int|long|float|double|bool|_Bool|struct|union|enum)$/;
const NOT_CALLED = /^(if|while|for|switch|return|do|else|case|__extension__)$/;

/** A run of tokens, both ends included. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The call around some tokens. With `whole`, they are all of its argument. */
export interface CallSite {
  readonly callee: string;
  /** The callee is a field. */
  readonly isMember: boolean;
  readonly position: number;
  readonly whole: boolean;
}

export class MacroBody {
  readonly tokens: readonly Token[];
  private readonly partners = new Map<number, number>();

  /** `isTypeName` says whether an identifier names a type. */
  constructor(
    readonly text: string,
    private readonly isTypeName: (name: string) => boolean,
  ) {
    this.tokens = tokenize(text);
    const open: number[] = [];
    for (const [at, { text: each }] of this.tokens.entries()) {
      if ("([{".includes(each)) open.push(at);
      const partner = ")]}".includes(each) ? open.pop() : undefined;
      if (partner !== undefined) this.partners.set(partner, at).set(at, partner);
    }
  }

  at(position: number): string {
    return this.tokens[position]?.text ?? "";
  }

  has(pattern: RegExp): boolean {
    return this.tokens.some(({ text }) => pattern.test(text));
  }

  /** The type of the cast whose `)` is at `close`. */
  castEndingAt(close: number): string | undefined {
    const open = this.at(close) === ")" ? this.partners.get(close) : undefined;
    if (open === undefined || (isIdentifier(this.at(open - 1)) && !NOT_CALLED.test(this.at(open - 1))))
      return undefined;
    const words = this.tokens.slice(open + 1, close).map(({ text }) => text);
    const [first = ""] = words;
    const isType =
      TYPE_WORD.test(first) ||
      this.isTypeName(first) ||
      (isIdentifier(first) && (words.at(-1) === "*" || (words.length === 1 && first.endsWith("_t"))));
    return isType && words.every((each) => isIdentifier(each) || each === "*") ? words.join(" ") : undefined;
  }

  /** Whether the token ends an operand, so that what follows is a call or a binary operator. */
  endsOperand(position: number): boolean {
    const text = this.at(position);
    if (text === ")")
      return (
        this.castEndingAt(position) === undefined && !NOT_CALLED.test(this.at((this.partners.get(position) ?? 0) - 1))
      );
    return text === "]" || (/^[\w"']/.test(text) && !NOT_CALLED.test(text) && text !== "sizeof");
  }

  /** The span with the parentheses that only group it. */
  grouped({ from, to }: Span): Span {
    const groups = this.at(from - 1) === "(" && this.partners.get(from - 1) === to + 1 && !this.endsOperand(from - 2);
    return groups ? this.grouped({ from: from - 1, to: to + 1 }) : { from, to };
  }

  usesOf(name: string): Span[] {
    return this.tokens.flatMap(({ text }, at) => (text === name ? [this.grouped({ from: at, to: at })] : []));
  }

  isWhole({ from, to }: Span): boolean {
    return from === 0 && to === this.tokens.length - 1;
  }

  /** A cast with its operand. */
  withCast({ from, to }: Span): Span {
    return this.grouped({ from: this.partners.get(from - 1) ?? from, to });
  }

  private joined(from: number, count: number): string {
    const [first, last] = [this.tokens[from], this.tokens[from + count - 1]];
    return first && last ? this.text.slice(first.start, last.end) : "";
  }

  isAssigned({ from, to }: Span): boolean {
    const following = [1, 2, 3].map((count) => this.joined(to + 1, count));
    return (
      following.some((each) => /^(([-+*/%&|^]|<<|>>)?=|\+\+|--)$/.test(each)) ||
      /^(\+\+|--)$/.test(this.joined(from - 2, 2))
    );
  }

  get assigns(): boolean {
    return (
      this.tokens.some((_, at) => this.endsOperand(at) && this.isAssigned({ from: at, to: at })) ||
      /\+\+|--/.test(this.text)
    );
  }

  get calls(): boolean {
    return this.tokens.some(({ text }, at) => text === "(" && this.endsOperand(at - 1));
  }

  /** The runs between the commas of a span that lie in no further brackets. */
  itemsOf({ from, to }: Span): Span[] {
    const items: Span[] = [];
    let start = from;
    for (let at = from; at <= to; at = Math.max(at, this.partners.get(at) ?? at) + 1) {
      if (this.at(at) !== ",") continue;
      items.push({ from: start, to: at - 1 });
      start = at + 1;
    }
    return start <= to ? [...items, { from: start, to }] : items;
  }

  get whole(): Span {
    return { from: 0, to: this.tokens.length - 1 };
  }

  /** A comma outside all brackets makes it a list of arguments. */
  get isList(): boolean {
    return this.itemsOf(this.whole).length > 1;
  }

  /** Whether the span is a list in braces, and no block of statements. */
  isBraced({ from, to }: Span): boolean {
    return this.at(from) === "{" && this.partners.get(from) === to && !this.has(/^;$/);
  }

  textOf({ from, to }: Span): string {
    return this.joined(from, to - from + 1);
  }

  /** The innermost call or subscript around a span. A subscript has the callee `[]`. */
  callAround(span: Span): CallSite | undefined {
    let position = 0;
    for (let at = span.from - 1; at >= 0; at -= 1) {
      const text = this.at(at);
      if (")]}".includes(text)) at = this.partners.get(at) ?? at;
      else if (text === ",") position += 1;
      else if (text === "[") return { callee: "[]", isMember: false, position: 0, whole: false };
      else if (text === "(" && !this.endsOperand(at - 1)) position = 0;
      else if (text === "(") {
        // `(*pointer)(...)` and `(name)(...)` call what they enclose.
        const name = this.at(at - 1) === ")" ? at - 2 : at - 1;
        const enclosed = ["(", ","].includes(this.at(span.from - 1)) && [")", ","].includes(this.at(span.to + 1));
        return { callee: this.at(name), isMember: ["->", "."].includes(this.at(name - 1)), position, whole: enclosed };
      }
    }
    return undefined;
  }
}
