// Adds to clang's nodes what only the source text tells.

import type { Location } from "../../../ir-schema/declarations.js";
import {
  addFlag,
  isFunctionNode,
  isRecordNode,
  isTemplateParameterNode,
  type Position,
  type PrunedNode,
} from "../../../ir-schema/queries/dump-nodes.js";
import { findOutside, IDENTIFIER, skipGroup, tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { CompilerError } from "../../system/compiler-messages.js";
import { readIfPresent } from "../../system/files.js";
import { decodeSource } from "../../system/text-encoding.js";
import type { SourceText } from "../text/source-text.js";
import { readCallbackParameters } from "./callback-parameters.js";
import { FileComments } from "./comments.js";
import { addCountedBy, addFunctionAttributes, nonNullPositions } from "./written-attributes.js";

const EXPLICIT_INSTANTIATION = /(?:^|[;{}]|\bextern)\s*template\s+(?![<\s])[^;{}]*;/gm;
const CALLED_NAME = new RegExp(String.raw`(${IDENTIFIER})\s*(?:<[^(]*>)?\s*\(`, "g");
const COMMENTED =
  /^(Namespace|Record|CXXRecord|Enum|EnumConstant|Field|Var|Typedef|TypeAlias|Function|CXX\w+|\w+Template\w*|ClassTemplate\w+|Friend)Decl$/;

function precedes(a: Location, b: Location): boolean {
  return a.line < b.line || (a.line === b.line && a.column <= b.column);
}

/** The user's files, for their comments and their columns. */
export class SourceFiles {
  private readonly files = new Map<string, FileComments>();

  constructor(private readonly encoding: string | undefined) {}

  get(file: string): FileComments {
    const known =
      this.files.get(file) ?? new FileComments(decodeSource(readIfPresent(file) ?? Buffer.alloc(0), this.encoding));
    this.files.set(file, known);
    return known;
  }

  /** Preprocessing moves tokens along their line, so the name is looked for where the user wrote it. */
  exact(location: Location, name: string | undefined): Location {
    const line = this.get(location.file).lines[location.line - 1] ?? "";
    const word = name?.match(/^~?[^\s<]+/)?.[0];
    if (!word || line.startsWith(word, location.column - 1)) return location;
    for (let at = line.indexOf(word); at >= 0; at = line.indexOf(word, at + 1)) {
      if (!/\w/.test(line[at - 1] ?? "") && !/\w/.test(line[at + word.length] ?? ""))
        return { ...location, column: at + 1 };
    }
    return location;
  }
}

/** Adds to clang's nodes what only the text tells: true locations, comments, `explicit`, default arguments. */
export class Annotator {
  /** Each specialization repeats its template's members, and so needs the comments that those have taken. */
  private readonly remarks = new Map<string, { comment?: string; heading?: string }>();
  private readonly explicitlyInstantiated: ReadonlySet<string>;

  constructor(
    private readonly sourceOf: (position: Position) => SourceText | undefined,
    private readonly files: SourceFiles,
    keptText: string,
  ) {
    // clang's dump has no node for the explicit instantiation of a function.
    this.explicitlyInstantiated = new Set(
      Array.from(
        (keptText.match(EXPLICIT_INSTANTIATION) ?? []).join("").matchAll(CALLED_NAME),
        (match) => match[1] ?? "",
      ),
    );
  }

  locate(position: Position | undefined): Location | undefined {
    return position && this.sourceOf(position)?.locate(position.offset);
  }

  private text(from: Position | undefined, to: Position | undefined, length = to?.tokenLength ?? 0): string {
    return from && to && from.file === to.file
      ? (this.sourceOf(from)?.slice(from.offset, to.offset + length) ?? "")
      : "";
  }

  annotate(node: PrunedNode, parent?: PrunedNode, next?: PrunedNode): void {
    const location = node.kind.endsWith("Decl") ? this.locate(node.at ?? node.begin) : undefined;
    if (location) {
      const isParameter = node.kind === "ParmVarDecl" || isTemplateParameterNode(node);
      if (!isParameter && !node.kind.includes("UsingShadow") && node.kind !== "AccessSpecDecl")
        node.location = this.files.exact(location, node.name);
      if (!node.name && (isRecordNode(node) || node.kind === "EnumDecl"))
        node.place = `${location.file}:${location.line}:${location.column}`;
      if (isParameter || node.kind === "FieldDecl" || node.kind === "EnumConstantDecl")
        this.addInitializer(node, isParameter);
      if (/^(ParmVar|Field|Var|Typedef|TypeAlias)Decl$/.test(node.kind) && node.type?.includes("("))
        node.callbackParameters = readCallbackParameters(this.text(node.begin, node.end));
      if (isFunctionNode(node) && node.type?.includes("*"))
        addFunctionAttributes(node, this.text(node.begin, node.at, 1000));
      if (/^(ParmVar|Field)Decl$/.test(node.kind) && this.text(node.begin, node.at, 200).includes("counted_by"))
        addCountedBy(node, this.text(node.begin, node.at, 0), this.text(node.at, node.at, 200));
      if (node.kind === "VarDecl" && node.type?.endsWith("]") && /^[^=[{]*\[\s*\]/.test(this.text(node.at, node.end)))
        addFlag(node, "sizedByInitializer");
      if (isRecordNode(node)) this.addWrittenName(node);
      const convertible = node.kind === "CXXConstructorDecl" || node.kind === "CXXConversionDecl";
      if (convertible && /\bexplicit\b(?!\s*\(\s*false\s*\))/.test(this.text(node.begin, node.at, 0)))
        addFlag(node, "explicit");
      if (node.kind === "FunctionTemplateDecl" && this.explicitlyInstantiated.has(node.name ?? ""))
        addFlag(node, "explicitlyInstantiated");
    }
    node.comment = undefined;
    if (
      location &&
      COMMENTED.test(node.kind) &&
      !isTemplateParameterNode(node) &&
      !parent?.kind.endsWith("TemplateDecl")
    )
      this.addComments(node, location, next);
    if (node.kind === "FormatAttr")
      node.value = this.text(node.begin, node.end).match(/printf|scanf|strftime|strfmon/)?.[0];
    if (node.kind === "NonNullAttr" && this.text(node.begin, node.end).includes("nonnull"))
      node.value = nonNullPositions(this.text(node.begin, node.end));
    if (node.kind === "AnnotateAttr") node.value = this.text(node.begin, node.end).match(/"(.*?)"/)?.[1];
    if (/^(Deprecated|WarnUnusedResult)Attr$/.test(node.kind))
      node.value ??= this.text(node.begin, node.end).match(/"(.*)"/)?.[1];
    node.inner?.forEach((child, index, all) => {
      this.annotate(child, node, all[index + 1]);
    });
  }

  private addComments(node: PrunedNode, location: Location, next: PrunedNode | undefined): void {
    const key = `${location.file}:${location.line}:${location.column}`;
    const file = this.files.get(location.file);
    const first = this.locate(node.begin) ?? location;
    const last = this.locate(node.end) ?? location;
    const hasBlock =
      isRecordNode(node) ||
      node.kind === "EnumDecl" ||
      node.kind === "ClassTemplateDecl" ||
      node.flags?.includes("hasBody");
    const spansLines = hasBlock && last.line > location.line;
    const headEnd = spansLines ? location.line : last.line;
    const endLine = node.kind === "NamespaceDecl" ? undefined : headEnd;
    const following =
      next?.kind === node.kind && isFunctionNode(node) && next.name !== node.name ? this.locate(next.begin) : undefined;
    const leadsGroup =
      following?.line === last.line + 1 && first.line === last.line && !file.hasTrailingComment(following.line);
    const opens = spansLines && !isFunctionNode(node);
    const later = opens ? node.inner?.find(({ kind }) => COMMENTED.test(kind) && !kind.endsWith("ParmDecl")) : next;
    const place =
      later && !node.kind.endsWith("TemplateDecl") && COMMENTED.test(later.kind) ? this.locate(later.at) : undefined;
    const nextColumn =
      place?.file === location.file && place.line === endLine && later?.name
        ? this.files.exact(place, later.name).column
        : undefined;
    const column = location.line === endLine ? (node.location ?? location).column : 0;
    const reach = {
      firstLine: first.line,
      lastLine: last.line,
      endLine,
      column: hasBlock ? Number.POSITIVE_INFINITY : column,
      nextColumn,
    };
    const remarks = this.remarks.get(key) ?? file.claim(reach, leadsGroup);
    this.remarks.set(key, remarks);
    Object.assign(node, remarks);
  }

  private addInitializer(node: PrunedNode, isParameter: boolean): void {
    const text = this.text(isParameter ? node.begin : node.at, node.end);
    if (!/[=[{]/.test(text)) return;
    const tokens = tokenize(text);
    const start = findOutside(tokens, (each) => each === "=" || (each === "{" && node.kind === "FieldDecl"));
    const token = tokens[start];
    // The `>>` that ends a template's parameters is one token to clang.
    const end = isTemplateParameterNode(node)
      ? tokens[findOutside(tokens, (each) => each === ">", start)]?.start
      : undefined;
    if (token)
      node.initializer = text
        .slice(token.text === "=" ? token.end : token.start, end)
        .trim()
        .replace(/\s*\n\s*/g, " ");
    const open = findOutside(tokens, (each) => each === "[" || each === "=");
    if (
      node.kind === "ParmVarDecl" &&
      tokens[open]?.text === "[" &&
      tokens[open + 1]?.text !== "[" &&
      tokens[open - 1]?.text !== ")"
    ) {
      node.bound =
        text
          .slice(tokens[open]?.end, tokens[skipGroup(tokens, open) - 1]?.start)
          .replace(/\bstatic\b/, "")
          .trim() || undefined;
      if (!node.bound) node.unbounded = true;
    }
  }

  private addWrittenName(node: PrunedNode): void {
    const isSpecialization = node.kind.startsWith("ClassTemplate");
    if (!isSpecialization && node.parent === undefined) return;
    const before = this.text(node.begin, node.at, 0);
    const after = this.text(node.at, node.end).slice(0, 4000);
    const tokens = tokenize(after);
    const end = tokens[1]?.text === "<" ? tokens[skipGroup(tokens, 1) - 1]?.end : tokens[0]?.end;
    const qualifier =
      before
        .slice(-400)
        .replace(/^[\s\S]*\b(struct|class|union)\b/, "")
        .match(/(?:::\s*)?(?:\w+\s*::\s*)*$/)?.[0] ?? "";
    node.writtenName = (qualifier + after.slice(0, end)).replace(/\s*\n\s*/g, " ");
    if (isSpecialization && /^template\s*</.test(before)) addFlag(node, "specialized");
    if (isSpecialization && /^extern\s+template\b/.test(before)) addFlag(node, "extern");
  }

  /** Gives an error to the innermost declaration around one of its places. */
  blame(root: PrunedNode, { message, places }: CompilerError): void {
    const around = (node: PrunedNode, place: Location): PrunedNode | undefined => {
      const [begin, end] = [this.locate(node.begin), this.locate(node.end)];
      const inside = begin?.file === place.file && end && precedes(begin, place) && precedes(place, end);
      if (!node.kind.endsWith("Decl") || node.kind === "ParmVarDecl" || isTemplateParameterNode(node)) return undefined;
      const holdsOthers = /^(TranslationUnit|Namespace|LinkageSpec)Decl$/.test(node.kind);
      if (!inside && !holdsOthers) return undefined;
      return node.inner?.map((child) => around(child, place)).find(Boolean) ?? (holdsOthers ? undefined : node);
    };
    const culprit = places.map((place) => around(root, place)).find(Boolean);
    if (culprit) culprit.error ??= message;
  }
}
