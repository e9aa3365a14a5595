// Which part of the headers' text a source can depend on, so that a new function does not cost the other sources a compile.
import { append } from "../../ir-schema/collections.js";

interface FunctionText {
  readonly name: string;
  readonly text: string;
}

const TOKEN =
  /R"([^(\s]*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\\n])*"|\d[\w.']*|'(?:\\.|[^'\\\n])*'|[A-Za-z_$][\w$]*|[{}();=:,#]/g;
const NAME = /[A-Za-z_$][\w$]*/g;
/** With one of these, a declaration matters even where nothing names it. */
const HAS_EFFECT = /\b(virtual|override|final|typedef|operator|static_assert|constructor|destructor|used)\b|#/;
const OPENS_SCOPE = /\b(namespace|struct|class|union)\b|\bextern\s*"/;

export function namesIn(text: string): string[] {
  return text.match(NAME) ?? [];
}

/** Cuts text into the declarations of the functions that have one of the names, and whatever lies between them. */
function cut(text: string, names: ReadonlySet<string>): (string | FunctionText)[] {
  const parts: (string | FunctionText)[] = [];
  const state = { copied: 0, start: 0, depth: 0, tokens: [] as string[], name: undefined as string | undefined };
  const end = (at: number) => {
    const { name, start, copied } = state;
    const own = text.slice(start, at);
    if (name !== undefined && !HAS_EFFECT.test(own.replace(/\{[\s\S]*/, ""))) {
      parts.push(text.slice(copied, start), { name, text: own });
      state.copied = at;
    }
    Object.assign(state, { start: at, tokens: [], name: undefined });
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const { tokens, depth } = state;
    const last = tokens.at(-1) ?? "";
    if (depth > 0) {
      state.depth += Number("({".includes(token)) - Number(")}".includes(token));
      if (state.depth === 0 && token === "}") end(index + 1);
    } else if (token === "(") {
      if (names.has(last) && tokens.length > 1 && tokens[0] !== "," && !tokens.includes("=") && !tokens.includes(")"))
        state.name = last;
      if (!last.startsWith("__")) tokens.push(")");
      state.depth = 1;
    } else if (
      token === "{" &&
      (tokens.includes(")") || tokens.includes("enum") || !OPENS_SCOPE.test(tokens.join(" ")))
    )
      state.depth = 1;
    else if (";{}".includes(token) || (token === ":" && /^(public|protected|private)$/.test(last))) end(index + 1);
    else tokens.push(token);
  }
  return [...parts, text.slice(state.copied)];
}

/**
 * The text that all sources share. A function that a source never names, directly or through the functions that it
 * names, can change nothing in that source's object.
 */
export class SharedText {
  private readonly parts: readonly (string | FunctionText)[];
  private readonly byName = new Map<string, FunctionText[]>();
  private readonly alwaysReached = new Set<string>();

  /** `before` is text that may use any of it. `names` are those of functions. */
  constructor(text: string, before: string, names: ReadonlySet<string>) {
    this.parts = cut(text, names);
    for (const part of this.parts) {
      if (typeof part !== "string") append(this.byName, part.name, part);
    }
    // The language calls these by itself.
    const implied = "begin end get";
    this.reach(
      [implied, before, ...this.parts.filter((part) => typeof part === "string")].join(" "),
      this.alwaysReached,
    );
  }

  private reach(text: string, reached: Set<string>): void {
    const pending = [text];
    for (const each of pending) {
      for (const name of namesIn(each)) {
        const declarations = reached.has(name) ? undefined : this.byName.get(name);
        if (!declarations) continue;
        reached.add(name);
        pending.push(...declarations.map((declaration) => declaration.text));
      }
    }
  }

  /** The part that matters to a source. */
  seenBy(source: string): string {
    const reached = new Set(this.alwaysReached);
    this.reach(source, reached);
    const shown = (part: string | FunctionText) => {
      if (typeof part === "string") return part;
      return reached.has(part.name) ? part.text : "";
    };
    return this.parts.map(shown).join("");
  }
}
