// Binds class templates: their specializations in the IR, and for CUDA what makes others when a kernel compiles.

import type { FieldDeclaration, RecordDeclaration, TemplateDeclaration } from "../../../ir-schema/declarations.js";
import { fieldsOf, isCallable, isPublic, isScope, patternOf } from "../../../ir-schema/queries/declaration-queries.js";
import { isConst, targetType } from "../../../ir-schema/queries/type-queries.js";
import type { TemplateArgument } from "../../../ir-schema/types.js";
import { attempt, Refusal } from "../common/outcomes.js";
import { pythonName, shownArguments } from "../common/python-names.js";
import { isCustomization } from "../common/screening.js";
import { cType } from "./c-types.js";
import { joinPath } from "./callables.js";
import { type Described, planTemplate } from "./function-templates.js";
import type { BoundRecord, NumbaPlanner } from "./numba-planner.js";
import { type Data, dictionary, PythonCall, Source, Tuple } from "./python-data.js";

const SELF = "$SELF";

function argumentData(planner: NumbaPlanner, argument: TemplateArgument | undefined): Data | undefined {
  if (argument?.kind === "value") {
    const { value } = argument;
    return typeof value === "boolean" || value === undefined ? value : new Source(String(value));
  }
  const type = argument?.kind === "type" ? attempt(() => cType(planner, argument.type)) : undefined;
  return type === undefined || type instanceof Refusal ? undefined : [type];
}

/** For each type parameter: the constructors' parameters that have it, or a pointer to it, as their type. */
function deducedFrom({ parameters, pattern }: TemplateDeclaration): Map<string, Data> {
  const constructors = (isScope(pattern) ? pattern.members : [])
    .filter((member) => member.kind === "constructor")
    .filter(isPublic);
  const places = (name: string) =>
    constructors.flatMap((each) =>
      each.parameters.flatMap(({ type, name: keyword }, position) => {
        const isOfType = (targetType(type) ?? type).spelling.replace(/^const /, "") === name;
        return isOfType ? [new Tuple([position, keyword, type.kind === "pointer"])] : [];
      }),
    );
  return new Map(parameters.flatMap(({ name }) => (places(name).length > 0 ? [[name, places(name)]] : [])));
}

function fieldAccessors({ name, type }: FieldDeclaration): [string, Described][] {
  const accessor = (mode: string | undefined, more: Data[], call: string) => ({
    signature: "",
    names: [],
    parameters: [dictionary({ name: "self", mode }), ...more],
    call,
  });
  const value = dictionary({ name: "value", value: "*a1", pattern: type.spelling });
  const setter: [string, Described] = [`set ${name}`, accessor("reference", [value], `(void)(a0->${name} = $VALUES)`)];
  return [[`get ${name}`, accessor(undefined, [], `a0->${name}`)], ...(isConst(type) ? [] : [setter])];
}

/** The constructors that the compiler declares. */
function implicitConstructors(pattern: RecordDeclaration): [string, Described][] {
  if (pattern.members.some((member) => patternOf(member).kind === "constructor")) return [];
  const parameters = fieldsOf(pattern).map(({ name, type }, position) =>
    dictionary({
      name,
      default: "by C++",
      pattern: type.spelling,
      value: `static_cast<decltype(${SELF}::${name})>(*a${position})`,
    }),
  );
  return [["__init__", { signature: "(fields...)", names: [], parameters, call: `bindline::same<${SELF}>{$VALUES}` }]];
}

function grouped(entries: readonly [string, Described][]): Map<string, Data> {
  const names = [...new Set(entries.map(([name]) => name))];
  return new Map(
    names.map((name) => [name, entries.filter(([each]) => each === name).map(([, each]) => dictionary(each))]),
  );
}

/** Undefined if the template is instantiated only where the header says, or has parameters that no keyword can give. */
function planPattern(
  planner: NumbaPlanner,
  template: TemplateDeclaration,
  made: readonly BoundRecord[],
): PythonCall | undefined {
  const { pattern, parameters } = template;
  // The IR has no members of a template from outside the kept files.
  const isClosed = template.foreign || made.some(({ record }) => record.specialization?.extern);
  const hasKeywords = parameters.every(
    ({ kind, pack, name, default: given }) => (name && !pack && /^(type|value)$/.test(kind)) || given !== undefined,
  );
  if (planner.target !== "cuda" || pattern.kind !== "record" || isClosed || !hasKeywords) return undefined;
  const members = pattern.members.filter((member) => !planner.screening.objection(member));
  const planned = (isStatic: boolean) =>
    members.flatMap((member): [string, Described][] => {
      const callable = patternOf(member);
      const described =
        isCallable(callable) && Boolean(callable.static) === isStatic
          ? attempt(() => planTemplate(planner, member, SELF))
          : undefined;
      if (!described || described instanceof Refusal || callable.kind === "function") return [];
      const special = callable.kind === "constructor" ? "__init__" : "operator" in callable && "__call__";
      return [[special || pythonName(planner.index, member), described]];
    });
  const fields = fieldsOf({ members }).flatMap(fieldAccessors);
  const hasPartials = planner.index.all.some(
    (each) => each.kind === "template" && each.partial?.template === template.id,
  );
  return new PythonCall("_bindline.class_pattern", [], {
    namespaces: planner.index
      .scopesOf(template)
      .filter((each) => each.kind === "namespace" && !each.inline && !each.name.includes("("))
      .map((each) => each.qualifiedName),
    defaults: dictionary(Object.fromEntries(parameters.map((each) => [each.name, each.default]))),
    type_parameters: parameters.filter(({ kind }) => kind === "type").map(({ name }) => name),
    methods: grouped([...planned(false), ...implicitConstructors(pattern), ...fields]),
    statics: grouped(planned(true)),
    nested: members.filter(({ kind }) => kind === "record" || kind === "alias").map(({ name }) => name),
    is_open: hasPartials || Boolean(pattern.bases?.length),
  });
}

/** The template's name picks among its specializations, and says what to add to the config for another. */
export function bindClassTemplate(planner: NumbaPlanner, template: TemplateDeclaration, scope: string): void {
  const made = [...planner.records.values()].filter(({ record }) => record.specialization?.template === template.id);
  if (template.partial || (isCustomization(planner.index, template) && made.length === 0)) return;
  const path = joinPath(scope, pythonName(planner.index, template));
  const names = template.parameters.map(({ name }) => name);
  const [deduced, pattern] = [deducedFrom(template), planPattern(planner, template, made)];
  planner.claim(path, "_RECORD_SYMBOLS");
  planner.add("class_template", [path, template.qualifiedName, names, template.requiredArguments], {
    deduced_from: deduced.size > 0 ? deduced : undefined,
    pattern,
  });
  if (pattern) planner.outcomes.bound(template, path, "instantiated when a kernel compiles");
  for (const { record, path: own } of made) {
    const list = record.specialization?.arguments ?? [];
    const given = dictionary(
      Object.fromEntries(names.map((name, position) => [name, argumentData(planner, list[position])])),
    );
    planner.add("specialization", [path, own, given, shownArguments(record.name, list)]);
  }
}
