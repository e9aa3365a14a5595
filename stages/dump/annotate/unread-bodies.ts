// Tells the nodes of templates where their bodies lie, when clang has left those unread.

import { addFlag, hasFlag, isFunctionNode, type PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";
import { LITERAL } from "../../../ir-schema/syntax/cxx-tokens.js";

// A digit separator is matched first, so that it does not start a character literal.
const STRUCTURE = new RegExp(String.raw`\d'\w[\w']*|${LITERAL}|^#.*|[(){};]`, "gm");
/** After braces that only initialize a member, state a requirement or precede a handler. */
const GOES_ON = /(?:\s|^#.*)*(?:[,{]|\.\.\.|&&|\|\||catch\b)/my;
const STATIC_VARIABLE = /\bstatic\s(?![^=;({]*\bconst(expr)?\b)/;
const ENDS_WITH_FUNCTION = /^(FunctionTemplate|Friend)Decl$/;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** The offset of the brace that ends the definition whose declarator ends at `from`. Undefined if it is no definition. */
function closingBrace(text: string, from: number): number | undefined {
  let depth = 0;
  STRUCTURE.lastIndex = from;
  for (let found = STRUCTURE.exec(text); found; found = STRUCTURE.exec(text)) {
    const [token] = found;
    if (token === "(" || token === "{") depth += 1;
    else if (token === ")" || token === "}") depth -= 1;
    if (depth < 0 || (depth === 0 && token === ";")) return undefined;
    if (depth === 0 && token === "}" && !matchesAt(GOES_ON, text, found.index + 1)) return found.index;
  }
  return undefined;
}

/** Its members have the places of their template's. */
function isInstantiation(node: PrunedNode, text: string): boolean {
  if (isFunctionNode(node)) return node.inner?.some(({ kind }) => kind === "TemplateArgument") === true;
  return node.kind === "ClassTemplateSpecializationDecl" && !matchesAt(/template\s*</y, text, node.begin?.offset ?? 0);
}

/** Gives the functions in `file`, whose text this is, the ends and flags that they have when their bodies are read. */
export function restoreBodies(node: PrunedNode, file: string, text: string): void {
  if (isInstantiation(node, text)) return;
  const { end, inner = [] } = node;
  if (!isFunctionNode(node)) {
    for (const child of inner) restoreBodies(child, file, text);
    const own = inner.find((child) => isFunctionNode(child) || child.kind === "FunctionTemplateDecl");
    if (own && ENDS_WITH_FUNCTION.test(node.kind)) node.end = own.end;
    return;
  }
  if (end?.file !== file || hasFlag(node, "hasBody")) return;
  const from = end.offset + end.tokenLength;
  const offset = closingBrace(text, from);
  if (offset === undefined) return;
  node.end = { ...end, offset, tokenLength: 1 };
  addFlag(node, "hasBody");
  if (STATIC_VARIABLE.test(text.slice(from, offset))) addFlag(node, "staticLocal");
}
