// The classes that bindline adds to a module: pointers, handles and boxes.

import { isStandardString } from "../../../../ir-schema/queries/standard-types.js";
import { unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import type { NamedType, Type } from "../../../../ir-schema/types.js";
import { pythonIdentifier } from "../../common/python-names.js";
import type { Box } from "../model/crossing.js";
import { builtin, type PyType } from "../model/python-types.js";
import { PyScope } from "../model/scopes.js";
import { requireRuntime } from "../plain/abilities.js";
import type { Planner } from "../planner.js";

/** The name of bindline's class for addresses. A type of the library's own with this name keeps it. */
const POINTER = "Pointer";

function glueClass(planner: Planner, wanted: string, define: (scope: PyScope) => void): PyScope {
  const known = planner.glue.get(wanted);
  if (known) return known;
  requireRuntime(planner, `the class ${wanted}`);
  const taken = planner.index.all.some(
    (each) =>
      !planner.index.ownerOf(each) &&
      [each, ...(each.kind === "enum" ? each.enumerators : [])].some(
        ({ binding, name }) => (binding?.name ?? name) === wanted,
      ),
  );
  const scope = new PyScope("class", planner.claimFree(planner.root, taken ? `${wanted}_` : wanted), planner.root);
  planner.glue.set(wanted, scope);
  define(scope);
  return scope;
}

/** The class of addresses, which is made when it is first needed. */
export function pointerClass(planner: Planner): PyType {
  const define = (scope: PyScope) => {
    scope.doc = "An address from the library.";
    scope.entries.push({ kind: "protocol", protocol: { kind: "pointer" } });
    planner.definitions.unshift({ kind: "pointer", scope });
  };
  return glueClass(planner, POINTER, define).type;
}

/** The class of the standard's iterators, which is made when it is first needed. */
export function iteratorClass(planner: Planner): PyType {
  const define = (scope: PyScope) => {
    scope.doc = "An iterator of a standard container.";
    scope.final = true;
    scope.entries.push({ kind: "protocol", protocol: { kind: "iterator" } });
    planner.definitions.push({ kind: "iterator", scope });
  };
  return glueClass(planner, "CxxIterator", define).type;
}

/** The class for pointers to a type that is incomplete, or declared outside the kept files. */
export function handleClass(planner: Planner, type: NamedType, parent = planner.root, wanted?: string): PyScope {
  const known = planner.handles.get(type.name);
  if (known) return known;
  const bases = planner.plain ? [] : [pointerClass(planner)];
  const name = planner.claimFree(parent, wanted ?? pythonIdentifier(type.name.replace(/\W+/g, "_").replace(/_$/, "")));
  const scope = new PyScope("class", name, parent);
  scope.bases = bases;
  if (planner.plain) scope.entries.push({ kind: "protocol", protocol: { kind: "no-constructor" } });
  scope.doc = "An opaque handle.";
  planner.handles.set(type.name, scope);
  if (wanted === undefined) planner.glue.set(`handle ${type.name}`, scope);
  planner.definitions.push({ kind: "handle", scope, type: unqualifiedType(type) });
  return scope;
}

/** `BoxedBool`, `BoxedUnsignedLong`, `BoxedString`: made only when a parameter uses one. */
export function boxClass(planner: Planner, boxed: Type, value: PyType): { type: PyType; box: Box } {
  const words =
    isStandardString(boxed) && !/wchar_t|char\d/.test(boxed.spelling) ? ["string"] : boxed.spelling.split(/[\W_]+/);
  const name = `Boxed${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}`;
  const box = { name, held: boxed };
  const define = (scope: PyScope) => {
    scope.doc = "Holds a value that C++ changes.";
    scope.entries.push({ kind: "protocol", protocol: { kind: "box", value } });
    planner.definitions.push({ kind: "box", scope, box });
  };
  return { type: glueClass(planner, name, define).type, box };
}

const VALUE_CLASSES = {
  Char: {
    protocol: "character",
    doc: "A plain `char`: a string of one character, and also its number and its truth value.",
  },
  Ref: { protocol: "ref", doc: "Holds one number or pointer for C to read and write." },
} as const;

/** `Char` or `Ref`, which is made when it is first needed. */
export function valueClass(planner: Planner, own: keyof typeof VALUE_CLASSES): PyType {
  const define = (scope: PyScope) => {
    scope.doc = VALUE_CLASSES[own].doc;
    scope.bases = [builtin(own === "Char" ? "str" : "object")];
    scope.entries.push({ kind: "protocol", protocol: { kind: VALUE_CLASSES[own].protocol } });
    planner.definitions.push({ kind: "value-class", scope, own });
  };
  return glueClass(planner, own, define).type;
}
