import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { schemaText } from "../dist/pipelines/package-build/schemas.js";
import { ROOT } from "./support/run.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

/** Each file's imports from the project, as paths from its root. */
const imports = ["ir-schema", "stages"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`))
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    Array.from(read(file).matchAll(/(?:from |import\()"(\..*?)"/g), (match) => [file, join(dirname(file), match[1])]),
  );
const partOf = (path: string) => path.match(/^stages\/[^/]+|^[^/]+/)[0];

test("a stage imports only itself, the contracts and what is shared", () => {
  const allowed = (from: string) => (from === "ir-schema" ? [from] : [from, "ir-schema", "stages/shared"]);
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([file, target]) => !allowed(partOf(file)).includes(partOf(target)))).toEqual([]);
});

test.each(["ir", "dump", "config"])("the %s schema is that of the types", (name) => {
  expect(JSON.parse(read(`ir-schema/${name}.schema.json`))).toEqual(JSON.parse(schemaText(name)));
});
