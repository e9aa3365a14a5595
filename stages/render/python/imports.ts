// Plans the use of another module's types.

import type { Declaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import type { ImportedModule } from "../../../ir-schema/ir.js";
import { declarationAnswer } from "../../../ir-schema/queries/answers.js";
import { enumeratorsOf } from "./classes/enums.js";
import { type ImportedType, PyScope } from "./model/scopes.js";
import type { BoundClass, Planner } from "./planner.js";

/** The scopes of one imported module, each made when a path first leads through it. */
class ImportedScopes {
  readonly root: PyScope;
  private readonly typePaths: ReadonlySet<string>;
  private readonly byPath = new Map<string, PyScope>();

  constructor(readonly from: ImportedModule) {
    this.typePaths = new Set(Object.values(from.types));
    this.root = new PyScope("module", [from.package, from.module].filter(Boolean).join("."), undefined, from);
  }

  at(path: string): PyScope {
    if (path === "") return this.root;
    const known = this.byPath.get(path);
    if (known) return known;
    const around = this.around(path);
    const kind = around.kind === "module" && !this.typePaths.has(path) ? "module" : "class";
    const made = new PyScope(kind, path.replace(/.*\./, ""), around);
    this.byPath.set(path, made);
    return made;
  }

  around(path: string): PyScope {
    return this.at(path.replace(/\.?[^.]*$/, ""));
  }
}

function importRecord(
  planner: Planner,
  scopes: ImportedScopes,
  record: RecordDeclaration,
  path: string,
): ImportedType[] {
  const outer = scopes.at(path);
  if (record.noLayout === "incomplete") {
    planner.handles.set(record.qualifiedName, outer);
    return [{ role: "handle", declaration: record, path }];
  }
  const isException = declarationAnswer(record, "exception") === "class";
  const scope = isException ? scopes.at(`${path}.Native`) : outer;
  scope.record = record;
  planner.classes.set(record.id, { record, scope, outer, fields: [], glue: planner.glueMembers.get(record.id) ?? [] });
  if (!record.traits?.copyable) planner.uncopyable.add(record);
  const own: ImportedType = { role: "class", declaration: record, path: scope.path };
  return isException ? [own, { role: "exception", declaration: record, path }] : [own];
}

function importType(
  planner: Planner,
  scopes: ImportedScopes,
  declaration: Declaration | undefined,
  path: string,
): ImportedType[] {
  if (declaration?.kind === "record") return importRecord(planner, scopes, declaration, path);
  if (declaration?.kind !== "enum") return [];
  const { from } = scopes.root;
  const members = new Map(enumeratorsOf(planner, declaration).map(({ value, name }) => [value, name]));
  planner.enums.set(declaration.id, {
    type: scopes.around(path).member(path.replace(/.*\./, "")),
    path,
    members,
    from,
  });
  return [{ role: "enum", declaration, path }];
}

/** Gives each imported type the name that it has in its own module. */
export function nameImportedTypes(planner: Planner): void {
  for (const from of planner.index.ir.imports ?? []) {
    const scopes = new ImportedScopes(from);
    const types = Object.entries(from.types).flatMap(([id, path]) =>
      importType(planner, scopes, planner.index.get(id), path),
    );
    planner.definitions.push({ kind: "import", scope: scopes.root, types });
    for (const id of [...Object.keys(from.types), ...from.unbound]) planner.importedFrom.set(id, from);
  }
}

/**
 * Imported classes are planned as far as the classes that derive from them need. This forgets what was
 * planned, so that what is added afterwards, such as this module's free operators, is all that is printed for them.
 */
export function forgetImportedMembers(planner: Planner, classes: readonly BoundClass[]): void {
  for (const { scope } of classes) {
    scope.entries.length = 0;
    scope.exposed.clear();
    for (const entry of scope.functions.values()) entry.overloads = [];
    planner.imported.push(scope);
  }
  planner.symbols.length = 0;
}

/** Lists the functions that have been given overloads since. */
export function keepAddedOverloads({ imported }: Planner): void {
  for (const scope of imported)
    scope.entries.splice(
      0,
      scope.entries.length,
      ...[...scope.functions.values()].filter(({ overloads }) => overloads.length > 0),
    );
}
