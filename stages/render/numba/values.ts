// Binds enums, constants and aliases for Numba.

import type {
  AliasDeclaration,
  EnumDeclaration,
  MacroDeclaration,
  VariableDeclaration,
} from "../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  builtinType,
  isConst,
  nonReferenceType,
  pointerTo,
  referenceTo,
  withConst,
} from "../../../ir-schema/queries/type-queries.js";
import { docstringOf } from "../common/docstrings.js";
import { pythonLiteral } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { enumeratorName, freeName, pythonName } from "../common/python-names.js";
import { cType } from "./c-types.js";
import { joinPath } from "./callables.js";
import type { NumbaPlanner } from "./numba-planner.js";
import { PythonCall, Source } from "./python-data.js";
import { planOverload, type Signature } from "./signatures.js";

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

function planAccess(
  planner: NumbaPlanner,
  declaration: VariableDeclaration,
  access: Pick<Signature, "parameters" | "result" | "invoke">,
): PythonCall {
  const overload = planOverload(planner, { subject: { id: declaration.id }, name: declaration.name, ...access });
  for (const shim of overload.shims) planner.shims.set(shim.symbol, shim);
  if (!declaration.defined && declaration.mangledName)
    planner.symbols.push({ id: declaration.id, symbol: declaration.mangledName });
  return overload.call;
}

/** A variable that is read each time. An array is the pointer to its first element. */
function bindVariable(planner: NumbaPlanner, declaration: VariableDeclaration, path: string): void {
  const stored = nonReferenceType(declaration.type);
  const name = planner.speller.qualified(declaration);
  if (planner.has(path)) throw new Refusal("name-conflict", `${path} is taken`);
  const result = stored.kind === "array" ? pointerTo(stored.element) : referenceTo(stored);
  const getter = planAccess(planner, declaration, { parameters: [], result, invoke: () => name });
  const isWritable = stored.kind !== "array" && planner.index.isAssignable(stored) && !declaration.binding?.readonly;
  const parameters = [{ name: "value", type: referenceTo(withConst(stored)) }];
  const setter =
    isWritable &&
    attempt(() =>
      planAccess(planner, declaration, {
        parameters,
        result: builtinType("void"),
        invoke: ([value]) => `${name} = ${value}`,
      }),
    );
  planner.claimUnlisted(path);
  planner.add("live_variable", [path, getter, ...(setter instanceof PythonCall ? [setter] : [])]);
  planner.outcomes.bound(declaration, path, "a variable");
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
    const getter = planAccess(planner, declaration, {
      parameters: [],
      result: bareType(type),
      invoke: () => planner.speller.qualified(declaration),
    });
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add("variable", [path, getter]);
  } else if (planner.target === "cpu" && declaration.kind === "variable") {
    bindVariable(planner, declaration, path);
    return;
  } else
    throw new Refusal(
      "unsupported-type",
      "a kernel takes a global as a constant, and this variable has no constant value",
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
