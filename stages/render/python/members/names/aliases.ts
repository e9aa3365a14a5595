// Binds other names for classes and enums.

import type { AliasDeclaration, Declaration } from "../../../../../ir-schema/declarations.js";
import type { ImportedModule } from "../../../../../ir-schema/ir.js";
import { isStandardContainer } from "../../../../../ir-schema/queries/standard-types.js";
import { flattenArguments, spellArguments } from "../../../../../ir-schema/syntax/type-spelling.js";
import type { RecordType } from "../../../../../ir-schema/types.js";
import { docstringOf } from "../../../common/docstrings.js";
import { pythonName } from "../../../common/python-names.js";
import { refuseType } from "../../../common/screening.js";
import type { PyType } from "../../model/python-types.js";
import type { PyScope } from "../../model/scopes.js";
import type { Planner } from "../../planner.js";

function boundType(
  planner: Planner,
  id: string,
  name: string,
): { type: PyType; path: string; from?: ImportedModule } | undefined {
  return (
    planner.classes.get(id)?.outer ?? planner.enums.get(id) ?? planner.handles.get(name) ?? planner.containers.get(name)
  );
}

/** Gives a bound class or enum another name. False if the type has no Python class. */
export function addTypeName(
  planner: Planner,
  declaration: Declaration,
  scope: PyScope,
  id: string,
  typeName: string,
): boolean {
  const target = boundType(planner, id, typeName);
  const name = pythonName(planner.index, declaration);
  if (!target) return false;
  if (target.from || target.path !== scope.dotted(name)) {
    planner.addAttribute(scope, {
      name,
      form: "alias",
      type: target.type,
      doc: docstringOf(declaration),
      source: { kind: "class", path: target.path, from: target.from },
    });
  }
  planner.outcomes.bound(
    declaration,
    scope.dotted(name),
    `another name for ${[target.from?.module, target.path].filter(Boolean).join(".")}`,
  );
  return true;
}

/** For an entry of `Uses`: the class that `std` has for it. */
function bindContainerAlias(planner: Planner, alias: AliasDeclaration, type: RecordType, scope: PyScope): void {
  const name = pythonName(planner.index, alias);
  const list = flattenArguments(type.arguments ?? []).map((each) => spellArguments([each]));
  planner.claim(scope, name);
  const parts = [type.template?.replace("std::", "") ?? "", ...list];
  scope.entries.push({ kind: "protocol", protocol: { kind: "container-alias", name, parts } });
  planner.outcomes.bound(alias, scope.dotted(name), type.spelling);
}

/** An alias of a bound class is another name for it. Any other needs no binding. */
export function bindAlias(planner: Planner, alias: AliasDeclaration, scope: PyScope): void {
  // A typedef of a pointer or of an array of one, as C libraries name their handles, stands for the class too.
  const { type: declared } = alias;
  const inner =
    (declared.kind === "pointer" && declared.pointee) ||
    (declared.kind === "array" && declared.length === 1 && declared.element);
  const type = inner && inner.kind === "record" && !planner.index.ownerOf(alias) ? inner : declared;
  const named = type.kind === "record" || type.kind === "enum" ? type : undefined;
  if (named && addTypeName(planner, alias, scope, named.declaration ?? "", named.name)) return;
  if (isStandardContainer(declared.spelling) && declared.kind === "record" && planner.isUse(alias) && !planner.plain) {
    bindContainerAlias(planner, alias, declared, scope);
    return;
  }
  const refusal =
    named?.kind === "record" && type === alias.type && !planner.index.ownerOf(alias)
      ? refuseType(planner.index, named)
      : undefined;
  if (refusal && ["unbound-type", "instantiation-limit"].includes(refusal.reason)) throw refusal;
  planner.outcomes.set(alias, {
    status: "ignored",
    reason: "implicit",
    message: "it names no bound class, and is resolved wherever it is used",
  });
}
