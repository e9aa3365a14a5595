// Binds class templates: their specializations in the IR, and for CUDA what makes others when a kernel compiles.

import { append } from "../../../../ir-schema/collections.js";
import type { FieldDeclaration, RecordDeclaration, TemplateDeclaration } from "../../../../ir-schema/declarations.js";
import {
  fieldsOf,
  isCallable,
  isPublic,
  isScope,
  patternOf,
} from "../../../../ir-schema/queries/declaration-queries.js";
import { isConst, targetType } from "../../../../ir-schema/queries/type-queries.js";
import type { TemplateArgument } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonName, shownArguments } from "../../common/python-names.js";
import { isCustomization } from "../../common/screening.js";
import type { Template, TemplateParameter } from "../model/calls.js";
import type { BoundRecord, ClassPattern, Deduction, GivenArgument } from "../model/statements.js";
import { planTemplate } from "./function-templates.js";
import { joinPath, type NumbaPlanner } from "./planner.js";
import { numbaType } from "./types.js";

type Member = [name: string, template: Template];

function givenArguments(planner: NumbaPlanner, names: readonly string[], list: readonly TemplateArgument[]) {
  const given = new Map<string, GivenArgument>();
  for (const [position, name] of names.entries()) {
    const argument = list[position];
    const type = argument?.kind === "type" ? attempt(() => numbaType(planner, argument.type)) : undefined;
    if (type && !(type instanceof Refusal)) given.set(name, type);
    if (argument?.kind === "value" && argument.value !== undefined)
      given.set(name, { kind: "value", value: argument.value });
  }
  return given;
}

/** For each type parameter: the constructors' parameters that have it, or a pointer to it, as their type. */
function deducedFrom({ parameters, pattern }: TemplateDeclaration): Map<string, Deduction[]> {
  const constructors = (isScope(pattern) ? pattern.members : [])
    .filter((member) => member.kind === "constructor")
    .filter(isPublic);
  const places = (name: string) =>
    constructors.flatMap((each) =>
      each.parameters.flatMap(({ type, name: keyword }, position) => {
        const isOfType = (targetType(type) ?? type).spelling.replace(/^const /, "") === name;
        return isOfType ? [{ position, keyword, isPointer: type.kind === "pointer" }] : [];
      }),
    );
  return new Map(parameters.flatMap(({ name }) => (places(name).length > 0 ? [[name, places(name)]] : [])));
}

function implicitMember(callee: Template["callee"], parameters: TemplateParameter[], signature = ""): Template {
  return { kind: "template", signature, parameters, callee, owner: "made", doc: "" };
}

function fieldAccessors({ name: field, type }: FieldDeclaration): Member[] {
  const self: TemplateParameter = { name: "self", mode: "in", held: type, isObject: true, hasDefault: false };
  const value = { ...self, name: "value", isObject: false, pattern: type.spelling };
  const setter: Member = [
    `set ${field}`,
    implicitMember({ kind: "set", field }, [{ ...self, mode: "reference" }, value]),
  ];
  return [[`get ${field}`, implicitMember({ kind: "get", field }, [self])], ...(isConst(type) ? [] : [setter])];
}

/** The constructors that the compiler declares. */
function implicitConstructors(pattern: RecordDeclaration): Member[] {
  if (pattern.members.some((member) => patternOf(member).kind === "constructor")) return [];
  const parameters = fieldsOf(pattern).map(
    ({ name, type }): TemplateParameter => ({
      name,
      mode: "in",
      held: type,
      isObject: false,
      hasDefault: true,
      pattern: type.spelling,
      field: name,
    }),
  );
  return [["__init__", implicitMember({ kind: "aggregate" }, parameters, "(fields...)")]];
}

function grouped(members: readonly Member[]): Map<string, Template[]> {
  const byName = new Map<string, Template[]>();
  for (const [name, template] of members) append(byName, name, template);
  return byName;
}

/** Undefined if the template is instantiated only where the header says, or has parameters that no keyword can give. */
function planPattern(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  made: readonly BoundRecord[],
): ClassPattern | undefined {
  const { pattern, parameters } = template;
  // The IR has no members of a template from outside the kept files.
  const isClosed = template.foreign || made.some(({ record }) => record.specialization?.extern);
  const hasKeywords = parameters.every(
    ({ kind, pack, name, default: given }) => (name && !pack && /^(type|value)$/.test(kind)) || given !== undefined,
  );
  if (!planner.abilities.deducesLate || pattern.kind !== "record" || isClosed || !hasKeywords) return undefined;
  const members = pattern.members.filter((member) => !planner.screening.objection(member));
  const planned = (isStatic: boolean) =>
    members.flatMap((member): Member[] => {
      const callable = patternOf(member);
      const described =
        isCallable(callable) && Boolean(callable.static) === isStatic
          ? attempt(() => planTemplate(planner, member, "made"))
          : undefined;
      if (!described || described instanceof Refusal || callable.kind === "function") return [];
      const special = callable.kind === "constructor" ? "__init__" : "operator" in callable && "__call__";
      return [[special || pythonName(planner.index, member), described]];
    });
  const fields = fieldsOf({ members }).flatMap(fieldAccessors);
  const hasPartials = planner.index.all.some(
    (each) => each.kind === "template" && each.partial?.template === template.id,
  );
  return {
    namespaces: planner.index
      .scopesOf(template)
      .filter((each) => each.kind === "namespace" && !each.inline && !each.name.includes("("))
      .map((each) => each.qualifiedName),
    methods: grouped([...planned(false), ...implicitConstructors(pattern), ...fields]),
    statics: grouped(planned(true)),
    nested: members.filter(({ kind }) => kind === "record" || kind === "alias").map(({ name }) => name),
    isOpen: hasPartials || Boolean(pattern.bases?.length),
  };
}

/** The template's name picks among its specializations, and says what to add to the config for another. */
export function bindClassTemplate(planner: NumbaPlanner, template: TemplateDeclaration, scope: string): void {
  const made = [...planner.records.values()].filter(({ record }) => record.specialization?.template === template.id);
  if (template.partial || (isCustomization(planner.index, template) && made.length === 0)) return;
  const path = joinPath(scope, pythonName(planner.index, template));
  const names = template.parameters.map(({ name }) => name);
  const pattern = planPattern(planner, template, made);
  planner.claim(path, "_RECORD_SYMBOLS");
  planner.add({ kind: "class-template", path, template, deductions: deducedFrom(template), pattern });
  if (pattern) planner.outcomes.bound(template, path, "instantiated when a kernel compiles");
  for (const { record, path: own } of made) {
    const list = record.specialization?.arguments ?? [];
    const [given, shown] = [givenArguments(planner, names, list), shownArguments(record.name, list)];
    planner.add({ kind: "specialization", template: path, path: own, arguments: given, shown });
  }
}

/** It has the classes that the config names through it, and for `load` it is what makes more. */
export function bindAliasTemplate(planner: NumbaPlanner, template: TemplateDeclaration, scope: string): void {
  const path = joinPath(scope, pythonName(planner.index, template));
  if (planner.abilities.deducesLate || planner.has(path) || planner.screening.objection(template)) return;
  planner.claim(path, "_OTHER_SYMBOLS");
  planner.add({ kind: "class-template", path, template, deductions: new Map() });
}

export function bindUses(planner: NumbaPlanner): void {
  for (const [cxx, id] of Object.entries(planner.index.ir.instantiated ?? {})) {
    const owner = planner.records.get(id);
    if (owner) planner.add({ kind: "use", cxx, owner });
  }
}
