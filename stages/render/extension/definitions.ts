// Prints the statements that create types, and the casters that those need.

import type { RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxTypeName, fieldsOf } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { digest } from "../../system/files.js";
import { cxxString } from "../common/literals.js";
import { call, docLiteral, type Expression, optionalDoc, type Statement } from "../cxx/code.js";
import { constantName, integerLiteral } from "../cxx/constants.js";
import type { IteratorType, Plan } from "../python/model/plan-model.js";
import { type Definition, declarationOf, type ImportedType } from "../python/model/scopes.js";
import type { Library, ModuleNames } from "./library.js";

const CLASS_WEIGHT = 2;
const IMPORTERS = {
  class: "bindline::use_class",
  enum: "bindline::use_enum",
  handle: "bindline::use_handle",
  exception: "bindline::use_exception",
} as const;
const CONTAINER_DEFINERS = { vector: "bindline::define_vector", map: "bindline::define_map" } as const;

/** Declares `cls`, for code from the config. */
export function declareClass(names: ModuleNames, { record, scope, bases }: Definition & { kind: "class" }): string {
  const types = [
    cxxTypeName(record),
    ...(scope.overrides ? [names.overriding(record)] : []),
    ...bases.map(cxxTypeName),
  ];
  return names.library.handWritten.declareClass(types);
}

/** What tells a class from another library's of the same name. */
function layoutDigest(record: RecordDeclaration): string {
  const fields = fieldsOf(record).map(({ qualifiedName, type, offset }) => [qualifiedName, type.spelling, offset]);
  const bases = record.bases?.map(({ type, offset }) => [type.spelling, offset]);
  return cxxString(digest(JSON.stringify([record.layout, bases, fields])).slice(0, 8));
}

/** A class that derived from it could not copy a virtual base. */
function throwingBack({ record, hasVirtualBase }: Definition & { kind: "class" | "exception" }): Expression {
  return `bindline::throw_back<${cxxTypeName(record)}${hasVirtualBase ? ", false" : ""}>()`;
}

function classStatements(
  names: ModuleNames,
  definition: Definition & { kind: "class" },
  isLater: boolean,
): Expression[] {
  const { scope, record, bases, thrown } = definition;
  const traits = (
    ["lasting", "borrowing", "tidying", "displaced", "tangled", "synchronized", "exporting"] as const
  ).filter((trait) => definition[trait]);
  const options = [...traits, ...(record.final ? ["sealed"] : []), ...(definition.usingPython ? ["using_python"] : [])]
    .map((trait) => `bindline::${trait}`)
    .join(" | ");
  const trampoline = isLater ? "bindline::Trampoline" : scope.overrides && names.overriding(record);
  const types = [cxxTypeName(record), trampoline ?? "void", ...bases.map(cxxTypeName)];
  return [
    call(
      `bindline::define_class<${types.join(", ")}>`,
      "scope",
      cxxString(scope.name),
      layoutDigest(record),
      options || (scope.doc ? "0" : undefined),
      optionalDoc(scope.doc),
    ),
    // It would otherwise be an "unknown exception".
    ...(thrown
      ? [
          call(
            `bindline::translate_to<${cxxTypeName(record)}>`,
            "PyExc_RuntimeError",
            definition.message && cxxString(definition.message),
          ),
          throwingBack(definition),
        ]
      : []),
  ];
}

function enumStatement(names: ModuleNames, { declaration, entry }: Definition & { kind: "enum" }): Expression {
  const enumerators = entry.enumerators.map(({ name, value, doc, named }) => {
    const number = (named && constantName(names, named)) ?? integerLiteral(value);
    return `    {${cxxString(name)}, ${number}${doc && `, ${cxxString(doc)}`}},\n`;
  });
  const head = [cxxString(entry.name), String(entry.base === "IntFlag"), cxxString(entry.doc)];
  return `bindline::define_enum<${cxxTypeName(declaration)}>(scope, ${head.join(", ")}, {\n${enumerators.join("")}})`;
}

function mappingStatement({
  exception: { type, args },
  module,
  name,
}: Definition & { kind: "mapped-exception" }): Expression {
  const cxx = cxxSpelling(type);
  const values = args?.map((each) => `error.${each.name}${each.isMethod ? "()" : ""}`);
  const giving = values && {
    parameters: [`[[maybe_unused]] ${cxx} &error`],
    body: [`return bindline::tuple_of(${values.join(", ")});`],
  };
  const isStandard = type.spelling.startsWith("std::");
  return call(`bindline::raise_for<${cxx}>`, `{${cxxString(module)}, ${cxxString(name)}, ${!isStandard}}`, giving);
}

function importStatements({ types }: Definition & { kind: "import" }): Expression[] {
  const cls = (path: string) => `bindline::Scope(scope, ${cxxString(path)})`;
  return types.map(({ role, declaration, path }) =>
    role === "class" && declaration.kind === "record"
      ? call(IMPORTERS.class, `typeid(${cxxTypeName(declaration)})`, cls(path), layoutDigest(declaration))
      : call(`${IMPORTERS[role]}<${cxxTypeName(declaration)}>`, cls(path)),
  );
}

function containerStatements({ scope, type, shape, local }: Definition & { kind: "container" }): Expression[] {
  return [call(`${CONTAINER_DEFINERS[shape]}<${cxxSpelling(type)}>`, "scope", cxxString(scope.name), String(local))];
}

function expressions(names: ModuleNames, definition: Definition, isLater: boolean): Expression[] {
  const name = cxxString(definition.scope.name);
  switch (definition.kind) {
    case "submodule":
      return [call("scope.def_submodule", name, optionalDoc(definition.scope.doc))];
    case "class":
      return classStatements(names, definition, isLater);
    case "exception": {
      const types = [definition.record, ...definition.bases].map(cxxTypeName).join(", ");
      return [
        call(
          `bindline::exception<${types}>`,
          "scope",
          name,
          docLiteral(definition.scope.doc),
          definition.message && cxxString(definition.message),
        ),
        throwingBack(definition),
      ];
    }
    case "enum":
      return [enumStatement(names, definition)];
    case "mapped-exception":
      return [mappingStatement(definition)];
    case "import":
      return importStatements(definition);
    case "pointer":
      return [call("bindline::define_pointer", "scope", name)];
    case "iterator":
      return [call("bindline::define_iterator", "scope", name)];
    case "value-class":
      return [call("bindline::define_value_class", "scope", name, cxxString(definition.own))];
    case "handle":
      return [call(`bindline::define_handle<${cxxSpelling(definition.type)}>`, "scope", name)];
    case "box":
      return [call(`bindline::define_box<bindline::${definition.box.name}>`, "scope", name)];
    case "container":
      return containerStatements(definition);
  }
}

/** The statements that make one type in `scope`, which is the scope around it. With `isLater`, a batch has its trampoline. */
export function definitionStatements(names: ModuleNames, definition: Definition, isLater: boolean): Statement[] {
  const declaration = declarationOf(definition);
  const overrides = isLater ? 0 : (definition.scope.overrides?.length ?? 0);
  const own = definition.kind === "class" ? CLASS_WEIGHT + overrides / 4 : 0.2;
  return expressions(names, definition, isLater).map((expression, position) => ({
    subject: declaration && { id: declaration.id },
    weight: position === 0 ? own : 0.2,
    expression,
  }));
}

/** Names types inside the runtime's namespace, where a template argument such as `Node` would mean the runtime's own. */
export class TypeAliases {
  private readonly aliases = new Map<string, string>();

  of(cxx: string): string {
    if (!cxx.includes("<")) return cxx;
    const alias = `bindline_type_${digest(cxx).slice(0, 8)}`;
    this.aliases.set(alias, cxx);
    return alias;
  }

  /** For the global scope. */
  lines(): string[] {
    return Array.from(this.aliases, ([alias, cxx]) => `using ${alias} = ${cxx};`);
  }
}

const casterLine = (cxx: string, base: string, body = "") =>
  `template <> struct type_caster<${cxx}> : ${base}<${cxx}> {${body}};`;

/** The type traits can claim a copy that does not compile. */
function traitLines(aliases: TypeAliases, record: RecordDeclaration, isCopyable: boolean): string[] {
  const line = (trait: string, holds: boolean) =>
    `template <> struct ${trait}<${aliases.of(cxxTypeName(record))}> : std::${holds}_type {};`;
  const lacksMove = record.members.some(
    (each) => each.kind === "constructor" && each.constructorKind === "move" && each.binding?.omitted,
  );
  const isMovable = record.traits?.movable === true && !lacksMove;
  // Any class with a `value_type` would be taken for a container, which can be copied only if that can.
  const looksLikeContainer = record.members.some(({ name }) => name === "value_type");
  return [
    ...(looksLikeContainer || !isCopyable ? [line("is_copy_constructible", isCopyable)] : []),
    ...(looksLikeContainer || !isMovable ? [line("is_move_constructible", isMovable)] : []),
  ];
}

function countingLines(aliases: TypeAliases, { record, counting }: Definition & { kind: "class" }): string[] {
  if (!counting) return [];
  const cxx = aliases.of(cxxTypeName(record));
  const { add, drop, count, isFree } = counting;
  // As templates they are compiled with the class's own statement, to which an error is then traced.
  const calling = (own: string, name: string) =>
    `    template <class T> static void ${own}(T &self) { (void)${isFree ? `${name}(&self)` : `self.${name}()`}; }`;
  const reading =
    count && `count_at<${cxxSpelling(count.type)}, ${aliases.of(cxxTypeName(count.owner))}>(self, ${count.offset})`;
  return [
    `template <> struct reference_counting<${cxx}> {`,
    calling("add", add),
    calling("drop", drop),
    ...(reading ? [`    static long long count(const ${cxx} &self) { return ${reading}; }`] : []),
    "};",
  ];
}

function iteratorLine(aliases: TypeAliases, own: IteratorType, all: readonly IteratorType[]): string {
  const options = [own.isAssignable && "bindline::assignable", own.isViewed && "bindline::viewed"].filter(Boolean);
  const kin = all.filter((each) => each !== own && each.element.spelling === own.element.spelling);
  const [cxx, ...others] = [own, ...kin].map(({ type }) => aliases.of(cxxSpelling(type)));
  return `template <> struct type_caster<${cxx}> : IteratorCaster<${[cxx, options.join(" | ") || "0", ...others].join(", ")}> {};`;
}

/** What every source must know of the bound classes before its first binding. */
export function classLines(aliases: TypeAliases, { definitions, uncopyable }: Plan): string[] {
  const ofClass = (record: RecordDeclaration) => traitLines(aliases, record, !uncopyable.has(record));
  const ofImported = ({ role, declaration }: ImportedType) =>
    role === "class" && declaration.kind === "record" ? ofClass(declaration) : [];
  return definitions.flatMap((each) => {
    if (each.kind === "container") return [casterLine(aliases.of(cxxSpelling(each.type)), "type_caster_base")];
    if (each.kind === "import") return each.types.flatMap(ofImported);
    return each.kind === "class" ? ofClass(each.record) : [];
  });
}

/** The same for the types that cross as values, and for what only bindline's own code needs. */
export function casterLines(
  aliases: TypeAliases,
  { definitions, integerEnums, unevenDurations, iterators, leftToLibrary }: Plan,
  { sharesWrappers }: Library,
): string[] {
  const ofEnum = (cxx: string, takesIntegers = false) =>
    casterLine(aliases.of(cxx), takesIntegers ? "bindline::lenient_enum_caster" : "bindline::enum_caster");
  const ofHandle = (cxx: string, name: string) =>
    casterLine(
      aliases.of(cxx),
      "bindline::handle_caster",
      ` static constexpr auto name = const_name(${cxxString(name)}); `,
    );
  const ofIdentity = (record: RecordDeclaration) =>
    record.binding?.identity ? [casterLine(aliases.of(cxxTypeName(record)), "bindline::IdentityCaster")] : [];
  const ofImported = ({ role, declaration, path }: ImportedType) => {
    if (declaration.kind === "enum") return [ofEnum(cxxTypeName(declaration))];
    return role === "handle" ? [ofHandle(cxxTypeName(declaration), path)] : ofIdentity(declaration);
  };
  const ofTypes = definitions.flatMap((each) => {
    if (each.kind === "handle") return [ofHandle(cxxSpelling(each.type), each.scope.name)];
    if (each.kind === "enum") return [ofEnum(cxxTypeName(each.declaration), each.takesIntegers)];
    if (each.kind === "class") return ofIdentity(each.record);
    return each.kind === "import" ? each.types.flatMap(ofImported) : [];
  });
  return [
    ...ofTypes,
    ...Array.from(sharesWrappers ? [] : leftToLibrary.values(), ({ type, isClass }) =>
      casterLine(aliases.of(cxxSpelling(type)), isClass ? "bindline::ElsewhereCaster" : "bindline::LibraryCaster"),
    ),
    ...definitions.flatMap((each) => (each.kind === "class" ? countingLines(aliases, each) : [])),
    ...Array.from(iterators.values(), (each) => iteratorLine(aliases, each, [...iterators.values()])),
    ...Array.from(unevenDurations.values(), (type) => casterLine(cxxSpelling(type), "bindline::UnevenCaster")),
    ...Array.from(integerEnums.values(), (type) =>
      casterLine(aliases.of(cxxSpelling(type)), "bindline::integer_enum_caster"),
    ),
  ];
}

/** An object is deleted through `std::default_delete`, whether or not Python ever owns an object of the class. */
export function deleterLines({ definitions }: Plan): string[] {
  return definitions.flatMap((each) => {
    if (each.kind !== "class" || !each.deletion) return [];
    const cxx = cxxTypeName(each.record);
    return [`template <> struct std::default_delete<${cxx}> : bindline::${each.deletion}_deleter<${cxx}> {};`];
  });
}
