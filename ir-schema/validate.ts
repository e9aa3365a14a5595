// Checks documents against their schemas.
import { createRequire } from "node:module";
import type { ErrorObject, ValidateFunction } from "ajv";
import type { Dump } from "./dump.js";
import { BindlineError } from "./errors.js";
import type { Ir } from "./ir.js";
import { migrate } from "./migrate.js";
import { packagePath } from "./package-root.js";

export interface SchemaViolation {
  /** A JSON pointer. */
  readonly pointer: string;
  readonly message: string;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe({ keyword, params, message }: ErrorObject): string {
  if (keyword === "additionalProperties") return `has an unknown property "${params.additionalProperty}"`;
  if (keyword === "enum") return `must be one of ${params.allowedValues.join(", ")}`;
  if (keyword === "const") return `must be ${JSON.stringify(params.allowedValue)}`;
  return message ?? "is not valid";
}

/** Checks a value with the validators that the package build compiles from the JSON Schemas. */
export function findViolation(schema: "ir" | "dump" | "config", value: unknown): SchemaViolation | undefined {
  const validate: ValidateFunction = createRequire(import.meta.url)(packagePath("dist/validators", `${schema}.cjs`));
  if (validate(value)) return undefined;
  // The alternatives of a union each fail; the one that got deepest is the one that the author meant.
  const deepest = (validate.errors ?? []).reduce((a, b) => (b.instancePath.length > a.instancePath.length ? b : a));
  return { pointer: deepest.instancePath, message: describe(deepest) };
}

/** The keys that a JSON pointer goes through. */
export function pointerSteps(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function checked(schema: "ir" | "dump", document: unknown, source: string): unknown {
  const violation = findViolation(schema, document);
  if (!violation) return document;
  let owner = "";
  let value = document;
  let path = "";
  for (const step of pointerSteps(violation.pointer)) {
    path += Array.isArray(value) ? `[${step}]` : `.${step}`;
    value = (value as Record<string, unknown>)[step];
    if (isObject(value) && ("location" in value || "qualifiedName" in value)) {
      owner = ` (in ${value.qualifiedName ?? value.name})`;
    }
  }
  const label = schema === "ir" ? "IR" : "dump";
  throw new BindlineError(`invalid ${label}: ${path || "the top level"}${owner} ${violation.message}`, source);
}

function kindOf(value: unknown): string {
  if (isObject(value) && "irVersion" in value) return "an IR, which `normalize` has already made";
  if (isObject(value) && "dumpVersion" in value) return "a dump; pass it through `bindline normalize` first";
  if (isObject(value) && value.kind === "TranslationUnitDecl") {
    return "clang's raw dump; pass it through `bindline normalize` first";
  }
  return "some other JSON";
}

/** Migrates and checks an IR. `source` names it in messages. */
export function checkIr(value: unknown, source = "the IR"): Ir {
  if (!isObject(value) || !("irVersion" in value)) {
    throw new BindlineError(`expected an IR, but this is ${kindOf(value)}`, source);
  }
  return checked("ir", migrate("IR", value, source), source) as Ir;
}

/** Migrates and checks a dump. */
export function checkDump(value: unknown, source = "the dump"): Dump {
  if (!isObject(value) || !("dumpVersion" in value)) {
    throw new BindlineError(`expected a dump, but this is ${kindOf(value)}`, source);
  }
  return checked("dump", migrate("dump", value, source), source) as Dump;
}
