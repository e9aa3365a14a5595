import type { Binding } from "../../../ir-schema/bindings.js";
import type {
  Declaration,
  FieldDeclaration,
  MacroDeclaration,
  RecordDeclaration,
  VariableDeclaration,
} from "../../../ir-schema/declarations.js";
import { dtypeName, isArithmetic } from "../../../ir-schema/queries/builtins.js";
import { cxxScopeName } from "../../../ir-schema/queries/declaration-queries.js";
import {
  arrayShape,
  bareType,
  isConst,
  nonReferenceType,
  pointerTo,
  referenceTo,
  unqualifiedType,
  withConst,
} from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString, docstringOf } from "../common/literals.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { pythonName } from "../common/python-names.js";
import { planConstant } from "./constants.js";
import { braced, call, docLiteral, type Expression, type Lambda } from "./cxx-code.js";
import { planOverload } from "./overloads.js";
import type { Overload, PyScope } from "./plan-model.js";
import type { BoundClass, Planner } from "./planner.js";
import { exposingClass } from "./protected-access.js";
import { ANY, builtin, named, ndarray, type PyType, spellType } from "./python-types.js";
import { NO_RESULT } from "./results.js";
import { convert, givenToPython, objectConversion } from "./value-types.js";

/** A field or variable, as the C++ that reaches it. */
interface Place {
  readonly expression: string;
  readonly type: Type;
  /** The class of `self`. A variable has none. */
  readonly record?: RecordDeclaration;
  readonly isBitField?: boolean;
  readonly binding?: Binding;
}

interface Accessors {
  readonly get: Expression;
  readonly type: PyType;
  readonly set?: Expression;
  readonly accepts?: PyType;
}

export function asFunction({ function: lambda, extras }: Pick<Overload, "function" | "extras">): Expression {
  return call("bindline::function", lambda, braced(extras));
}

/** The getter takes a mutable object; what it returns is as writable as that object is. */
function handWritten(place: Place, body: string, extras: string[] = []): Expression {
  const lambda: Lambda = {
    parameters: place.record ? [`${cxxScopeName(place.record)} &self`] : [],
    result: "py::object",
    body: [`return ${body};`],
  };
  return asFunction({ function: lambda, extras });
}

function handWrittenSetter(place: Place, parameter: string, body: readonly string[]): Expression {
  const lambda = { parameters: [...(place.record ? [`${cxxScopeName(place.record)} &self`] : []), parameter], body };
  return asFunction({ function: lambda, extras: place.record ? ["bindline::writes<0>()"] : [] });
}

function ownerOf(place: Place): string {
  return place.record ? "bindline::wrapper_of(self)" : "py::none()";
}

function arrayAccessors(planner: Planner, place: Place): Accessors {
  const { expression } = place;
  const { element, shape } = arrayShape(place.type);
  if (element.kind === "builtin" && element.name === "char" && shape.length === 1 && !place.binding?.bytes) {
    const set = handWrittenSetter(place, "const std::string &value", [`bindline::assign_text(${expression}, value);`]);
    return {
      get: handWritten(place, `bindline::text_in(${expression})`),
      type: builtin("str"),
      set,
      accepts: builtin("str"),
    };
  }
  const set = handWrittenSetter(place, "const py::sequence &value", [`bindline::assign_array(${expression}, value);`]);
  if (isArithmetic(element)) {
    const viewed = place.binding?.readonly ? `std::as_const(${expression})` : expression;
    const type = ndarray(dtypeName(element, planner.index.ir.provenance));
    return {
      get: handWritten(place, `bindline::array_view(${viewed}, ${ownerOf(place)})`),
      type,
      set,
      accepts: named("numpy.typing", "ArrayLike"),
    };
  }
  const type = shape.reduce(
    (inner: PyType) => builtin("list", inner),
    givenToPython(planner, element.kind === "record" ? referenceTo(element) : element).type,
  );
  const assignable =
    element.kind !== "pointer" && planner.index.isAssignable(element) && planner.index.isCopyable(element);
  const get = handWritten(place, `bindline::to_list(${expression})`, place.record ? ["bindline::member_view()"] : []);
  return assignable ? { get, type, set, accepts: named("collections.abc", "Sequence", ANY) } : { get, type };
}

function getter(planner: Planner, place: Place): Pick<Accessors, "get" | "type"> {
  const { expression, record, binding } = place;
  const stored = nonReferenceType(place.type);
  const conversion = stored.kind === "record" ? attempt(() => convert(planner, stored, "out")) : undefined;
  const array = conversion instanceof Refusal ? undefined : conversion?.array;
  const view =
    array === "eigen" && record
      ? "bindline::converted_view"
      : array === "matx" && binding?.shareMemory
        ? "bindline::opencv::matx_view"
        : undefined;
  if (view && conversion && !(conversion instanceof Refusal))
    return { get: handWritten(place, `${view}(${expression}, ${ownerOf(place)})`), type: conversion.type };
  const isObject = objectConversion(planner, stored) !== undefined;
  const byReference =
    isObject ||
    (conversion && !(conversion instanceof Refusal) && conversion.moveOnly) ||
    (array === "mat" && isConst(stored));
  const result =
    stored.kind === "array"
      ? pointerTo(stored.element)
      : byReference || place.type.kind === "reference"
        ? referenceTo(stored)
        : unqualifiedType(stored);
  const overload = planOverload(planner, {
    parameters: [],
    result,
    self: record && { record, access: "read" },
    binding,
    invoke: () => expression,
  });
  const parameters = overload.function.parameters.map((each) => each.replace(/^const /, ""));
  const extras = overload.extras.map((extra) =>
    isObject && place.type.kind !== "reference" ? extra.replace("::view<0>", "::member_view") : extra,
  );
  return { get: asFunction({ function: { ...overload.function, parameters }, extras }), type: overload.result };
}

function setter(planner: Planner, place: Place): Pick<Accessors, "set" | "accepts"> {
  const { expression, record, type } = place;
  const value = bareType(type);
  if (place.isBitField) {
    const cxx = cxxSpelling(value);
    const body = [
      `const ${cxx} old = ${expression};`,
      `${expression} = value;`,
      `if (${expression} == value) return;`,
      `${expression} = old;`,
      'throw std::overflow_error("the value does not fit in the bit-field");',
    ];
    return { set: handWrittenSetter(place, `${cxx} value`, body), accepts: convert(planner, value, "in").type };
  }
  const movable = value.kind === "record" && value.template === "std::unique_ptr";
  if (value.kind === "array" || (!movable && !planner.index.isAssignable(value))) return {};
  const parameter = {
    name: "value",
    type: value.kind === "record" && !movable ? referenceTo(withConst(value)) : value,
  };
  const overload = attempt(() =>
    planOverload(planner, {
      parameters: [parameter],
      result: NO_RESULT,
      self: record && { record, access: "write" },
      binding: place.binding,
      invoke: ([given]) => `${expression} = ${given}`,
    }),
  );
  // A pointer to a converted copy would dangle at once.
  const dangles =
    value.kind === "pointer" &&
    !(overload instanceof Refusal) &&
    !overload.function.parameters.at(-1)?.match(/\*value$|bindline::/);
  if (overload instanceof Refusal || overload.outputs > 0 || dangles) return {};
  const extras = !record && value.kind === "pointer" ? ["bindline::keeps_forever<0>()"] : overload.extras;
  return { set: asFunction({ function: overload.function, extras }), accepts: overload.parameters[0]?.type };
}

function accessors(planner: Planner, place: Place): Accessors {
  const isArray = place.type.kind === "array" && place.type.length;
  const all = isArray
    ? arrayAccessors(planner, place)
    : { ...getter(planner, place), ...(isConst(nonReferenceType(place.type)) ? {} : setter(planner, place)) };
  return isConst(place.type) || place.binding?.readonly ? { get: all.get, type: all.type } : all;
}

/** Whether the support code can read and write the field knowing only its type and offset. */
function isPlainField(planner: Planner, { type, bits, binding }: FieldDeclaration, record: RecordDeclaration): boolean {
  if (bits || record.packed || type.volatile || binding?.bytes) return false;
  const conversion = ["builtin", "enum", "record"].includes(type.kind)
    ? attempt(() => convert(planner, type, "in"))
    : undefined;
  return (
    conversion !== undefined &&
    !(conversion instanceof Refusal) &&
    !conversion.array &&
    !conversion.holdsPointers &&
    !conversion.moveOnly &&
    !/shared_ptr|Eigen::/.test(type.spelling)
  );
}

export function bindField(
  planner: Planner,
  owner: BoundClass,
  field: FieldDeclaration,
  inUnion: boolean,
  through?: Declaration,
): void {
  const { record, scope } = owner;
  const name = pythonName(planner.index, field);
  const own = planner.index.cxxName(field);
  const exposed = field.access === "protected" && !through;
  if (exposed && (field.bits || field.type.kind === "reference"))
    throw new Refusal("unsupported-type", "a protected bit-field or reference has no address to reach it by");
  const holder = exposed ? exposingClass(planner, owner, field) : "Self";
  const place = {
    expression: exposed ? `(self.*&${holder}::${own})` : `self.${own}`,
    type: field.type,
    record,
    isBitField: field.bits !== undefined,
    binding: field.binding,
  };
  const { get, set, type, accepts } = accessors(planner, place);
  const doc = docstringOf(field);
  const documented = doc ? docLiteral(doc) : undefined;
  const expression =
    !through && isPlainField(planner, field, record)
      ? call(
          set ? "bindline::field" : "bindline::field</* writable */ false>",
          "scope",
          cxxString(name),
          `&${holder}::${own}`,
          documented,
        )
      : call("bindline::property", "scope", cxxString(name), get, set ?? "py::none()", docLiteral(doc));
  planner.addAttribute(scope, {
    name,
    form: set ? "field" : "read-only-field",
    type,
    accepts,
    doc,
    statement: { subject: { id: field.id }, expression },
  });
  owner.fields.push({ name, field, accepts, inUnion });
  planner.outcomes.bound(field, scope.dotted(name), spellType(type));
}

export function bindVariable(
  planner: Planner,
  declaration: VariableDeclaration | MacroDeclaration,
  scope: PyScope,
  owner?: BoundClass,
): void {
  const name = pythonName(planner.index, declaration);
  const doc = docstringOf(declaration);
  const common = { name, doc };
  const subject = { id: declaration.id };
  const { value, type } = declaration;
  if (!type) throw new Refusal("unsupported-type", "it has no type");
  if (value !== undefined) {
    const constant = planConstant(planner, value, type);
    const text = constant.python.kind === "text" && constant.python.text !== "..." ? constant.python.text : undefined;
    if (type.kind === "enum") convert(planner, type, "out");
    const expression = call(
      "bindline::constant",
      "scope",
      cxxString(name),
      constant.object,
      owner && doc ? docLiteral(doc) : undefined,
    );
    planner.addAttribute(scope, {
      ...common,
      form: "constant",
      type: constant.type,
      value: text,
      statement: { subject, expression },
    });
    planner.outcomes.bound(declaration, scope.dotted(name), spellType(constant.type));
    return;
  }
  const own = planner.speller.memberName(declaration);
  const expression =
    owner && declaration.access === "protected"
      ? `${exposingClass(planner, owner, declaration)}::${own}`
      : planner.speller.qualified(declaration);
  const found = accessors(planner, { expression, type, binding: declaration.binding });
  const statement = {
    subject,
    expression: call(
      "bindline::variable",
      "scope",
      cxxString(name),
      found.get,
      found.set ?? "py::none()",
      docLiteral(doc),
    ),
  };
  planner.addAttribute(scope, { ...common, form: found.set ? "variable" : "constant", type: found.type, statement });
  planner.needSymbol(declaration);
  planner.outcomes.bound(declaration, scope.dotted(name), spellType(found.type));
}
