// Accepts a config as people write it.
import { readFileSync } from "node:fs";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { isObject } from "../../ir-schema/validate.js";

export interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly description?: string;
  readonly enum?: readonly string[];
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

export interface Listener {
  /** An entry that the user wrote at `written` stands at `path` in the result. */
  moved(written: ConfigPath, path: ConfigPath): void;
  unknownKey(written: ConfigPath, message: string): void;
  invalid(written: ConfigPath, message: string): never;
}

function configSchema(): Schema {
  return JSON.parse(readFileSync(packagePath("ir-schema/config.schema.json"), "utf8"));
}

const folded = (key: string) => key.toLowerCase().replace(/[\s_-]+/g, "");
/** Other names that Numbast knows. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([["separateregistry", "useseparateregistry"]]);

/** Brings a config as people write it into the schema's form: key spelling, one value for a list, empty values. */
export function conform(document: unknown, listener: Listener): unknown {
  const root = configSchema();
  const resolve = (schema: Schema): Schema =>
    schema.$ref ? resolve(root.definitions?.[decodeURIComponent(schema.$ref.split("/").at(-1) ?? "")] ?? {}) : schema;

  /** An empty value is as a rule a key that was left blank. */
  const takesEmpty = (schema: Schema | boolean | undefined) =>
    typeof schema === "object" && schema.$ref?.endsWith("DefaultValue");

  const conformObject = (value: Record<string, unknown>, schema: Schema, written: ConfigPath, path: ConfigPath) => {
    const known = Object.keys(schema.properties ?? {});
    const result = new Map<string, unknown>();
    for (const [given, item] of Object.entries(value)) {
      const key = schema.properties
        ? known.find((each) => folded(each) === (SYNONYMS.get(folded(given)) ?? folded(given)))
        : given;
      const inner = key === undefined ? undefined : (schema.properties?.[key] ?? schema.additionalProperties);
      if (key === undefined)
        listener.unknownKey([...written, given], `unknown key "${given}"${didYouMean(given, known)}`);
      else if (result.has(key)) listener.invalid([...written, given], `"${key}" is given twice`);
      else if ((item !== null && item !== undefined && item !== "") || takesEmpty(inner))
        result.set(key, visit(item, typeof inner === "object" ? inner : {}, [...written, given], [...path, key]));
    }
    // The schema's order, so that the result does not depend on the file's.
    return Object.fromEntries(
      schema.properties ? known.filter((key) => result.has(key)).map((key) => [key, result.get(key)]) : result,
    );
  };

  const visit = (value: unknown, declared: Schema, written: ConfigPath, path: ConfigPath): unknown => {
    listener.moved(written, path);
    if (takesEmpty(declared)) return value;
    const options = resolve(declared).anyOf?.map(resolve);
    const schema =
      options?.find(({ type }) => type === typeof value) ??
      options?.find(({ type }) => (type === "object") === isObject(value)) ??
      resolve(declared);
    if (schema.type === "array") {
      if (!Array.isArray(value)) return [visit(value, schema.items ?? {}, written, [...path, 0])];
      const given = [...value.entries()].filter(([, item]) => item !== null && item !== "");
      return given.map(([from, item], to) => visit(item, schema.items ?? {}, [...written, from], [...path, to]));
    }
    if (schema.type === "object" && Array.isArray(value) && value.length === 0) return {};
    // Names with no kind stand for every kind.
    if (declared.$ref?.endsWith("NamesByKind") && !isObject(value)) {
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([kind, list]) => [
          kind,
          visit(value, list, written, [...path, kind]),
        ]),
      );
    }
    if (schema.type === "object" && isObject(value)) return conformObject(value, schema, written, path);
    if (schema.type === "boolean" && typeof value === "string" && /^(true|false|yes|no|on|off)$/i.test(value))
      return /^(true|yes|on)$/i.test(value);
    if (schema.type === "integer" && typeof value === "string" && /^\d+$/.test(value)) return Number(value);
    if (schema.type !== "string" || typeof value === "object") return value;
    if (!schema.enum) return String(value);
    const choice = schema.enum.find((each) => folded(each) === folded(String(value)));
    return (
      choice ??
      listener.invalid(
        written,
        `"${value}" is not one of ${schema.enum.join(", ")}${didYouMean(String(value), schema.enum)}`,
      )
    );
  };
  return visit(document ?? {}, root, [], []);
}
