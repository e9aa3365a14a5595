// Which constants generated code can name, in place of repeating their values.

import type { Declaration, Enumerator } from "../../../../ir-schema/declarations.js";
import { constantDigest } from "../../../../ir-schema/queries/constant-digests.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { bareType, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { NamedConstant } from "../model/crossing.js";

/** Text is read up to its first zero. */
function isPlainValue(declaration: Declaration): boolean {
  if ((declaration.kind !== "variable" && declaration.kind !== "macro") || !declaration.type) return false;
  const { value } = declaration;
  const type = bareType(declaration.type);
  if (type.kind === "builtin" || type.kind === "enum") return value !== null && !/__int128|_Complex/.test(type.name);
  if (typeof value !== "string" || value.includes("\0")) return false;
  if (type.kind === "array")
    return bareType(type.element).spelling === "char" && (type.length ?? 0) > Buffer.byteLength(value);
  return (
    bareType(targetType(type) ?? type).spelling === "char" || /^std::(basic_)?string_view(<char>)?$/.test(type.spelling)
  );
}

/** Another compiler, or other flags, may give a constant another value than the one that clang read. */
export class NamedConstants {
  private readonly unedited: ReadonlySet<string>;

  constructor(private readonly index: IrIndex) {
    const { constantDigests = "", provenance, config } = index.ir;
    // Then the module is not compiled from the text that was read.
    const differs = provenance.cOnly || provenance.language === "cuda" || config["Parse Macros"]?.length;
    this.unedited = new Set(differs ? [] : constantDigests.split(" "));
  }

  private canBeNamed(declaration: Declaration): boolean {
    const { index } = this;
    const scopes = index.scopesOf(declaration);
    // C has no scopes inside structs, and C++ has no name for an unnamed one.
    const isHidden = scopes.some(
      (each) => each.kind === "record" && (each.unnamed || index.ir.provenance.language === "c"),
    );
    return index.isAccessible(declaration) && !isHidden && !declaration.qualifiedName.includes("(");
  }

  of(declaration: Declaration, enumerator?: Enumerator): NamedConstant | undefined {
    if (!this.unedited.has(constantDigest(declaration, enumerator)) || !this.canBeNamed(declaration)) return undefined;
    const isMacroToo = declaration.kind !== "macro" && this.index.get(`macro:${(enumerator ?? declaration).name}`);
    return !isMacroToo && (enumerator || isPlainValue(declaration)) ? { declaration, enumerator } : undefined;
  }
}
