// The pieces of preprocessed text.

/** A run of preprocessed text from one file. One character of `text` is one byte. */
export interface Segment {
  /** The file that holds the text. A `#line` directive does not change it. */
  readonly file: string;
  readonly includer: string | undefined;
  /** A line marker that puts the text in its place. */
  readonly marker: string;
  text: string;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count += 1;
  return count;
}
