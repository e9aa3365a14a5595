// Binds fields, variables and constants.

import type {
  Declaration,
  FieldDeclaration,
  MacroDeclaration,
  RecordDeclaration,
  Value,
  VariableDeclaration,
} from "../../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../../ir-schema/queries/answers.js";
import { isConst } from "../../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { docstringOf } from "../../../common/docstrings.js";
import { attempt, Refusal } from "../../../common/outcomes.js";
import { pythonName } from "../../../common/python-names.js";
import { pointingClasses } from "../../calls/copies.js";
import { planPointerCall } from "../../calls/overloads.js";
import { mentionsEigen } from "../../libraries/eigen.js";
import type { AttributeEntry, AttributeSource } from "../../model/entries.js";
import { spellType } from "../../model/python-types.js";
import type { PyScope } from "../../model/scopes.js";
import { needsRuntime, requireRuntime } from "../../plain/abilities.js";
import type { BoundClass, Planner } from "../../planner.js";
import { planConstant } from "../../values/constants.js";
import { isContainer, isViewed } from "../../values/containers.js";
import { objectConversion } from "../../values/objects.js";
import { convert } from "../../values/value-types.js";
import { expose } from "../protected-access.js";
import { planAccessors } from "./accessors.js";

/** Whether an assignment replaces an object whose numbers an array may show. */
function holdsBuffer({ index }: Planner, { type }: FieldDeclaration): boolean {
  const record = index.recordOf(type);
  return record !== undefined && [record, ...index.ancestors(record)].some(({ binding }) => binding?.buffer);
}

/** Whether the runtime can read and write the field knowing only its type and offset. */
function isPlainField(planner: Planner, field: FieldDeclaration, record: RecordDeclaration): boolean {
  const { type, bits, binding } = field;
  if (bits || record.packed || type.volatile || binding?.bytes || declarationAnswer(field, "textLengths")) return false;
  if (declarationAnswer(record, "usesPython") || planner.index.recordOf(type)?.binding?.identity) return false;
  if (holdsBuffer(planner, field)) return false;
  // The elements of a field that a rule makes read-only are so too.
  if (binding?.readonly && isViewed(planner, type)) return false;
  const conversion = ["builtin", "enum", "record"].includes(type.kind)
    ? attempt(() => convert(planner, type, "in"))
    : undefined;
  // Reading or writing an object that holds pointers makes ties.
  if (conversion === undefined || conversion instanceof Refusal || pointingClasses(planner, type).length > 0)
    return false;
  if (conversion.array || conversion.holdsPointers || conversion.moveOnly) return false;
  return !type.spelling.includes("shared_ptr") && !mentionsEigen(type);
}

/** `through` is a using-declaration that brings the field into the class. */
export function bindField(
  planner: Planner,
  owner: BoundClass,
  field: FieldDeclaration,
  inUnion: boolean,
  through?: Declaration,
): void {
  const { record, scope } = owner;
  const name = pythonName(planner.index, field);
  const exposed = field.access === "protected" && !through;
  if (exposed && (field.bits || field.type.kind === "reference"))
    throw new Refusal("unsupported-type", "a protected bit-field or reference has no address to reach it by");
  if (exposed) expose(owner, field);
  const place = { declaration: field, owner: record, exposed };
  const { get, set: usual, type, accepts } = planAccessors(planner, place);
  const isGuarded = usual?.kind === "call" && holdsBuffer(planner, field);
  const set = isGuarded ? { ...usual, effects: [...usual.effects, { kind: "moves-buffer" as const }] } : usual;
  const source: AttributeSource =
    !through && isPlainField(planner, field, record)
      ? { kind: "plain-field", place, writable: set !== undefined, isViewed: isViewed(planner, field.type) }
      : { kind: "accessors", get, set, holder: "object", call: planPointerCall(planner, field) };
  const form = set ? "field" : "read-only-field";
  planner.addAttribute(scope, {
    name,
    form,
    type,
    accepts,
    doc: docstringOf(field),
    source,
    subject: { id: field.id },
  });
  owner.fields.push({ name, field, accepts, inUnion });
  planner.outcomes.bound(field, scope.dotted(name), spellType(type));
  if (planner.plain && set && isContainer(planner, field.type))
    planner.outcomes.bindsInPart(field, needsRuntime(planner.plain, "it reads as a copy; a view on a container"));
}

type Described = Pick<AttributeEntry, "form" | "type" | "value" | "source">;

function asConstant(planner: Planner, declaration: Declaration, value: Value, declared: Type): Described {
  const { constant, python, type } = planConstant(planner, value, declared);
  if (declared.kind === "enum") convert(planner, declared, "out");
  const shown = python.kind === "text" && python.text !== "..." ? python.text : undefined;
  return {
    form: "constant",
    type,
    value: shown,
    source: { kind: "constant", constant, named: planner.constants.of(declaration) },
  };
}

function asVariable(planner: Planner, declaration: VariableDeclaration, owner: BoundClass | undefined): Described {
  const exposed = owner !== undefined && declaration.access === "protected";
  if (exposed) expose(owner, declaration);
  const accessors = planAccessors(planner, { declaration, owner: owner?.record, exposed });
  const { get, type } = accessors;
  // With no runtime a module has no properties, so its variable is read once.
  const isReadOnce = planner.plain && !owner;
  if (isReadOnce && !isConst(declaration.type) && !objectConversion(planner, declaration.type))
    requireRuntime(planner, "a variable outside a class");
  const set = isReadOnce ? undefined : accessors.set;
  return {
    form: set ? "variable" : "constant",
    type,
    source: {
      kind: "accessors",
      get,
      set,
      holder: "nothing",
      call: planPointerCall(planner, declaration),
    },
  };
}

export function bindVariable(
  planner: Planner,
  declaration: VariableDeclaration | MacroDeclaration,
  scope: PyScope,
  owner?: BoundClass,
): void {
  const name = pythonName(planner.index, declaration);
  const { value, type } = declaration;
  const isVariable = value === undefined && declaration.kind === "variable";
  if (!type || (value === undefined && !isVariable)) throw new Refusal("unsupported-type", "it has no type");
  const described = isVariable
    ? asVariable(planner, declaration, owner)
    : asConstant(planner, declaration, value ?? null, type);
  planner.addAttribute(scope, { ...described, name, doc: docstringOf(declaration), subject: { id: declaration.id } });
  if (isVariable) planner.needSymbol(declaration);
  planner.outcomes.bound(declaration, scope.dotted(name), spellType(described.type));
}
