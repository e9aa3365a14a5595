// Prints templates as the runtime's `FunctionTemplate` and `ClassPattern` take them, with placeholders in their C++.

import type { TemplateDeclaration } from "../../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling, globalName } from "../../../../ir-schema/syntax/type-spelling.js";
import type { Template, TemplateParameter } from "../model/calls.js";
import type { ClassPattern } from "../model/statements.js";
import { type Data, dictionary, PythonCall } from "./python-data.js";
import { typeData } from "./types.js";

/** A `$` in a C++ name is no placeholder. */
const escaped = (text: string) => text.replaceAll("$", "$$$$");

function argumentText(
  { held, isAddressed, field }: TemplateParameter,
  position: number,
  names: readonly string[],
): string {
  const value = `${isAddressed ? "" : "*"}a${position}`;
  if (field !== undefined) return `static_cast<decltype($SELF::${field})>(${value})`;
  // Nothing is deduced through a conversion.
  const isDeduced = held.spelling.split(/\W+/).some((word) => names.includes(word));
  return takesArray(held) ? `bindline::${isDeduced ? "elements" : "first_of"}(${value})` : value;
}

/** The type of a reference to an array of a template's is known only by its spelling. */
const takesArray = ({ spelling }: TemplateParameter["held"]) => spelling.includes("(&)[");

function parameterData(parameter: TemplateParameter, position: number, names: readonly string[] = []): Data {
  const { name, type, held, mode, hasDefault, pattern, isObject } = parameter;
  return dictionary({
    name,
    type: type && typeData(type),
    cxx: type && cxxSpelling(held),
    mode: mode === "in" ? undefined : mode,
    default: hasDefault ? "by C++" : undefined,
    pattern,
    sized: takesArray(held) || undefined,
    value: isObject ? undefined : argumentText(parameter, position, names),
  });
}

function callText({ callee, names, owner }: Template): string {
  if (callee.kind === "aggregate") return "bindline::same<$SELF>{$VALUES}";
  if (callee.kind !== "callable")
    return callee.kind === "get" ? `a0->${callee.field}` : `(void)(a0->${callee.field} = $VALUES)`;
  const { callable } = callee;
  const brackets = names ? "<$ARGUMENTS>" : "";
  if (!owner) return `${escaped(globalName(callable.qualifiedName))}${brackets}($VALUES)`;
  const cxx = owner === "made" ? "$SELF" : cxxTypeName(owner);
  if (callable.kind === "constructor") return `bindline::same<${cxx}>($VALUES)`;
  if (callable.operator === "()") return "(*a0)($VALUES)";
  return `${callable.static ? `${cxx}::` : "a0->"}${names ? "template " : ""}${escaped(callable.name)}${brackets}($VALUES)`;
}

export function templateKeywords(template: Template): Record<string, Data | undefined> {
  return {
    signature: template.signature,
    names: template.names ?? [],
    parameters: template.parameters.map((each, position) => parameterData(each, position, template.names)),
    call: callText(template),
    cooperative: template.isCooperative,
    doc: template.doc || undefined,
  };
}

export function patternData({ parameters }: TemplateDeclaration, pattern: ClassPattern): PythonCall {
  const described = (members: ClassPattern["methods"]) =>
    new Map([...members].map(([name, list]) => [name, list.map((each) => dictionary(templateKeywords(each)))]));
  return new PythonCall("_bindline.class_pattern", [], {
    namespaces: pattern.namespaces,
    defaults: dictionary(Object.fromEntries(parameters.map((each) => [each.name, each.default]))),
    type_parameters: parameters.filter(({ kind }) => kind === "type").map(({ name }) => name),
    methods: described(pattern.methods),
    statics: described(pattern.statics),
    nested: pattern.nested,
    is_open: pattern.isOpen,
  });
}
