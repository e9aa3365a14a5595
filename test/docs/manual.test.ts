import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { configReference } from "../../dist/pipelines/package-build/config-reference.js";
import { irReference, rendererReference } from "../../dist/pipelines/package-build/type-reference.js";
import { SKIP_REASONS } from "../../dist/stages/render/common/outcomes.js";
import { examplesIn, PAGES, runExamples } from "../support/manual.js";
import { ROOT } from "../support/run.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const examples = PAGES.flatMap((page) => examplesIn(page));
const textIn = (language: string) =>
  examples
    .filter((each) => each.language === language)
    .map(({ text }) => text)
    .join("");

test.each(PAGES.filter((page) => examplesIn(page).length > 0))("the examples of %s give what they state", (page) =>
  runExamples(examplesIn(page)),
);

test("a wrong result is reported with its page and line", async () => {
  const page = "Text\n\n```console test\n$ echo 1\n2\n```\n```pycon test\n>>> 1\n2\n```\n";
  await expect(runExamples(examplesIn("page.md", page))).rejects.toThrow(/page\.md:3: .*page\.md:7: /s);
});

test("every config key has an example", () => {
  const { Config, Rule } = JSON.parse(read("ir-schema/config.schema.json")).definitions;
  const keys = Object.keys({ ...Config.properties, ...Rule.properties });
  expect(keys.filter((key) => !new RegExp(`(^|[{,-] |^ +)${key}:`, "m").test(textIn("yaml")))).toEqual([]);
});

test("every reason code has an example and a row with its advice", () => {
  const reasons = Object.entries(SKIP_REASONS);
  expect(reasons.filter(([code]) => !textIn("console").includes(code))).toEqual([]);
  expect(reasons.filter(([code, hint]) => !read("docs/reasons.md").includes(`| \`${code}\` | ${hint} |`))).toEqual([]);
});

test("the config reference is that of the schema", () => {
  expect(read("docs/config-keys.md")).toBe(configReference());
});

test.each([
  ["docs/ir-fields.md", irReference],
  ["docs/renderer-interface.md", rendererReference],
])("%s is that of the types, and says what each name means", (page, make) => {
  expect(read(page)).toBe(make());
  expect(read(page).match(/^.*\| {2}\|$/gm)).toBeNull();
});

/** In code, `f[T](x)` is a call and not a link. */
const prose = (page: string) => read(page).replace(/```.*?```|`[^`]*`/gs, "");

test("links lead only to what the package ships", () => {
  const { files } = JSON.parse(read("package.json"));
  const links = PAGES.flatMap((page) =>
    Array.from(prose(page).matchAll(/\]\(([\w./-]+)/g), (match) => join(dirname(page), match[1])),
  );
  expect(links.filter((path) => ![...files, "README.md", "LICENSE"].some((each) => path.startsWith(each)))).toEqual([]);
});

test("links lead somewhere", () => {
  const links = PAGES.flatMap((page) =>
    Array.from(prose(page).matchAll(/\]\(([\w./-]+)(#.*?)?\)/g), (match) => join(dirname(page), match[1])),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
