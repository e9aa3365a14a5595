// Splits a comment into Doxygen's parts.
import type { Doc } from "../../../ir-schema/declarations.js";
import { withoutDefaults } from "../unit-state.js";

const BLOCK_COMMAND =
  /^\s*[@\\](brief|short|param|tparam|returns?|result|details|note|see|sa|warning|throws?|since|deprecated|pre|post|retval|remarks?|code)\b/;

/** Splits a comment's text, without its markers, into Doxygen's parts. */
export function parseDoc(comment: string | undefined): Doc | undefined {
  const text = comment?.trim();
  if (!text) return undefined;
  const blocks: string[] = [];
  let open = false;
  for (const line of text.replace(/[ \t]+(?=[@\\](?:param|returns?)\b)/g, "\n").split("\n")) {
    if (line.trim() === "") open = false;
    else if (open && !BLOCK_COMMAND.test(line)) blocks.push(`${blocks.pop()} ${line.trim()}`);
    else {
      blocks.push(line.trim());
      open = true;
    }
  }
  const find = (pattern: RegExp) => blocks.map((block) => block.match(pattern)?.[1]).find(Boolean);
  const parameters = blocks.flatMap((block) => {
    const [, name, meaning] = block.match(/^[@\\]param\s*(?:\[[\w, ]*\])?\s*([^\s:]+):?\s*(.*)$/s) ?? [];
    return name ? [[name, meaning ?? ""] as const] : [];
  });
  const first = blocks[0] && !BLOCK_COMMAND.test(blocks[0]) ? blocks[0] : undefined;
  const brief = find(/^[@\\](?:brief|short)\s+(.*)$/s) ?? (blocks.length > 1 ? first : undefined);
  return withoutDefaults({
    text,
    brief,
    parameters: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
    returns: find(/^[@\\](?:returns?|result)\s+(.*)$/s),
  });
}
