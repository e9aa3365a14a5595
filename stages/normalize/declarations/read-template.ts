// Reads templates, and the arguments of specializations.
import type {
  Declaration,
  Specialization,
  TemplateDeclaration,
  TemplateParameter,
} from "../../../ir-schema/declarations.js";
import type { AstNode } from "../../../ir-schema/dump.js";
import { toInteger } from "../../../ir-schema/queries/declaration-queries.js";
import {
  childrenOfKind,
  hasFlag,
  isFunctionNode,
  isRecordNode,
  isTemplateParameterNode,
} from "../../../ir-schema/queries/dump-nodes.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { TemplateArgument } from "../../../ir-schema/types.js";
import type { Reading } from "../reading.js";
import type { Entity } from "../symbols/entities.js";
import { segmentsOf, siteOf, type TypeSite } from "../types/type-sites.js";
import { withoutDefaults } from "../unit-state.js";
import { integerValue } from "./constants.js";
import { anyFlag, readCommon } from "./read-common.js";

const PARAMETER_KINDS: Record<string, TemplateParameter["kind"]> = {
  TemplateTypeParmDecl: "type",
  NonTypeTemplateParmDecl: "value",
  TemplateTemplateParmDecl: "template",
};

function parameterNodes(node: AstNode): AstNode[] {
  return node.inner?.filter(isTemplateParameterNode) ?? [];
}

function readParameters(reading: Reading, declarations: readonly AstNode[], site: TypeSite): TemplateParameter[] {
  return parameterNodes(declarations[0] as AstNode).map((node, index) => {
    // A default may stand on any one declaration of the template.
    const versions = declarations.flatMap((each) => parameterNodes(each)[index] ?? []);
    const defaulted = versions.some((each) => hasFlag(each, "defaultArg"));
    const kind = PARAMETER_KINDS[node.kind] ?? "unknown";
    return withoutDefaults({
      kind,
      name: node.name ?? "",
      pack: hasFlag(node, "isParameterPack"),
      type: kind === "value" ? reading.types.resolve((node.type ?? "").replace(/\.\.\.$/, ""), site) : undefined,
      parameters: kind === "template" ? readParameters(reading, [node], site) : undefined,
      default: defaulted ? (versions.find((each) => each.initializer)?.initializer ?? "...") : undefined,
    });
  });
}

function partialArguments({ node }: Entity): string | undefined {
  if (node.kind !== "ClassTemplatePartialSpecializationDecl") return undefined;
  const printed = childrenOfKind(node, "TemplateArgument").map((each) => each.type ?? each.value ?? "...");
  return node.writtenName?.match(/<(.*)>$/s)?.[1]?.trim() ?? printed.join(", ");
}

/** A template's id, which tells overloads and partial specializations apart. */
function templateId(reading: Reading, template: Entity): string {
  const { pattern, qualifiedName } = template;
  const partial = partialArguments(template);
  if (!pattern || !isFunctionNode(pattern.node))
    return `template:${qualifiedName}${partial === undefined ? "" : `<${partial}>`}`;
  const written = (entity: Entity) =>
    childrenOfKind(entity.pattern?.node ?? entity.node, "ParmVarDecl").map(({ type }) => type ?? "");
  const types = written(template).map((type) => reading.types.resolve(type, siteOf(pattern)).spelling);
  // Templates with the same parameters differ in their constraints or qualifiers.
  const twins = template.parent?.names
    .get(template.name)
    ?.filter((each) => each.pattern && String(written(each)) === String(written(template)));
  const position = twins?.indexOf(template) ?? 0;
  const names = parameterNodes(template.node).map(({ name }) => name ?? "_");
  return `template:${qualifiedName}<${names.join(", ")}>(${types.join(", ")})${position > 0 ? ` #${position + 1}` : ""}`;
}

export function readTemplate(reading: Reading, entity: Entity, pattern: Declaration): TemplateDeclaration {
  const id = templateId(reading, entity);
  const parameters = readParameters(reading, [entity.node, ...entity.nodes], siteOf(entity.pattern ?? entity));
  const partial = partialArguments(entity);
  const { doc: _doc, ...undocumented } = pattern;
  const declaration: TemplateDeclaration = {
    ...readCommon(entity, "template", id),
    parameters,
    requiredArguments: parameters.filter((each) => each.default === undefined && !each.pack).length,
    foreign: hasFlag(entity.node, "foreign"),
    partial: partial === undefined ? undefined : { template: `template:${entity.qualifiedName}`, arguments: partial },
    pattern: Object.assign(undocumented, { id: `pattern:${id.slice("template:".length)}` }),
  };
  return withoutDefaults(declaration, "parameters");
}

function valueArgument(
  reading: Reading,
  bits: bigint,
  parameter: AstNode | undefined,
  template: Entity,
): TemplateArgument {
  const type = parameter?.type
    ? reading.types.resolve(parameter.type.replace(/\.\.\.$/, ""), siteOf(template.pattern ?? template))
    : undefined;
  if (type?.kind === "builtin" && type.name === "bool")
    return { kind: "value", spelling: String(bits !== 0n), value: bits !== 0n };
  const value = type?.kind === "builtin" ? integerValue(bits, type, reading) : toInteger(bits);
  if (type?.kind === "enum")
    return { kind: "value", spelling: `(${cxxSpelling(type).replace(/^::/, "")})${value}`, value };
  return { kind: "value", spelling: `${value}${BigInt(value) >= 2n ** 63n ? "ULL" : ""}`, value };
}

/** A specialization's arguments, one for each parameter of its template. */
export function readTemplateArguments(reading: Reading, entity: Entity): TemplateArgument[] {
  const template = entity.template ?? entity;
  const site = siteOf(entity);
  // clang's dump leaves out what a template template argument is; a class's printed name has it.
  const printed = isRecordNode(entity.node) ? [...(segmentsOf(entity.name).at(-1)?.arguments ?? [])] : [];
  const read = (node: AstNode, parameter: AstNode | undefined): TemplateArgument => {
    if (hasFlag(node, "isPack"))
      return { kind: "pack", elements: (node.inner ?? []).map((each) => read(each, parameter)) };
    const text = printed.shift();
    if (text !== undefined && (node.value === undefined || parameter === undefined))
      return reading.types.arguments.argument(text, site);
    if (node.type !== undefined)
      return { kind: "type", type: reading.types.fromCanonical(node.desugaredType ?? node.type, site) };
    if (node.value === undefined || !/^-?\d+$/.test(node.value)) return { kind: "unknown", spelling: "?" };
    const argument = valueArgument(reading, BigInt(node.value), parameter, template);
    return text !== undefined && argument.kind === "value" ? { ...argument, spelling: text } : argument;
  };
  const parameters = parameterNodes(template.node);
  const nodes = childrenOfKind(entity.node, "TemplateArgument");
  if (nodes.length === 0) return printed.map((text) => reading.types.arguments.argument(text, site));
  return nodes.map((node, index) => read(node, parameters[index]));
}

/** Which template it specializes, and with what. Undefined if it is no specialization. */
export function readSpecialization(reading: Reading, entity: Entity): Specialization | undefined {
  if (!entity.template || entity.dependent) return undefined;
  const own = {
    template: templateId(reading, entity.template),
    arguments: readTemplateArguments(reading, entity),
    explicit: !entity.instantiated,
    extern: anyFlag(entity, "extern"),
  };
  return withoutDefaults(own, "arguments");
}
