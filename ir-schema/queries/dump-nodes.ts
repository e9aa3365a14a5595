// Questions about the nodes of a dump.
import type { AstNode } from "../dump.js";

/** A place in the text that clang read. */
export interface Position {
  readonly file: string;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly tokenLength: number;
  readonly inMainFile: boolean;
}

/** A declaration that has lost its body, and still has clang's addresses and positions. */
export interface PrunedNode extends Omit<AstNode, "id" | "previous" | "parent" | "uses" | "inner"> {
  address?: string;
  previous?: string;
  parent?: string;
  uses?: string[];
  at?: Position;
  begin?: Position;
  end?: Position;
  inner?: PrunedNode[];
}

const FUNCTION_KINDS: ReadonlySet<string> = new Set([
  "FunctionDecl",
  "CXXMethodDecl",
  "CXXConstructorDecl",
  "CXXDestructorDecl",
  "CXXConversionDecl",
]);

const RECORD_KINDS: ReadonlySet<string> = new Set([
  "RecordDecl",
  "CXXRecordDecl",
  "ClassTemplateSpecializationDecl",
  "ClassTemplatePartialSpecializationDecl",
]);

const FILE_SCOPE_KINDS: ReadonlySet<unknown> = new Set(["TranslationUnitDecl", "NamespaceDecl", "LinkageSpecDecl"]);

export function isFunctionNode(node: { kind: string }): boolean {
  return FUNCTION_KINDS.has(node.kind);
}

export function isRecordNode(node: { kind: string }): boolean {
  return RECORD_KINDS.has(node.kind);
}

/** Whether a node of this kind holds declarations that are no members of a class. */
export function isFileScopeKind(kind: unknown): boolean {
  return FILE_SCOPE_KINDS.has(kind);
}

/** Whether it is a namespace alias or a using-directive. */
export function namesNamespace(node: { kind: string }): boolean {
  return node.kind === "NamespaceAliasDecl" || node.kind === "UsingDirectiveDecl";
}

export function isTemplateParameterNode(node: { kind: string }): boolean {
  return /Template\w*ParmDecl$/.test(node.kind);
}

export function hasFlag(node: { flags?: string[] }, flag: string): boolean {
  return node.flags?.includes(flag) ?? false;
}

export function addFlag(node: { flags?: string[] }, flag: string): void {
  node.flags = [...(node.flags ?? []), flag];
}

export function childrenOfKind(node: AstNode, kind: string): AstNode[] {
  return node.inner?.filter((child) => child.kind === kind) ?? [];
}

/** Names that start with this are bindline's own, in the text that it adds for clang. */
export const PROBE_PREFIX = "__bindline_";
