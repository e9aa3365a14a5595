// Gives the handle of a C struct from outside the kept files, such as `timeval`, that struct's fields.

import type { FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { isCFile } from "../../../../ir-schema/queries/standard-types.js";
import { arrayShape } from "../../../../ir-schema/queries/type-queries.js";
import type { NamedType } from "../../../../ir-schema/types.js";
import { attempt } from "../../common/outcomes.js";
import { pythonIdentifier } from "../../common/python-names.js";
import { planAccessors } from "../members/data/accessors.js";
import type { PyScope } from "../model/scopes.js";
import type { Planner } from "../planner.js";

/** What a handle has from `Pointer`. */
const METHODS = ["view", "string", "cast"];
/** What Python's allocator promises. */
const PYTHON_ALIGNMENT = 16;

/** The struct as it would be declared if its header were kept. */
function asDeclared({ index }: Planner, type: NamedType): { record: RecordDeclaration; fields: FieldDeclaration[] } {
  const location = { file: "", line: 0, column: 0 };
  const common = (kind: string, name: string, qualifiedName: string) => ({
    id: `${kind}:${qualifiedName}`,
    name,
    qualifiedName,
    location,
  });
  const fields = index.foreignFieldsOf(type).map(
    (each): FieldDeclaration => ({
      ...common("field", each.name, `${type.name}::${each.name}`),
      kind: "field",
      type: each.type,
    }),
  );
  return {
    record: {
      ...common("record", type.name, type.name),
      kind: "record",
      tag: "struct",
      cxx: type.cxx,
      members: fields,
    },
    fields,
  };
}

/** A handle cannot lie in a list that shows an array. */
function isBound({ name, type }: FieldDeclaration): boolean {
  return !METHODS.includes(name) && (type.kind !== "array" || arrayShape(type).element.kind !== "record");
}

function bindFields(planner: Planner, scope: PyScope, type: NamedType): void {
  const { record, fields } = asDeclared(planner, type);
  for (const field of fields.filter(isBound)) {
    attempt(() => {
      const place = { declaration: field, owner: record, exposed: false };
      const { get, set, type: shown, accepts } = planAccessors(planner, place);
      const source = { kind: "accessors", get, set, holder: "object" } as const;
      const form = set ? "field" : "read-only-field";
      planner.addAttribute(scope, { name: pythonIdentifier(field.name), form, type: shown, accepts, doc: "", source });
      scope.handle = type;
    });
  }
}

/** C code declares such a struct and has it filled, so calling its class makes one of zeros. */
export function bindForeignStructs(planner: Planner): void {
  const { index, definitions } = planner;
  // A field may bring a further handle, which this loop then reaches.
  for (let at = 0; at < definitions.length; at += 1) {
    const definition = definitions[at];
    if (definition?.kind !== "handle" || definition.type.kind !== "record" || definition.type.declaration) continue;
    const { scope, type } = definition;
    const [traits, layout] = [index.traitsOf(type), index.layoutOf(type)];
    if (!traits?.aggregate || !traits.triviallyCopyable || isCFile(type) || !layout) continue;
    bindFields(planner, scope, type);
    const fields = scope.entries.flatMap((each) => (each.kind === "attribute" ? each.name : []));
    if (layout.align <= PYTHON_ALIGNMENT)
      scope.entries.push({ kind: "protocol", protocol: { kind: "zeroed", size: layout.size, fields } });
  }
}
