// The state of one module's text while it is printed, and how a call is laid out in lines.

import { type Subject, subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import { docLiteral, type Lambda } from "../cxx/code.js";
import { ReadableNames } from "../cxx/readable-names.js";
import type { PyScope } from "../python/model/scopes.js";
import type { RenderContext } from "../renderer.js";
import type { Dialect } from "./dialect.js";

/** A statement, or with a leading dot one link of a chain. */
export interface Piece {
  readonly text: string;
  readonly subject?: Subject;
}

const [WIDTH, LONGEST_LAMBDA] = [124, 132];

/** `withoutMarkers` takes such a line out again, and notes what the lines below it bind. */
export const marked = ({ text, subject }: Piece) => `${subjectMarker(subject ?? { id: "" })}\n${text}`;
export const indented = (text: string, margin = "    ") => text.replace(/^(?=.)/gm, margin);

export class Printing extends ReadableNames {
  /** The features, converted types and helpers that the text needs. */
  readonly needs = new Set<string>();
  private readonly variables = new Map<PyScope, string>();

  constructor(
    readonly context: RenderContext,
    readonly dialect: Dialect,
  ) {
    super(context.index);
  }

  /** Notes what the text needs, and gives the text. */
  using(text: string, ...needs: string[]): string {
    for (const each of needs) this.needs.add(each);
    return text;
  }

  /** The variable for a module or a class. */
  variable(scope: PyScope): string {
    if (!scope.parent && !scope.from) return "m";
    const name = this.variables.get(scope) ?? this.fresh(`${scope.kind === "module" ? "mod" : "cls"}_${scope.name}`);
    this.variables.set(scope, name);
    return name;
  }

  attribute(scope: PyScope, name: string): string {
    return `${this.variable(scope)}.attr(${cxxString(name)})`;
  }

  /** The Python object at a dotted path, below this module or below another. */
  lookUp(path: string, from?: PyScope["from"]): string {
    const module = from
      ? `${this.dialect.words.import}(${cxxString([from.package, from.module].filter(Boolean).join("."))})`
      : "m";
    return [module, ...(path ? path.split(".") : []).map((name) => `attr(${cxxString(name)})`)].join(".");
  }

  lambda({ parameters, result, body }: Lambda): string {
    const head = `[](${parameters.join(", ")})${result ? ` -> ${result}` : ""}`;
    const locals = parameters.map((each) => each.replace(/.*\W/s, ""));
    const tidied = (text: string) => this.tidy(text, locals);
    const block = tidied(`{ ${body.join(" ")} }`);
    if (block.length > LONGEST_LAMBDA || body.length > 3) return tidied(`${head} {\n${indented(body.join("\n"))}\n}`);
    return `${tidied(head)}${tidied(head).length + block.length < WIDTH ? " " : "\n     "}${block}`;
  }
}

/** `callee(first..., extras..., doc)`. The extras follow on a line of their own if they do not fit, and then the docstring. */
export function laidOut(callee: string, first: readonly string[], extras: readonly string[] = [], doc = ""): string {
  const margin = "     ";
  const added = (text: string, more: string) => {
    const fits = text.length - text.lastIndexOf("\n") + more.length + 3 <= WIDTH && !more.includes("\n");
    return more === "" ? text : `${text},${fits ? ` ${more}` : `\n${indented(more, margin)}`}`;
  };
  return `${added(added(`${callee}(${first.join(", ")}`, extras.join(", ")), doc && docLiteral(doc))})`;
}
