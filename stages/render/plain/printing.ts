// The state of one module's text while it is printed, and how a call is laid out in lines.

import type { Declaration, EnumDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { type Subject, subjectMarker } from "../../system/build-recipe.js";
import { portable } from "../common/build-settings.js";
import { cxxString } from "../common/literals.js";
import { docLiteral, type Lambda } from "../cxx/code.js";
import { CxxNames } from "../cxx/cxx-names.js";
import { headerSpeller } from "../cxx/header-names.js";
import type { PyScope } from "../python/model/scopes.js";
import type { RenderContext } from "../renderer.js";
import type { Dialect } from "./dialect.js";

/** A statement, or with a leading dot one link of a chain. */
export interface Piece {
  readonly text: string;
  readonly subject?: Subject;
}

const [WIDTH, LONGEST_LAMBDA] = [112, 132];
/** The variables and namespaces that generated code has. A global name of one of these keeps its `::`. */
const LOCALS = ["m", "py", "nb", "glue", "self", "result", "stream", "value", "old", "error"];
const STANDARD_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\bstd::basic_(string|string_view|ostream)<char>/g, "std::$1"],
  [/\boperator (?:::)?bindline::same<([\w ]+)>/g, "operator $1"],
  [/(?:::)?\bbindline::same</g, "std::enable_if_t<true, "],
  [/\bBINDLINE_TYPEOF\b/g, "decltype"],
];

/** `withoutMarkers` takes such a line out again, and notes what the lines below it bind. */
export const marked = ({ text, subject }: Piece) => `${subjectMarker(subject ?? { id: "" })}\n${text}`;
export const indented = (text: string, margin = "    ") => text.replace(/^(?=.)/gm, margin);

export class Printing extends CxxNames {
  /** The features, converted types and helpers that the text needs. */
  readonly needs = new Set<string>();
  private readonly variables = new Map<PyScope, string>();
  private readonly aliases = new Map<string, string>();

  constructor(
    readonly context: RenderContext,
    readonly dialect: Dialect,
  ) {
    const { index } = context;
    super(index);
    // `Vec<uint64_t>` is another class on another platform, and its alias follows that.
    for (const each of index.all.toReversed())
      if (
        each.kind === "alias" &&
        each.type.kind === "record" &&
        !each.type.const &&
        each.type.arguments &&
        !index.ownerOf(each)
      )
        this.aliases.set(each.type.declaration ?? "", globalName(each.qualifiedName));
  }

  /** Notes what the text needs, and gives the text. */
  using(text: string, ...needs: string[]): string {
    for (const each of needs) this.needs.add(each);
    return text;
  }

  typeName(declaration: RecordDeclaration | EnumDeclaration): string {
    return this.tidy(this.aliases.get(declaration.id) ?? cxxTypeName(declaration));
  }

  /** A type from the signature of `site`, as the header spells it. */
  spelled(declared: Type, site: Declaration | undefined, type = declared, name = ""): string {
    return headerSpeller(this.index, declared, site)(type, name);
  }

  /** The same name as it stands before `::`. */
  scopeName(declaration: RecordDeclaration | EnumDeclaration): string {
    return this.typeName(declaration).replace(/^(struct|class|union|enum) /, "");
  }

  /** Code as a person writes it. It has no `::` before a global name, unless one of `locals` would hide that. */
  tidy(code: string, locals: readonly string[] = []): string {
    const outsideStrings = (part: string) =>
      STANDARD_NAMES.reduce((text, [pattern, name]) => text.replace(pattern, name), part).replace(
        /(?<![\w>)\]])::(\w+)/g,
        (whole, name) => (LOCALS.includes(name) || locals.includes(name) || name === "new" ? whole : name),
      );
    return portable(code).replace(/"(?:\\.|[^"\\\n])*"|[^"]+/g, (part) =>
      part.startsWith('"') ? part : outsideStrings(part),
    );
  }

  /** The variable for a module or a class. */
  variable(scope: PyScope): string {
    if (!scope.parent && !scope.from) return "m";
    const name = this.variables.get(scope) ?? this.fresh(`${scope.kind === "module" ? "mod" : "cls"}_${scope.name}`);
    this.variables.set(scope, name);
    return name;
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
    const oneLine = this.tidy(`${head} { ${body.join(" ")} }`, locals);
    return oneLine.length <= LONGEST_LAMBDA && body.length <= 2
      ? oneLine
      : this.tidy(`${head} {\n${indented(body.join("\n"))}\n}`, locals);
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
