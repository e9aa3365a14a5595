// Binds enums, constants and aliases for Numba.

import type {
  AliasDeclaration,
  EnumDeclaration,
  MacroDeclaration,
  VariableDeclaration,
} from "../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { bareType, isConst } from "../../../ir-schema/queries/type-queries.js";
import { docstringOf } from "../common/docstrings.js";
import { pythonLiteral } from "../common/literals.js";
import { Refusal } from "../common/outcomes.js";
import { enumeratorName, freeName, pythonName } from "../common/python-names.js";
import { cType } from "./c-types.js";
import { joinPath } from "./callables.js";
import type { NumbaPlanner } from "./numba-planner.js";
import { Source } from "./python-data.js";
import { planOverload } from "./signatures.js";

export function declareEnum(planner: NumbaPlanner, declaration: EnumDeclaration, scope: string): void {
  const members = new Map(
    declaration.enumerators.map((each) => [enumeratorName(each), new Source(String(each.value ?? 0))]),
  );
  const underlying = cType(planner, declaration.underlying);
  const cxx = cxxTypeName(declaration);
  const hasClass = !declaration.unnamed && members.size > 0;
  const path = freeName(joinPath(scope, pythonName(planner.index, declaration)), planner);
  if (hasClass) {
    planner.claim(path, "_ENUM_SYMBOLS");
    planner.add("enum", [path, cxx, underlying, members], { doc: docstringOf(declaration) || undefined });
    planner.enums.set(declaration.id, { path, cxx });
  }
  planner.outcomes.bound(declaration, hasClass ? path : scope, hasClass ? "enum.IntEnum" : "integers");
}

/** After everything else, so that an enumerator never takes the name of a function or class. */
export function exportEnumerators(planner: NumbaPlanner, declaration: EnumDeclaration, scope: string): void {
  const bound = planner.enums.get(declaration.id);
  for (const enumerator of (declaration.binding?.exportValues ?? !declaration.scoped) ? declaration.enumerators : []) {
    const path = joinPath(scope, enumeratorName(enumerator));
    if (planner.has(path)) continue;
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add("constant", [path, new Source(String(enumerator.value ?? 0)), ...(bound ? [bound.cxx] : [])]);
  }
}

export function bindConstant(
  planner: NumbaPlanner,
  declaration: VariableDeclaration | MacroDeclaration,
  scope: string,
): void {
  const { value, type } = declaration;
  const path = joinPath(scope, pythonName(planner.index, declaration));
  const bound =
    type?.kind === "record" || type?.kind === "enum"
      ? (planner.records.get(type.declaration ?? "") ?? planner.enums.get(type.declaration ?? ""))
      : undefined;
  if (type && value !== undefined) {
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add("constant", [path, new Source(pythonLiteral(value, bareType(type))), ...(bound ? [bound.cxx] : [])]);
  } else if (
    type &&
    planner.target === "cpu" &&
    isConst(type) &&
    bound &&
    "isValue" in bound &&
    bound.isValue &&
    declaration.kind === "variable"
  ) {
    const overload = planOverload(planner, {
      subject: { id: declaration.id },
      name: declaration.name,
      parameters: [],
      result: bareType(type),
      invoke: () => planner.speller.qualified(declaration),
    });
    planner.claim(path, "_OTHER_SYMBOLS");
    for (const shim of overload.shims) planner.shims.set(shim.symbol, shim);
    if (!declaration.defined && declaration.mangledName)
      planner.symbols.push({ id: declaration.id, symbol: declaration.mangledName });
    planner.add("variable", [path, overload.call]);
  } else
    throw new Refusal(
      "unsupported-type",
      "Numba takes a global as a constant, and this variable has no constant value",
    );
  planner.outcomes.bound(declaration, path, "a constant");
}

export function bindAlias(planner: NumbaPlanner, alias: AliasDeclaration, scope: string): void {
  const id = alias.type.kind === "record" || alias.type.kind === "enum" ? (alias.type.declaration ?? "") : "";
  const target = planner.records.get(id) ?? planner.enums.get(id);
  const path = joinPath(scope, pythonName(planner.index, alias));
  if (!target) {
    planner.outcomes.set(alias, {
      status: "ignored",
      reason: "implicit",
      message: "it names no bound class, and is resolved wherever it is used",
    });
    return;
  }
  const typeName = (of: string) => of.replace(/[^.]*$/, "_type_$&");
  if (path !== target.path) {
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add("alias", [path, target.path]);
    if (planner.records.has(id)) planner.add("alias", [typeName(path), typeName(target.path)]);
  }
  planner.outcomes.bound(alias, path, `another name for ${target.path}`);
}
