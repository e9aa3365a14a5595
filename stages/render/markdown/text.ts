// The pieces of a reference, as Markdown.

export interface Section {
  readonly title: string;
  readonly code: string;
  readonly doc: string;
  readonly items: readonly string[];
}

/** Backticks enough to hold any that the text has. */
function ticks(text: string, least: number): string {
  return "`".repeat(Math.max(least, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length + 1)));
}

export function inlineCode(text: string): string {
  const pad = text.includes("`") ? " " : "";
  return `${ticks(text, 1)}${pad}${text}${pad}${ticks(text, 1)}`;
}

/** Text that Markdown shows as it is. Code between backticks on one line stays code. */
export function plain(text: string): string {
  return text
    .replace(/(?<!`)`[^`\n]+`(?!`)|[\\`*_<>[\]&~|]/g, (found) => (found.length > 1 ? found : `\\${found}`))
    .replace(/^( *)(#|[-=](?=[-= ]*$))/gm, "$1\\$2");
}

export function heading(name: string, depth: number): string {
  return `${"#".repeat(Math.min(depth + 2, 6))} ${inlineCode(name)}`;
}

export function codeBlock(language: string, code: string): string {
  return `${ticks(code, 3)}${language}\n${code}\n${ticks(code, 3)}`;
}

export function listItem(name: string, text: string | undefined): string {
  return `${name}${text ? `: ${plain(text).replaceAll("\n", "\n  ")}` : ""}`;
}
