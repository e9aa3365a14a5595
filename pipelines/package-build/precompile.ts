// The package build's last step. It compiles the schemas, the templates and the code, which every command would do again.
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import nunjucks from "nunjucks";
import { packagePath } from "../../ir-schema/package-root.js";
import { COMPILED_TEMPLATES, TEMPLATE_OPTIONS } from "../../stages/render/template-engine.js";
import { digest, isFile, writeFiles } from "../../stages/system/files.js";
import { writeBundle } from "./bundle.js";

mkdirSync(packagePath("dist/validators"), { recursive: true });
for (const name of ["ir", "dump", "config"]) {
  const ajv = new Ajv({ code: { source: true }, strict: false, inlineRefs: false });
  const schema = JSON.parse(readFileSync(packagePath("ir-schema", `${name}.schema.json`), "utf8"));
  writeFileSync(packagePath("dist/validators", `${name}.cjs`), standalone.default(ajv, ajv.compile(schema)));
}
const env = new nunjucks.Environment(null, { ...TEMPLATE_OPTIONS });
const templates = readdirSync(packagePath("templates"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".njk"))
  .sort()
  .map((name) => {
    const text = readFileSync(packagePath("templates", name), "utf8");
    const code = nunjucks.precompileString(text, { name, env, wrapper: (made) => [made].flat()[0]?.template ?? "" });
    return `[${JSON.stringify(text)}, function () {\n${code}}],\n`;
  });
writeFiles([{ path: COMPILED_TEMPLATES, content: `module.exports = new Map([\n${templates.join("")}]);\n` }]);
// Part of every cache key, so that no entry outlives the code that made it.
const shipped = ["dist/ir-schema", "dist/stages", "dist/pipelines", "templates"].flatMap((folder) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .sort()
    .map((name) => packagePath(folder, name)),
);
const code = shipped.filter((path) => isFile(path) && !path.includes("__pycache__")).map((path) => readFileSync(path));
writeFiles([{ path: packagePath("dist/build-id"), content: digest(...code) }]);
await writeBundle();
chmodSync(packagePath("dist/pipelines/cli/main.js"), 0o755);
