// The package build's last step. Compiling a schema takes longer than most commands do, so it happens once, here.
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { digest, isFile, writeFiles } from "../../stages/system/files.js";

mkdirSync(packagePath("dist/validators"), { recursive: true });
for (const name of ["ir", "dump", "config"]) {
  const ajv = new Ajv({ code: { source: true }, strict: false, inlineRefs: false });
  const schema = JSON.parse(readFileSync(packagePath("ir-schema", `${name}.schema.json`), "utf8"));
  writeFileSync(packagePath("dist/validators", `${name}.cjs`), standalone.default(ajv, ajv.compile(schema)));
}
// Part of every cache key, so that no entry outlives the code that made it.
const shipped = ["dist/ir-schema", "dist/stages", "dist/pipelines", "templates"].flatMap((folder) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .sort()
    .map((name) => packagePath(folder, name)),
);
const code = shipped.filter((path) => isFile(path) && !path.includes("__pycache__")).map((path) => readFileSync(path));
writeFiles([{ path: packagePath("dist/build-id"), content: digest(...code) }]);
chmodSync(packagePath("dist/pipelines/cli/main.js"), 0o755);
