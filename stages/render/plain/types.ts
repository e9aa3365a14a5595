// Declares the submodules, classes, exceptions and enums, which all come before any function.

import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import { docLiteral } from "../cxx/code.js";
import type { Plan } from "../python/model/plan-model.js";
import { type Definition, declarationOf } from "../python/model/scopes.js";
import { indented, laidOut, type Piece, type Printing } from "./printing.js";

type Of<Kind extends Definition["kind"]> = Definition & { kind: Kind };

export function classType(printing: Printing, { record, scope, bases, holder }: Of<"class">): string {
  const { ns } = printing.dialect;
  const own = printing.typeName(record);
  const types = [
    own,
    ...bases.map((each) => printing.typeName(each)),
    ...(scope.overrides ? [printing.overriding(record)] : []),
    ...(holder ? [printing.dialect.holder(holder, own)] : []),
  ];
  return `${ns}::class_<${types.join(", ")}>`;
}

function classText(printing: Printing, definition: Of<"class">, around: string): string {
  const { ns, abilities } = printing.dialect;
  const { scope, displaced, bases } = definition;
  const extras = [
    ...(displaced && bases.length === 1 && abilities.hasAnyBases ? [`${ns}::multiple_inheritance()`] : []),
    ...(scope.final ? [`${ns}::is_final()`] : []),
    ...(scope.entries.some((each) => each.kind === "protocol" && each.protocol.kind === "attributes")
      ? [`${ns}::dynamic_attr()`]
      : []),
  ];
  const variable = `${classType(printing, definition)} ${printing.variable(scope)}`;
  return laidOut(variable, [around, cxxString(scope.name)], extras, scope.doc);
}

function exceptionTexts(printing: Printing, plan: Plan, definition: Of<"exception">, around: string): string[] {
  const { scope, record, bases, standard } = definition;
  const { ns, words } = printing.dialect;
  const classOf = (base: (typeof bases)[number]) => {
    const own = plan.definitions.find((each) => each.kind === "exception" && each.record === base);
    const from = printing.index.ir.imports?.find(({ types }) => Object.hasOwn(types, base.id));
    return own ? printing.variable(own.scope) : printing.lookUp(from?.types[base.id] ?? "", from);
  };
  const list = bases.map(classOf);
  const base = list.length > 1 ? `${ns}::make_tuple(${list.join(", ")})` : (list[0] ?? `PyExc_${standard}`);
  const variable = printing.variable(scope);
  return [
    `${ns}::object ${variable} = ${words.exception}<${printing.typeName(record)}>(${around}, ${cxxString(scope.name)}, ${base})`,
    ...(scope.doc ? [`${variable}.attr("__doc__") =\n${indented(docLiteral(scope.doc))}`] : []),
  ];
}

function enumTexts(printing: Printing, definition: Of<"enum">): string[] {
  const { scope, declaration, entry, takesIntegers } = definition;
  const type = printing.scopeName(declaration);
  const { extras, after } = printing.dialect.enumeration(entry, printing.typeName(declaration), takesIntegers);
  const values = entry.enumerators.map(({ name, doc }, at) =>
    laidOut(".value", [cxxString(name), `${type}::${declaration.enumerators[at]?.name}`], [], doc),
  );
  const links = [
    ...values,
    ...(definition.exportsValues ? [".export_values()"] : []),
    ...after.filter((each) => each.startsWith(".")),
  ];
  const made = `${printing.dialect.ns}::enum_<${printing.typeName(declaration)}>`;
  const head = laidOut(made, [printing.variable(scope), cxxString(entry.name)], extras, entry.doc);
  return [[head, ...links.map((each) => indented(each))].join("\n"), ...after.filter((each) => !each.startsWith("."))];
}

function mappingText(printing: Printing, { exception: { type, args }, module, name }: Of<"mapped-exception">): string {
  const { ns, words } = printing.dialect;
  const values = args?.map((each) => `error.${each.name}${each.isMethod ? "()" : ""}`) ?? ["error.what()"];
  const cls = `${words.import}(${cxxString(module)}).attr(${cxxString(name)})`;
  const raise = `PyErr_SetObject(${ns}::object(${cls}).ptr(), ${ns}::make_tuple(${values.join(", ")}).ptr());`;
  const text = `glue::translate<${cxxSpelling(type)}>([](auto &error) { (void)error; ${raise} })`;
  return printing.using(printing.tidy(text), "translate");
}

function definitionTexts(printing: Printing, plan: Plan, definition: Definition): string[] {
  const { ns, abilities } = printing.dialect;
  const { scope } = definition;
  const [around, name] = [printing.variable(scope.parent ?? plan.root), cxxString(scope.name)];
  const bound = (binder: string, type: Type, more: string, ...needs: string[]) =>
    printing.using(printing.tidy(`${binder}<${cxxSpelling(type)}>(${around}, ${name}${more})`), ...needs);
  switch (definition.kind) {
    case "import":
      return [printing.lookUp("", scope.from)];
    case "submodule":
      return [laidOut(`${ns}::module_ ${printing.variable(scope)} = ${around}.def_submodule`, [name], [], scope.doc)];
    case "class":
      return [classText(printing, definition, around)];
    case "exception":
      return exceptionTexts(printing, plan, definition, around);
    case "enum":
      return enumTexts(printing, definition);
    case "mapped-exception":
      return [mappingText(printing, definition)];
    case "handle":
      return [bound("glue::bind_opaque", definition.type, "", "opaque", "optional")];
    case "container": {
      const local = abilities.hasHolders ? `, ${ns}::module_local(${definition.local})` : "";
      return [bound(`${ns}::bind_${definition.shape}`, definition.type, local, `bound-${definition.shape}`)];
    }
    default:
      throw new Error(`the plan has a ${definition.kind}, which needs the runtime`);
  }
}

export function definitionPieces(printing: Printing, plan: Plan, definition: Definition): Piece[] {
  const id = declarationOf(definition)?.id;
  return definitionTexts(printing, plan, definition).map((text) => ({ text, subject: id ? { id } : undefined }));
}
