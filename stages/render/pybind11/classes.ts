import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName, declaredType, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import { isNameable, typesWithin } from "../../../ir-schema/queries/type-queries.js";
import { flattenArguments } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { Refusal } from "../common/outcomes.js";
import { pythonName } from "../common/python-names.js";
import { call, docLiteral, type Statement } from "./cxx-code.js";
import { handleClass } from "./glue.js";
import { PyScope } from "./plan-model.js";
import type { BoundClass, Planner } from "./planner.js";
import { ANY, builtin } from "./python-types.js";
import { planTrampoline } from "./trampolines.js";
import { requireNameable } from "./value-types.js";

/** The class, inside an exception class, that binds the C++ object itself. */
const NATIVE = "Native";
/** In the order in which the support code tests them. */
const STANDARD_EXCEPTIONS: readonly (readonly [RegExp, string])[] = [
  [/^std::out_of_range$/, "IndexError"],
  [/^std::overflow_error$/, "OverflowError"],
  [/^std::bad_(alloc|array_new_length)$/, "MemoryError"],
  [/^std::(invalid_argument|domain_error|length_error|range_error)$/, "ValueError"],
];

const isNamedAsError = ({ name }: RecordDeclaration) => /(Error|Exception)$/i.test(name);

function isException(planner: Planner, record: RecordDeclaration): boolean {
  const lineage = [record, ...planner.index.ancestors(record)];
  const hasWhat = ({ members }: RecordDeclaration) =>
    members.some((member) => member.kind === "method" && member.name === "what" && isPublic(member));
  return record.traits?.exception === true || lineage.some((each) => isNamedAsError(each) && hasWhat(each));
}

/** Gives a record its Python name. Its registration comes later, when every type is known. */
export function nameClass(planner: Planner, record: RecordDeclaration, parent: PyScope): PyScope {
  const type = declaredType(record);
  if (!isNameable(type)) throw new Refusal("unsupported-type", "C++ has no name for it");
  for (const argument of flattenArguments(record.specialization?.arguments ?? []))
    if (argument.kind === "type") requireNameable(planner, argument.type);
  if (record.qualifiedName.startsWith("std::"))
    throw new Refusal(
      "unsupported-type",
      "standard types are converted; list a container under `Opaque Containers` to bind it as a class",
    );
  // A function of the same name hides a C struct, and keeps the name.
  const wanted =
    pythonName(planner.index, record) + (record.cxx?.startsWith(`${record.tag} `) && !record.binding?.name ? "_t" : "");
  if (record.noLayout === "incomplete") {
    const handle = handleClass(planner, type, parent, wanted);
    planner.outcomes.bound(record, handle.path, "an opaque handle");
    return handle;
  }
  const exception = isException(planner, record);
  const outer = new PyScope(exception ? "exception" : "class", planner.claimFree(parent, wanted), parent);
  const scope = exception ? new PyScope("class", planner.claimFree(outer, NATIVE), outer) : outer;
  outer.doc = docstringOf(record, planner.index.get(record.specialization?.template));
  scope.final = record.final === true;
  planner.classes.set(record.id, { record, scope, outer, fields: [] });
  planner.outcomes.bound(record, outer.path, exception ? "an exception class" : "a class");
  return outer;
}

/** The nearest bound public bases. One that another of them derives from would give Python no consistent order. */
export function boundBases(planner: Planner, record: RecordDeclaration): BoundClass[] {
  const nearest = (of: RecordDeclaration): BoundClass[] =>
    planner.index.publicBases(of).flatMap((base) => planner.classes.get(base.id) ?? nearest(base));
  const found = [...new Set(nearest(record))];
  return found.filter((base) => !found.some((other) => planner.index.ancestors(other.record).includes(base.record)));
}

function registerException(planner: Planner, { record, scope, outer }: BoundClass): void {
  const bases = boundBases(planner, record).filter((base) => base.outer !== base.scope);
  const foreign = [record, ...planner.index.ancestors(record)]
    .flatMap((each) => each.bases ?? [])
    .flatMap(({ type }) => typesWithin(type).slice(0, 1));
  const standard =
    STANDARD_EXCEPTIONS.find(([pattern]) => foreign.some(({ spelling }) => pattern.test(spelling)))?.[1] ??
    "RuntimeError";
  outer.bases = bases.length > 0 ? bases.map((base) => base.outer.type) : [builtin(standard)];
  outer.entries.push(
    { kind: "scope", scope },
    {
      kind: "code",
      stub: (spell) => [
        `native: ${spell(scope.type)}`,
        `def __getattr__(self, name: ${spell(builtin("str"))}, /) -> ${spell(ANY)}: ...`,
      ],
    },
  );
  const types = [record, ...bases.map((base) => base.record)].map(cxxTypeName).join(", ");
  const expression = call(`bindline::exception<${types}>`, "scope", cxxString(outer.name), docLiteral(outer.doc));
  planner.registrations.push({
    scope: outer.parent ?? planner.root,
    creates: outer,
    statements: [{ subject: { id: record.id }, expression }],
  });
}

export function registerClass(planner: Planner, bound: BoundClass): void {
  const { record, scope, outer } = bound;
  const cxx = cxxTypeName(record);
  const bases = boundBases(planner, record);
  if (outer !== scope) registerException(planner, bound);
  const trampoline = outer === scope ? planTrampoline(planner, record) : undefined;
  if (trampoline) scope.helpers.push(trampoline);
  bound.trampoline = trampoline?.name;
  scope.bases = bases.map((base) => base.scope.type);
  scope.cxx = cxx;
  scope.classType = `py::classh<${[cxx, ...(trampoline ? [trampoline.name] : []), ...bases.map((base) => cxxTypeName(base.record))].join(", ")}>`;
  // pybind11 would trust the type traits, which can claim a copy that does not compile.
  if (!record.traits?.copyable)
    planner.preamble.add(`template <> struct is_copy_constructible<${cxx}> : std::false_type {};`);
  if (!record.traits?.movable)
    planner.preamble.add(`template <> struct is_move_constructible<${cxx}> : std::false_type {};`);
  const displaced = [record, ...planner.index.ancestors(record)].some((each) =>
    each.bases?.some(({ virtual, offset }) => virtual || offset !== 0),
  );
  const options = [
    scope.doc && docLiteral(scope.doc),
    displaced && "py::multiple_inheritance()",
    record.final && "py::is_final()",
  ].filter((each) => typeof each === "string" && each !== "");
  const statements: Statement[] = [
    {
      subject: { id: record.id },
      expression: call(scope.classType, "scope", cxxString(scope.name), ...(options as string[])),
    },
  ];
  // It may be thrown all the same, and pybind11 would only say "unknown exception".
  if (outer === scope && isNamedAsError(record) && record.traits?.copyable) {
    statements.push({
      subject: { id: record.id },
      expression: call(`bindline::translate_to<${cxx}>`, "PyExc_RuntimeError"),
    });
  }
  planner.registrations.push({ scope: scope.parent ?? planner.root, creates: scope, statements });
}
