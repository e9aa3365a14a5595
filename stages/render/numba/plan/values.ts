// Binds enums, constants and aliases for Numba.

import type {
  AliasDeclaration,
  EnumDeclaration,
  MacroDeclaration,
  VariableDeclaration,
} from "../../../../ir-schema/declarations.js";
import {
  bareType,
  builtinType,
  isConst,
  nonReferenceType,
  pointerTo,
  referenceTo,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { docstringOf } from "../../common/docstrings.js";
import { pythonLiteral } from "../../common/literals.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { enumeratorName, freeName, pythonName } from "../../common/python-names.js";
import type { Invocation, Overload } from "../model/calls.js";
import { joinPath, type NumbaPlanner } from "./planner.js";
import { planOverload } from "./signatures.js";
import { boundType, classKey, numbaType, objectOf } from "./types.js";

export function declareEnum(planner: NumbaPlanner, declaration: EnumDeclaration, scope: string): void {
  const members = new Map(declaration.enumerators.map((each) => [enumeratorName(each), String(each.value ?? 0)]));
  const underlying = numbaType(planner, declaration.underlying);
  const hasClass = !declaration.unnamed && members.size > 0;
  const path = freeName(joinPath(scope, pythonName(planner.index, declaration)), planner);
  if (hasClass) {
    planner.claim(path, "_ENUM_SYMBOLS");
    planner.add({ kind: "enum", path, declaration, underlying, members, doc: docstringOf(declaration) });
    planner.enums.set(declaration.id, { path, declaration });
  }
  planner.outcomes.bound(declaration, hasClass ? path : scope, hasClass ? "enum.IntEnum" : "integers");
}

/** After everything else, so that an enumerator never takes the name of a function or class. */
export function exportEnumerators(planner: NumbaPlanner, declaration: EnumDeclaration, scope: string): void {
  const type = planner.enums.has(declaration.id) ? { kind: "declared" as const, declaration } : undefined;
  for (const enumerator of (declaration.binding?.exportValues ?? !declaration.scoped) ? declaration.enumerators : []) {
    const path = joinPath(scope, enumeratorName(enumerator));
    if (planner.has(path)) continue;
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add({ kind: "constant", path, value: String(enumerator.value ?? 0), type });
  }
}

/** Reads a variable as a `type`, or with `isAssigned` assigns one to it. */
function planAccess(planner: NumbaPlanner, place: VariableDeclaration, type: Type, isAssigned = false): Overload {
  const read: Invocation = { kind: "read", place };
  const overload = planOverload(planner, {
    subject: { id: place.id },
    name: place.name,
    parameters: isAssigned ? [{ name: "value", type }] : [],
    result: isAssigned ? builtinType("void") : type,
    invocation: isAssigned ? { kind: "assign", target: read } : read,
  });
  if (!isAssigned && !place.defined && place.mangledName)
    planner.symbols.push({ id: place.id, symbol: place.mangledName });
  return overload;
}

/** A variable that is read each time. An array is the pointer to its first element. */
function bindVariable(planner: NumbaPlanner, declaration: VariableDeclaration, path: string): void {
  const stored = nonReferenceType(declaration.type);
  if (planner.has(path)) throw new Refusal("name-conflict", `${path} is taken`);
  const getter = planAccess(
    planner,
    declaration,
    stored.kind === "array" ? pointerTo(stored.element) : referenceTo(stored),
  );
  const isWritable = stored.kind !== "array" && planner.index.isAssignable(stored) && !declaration.binding?.readonly;
  const setter = isWritable && attempt(() => planAccess(planner, declaration, referenceTo(withConst(stored)), true));
  planner.claimUnlisted(path);
  const accessors = setter && !(setter instanceof Refusal) ? [getter, setter] : [getter];
  planner.add({ kind: "variable", path, isLive: true, accessors });
  planner.outcomes.bound(declaration, path, "a variable");
}

export function bindConstant(
  planner: NumbaPlanner,
  declaration: VariableDeclaration | MacroDeclaration,
  scope: string,
): void {
  const { value, type } = declaration;
  const path = joinPath(scope, pythonName(planner.index, declaration));
  const bound = boundType(planner, type);
  if (type && value !== undefined) {
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add({ kind: "constant", path, value: pythonLiteral(value, bareType(type)), type: bound });
  } else if (!planner.abilities.hasHeap || declaration.kind !== "variable") {
    throw new Refusal(
      "unsupported-type",
      "a kernel takes a global as a constant, and this variable has no constant value",
    );
  } else if (type?.kind === "record" && isConst(type) && bound && !objectOf(planner, type)) {
    const accessors = [planAccess(planner, declaration, bareType(type))];
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add({ kind: "variable", path, isLive: false, accessors });
  } else {
    bindVariable(planner, declaration, path);
    return;
  }
  planner.outcomes.bound(declaration, path, "a constant");
}

export function bindAlias(planner: NumbaPlanner, alias: AliasDeclaration, scope: string): void {
  const id = classKey(alias.type);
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
    planner.add({ kind: "alias", path, meaning: target.path });
    if (planner.records.has(id)) planner.add({ kind: "alias", path: typeName(path), meaning: typeName(target.path) });
  }
  planner.outcomes.bound(alias, path, `another name for ${target.path}`);
}
