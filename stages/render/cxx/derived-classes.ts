// The C++ classes that derive from a bound one: to forward to Python's overrides, or to reach protected members.

import type { Callable, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxScopeName, declaredType } from "../../../ir-schema/queries/declaration-queries.js";
import { pointerTo, withConst } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, makeType } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import type { OverrideSlot, PyScope } from "../python/model/scopes.js";
import type { CxxNames } from "./cxx-names.js";

export interface HelperMethod {
  readonly signature: string;
  readonly body: readonly string[];
}

/** A generated class, as a template prints it. */
export interface HelperClass {
  readonly marker: string;
  readonly name: string;
  readonly bases: readonly string[];
  readonly declarations: readonly string[];
  readonly methods: readonly HelperMethod[];
}

/** What runs when Python has no override. */
function fallback(names: CxxNames, record: RecordDeclaration, { method, owner }: OverrideSlot): string {
  if (method.pure)
    return `return bindline::missing_override<${cxxSpelling(method.result)}>(${cxxString(method.qualifiedName)});`;
  const own = names.speller.memberName(method);
  const parameters = method.parameters.map(({ type }) => type);
  const values = parameters.map((type, position) =>
    type.kind === "record" || (type.kind === "reference" && type.rvalue) ? `std::move(a${position})` : `a${position}`,
  );
  if (method.access !== "private")
    return `return ${method.refQualifier === "&&" ? "std::move(*this)." : "this->"}${cxxScopeName(owner)}::${own}(${values.join(", ")});`;
  const derived = names.overriding(record);
  const plain = makeType({
    kind: "function",
    result: method.result,
    parameters: [pointerTo(withConst(declaredType(record))), ...parameters],
  });
  const { const: isConst, volatile, refQualifier } = method;
  const member = makeType({
    kind: "function",
    result: method.result,
    parameters,
    const: isConst,
    volatile,
    refQualifier,
  });
  const address = `static_cast<${cxxSpelling(member, `(${derived}::*)`)}>(&${derived}::${own})`;
  return `return this->template bindline_inherited<${cxxSpelling(plain)}>(${address})(${["this", ...values].join(", ")});`;
}

function dispatch({ method, pythonName = "", textLengths, takesResult }: OverrideSlot): string {
  // A number passed by value must not look like a reference that C++ wants changed.
  const values = method.parameters.map(({ type }, position) =>
    type.kind === "reference" && !type.rvalue ? `a${position}` : `std::move(a${position})`,
  );
  const lengths =
    textLengths.length > 0 ? `, {${textLengths.map(({ text, length }) => `{${text}, ${length}}`).join(", ")}}` : "";
  const call = `${method.noexcept ? "call_noexcept" : "call"}<${cxxSpelling(method.result)}>(${values.join(", ")})`;
  return `if (auto python = bindline_override(this, ${cxxString(pythonName)}${lengths})) return python${takesResult ? ".taking_result()" : ""}.${call};`;
}

/** What follows a method's parameters, with a space before each word. */
export function qualifiersOf(method: Callable): string {
  const words = [
    method.const && "const",
    method.volatile && "volatile",
    method.refQualifier,
    method.noexcept && "noexcept",
  ];
  return words.map((word) => (word ? ` ${word}` : "")).join("");
}

function overridingMethod(names: CxxNames, record: RecordDeclaration, slot: OverrideSlot): HelperMethod {
  const { method, pythonName } = slot;
  const own = names.speller.memberName(method);
  const qualifiers = qualifiersOf(method);
  const list = method.parameters
    .map(({ type }, position) => cxxSpelling(type, pythonName === undefined ? "" : `a${position}`))
    .join(", ");
  const signature =
    method.kind === "conversion"
      ? `${own}()${qualifiers} override`
      : `auto ${own}(${list})${qualifiers} -> ${cxxSpelling(method.result)} override`;
  // A method that does not compile costs only its own override, unless nothing of it is left to drop.
  const blamed = pythonName === undefined || method.binding?.injected !== undefined ? record : method;
  return {
    signature: `${subjectMarker({ id: blamed.id, part: "overrides" })}\n    ${signature}`,
    body: [...(pythonName === undefined ? [] : [dispatch(slot)]), fallback(names, record, slot)],
  };
}

function overridingClass(
  names: CxxNames,
  record: RecordDeclaration,
  slots: readonly OverrideSlot[],
  movedBases?: readonly Type[],
): HelperClass {
  const name = names.overriding(record);
  const base = cxxScopeName(record);
  const callsPrivate = slots.some(({ method }) => method.access === "private" && !method.pure);
  // Only this kind of cast reaches a private base.
  const moves = movedBases?.map((type) => cxxSpelling(type)).map((cxx) => `${cxx}((${cxx} &&)made)`);
  return {
    marker: subjectMarker({ id: record.id, part: "overrides" }),
    name,
    bases: [
      base,
      ...(callsPrivate ? [`bindline::InheritedTable<${name}, ${base}>`] : []),
      `bindline::Overriding<${base}>`,
    ],
    declarations: moves
      ? [`${name}(bindline::Moved, ${base} &&made) : ${[...moves, `${base}(std::move(made))`].join(", ")} {}`]
      : [
          `${name}() = default;`,
          `template <class... A> explicit ${name}(bindline::Forward, A &&...values) : ${base}(std::forward<A>(values)...) {}`,
        ],
    methods: slots.map((slot) => overridingMethod(names, record, slot)),
  };
}

/** One class for each protected member that is bound. */
export function exposingClasses(names: CxxNames, { record, exposed }: PyScope): HelperClass[] {
  if (!record) return [];
  const base = cxxScopeName(record);
  return Array.from(exposed, (member) => ({
    marker: subjectMarker({ id: member.id }),
    name: names.exposing(member),
    bases: [base],
    declarations: [`using ${base}::${names.speller.memberName(member)};`],
    methods: [],
  }));
}

/** The classes that must be defined before the statements of a scope. */
export function helperClasses(names: CxxNames, scope: PyScope): HelperClass[] {
  const { record, overrides, movedBases } = scope;
  const overriding = record && overrides ? [overridingClass(names, record, overrides, movedBases)] : [];
  return [...overriding, ...exposingClasses(names, scope)];
}
