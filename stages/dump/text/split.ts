// Splits preprocessed text into a part to precompile and a part to dump.
import type { DumpUnit } from "../../../ir-schema/dump.js";
import { LITERAL } from "../../../ir-schema/syntax/cxx-tokens.js";
import { stem } from "./preprocess.js";
import type { Segment } from "./segments.js";

/** Preprocessed text in two parts. clang leaves what was precompiled out of its dump. */
export interface Split {
  readonly strategy: DumpUnit["strategy"];
  readonly precompiled: string;
  readonly dumped: string;
  /** Text has changed places, so an error may come from that and not from the headers. */
  readonly reordered: boolean;
}

const hasCode = ({ text }: Segment) => /^[ \t]*[^\s#]/m.test(text);
const joined = (segments: readonly Segment[]) => segments.map(({ marker, text }) => `${marker}${text}\n`).join("");

// A digit separator is matched first, so that it does not start a character literal.
const STRUCTURE = new RegExp(
  String.raw`\d'\w[\w']*|extern\s*"C(?:\+\+)?"\s*\{|${LITERAL}|[{}]|^#pragma\s+(?:pack|GCC\s+visibility).*`,
  "gm",
);

/** Follows what encloses a point in the text, since text cannot be moved out of a scope or a pragma that is pushed. */
class Nesting {
  private readonly open: string[] = [];
  private pushed = 0;
  private packSet = false;

  pass({ text }: Segment): void {
    for (const [found] of text.matchAll(STRUCTURE)) {
      if (found === "{" || (found.startsWith("extern") && found.endsWith("{"))) this.open.push(found);
      else if (found === "}") this.open.pop();
      else if (!found.startsWith("#pragma")) continue;
      else if (found.includes("push")) this.pushed += 1;
      else if (found.includes("pop")) this.pushed -= 1;
      else if (this.pushed === 0) this.packSet = /\d/.test(found);
    }
  }

  /** `extern "C"` does not count: linkage changes nothing that is read from foreign text. */
  get enclosed(): boolean {
    return this.open.includes("{") || this.pushed > 0 || this.packSet;
  }

  get closed(): boolean {
    return this.open.length === 0 && !this.enclosed;
  }
}

/** Whether the foreign text can be moved before the kept text, as far as can be told without compiling. */
function canReorder(segments: readonly Segment[], kept: ReadonlySet<string>): boolean {
  const lastKept = segments.findLastIndex((segment) => kept.has(segment.file) && hasCode(segment));
  const keptInsideForeign = segments.some(
    ({ file, includer = "<" }) => kept.has(file) && !includer.startsWith("<") && !kept.has(includer),
  );
  const [ours, theirs] = [new Nesting(), new Nesting()];
  return segments.every((segment, index) => {
    const isKept = kept.has(segment.file);
    if (hasCode(segment) && (isKept ? !theirs.closed : ours.enclosed)) return false;
    // `x.hpp` included by `x.h` holds its definitions.
    if (
      !isKept &&
      kept.has(segment.includer ?? "") &&
      stem(segment.file) === stem(segment.includer ?? "") &&
      hasCode(segment)
    )
      return false;
    if (isKept) ours.pass(segment);
    else if (index < lastKept && (keptInsideForeign || segment.text.includes("#pragma pack"))) theirs.pass(segment);
    return true;
  });
}

/** The foreign text before the first kept code, as far as it ends outside every scope. */
function prefixLength(segments: readonly Segment[], kept: ReadonlySet<string>): number {
  const nesting = new Nesting();
  let length = 0;
  for (const [index, segment] of segments.entries()) {
    if (kept.has(segment.file) && hasCode(segment)) break;
    nesting.pass(segment);
    if (nesting.closed && /[;}]\s*$/.test(segment.text.replace(/^#.*/gm, "").trimEnd().slice(-1) || ";"))
      length = index + 1;
  }
  return length;
}

/** The ways to cut the text, from the one with the smallest dump to the one that always works. */
export function* splits(all: readonly Segment[], kept: ReadonlySet<string>, plainOnly: boolean): Generator<Split> {
  const segments = all.filter(({ text }) => /\S/.test(text));
  if (!plainOnly) {
    const isKept = ({ file }: Segment) => kept.has(file);
    const reordered =
      segments.findLastIndex((each) => !isKept(each) && hasCode(each)) >
      segments.findIndex((each) => isKept(each) && hasCode(each));
    const possible = canReorder(segments, kept);
    if (possible)
      yield {
        strategy: "split",
        precompiled: joined(segments.filter((each) => !isKept(each))),
        dumped: joined(segments.filter(isKept)),
        reordered,
      };
    const length = reordered || !possible ? prefixLength(segments, kept) : 0;
    if (length > 0)
      yield {
        strategy: "prefix",
        precompiled: joined(segments.slice(0, length)),
        dumped: joined(segments.slice(length)),
        reordered: false,
      };
  }
  yield { strategy: "plain", precompiled: "", dumped: joined(segments), reordered: false };
}
