import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Project, ROOT } from "./run.js";

/** A fenced block whose first line has a mark after the language: `file=NAME`, or `test`. */
export interface Example {
  place: string;
  language: string;
  file?: string;
  text: string;
}

export const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

export function examplesIn(page: string, text = readFileSync(join(ROOT, page), "utf8")): Example[] {
  return Array.from(text.matchAll(/^```(\S+) (?:test|file=(\S+))\n(.*?)^```$/gms), (match) => ({
    place: `${page}:${text.slice(0, match.index).split("\n").length}`,
    language: match[1],
    file: match[2],
    text: match[3],
  }));
}

/** In a stated result, `...` stands for any text. */
function matches(stated: string, printed: string) {
  const parts = stated
    .trim()
    .split(/\s*\.\.\.\s*/)
    .map((part) => part.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s").test(printed.trim());
}

async function runExample(project: Project, { language, file, text }: Example) {
  if (file) return project.write({ [file]: text });
  if (language === "pycon") {
    project.write({ "session.txt": text });
    await project.sh(`PYTHONPATH=out:'${ROOT}/pipelines/python' python -m doctest -o ELLIPSIS session.txt`);
    return;
  }
  for (const step of text.split(/^\$ /m).slice(1)) {
    const [command, ...stated] = step.split("\n");
    const { status, stdout } = await project.try(`exec 2>&1; ${command}`);
    const failsAsStated = stated.some((line) => line.includes("error:"));
    if ((status !== 0) !== failsAsStated || (stated.join("") && !matches(stated.join("\n"), stdout)))
      throw new Error(`$ ${command}\ngave status ${status} and printed:\n${stdout}`);
  }
}

/** Runs the examples in order in one folder. Throws with the place of each that fails. */
export async function runExamples(examples: Example[]) {
  const project = new Project();
  await project.sh(`mkdir node_modules; ln -s '${ROOT}' node_modules/bindline`);
  const failures = [];
  for (const example of examples)
    await runExample(project, example).catch(({ message }) => failures.push(`${example.place}: ${message}`));
  if (failures.length > 0) throw new Error(failures.join("\n"));
}
