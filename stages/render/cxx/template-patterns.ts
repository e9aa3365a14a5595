// Finds what a template writes for a member of its specialization. clang prints only what has been put in for `T`.

import { append } from "../../../ir-schema/collections.js";
import type { Declaration, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable, isScope, patternOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { typeAt } from "../../../ir-schema/queries/written-names.js";

export interface Pattern {
  readonly declaration: Declaration;
  /** The templates that it lies in, innermost first. */
  readonly templates: readonly TemplateDeclaration[];
}

/** What is instantiated has the location of its pattern. */
const placeOf = ({ location }: Declaration) => `${location.file}:${location.line}:${location.column}`;

function patternsIn(declaration: Declaration, around: readonly TemplateDeclaration[]): Pattern[] {
  const templates = declaration.kind === "template" ? [declaration, ...around] : around;
  const own = patternOf(declaration);
  if (isScope(own)) return own.members.flatMap((member) => patternsIn(member, templates));
  return [{ declaration: own, templates }];
}

export class TemplatePatterns {
  private readonly byPlace = new Map<string, Pattern[]>();

  constructor(index: IrIndex) {
    // A member template stands again in each specialization of its class, with that one's arguments put in.
    const isOriginal = (each: Declaration) =>
      index.scopesOf(each).every((scope) => scope.kind !== "record" || !scope.specialization);
    const templates = index.all.filter((each) => each.kind === "template" && isOriginal(each));
    for (const pattern of templates.flatMap((each) => patternsIn(each, [])))
      append(this.byPlace, placeOf(pattern.declaration), pattern);
  }

  /** Undefined too if one macro declares several that it could be. */
  of(made: Declaration): Pattern | undefined {
    const atPlace = this.byPlace.get(placeOf(made)) ?? [];
    const isAlike = ({ declaration }: Pattern) =>
      isCallable(declaration) === isCallable(made) && (atPlace.length === 1 || declaration.name === made.name);
    const found = atPlace.filter(isAlike);
    return found.length === 1 ? found[0] : undefined;
  }

  /** The pattern's text for the type at a position of `made`. */
  textAt(made: Declaration, position: number): string | undefined {
    const pattern = this.of(made);
    const type = pattern && typeAt(pattern.declaration, position);
    return type?.written ?? type?.spelling;
  }
}
