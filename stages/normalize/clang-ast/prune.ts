// Cuts clang's JSON down to the kept declarations.
import { isBuiltinName } from "../../../ir-schema/queries/builtins.js";
import {
  addFlag,
  hasFlag,
  isFileScopeKind,
  isFunctionNode,
  type Position,
  type PrunedNode,
} from "../../../ir-schema/queries/dump-nodes.js";
import type { JsonObject, Reducer } from "../../system/json-stream.js";

/** The properties of clang's nodes that pruning reads. Children have been reduced already. */
interface ClangNode {
  id?: string;
  kind?: string;
  name?: string;
  loc?: Position;
  range?: { begin?: Position; end?: Position };
  type?: ClangType;
  fixedUnderlyingType?: ClangType;
  mangledName?: string;
  previousDecl?: string;
  parentDeclContextId?: string;
  storageClass?: string;
  tagUsed?: string;
  scopedEnumTag?: string;
  access?: string;
  init?: string;
  explicitlyDefaulted?: string;
  value?: string | number | boolean;
  message?: string;
  opcode?: string;
  text?: string;
  param?: string;
  bases?: { access: string; isVirtual?: boolean; type: ClangType }[];
  definitionData?: JsonObject;
  referencedDecl?: Reference;
  referencedMemberDecl?: string;
  decl?: Reference;
  target?: Reference;
  aliasedNamespace?: Reference;
  nominatedNamespace?: Reference;
  inner?: (PrunedNode | Summary)[];
}

interface ClangType {
  qualType: string;
  desugaredQualType?: string;
}

interface Reference {
  id: string;
  kind?: string;
  name?: string;
}

/** What is left of a statement, an expression, a type or a comment. */
interface Summary {
  summary: string;
  uses?: string[];
  locals?: string[];
  staticLocal?: boolean;
  /** A constant's value, a literal, or a comment's text. */
  value?: string;
}

const FLAGS = [
  ...[
    "isImplicit",
    "isInvalid",
    "isInline",
    "inline",
    "constexpr",
    "consteval",
    "virtual",
    "pure",
    "variadic",
    "mutable",
  ],
  ...["explicitlyDeleted", "isBitfield", "completeDefinition", "isParameterPack", "isPack", "isUsed", "defaultArg"],
  "explicitObjectParameter",
];
const DEFINITION_FLAGS = ["isAbstract", "isAggregate", "isPOD", "isPolymorphic", "isTriviallyCopyable"];
const IGNORED: ReadonlySet<string> = new Set([
  ...["StaticAssertDecl", "EmptyDecl", "IndirectFieldDecl", "CXXDeductionGuideDecl"],
  ...["VarTemplateSpecializationDecl", "VarTemplatePartialSpecializationDecl", "BuiltinTemplateDecl"],
]);
const LITERALS = /^(ConstantExpr|\w+Literal|CXXBoolLiteralExpr)$/;
const TRANSPARENT = /^(ImplicitCastExpr|ParenExpr|ExprWithCleanups|MaterializeTemporaryExpr)$/;

/** Reduces clang's JSON to the kept declarations while it is read, so that memory follows what is kept. */
export class AstPruner {
  // clang omits `file` and `line` when they equal those printed last, so dropped subtrees still count.
  private file = "";
  private line = 0;
  /** Mangled names of functions that a file outside the kept ones defines. */
  readonly definedElsewhere = new Set<string>();
  readonly foreignAliases = new Map<string, string>();
  readonly invalidAliases = new Set<string>();
  readonly inlineNamespaces = new Set<string>();

  constructor(private readonly isKept: (position: Position) => boolean) {}

  readonly reduce: Reducer = (object, key, parent) => {
    if (key === "inner" || parent === undefined) return this.node(object, parent);
    if (typeof object.offset === "number") return this.position(object);
    return object.expansionLoc ?? object;
  };

  private position(loc: JsonObject): Position {
    if (typeof loc.file === "string") this.file = loc.file;
    if (typeof loc.line === "number") this.line = loc.line;
    const { offset, col, tokLen } = loc as { offset: number; col: number; tokLen: number };
    return {
      file: this.file,
      offset,
      line: this.line,
      column: col,
      tokenLength: tokLen,
      inMainFile: !loc.includedFrom,
    };
  }

  private node(raw: ClangNode, parent: JsonObject | undefined): PrunedNode | Summary | undefined {
    const kind = raw.kind;
    if (kind === undefined || IGNORED.has(kind)) return undefined;
    if (!/(Decl|Attr)$/.test(kind) && kind !== "TemplateArgument") return summarize(kind, raw);
    if (kind === "ClassTemplateSpecializationDecl" && parent?.kind === "ClassTemplateDecl") return undefined;
    const node = declaration(kind, raw);
    if (kind === "NamespaceDecl" && hasFlag(node, "isInline") && node.name) this.inlineNamespaces.add(node.name);
    if (!isFileScopeKind(parent?.kind) || (isFileScopeKind(kind) && node.inner)) return node;
    if (node.at && this.isKept(node.at)) return isWorthKeeping(node) ? node : undefined;
    if (node.previous && node.mangledName && hasFlag(node, "hasBody")) this.definedElsewhere.add(node.mangledName);
    if (node.name && /^Type(def|Alias)Decl$/.test(kind) && hasFlag(node, "isInvalid"))
      this.invalidAliases.add(node.name);
    const aliased = kind === "TypedefDecl" && (node.desugaredType ?? node.type);
    if (aliased && node.name && isBuiltinName(aliased)) this.foreignAliases.set(detached(node.name), detached(aliased));
    return undefined;
  }
}

/** A substring keeps the whole chunk that it was cut from alive; a copy does not. */
function detached(text: string): string {
  return Buffer.from(text).toString();
}

function commentText(kind: string, raw: ClangNode, parts: readonly string[]): string {
  if (kind === "TextComment") return raw.text ?? "";
  if (kind === "ParamCommandComment") return `@param ${raw.param}${parts.join("")}`;
  return kind === "BlockCommandComment" ? `@${raw.name}${parts.join("")}` : parts.join("\n");
}

function summarize(kind: string, raw: ClangNode): Summary {
  const summary: Summary = { summary: kind };
  const target = raw.referencedDecl ?? (kind === "RecordType" || kind === "EnumType" ? raw.decl : undefined);
  const used = target && !target.kind?.endsWith("VarDecl") ? target.id : raw.referencedMemberDecl;
  if (used) summary.uses = [used];
  const values: string[] = [];
  for (const child of raw.inner ?? []) {
    if (child.uses) summary.uses = [...(summary.uses ?? []), ...child.uses];
    if (child.locals) summary.locals = [...(summary.locals ?? []), ...child.locals];
    if ("summary" in child) {
      summary.staticLocal ||= child.staticLocal;
      if (child.value !== undefined) values.push(child.value);
    } else if (child.kind === "VarDecl") {
      const type = child.desugaredType ?? child.type ?? "";
      if (type.includes("<")) summary.locals = [...(summary.locals ?? []), type];
      summary.staticLocal ||= child.storageClass === "static" && !type.startsWith("const ");
    }
  }
  if (kind.endsWith("Comment")) summary.value = commentText(kind, raw, values);
  else if (LITERALS.test(kind) && raw.value !== undefined) summary.value = String(raw.value);
  else if (kind === "CXXNullPtrLiteralExpr" || kind === "GNUNullExpr") summary.value = "nullptr";
  else if (TRANSPARENT.test(kind)) summary.value = values[0];
  else if (kind === "UnaryOperator" && raw.opcode === "-" && /^\d/.test(values[0] ?? ""))
    summary.value = `-${values[0]}`;
  return summary;
}

function positioned(position: Position | undefined): Position | undefined {
  return position?.offset === undefined ? undefined : position;
}

function declaration(kind: string, raw: ClangNode): PrunedNode {
  const flags = FLAGS.filter((flag) => (raw as JsonObject)[flag]);
  if (raw.definitionData) flags.push(...DEFINITION_FLAGS.filter((flag) => raw.definitionData?.[flag]));
  if (raw.explicitlyDefaulted) flags.push(raw.explicitlyDefaulted === "deleted" ? "explicitlyDeleted" : "defaulted");
  if (raw.init) flags.push("hasInit");
  const type = raw.type ?? raw.fixedUnderlyingType;
  const namespace = raw.aliasedNamespace ?? raw.nominatedNamespace;
  const target = raw.target ?? namespace;
  const node: PrunedNode = {
    kind,
    address: raw.id,
    name: raw.name || undefined,
    type: type?.qualType,
    desugaredType: type?.desugaredQualType,
    mangledName: raw.mangledName,
    flags: flags.length > 0 ? flags : undefined,
    keyword: raw.tagUsed ?? raw.scopedEnumTag ?? raw.access,
    storageClass: raw.storageClass,
    value: raw.message ?? raw.value?.toString(),
    bases: raw.bases?.map(({ type, access, isVirtual }) => ({
      type: type.qualType,
      desugaredType: type.desugaredQualType,
      access,
      virtual: isVirtual,
    })),
    previous: raw.previousDecl,
    parent: raw.parentDeclContextId,
    uses: target && [target.id],
    writtenName: namespace?.name,
    at: positioned(raw.loc),
    begin: positioned(raw.range?.begin),
    end: positioned(raw.range?.end),
  };
  for (const child of raw.target ? [] : (raw.inner ?? [])) {
    if ("summary" in child) absorb(node, child);
    else if (isWorthKeeping(child)) {
      node.inner ??= [];
      node.inner.push(child);
    }
  }
  return node;
}

/** Implicit members depend on what happened to be used. Anonymous members and using-targets are implicit too. */
function isWorthKeeping(node: PrunedNode): boolean {
  return !hasFlag(node, "isImplicit") || node.kind === "FieldDecl" || node.kind.endsWith("UsingShadowDecl");
}

function absorb(node: PrunedNode, child: Summary): void {
  if (child.summary === "FullComment") {
    node.comment = child.value;
    return;
  }
  if (isFunctionNode(node)) {
    if (child.summary.endsWith("Stmt")) addFlag(node, "hasBody");
    if (child.staticLocal) addFlag(node, "staticLocal");
  } else if (child.value !== undefined) node.value ??= child.value;
  if (child.uses) node.uses = [...new Set([...(node.uses ?? []), ...child.uses])];
  if (child.locals) node.locals = [...new Set([...(node.locals ?? []), ...child.locals])];
}
