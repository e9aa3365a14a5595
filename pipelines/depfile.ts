// Make rules that say which files an output depends on.
import { writeFiles } from "../stages/system/files.js";

function escaped(name: string): string {
  return name.replace(/(\\*)([ \t#:])/g, "$1$1\\$2").replaceAll("$", "$$$$");
}

export function writeDepfile(path: string, target: string, inputs: Iterable<string>): void {
  const names = [...inputs].map(escaped);
  // With a rule of its own, a header that has been deleted does not stop Make.
  const rules = [
    `${escaped(target)}:${names.map((name) => ` \\\n  ${name}`).join("")}`,
    ...names.map((name) => `${name}:`),
  ];
  writeFiles([{ path, content: `${rules.join("\n")}\n` }]);
}

/** The first rule of such a file, for another target. */
export function retargeted(rules: string, target: string): string {
  return `${escaped(target)}:${rules.match(/ \\\n(.* \\\n)*.*/)?.[0] ?? ""}\n`;
}
