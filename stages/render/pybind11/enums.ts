import type { EnumDeclaration } from "../../../ir-schema/declarations.js";
import { builtinClass } from "../../../ir-schema/queries/builtins.js";
import { cxxTypeName, declaredType } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { enumeratorName, freeName, pythonName } from "../common/python-names.js";
import { integerLiteral, planConstant } from "./constants.js";
import { call, docLiteral } from "./cxx-code.js";
import { useIntegerEnum } from "./glue.js";
import type { EnumEntry, PyScope } from "./plan-model.js";
import type { Planner } from "./planner.js";
import { builtin } from "./python-types.js";

/** Single bits and their combinations, with a gap that a plain count from 0 or 1 would not have. */
function looksLikeFlags(planner: Planner, declaration: EnumDeclaration): boolean {
  const values = [...new Set(declaration.enumerators.map(({ value }) => BigInt(value ?? 0)))];
  const bits = values.filter((value) => value > 0n && (value & (value - 1n)) === 0n);
  const mask = bits.reduce((all, bit) => all | bit, 0n);
  if (bits.length < 2 || values.some((value) => value < 0n || (value & ~mask) !== 0n)) return false;
  const hasGap = values.some((value) => value > BigInt(values.length));
  const combines = (each: (typeof planner.index.all)[number]) =>
    each.kind === "function" && each.operator === "|" && each.result.spelling === declaration.qualifiedName;
  return (
    hasGap || (!values.includes(0n) && !values.includes(3n) && values.length > 2) || planner.index.all.some(combines)
  );
}

function enumeratorsOf({ enumerators }: EnumDeclaration): EnumEntry["enumerators"] {
  const taken = new Set<string>();
  return enumerators.map((enumerator) => {
    const name = freeName(enumeratorName(enumerator), taken);
    taken.add(name);
    return { name, value: String(enumerator.value ?? 0), doc: docstringOf(enumerator) };
  });
}

/** An enum with no name or no enumerators gets no class: its values are plain integers. */
export function registerEnum(planner: Planner, declaration: EnumDeclaration, scope: PyScope): EnumEntry | undefined {
  if (declaration.unnamed || declaration.enumerators.length === 0) return undefined;
  const name = planner.claimFree(scope, pythonName(planner.index, declaration));
  const cxx = cxxTypeName(declaration);
  const enumerators = enumeratorsOf(declaration);
  const base = looksLikeFlags(planner, declaration) ? "IntFlag" : "IntEnum";
  const doc = docstringOf(declaration);
  const isCharacter = ["character", "bool"].includes(builtinClass(declaration.underlying) ?? "");
  if (isCharacter) useIntegerEnum(planner, cxx);
  const lines = [
    `${isCharacter ? "bindline::character_enum" : "py::native_enum"}<${cxx}>(scope, ${cxxString(name)}, "enum.${base}", ${docLiteral(doc).replaceAll("\n", "\n    ")})`,
    ...enumerators.map(
      (each) =>
        `    .value(${cxxString(each.name)}, static_cast<${cxx}>(${integerLiteral(each.value)})${each.doc && `, ${cxxString(each.doc)}`})`,
    ),
    "    .finalize()",
  ];
  const opened =
    base === "IntEnum" ? [{ expression: call("bindline::open_enum", `scope.attr(${cxxString(name)})`) }] : [];
  planner.registrations.push({
    scope,
    statements: [{ subject: { id: declaration.id }, expression: lines.join("\n") }, ...opened],
  });
  const members = new Map(enumerators.toReversed().map((each) => [each.value, each.name]));
  planner.enums.set(declaration.id, { type: scope.member(name), path: scope.dotted(name), members });
  planner.outcomes.bound(declaration, scope.dotted(name), `enum.${base}`);
  return { kind: "enum", name, base, isNative: !isCharacter, enumerators, doc };
}

/** Puts the enumerators of an unscoped enum into the scope around it too. */
export function exportEnumerators(planner: Planner, declaration: EnumDeclaration, scope: PyScope): void {
  const bound = planner.enums.get(declaration.id);
  if (!bound && !declaration.unnamed) {
    const name = pythonName(planner.index, declaration);
    const statement = { expression: call("bindline::define", "scope", cxxString(name), "py::type::of(py::int_())") };
    planner.addAttribute(scope, {
      name,
      form: "alias",
      type: builtin("int"),
      doc: docstringOf(declaration),
      statement,
    });
  }
  if (!bound)
    planner.outcomes.bound(
      declaration,
      scope.dotted(declaration.unnamed ? (declaration.enumerators[0]?.name ?? "") : declaration.name),
      "int",
    );
  if (bound && !(declaration.binding?.exportValues ?? !declaration.scoped)) return;
  for (const { name, value, doc } of enumeratorsOf(declaration)) {
    // It stays reachable through its enum.
    if (scope.names.has(name)) continue;
    const constant = planConstant(planner, value, declaredType(declaration));
    const statement = {
      subject: { id: declaration.id },
      expression: call("bindline::constant", "scope", cxxString(name), constant.object),
    };
    planner.addAttribute(scope, {
      name,
      form: "constant",
      type: constant.type,
      value: bound ? undefined : value,
      doc: bound ? "" : doc,
      statement,
    });
  }
}
