// Plans enums and their enumerators.
import type { EnumDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import { docstringOf } from "../../common/docstrings.js";
import { enumeratorName, freeName, hiddenSuffix, pythonName } from "../../common/python-names.js";
import type { EnumEntry } from "../model/entries.js";
import { builtin } from "../model/python-types.js";
import type { PyScope } from "../model/scopes.js";
import type { Planner } from "../planner.js";
import { planConstant } from "../values/constants.js";

export function enumeratorsOf(planner: Planner, declaration: EnumDeclaration): EnumEntry["enumerators"] {
  const taken = new Set<string>();
  return declaration.enumerators.map((enumerator) => {
    const name = freeName(enumeratorName(enumerator), taken);
    taken.add(name);
    return {
      name,
      value: String(enumerator.value ?? 0),
      doc: docstringOf(enumerator),
      named: planner.constants.of(declaration, enumerator),
    };
  });
}

/** An enum with no name or no enumerators gets no class: its values are plain integers. */
export function registerEnum(planner: Planner, declaration: EnumDeclaration, scope: PyScope): EnumEntry | undefined {
  if (declaration.unnamed || declaration.enumerators.length === 0) return undefined;
  const name = planner.claimFree(scope, planner.nameOf(declaration) + hiddenSuffix(declaration));
  const enumerators = enumeratorsOf(planner, declaration);
  const base = declarationAnswer(declaration, "flags") ? "IntFlag" : "IntEnum";
  const doc = docstringOf(declaration);
  const entry: EnumEntry = { kind: "enum", name, base, isScoped: declaration.scoped === true, enumerators, doc };
  // Programs were written when it had no class.
  const isAdded = planner.index.ir.provenance.files?.added?.includes(declaration.location.file) ?? false;
  const takesIntegers = isAdded || (planner.enumsTakeIntegers && !declaration.scoped);
  planner.definitions.push({ kind: "enum", scope, declaration, entry, takesIntegers });
  const members = new Map(enumerators.toReversed().map((each) => [each.value, each.name]));
  planner.enums.set(declaration.id, { type: scope.member(name), path: scope.dotted(name), members });
  planner.outcomes.bound(declaration, scope.dotted(name), `enum.${base}`);
  return entry;
}

/** Puts the enumerators of an unscoped enum into the scope around it too. */
export function exportEnumerators(planner: Planner, declaration: EnumDeclaration, scope: PyScope): void {
  const bound = planner.enums.get(declaration.id);
  if (!bound && !declaration.unnamed) {
    const name = pythonName(planner.index, declaration);
    planner.addAttribute(scope, {
      name,
      form: "alias",
      type: builtin("int"),
      doc: docstringOf(declaration),
      source: { kind: "integer-class" },
    });
  }
  if (!bound)
    planner.outcomes.bound(
      declaration,
      scope.dotted(declaration.unnamed ? (declaration.enumerators[0]?.name ?? "") : declaration.name),
      "int",
    );
  if (bound && !(declaration.binding?.exportValues ?? !declaration.scoped)) return;
  for (const each of enumeratorsOf(planner, declaration)) addEnumerator(planner, declaration, scope, each);
}

/** For a using-declaration that names one. */
export function showEnumerator(planner: Planner, declaration: EnumDeclaration, scope: PyScope, name: string): void {
  const enumerator = enumeratorsOf(planner, declaration)[
    declaration.enumerators.findIndex((each) => each.name === name)
  ];
  if (enumerator) addEnumerator(planner, declaration, scope, enumerator);
}

function addEnumerator(
  planner: Planner,
  declaration: EnumDeclaration,
  scope: PyScope,
  { name, value, doc, named }: EnumEntry["enumerators"][number],
): void {
  // It stays reachable through its enum.
  if (scope.names.has(name)) return;
  const isBound = planner.enums.has(declaration.id);
  const constant = planConstant(planner, value, declaredType(declaration));
  planner.addAttribute(scope, {
    name,
    form: "constant",
    type: constant.type,
    value: isBound ? undefined : value,
    doc: isBound ? "" : doc,
    source: { kind: "constant", constant: constant.constant, named },
    subject: { id: declaration.id },
  });
}
