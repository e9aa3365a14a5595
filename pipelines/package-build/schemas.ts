// Writes the JSON Schemas and the manual's reference pages from the TypeScript types, their one source: `npm run schemas`.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createGenerator } from "ts-json-schema-generator";
import { packagePath } from "../../ir-schema/package-root.js";
import { configReference } from "./config-reference.js";
import { irReference, rendererReference } from "./type-reference.js";

const SCHEMA_ROOTS = { ir: "Ir", dump: "Dump", config: "Config" } as const;

/** The JSON Schema of one format, made from its TypeScript types. */
export function schemaText(name: keyof typeof SCHEMA_ROOTS): string {
  const generator = createGenerator({ path: packagePath("ir-schema", `${name}.ts`), skipTypeCheck: true });
  return `${JSON.stringify(generator.createSchema(SCHEMA_ROOTS[name]), null, 2)}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of ["ir", "dump", "config"] as const) {
    writeFileSync(packagePath("ir-schema", `${name}.schema.json`), schemaText(name));
  }
  writeFileSync(packagePath("docs/config-keys.md"), configReference());
  writeFileSync(packagePath("docs/ir-fields.md"), irReference());
  writeFileSync(packagePath("docs/renderer-interface.md"), rendererReference());
}
