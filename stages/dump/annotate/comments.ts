// Finds comments, and the declarations that they belong to.
import { append } from "../../../ir-schema/collections.js";
import { LITERAL } from "../../../ir-schema/syntax/cxx-tokens.js";
import { countLines } from "../text/segments.js";

/** A block comment, or a run of `//` comments. */
interface Comment {
  readonly firstLine: number;
  lastLine: number;
  readonly column: number;
  /** Code stands before it on its line. */
  readonly trailing: boolean;
  raw: string;
  taken?: boolean;
}

/** Where a declaration lies. */
export interface Reach {
  readonly firstLine: number;
  readonly lastLine: number;
  /** Where a comment may follow it. */
  readonly endLine: number | undefined;
  /** In that line: where its name is, and that of a later declaration. */
  readonly column: number;
  readonly nextColumn: number | undefined;
}

export interface Remarks {
  comment?: string;
  heading?: string;
}

const COMMENT = new RegExp(String.raw`//(?:\\\n|.)*|/\*[\s\S]*?(?:\*/|$)|\d'\w[\w']*|${LITERAL}`, "g");
/** A line between a comment and its declaration that the preprocessor may have emptied. */
const DECORATION = /^\s*([A-Z][A-Z\d_]*(\(.*\))?|\[\[.*\]\]|#\s*(if|ifdef|ifndef)\b.*)\s*$/;

const isDoxygen = ({ raw }: Comment) => /^(\/\/[/!](?!\/)|\/\*[*!](?![*/]))/.test(raw);
const pointsBack = ({ raw }: Comment) => /^\/[/*][/*!]</.test(raw);
const isStructural = ({ raw }: Comment) =>
  /[@\\](file|name|defgroup|addtogroup|mainpage|page|cond|endcond|[{}])(?!\w)/.test(raw);

/** A comment's text without its markers and rulers. */
export function commentText(raw: string): string {
  let lines = raw.split("\n");
  if (raw.startsWith("//")) lines = lines.map((line) => line.replace(/^\s*\/\/+!?<?/, ""));
  else {
    lines = raw
      .replace(/^\/\*+!?<?/, "")
      .replace(/\*+\/$/, "")
      .split("\n");
    const bare = lines.slice(1).filter((line) => !/^\s*(\*|$)/.test(line)).length;
    // A line may have lost its star. Where stars are a list's bullets, the text does not start with one.
    const starred = bare === 0 || (lines[0]?.trim() === "" && /^\s*\*/.test(lines[1] ?? "") && 4 * bare < lines.length);
    const margin = lines.slice(1).every((line) => /^\s*(\*\*|$)/.test(line)) ? /^\s*\*+/ : /^\s*\*/;
    if (starred) lines = lines.map((line, index) => (index === 0 ? line : line.replace(margin, "")));
    else lines = [lines[0]?.trimStart() ?? "", ...dedent(lines.slice(1))];
  }
  const kept = lines.map((line) => (/^\s*[-=*/#~_]{4,}\s*$/.test(line) ? "" : line.trimEnd()));
  return dedent(kept)
    .join("\n")
    .replace(/^\s*\n|\s+$/g, "")
    .trimStart();
}

function dedent(lines: readonly string[]): string[] {
  const margin = lines.reduce(
    (least, line) => (/\S/.test(line) ? Math.min(least, line.search(/\S/)) : least),
    Number.POSITIVE_INFINITY,
  );
  return lines.map((line) => line.slice(margin));
}

/** The comments of one source file. Each goes to the first declaration that claims it. */
export class FileComments {
  readonly lines: readonly string[];
  private readonly endingAt = new Map<number, Comment>();
  private readonly startingAt = new Map<number, Comment>();

  /** The comments that point back and have code after them, by line. */
  private readonly within = new Map<number, Comment[]>();

  constructor(text: string) {
    this.lines = text.split("\n");
    let line = 1;
    let counted = 0;
    let previous: Comment | undefined;
    for (const { 0: raw, index } of text.matchAll(COMMENT)) {
      if (!raw.startsWith("/")) continue;
      line += countLines(text.slice(counted, index));
      counted = index;
      const column = index - text.lastIndexOf("\n", index - 1) - 1;
      const lastLine = line + countLines(raw);
      const comment: Comment = {
        firstLine: line,
        lastLine,
        column,
        trailing: /\S/.test(text.slice(index - column, index)),
        raw,
      };
      const endsLine = /^[ \t]*(\n|$)/.test(text.slice(index + raw.length, index + raw.length + 200));
      if (previous && continues(previous, comment)) {
        this.endingAt.delete(previous.lastLine);
        previous.raw += `\n${raw}`;
        previous.lastLine = lastLine;
      } else if (endsLine || !comment.trailing) {
        previous = comment;
        this.startingAt.set(line, comment);
      } else {
        if (pointsBack(comment)) append(this.within, line, comment);
        continue;
      }
      if (endsLine) this.endingAt.set(previous.lastLine, previous);
    }
  }

  private isBlank(line: number): boolean {
    return this.lines[line - 1]?.trim() === "";
  }

  private free(comment: Comment | undefined, trailing: boolean): Comment | undefined {
    return comment && !comment.taken && comment.trailing === trailing ? comment : undefined;
  }

  private take(comment: Comment | undefined): string | undefined {
    if (!comment) return undefined;
    comment.taken = true;
    return commentText(comment.raw) || undefined;
  }

  /** The free comments before `line` that only blank lines separate from it, nearest first. */
  private before(line: number): Comment[] {
    let above = line - 1;
    while (this.isBlank(above)) above -= 1;
    const comment = this.free(this.endingAt.get(above), false);
    return comment && !pointsBack(comment) ? [comment, ...this.before(comment.firstLine)] : [];
  }

  private after({ endLine, lastLine, column, nextColumn }: Reach): Comment | undefined {
    if (endLine === undefined) return undefined;
    const isOwn = (each: Comment) =>
      !each.taken && each.column >= column && each.column < (nextColumn ?? Number.POSITIVE_INFINITY);
    const closing = this.free(this.startingAt.get(lastLine), true);
    return (
      this.within.get(endLine)?.find(isOwn) ??
      (nextColumn === undefined ? this.free(this.startingAt.get(endLine), true) : undefined) ??
      (closing && lastLine !== endLine && pointsBack(closing) ? closing : undefined)
    );
  }

  /** The comments of a declaration. With `leadsGroup`, a plain comment above is the title of the lines that follow. */
  claim(reach: Reach, leadsGroup: boolean): Remarks {
    const { firstLine, endLine } = reach;
    let top = firstLine;
    while (DECORATION.test(this.lines[top - 2] ?? "")) top -= 1;
    const candidates = this.before(top);
    const [nearest] = candidates;
    const after = this.after(reach);
    const documents =
      nearest &&
      !isStructural(nearest) &&
      (isDoxygen(nearest) || (nearest.lastLine === top - 1 && !after && !leadsGroup));
    const above = documents ? nearest : undefined;
    const next = endLine === undefined ? undefined : this.free(this.startingAt.get(endLine + 1), false);
    // Some C libraries put the comment below its function, and a blank line after it.
    const below =
      next && (pointsBack(next) || (!above && !after && !isDoxygen(next) && this.isBlank(next.lastLine + 1)))
        ? next
        : undefined;
    const inline = this.free(this.startingAt.get(firstLine), false);
    const comment = [above, inline, after, below]
      .map((each) => this.take(each))
      .filter(Boolean)
      .join("\n");
    // The comment that opens a file is its licence or its summary.
    const titles = candidates.filter(
      (each) => each !== above && each.firstLine > 1 && !/copyright|licen[sc]e/i.test(each.raw),
    );
    const heading = titles
      .reverse()
      .map((each) => this.take(each))
      .filter(Boolean)
      .join("\n\n");
    return { comment: comment || undefined, heading: heading || undefined };
  }

  hasTrailingComment(line: number): boolean {
    return this.startingAt.get(line)?.trailing === true;
  }
}

function continues(previous: Comment, next: Comment): boolean {
  const adjacent =
    previous.raw.startsWith("//") &&
    next.raw.startsWith("//") &&
    !next.trailing &&
    previous.lastLine === next.firstLine - 1;
  return adjacent && (previous.trailing ? previous.column === next.column : isDoxygen(previous) || !isDoxygen(next));
}
