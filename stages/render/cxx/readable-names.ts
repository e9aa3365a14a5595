// Names and types as a person writes them: with the header's aliases, and with no word of the runtime's.

import type { Declaration, EnumDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { portable } from "../common/build-settings.js";
import { CallSpeller } from "./call-speller.js";
import { CxxNames } from "./cxx-names.js";
import { headerSpeller } from "./header-names.js";

/** The variables and namespaces that generated code has. A global name of one of these keeps its `::`. */
const LOCALS = ["m", "py", "nb", "glue", "self", "result", "stream", "value", "old", "error"];
const STANDARD_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\bstd::basic_(string|string_view|ostream)<char>/g, "std::$1"],
  [/\boperator (?:::)?bindline::same<([\w ]+)>/g, "operator $1"],
  [/(?:::)?\bbindline::same</g, "std::enable_if_t<true, "],
  [/\bBINDLINE_TYPEOF(\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))/g, "std::remove_reference_t<decltype$1>"],
];

export class ReadableNames extends CxxNames {
  private readonly aliases = new Map<string, string>();

  constructor(index: IrIndex) {
    super(index, new CallSpeller(index, true));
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
}
