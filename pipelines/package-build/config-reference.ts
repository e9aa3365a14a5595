// Writes the manual's page of config keys.
import { readFileSync } from "node:fs";
import { packagePath } from "../../ir-schema/package-root.js";

interface Property {
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly $ref?: string;
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Property>>;
}

const TYPE_NAMES: Readonly<Record<string, string>> = { array: "list", object: "map", string: "text" };

/** The manual's page of config keys, from the schema. */
export function configReference(): string {
  const definitions: Record<string, Property> = JSON.parse(
    readFileSync(packagePath("ir-schema/config.schema.json"), "utf8"),
  ).definitions;
  const kindOf = (property: Property): string => {
    const { type = "", enum: choices } = definitions[property.$ref?.split("/").at(-1) ?? ""] ?? property;
    return choices?.map((choice) => `\`${choice}\``).join(", ") ?? TYPE_NAMES[type] ?? type;
  };
  const table = (name: string) =>
    [
      "| key | value | meaning |",
      "|---|---|---|",
      ...Object.entries(definitions[name]?.properties ?? {}).map(
        ([key, property]) => `| \`${key}\` | ${kindOf(property)} | ${property.description?.replaceAll("\n", " ")} |`,
      ),
    ].join("\n");
  return `<!-- Written by \`npm run schemas\` from ir-schema/config.ts. -->
# Config keys

[The config](config.md) has examples. Keys marked (code) hold C++, Python or commands that are used as they stand.

${table("Config")}

## A rule under \`Declarations\`

${table("Rule")}
`;
}
