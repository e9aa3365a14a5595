// Constants as C++ expressions.

import { cxxScopeName } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxIdentifier, cxxSpelling, globalName } from "../../../ir-schema/syntax/type-spelling.js";
import type { Integer } from "../../../ir-schema/types.js";
import { cxxBytes, cxxString, floatText } from "../common/literals.js";
import type { Constant, NamedConstant } from "../python/model/crossing.js";
import type { CxxNames } from "./cxx-names.js";

const NON_FINITE: Readonly<Record<string, string>> = {
  inf: "std::numeric_limits<double>::infinity()",
  "-inf": "-std::numeric_limits<double>::infinity()",
  nan: "std::numeric_limits<double>::quiet_NaN()",
  "-0": "-0.0",
};

/** A literal that holds the value exactly, whatever its size. */
export function integerLiteral(value: Integer): string {
  const exact = BigInt(value);
  if (exact === -(2n ** 63n)) return "(-9223372036854775807LL - 1)";
  return exact >= 2n ** 63n ? `${exact}ULL` : String(exact);
}

export function numberLiteral(value: Integer): string {
  return typeof value === "number" && !Number.isSafeInteger(value) ? floatText(value) : integerLiteral(value);
}

/** An expression that has the constant's own type, where that matters. */
export function constantExpression(constant: Constant): string {
  switch (constant.kind) {
    case "null":
      return "nullptr";
    case "bool":
      return String(constant.value);
    case "text":
      return cxxString(constant.value);
    case "bytes":
      return cxxBytes(constant.value);
    case "float":
      return typeof constant.value === "number"
        ? floatText(constant.value)
        : (NON_FINITE[constant.value] ?? constant.value);
    case "integer":
    case "character":
    case "enumerator":
      return `static_cast<${cxxSpelling(constant.type)}>(${integerLiteral(constant.value)})`;
  }
}

/** The expression that names a constant. Undefined for a macro that generated code has to undefine. */
export function constantName(names: CxxNames, { declaration, enumerator }: NamedConstant): string | undefined {
  const { qualifiedName } = declaration;
  if (declaration.kind === "macro") return names.undefinedMacros.has(qualifiedName) ? undefined : `(${qualifiedName})`;
  if (declaration.kind !== "enum" || !enumerator) return names.speller.qualified(declaration);
  const own = cxxIdentifier(enumerator.name);
  if (declaration.scoped) return `${cxxScopeName(declaration)}::${own}`;
  const owner = names.index.ownerOf(declaration);
  return owner ? `${cxxScopeName(owner)}::${own}` : globalName(qualifiedName.replace(/[^:]*$/, "")) + own;
}
