// Spells types as C does, and names what a C source makes for the bindings.

import type { FunctionDeclaration } from "../../../ir-schema/declarations.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { atomicValue } from "../../../ir-schema/queries/standard-types.js";
import { spellWith } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { digest } from "../../system/files.js";

/** With `name`, declares that name. */
export function cSpelling(index: IrIndex, type: Type, name = ""): string {
  return spellWith(type, name, (named) => {
    const declaration = index.recordOf(named) ?? index.enumOf(named);
    if (atomicValue(named)) return named.name;
    if (!declaration) return named.cxx?.replace("::", "") ?? named.name;
    return declaration.unnamed
      ? named.name
      : `${declaration.kind === "enum" ? "enum" : declaration.tag} ${declaration.name}`;
  }).replace(/\bbool\b/g, "_Bool");
}

/** The C function that stands for one signature of a macro. */
export function macroFunctionName({ name, id }: FunctionDeclaration): string {
  return `bindline_macro_${name}_${digest(id).slice(0, 6)}`;
}
