// Turns a comment, with its Doxygen markup, into a plain docstring.
import type { Declaration } from "../../../ir-schema/declarations.js";

const SECTIONS: Readonly<Record<string, string>> = {
  param: "Args",
  tparam: "Template arguments",
  return: "Returns",
  returns: "Returns",
  result: "Returns",
  retval: "Returns",
  throw: "Raises",
  throws: "Raises",
  exception: "Raises",
  see: "See also",
  sa: "See also",
  pre: "Precondition",
  post: "Postcondition",
  ...Object.fromEntries(
    [
      "Note",
      "Warning",
      "Since",
      "Deprecated",
      "Remark",
      "Remarks",
      "Attention",
      "Todo",
      "Bug",
      "Author",
      "Date",
      "Version",
      "Invariant",
    ].map((title) => [title.toLowerCase(), title]),
  ),
};
/** These start with the name of what they describe. */
const NAMING = /^(t?param|retval|throws?|exception)$/;
/** These only start a paragraph. */
const PLAIN = /^(brief|short|details|par|internal)$/;
/** These tell Doxygen where the comment goes, and say nothing to a reader. */
const STRUCTURAL =
  /^(ingroup|addtogroup|defgroup|weakgroup|name|fn|class|struct|enum|union|typedef|var|def|file|namespace|relates|relatesalso|memberof|overload|anchor|headerfile|cond|endcond|private|public|hideinitializer|nosubgrouping|[{}])$/;
const COMMAND = /^\s*[@\\](\w+|[{}])(?:\s*\[([\w, ]*)\])?:?\s*(.*)$/;
const CODE = /^[ \t]*[@\\](code|verbatim)(?:\{.*?\})?([\s\S]*?)[@\\]end\1[ \t]*$/gm;
const INDENT = "    ";

function plainWords(line: string): string {
  return line
    .replace(/(?<![\w\\])[@\\][cp]\s+(\w(?:[\w:.]*\w)?(?:\(\))?)/g, "`$1`")
    .replace(
      /(?<![\w\\])[@\\](?:a|b|e|em|ref|link|cite|copydoc|copybrief)\s+(?=\S)|\s*[@\\]endlink\b|[@\\]f[$[\]]/g,
      "",
    )
    .replace(/^(\s*)[@\\](?:li|arg)\s+/, "$1- ")
    .replace(/<\/?(?:tt|code)>/g, "`")
    .replace(/<li>\s*/g, "- ")
    .replace(/<(b|i|em|strong)>(.*?)<\/\1>/g, "$2")
    .replace(/<\/?(?:p|ul|ol)>|<\/li>|<br ?\/?>/g, "");
}

/** Text with no code block in it. */
function plainProse(text: string): string[] {
  const lines: string[] = [];
  let section: string | undefined;
  let continues = false;
  for (const line of text.replace(/(?<=\S)[ \t]+(?=[@\\](?:t?param|returns?|throws?)\b)/g, "\n").split("\n")) {
    const [, command = "", direction, rest = ""] = line.match(COMMAND) ?? [];
    const title = Object.hasOwn(SECTIONS, command) ? SECTIONS[command] : undefined;
    if (STRUCTURAL.test(command)) continue;
    if (title) {
      while (title === section && lines.at(-1) === "") lines.pop();
      if (title !== section) lines.push("", `${title}:`);
      const named = rest.replace(/^([^\s:]+(?:::[^\s:]+)*):?\s*(?:- )?/, `$1${direction ? ` (${direction})` : ""}: `);
      if (rest) lines.push(INDENT + plainWords(NAMING.test(command) ? named : rest).trimEnd());
      [section, continues] = [title, true];
    } else if (line.trim() === "") {
      lines.push("");
      continues = false;
    } else if (continues && !PLAIN.test(command)) {
      lines.push(
        INDENT.repeat(lines.at(-1)?.endsWith(`${section}:`) || section !== "Args" ? 1 : 2) + plainWords(line.trim()),
      );
    } else {
      lines.push(...(PLAIN.test(command) ? ["", plainWords(rest)] : [plainWords(line)]));
      [section, continues] = [undefined, false];
    }
  }
  return lines;
}

/** Code after the exceptions would read as a part of them. A module's `__doc__` has no such heading, as it was released. */
export function withExampleHeading(doc: string): string {
  return doc.replace(/^Raises:\n(?: .*\n)+\n(?= {4})/gm, "$&Example:\n");
}

/** A comment with no markup stays as it is. */
function plainDoc(text: string): string {
  if (!/[@\\<]/.test(text)) return text;
  const lines = text.split(CODE).flatMap((part, position) => {
    if (position % 3 === 0) return plainProse(part);
    return position % 3 === 2 ? ["", ...part.split("\n").map((line) => line.trim() && INDENT + line), ""] : [];
  });
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+|\s+$/g, "");
}

/** The comment, as the config leaves it. `fallback` is a specialization's template. */
export function docstringOf({ doc, binding }: Pick<Declaration, "doc" | "binding">, fallback?: Declaration): string {
  const own =
    binding?.doc ??
    (doc && plainDoc(doc.text)) ??
    (fallback && docstringOf({ doc: fallback.doc, binding: { doc: fallback.binding?.doc } }));
  return [own, binding?.extraDoc].filter(Boolean).join("\n\n");
}
