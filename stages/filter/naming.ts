// Renames declarations, and checks that no two names collide.

import { instantiateEntries } from "../../ir-schema/config.js";
import type { Declaration, EnumDeclaration } from "../../ir-schema/declarations.js";
import { BindlineError } from "../../ir-schema/errors.js";
import {
  displayName,
  formatLocation,
  functionsOf,
  isCallable,
  isPublic,
  isScope,
  patternOf,
} from "../../ir-schema/queries/declaration-queries.js";
import { isIdentifier } from "../../ir-schema/syntax/cxx-tokens.js";
import { bind, type Filtering } from "./filtering.js";
import type { Matcher } from "./matching.js";
import { snakeCase } from "./name-words.js";
import { configKind } from "./selection.js";

const SNAKE_CASED: ReadonlySet<string> = new Set(["function", "method", "field", "variable", "namespace"]);

/** A name that would start with a digit gets an underscore. One that would be empty keeps its prefix. */
function withoutPrefix(name: string, length: number): string {
  return name.slice(length).replace(/^\d/, "_$&") || name;
}

function removePrefix(name: string, prefixes: readonly string[] | undefined): string {
  return withoutPrefix(name, prefixes?.find((prefix) => name.startsWith(prefix))?.length ?? 0);
}

function renameEnumerators(
  declaration: EnumDeclaration,
  prefixes: readonly string[] | undefined,
  snake: boolean,
): void {
  const own = declaration.name.replace(/_$/, "").toLowerCase();
  for (const enumerator of declaration.enumerators) {
    const repeats = snake && !declaration.scoped && enumerator.name.toLowerCase().startsWith(own);
    const short = repeats
      ? withoutPrefix(enumerator.name, own.length + Number(enumerator.name[own.length] === "_"))
      : removePrefix(enumerator.name, prefixes);
    const name = snake ? snakeCase(short) : short;
    if (name !== enumerator.name) bind(enumerator, { name });
    // Without their prefix, the enumerators of different enums would meet in the enclosing scope.
    if (repeats && declaration.binding?.exportValues === undefined) bind(declaration, { exportValues: false });
  }
}

/** `API Prefix Removal` and `Naming`. A specialization takes its name from its template's. */
export function applyNaming({ config, index }: Filtering): void {
  const snake = config.Naming === "snake_case";
  const removal = config["API Prefix Removal"] ?? {};
  for (const declaration of index.all) {
    const pattern = patternOf(declaration);
    const kind = configKind(declaration);
    if (declaration.kind === "enum") renameEnumerators(declaration, removal.Enum, snake);
    for (const parameter of snake && declaration.kind !== "macro"
      ? functionsOf(declaration).flatMap((each) => each.parameters)
      : []) {
      if (snakeCase(parameter.name) !== parameter.name)
        parameter.binding = { ...parameter.binding, name: snakeCase(parameter.name) };
    }
    if (!isIdentifier(declaration.name) || "specialization" in declaration) continue;
    const short = removePrefix(
      declaration.name,
      kind && (removal[kind] ?? (kind === "Alias" ? removal.Struct : undefined)),
    );
    const name = snake && SNAKE_CASED.has(pattern.kind) ? snakeCase(short) : short;
    if (name !== declaration.name) bind(declaration, { name });
  }
}

/** The names and docs of `Instantiate` entries. */
export function nameInstantiated(filtering: Filtering, matcher: Matcher): void {
  const { config, index, ir } = filtering;
  instantiateEntries(config).forEach(({ cxx, name, doc }, position) => {
    const id = ir.instantiated?.[cxx];
    const found =
      index.get(id) ?? matcher.declarations(cxx, ["Instantiate", position]).find((each) => "specialization" in each);
    if (found?.invalid) throw filtering.error(["Instantiate", position], `"${cxx}" does not compile: ${found.invalid}`);
    if (found) bind(found, { name, extraDoc: doc });
    else if (id === undefined)
      throw filtering.error(
        ["Instantiate", position],
        `"${cxx}" is not in the IR; instantiating needs the compiler, so give this config to \`bindline dump\``,
      );
  });
}

interface Named {
  readonly name: string;
  readonly binding?: { readonly name?: string };
  readonly label: string;
  readonly overloads: boolean;
  /** A rule gave the name, so sharing it with another function is meant. */
  readonly chosen: boolean;
}

function requireDistinct(items: readonly Named[], where: string | undefined): void {
  const seen = new Map<string, Named>();
  for (const item of items) {
    const name = item.binding?.name ?? item.name;
    const other = seen.get(name);
    seen.set(name, item);
    if (!other || other.name === item.name || (other.overloads && item.overloads && (other.chosen || item.chosen)))
      continue;
    throw new BindlineError(
      `${other.label} and ${item.label} would both be "${name}" in Python; give one another \`name\` under Declarations, or exclude it`,
      where,
    );
  }
}

/** Two different C++ names may not become one Python name by accident. */
export function checkCollisions({ ir, index }: Filtering, chosen: ReadonlySet<object>): void {
  const flattened = (list: readonly Declaration[]): Declaration[] =>
    list.flatMap((each) => (each.kind === "namespace" && each.inline ? flattened(each.members) : [each]));
  const named = (each: Declaration): Named => ({
    ...each,
    label: `${displayName(each)} (${formatLocation(each.location)})`,
    overloads: isCallable(patternOf(each)),
    chosen: chosen.has(each),
  });
  const enumerators = (each: EnumDeclaration): Named[] =>
    each.enumerators.map((one) => ({
      ...one,
      label: `${each.qualifiedName}::${one.name}`,
      overloads: false,
      chosen: false,
    }));
  // A class template has no class of its own in Python, so a specialization may have its name.
  const taken = new Set(
    index.all.flatMap((each) =>
      each.kind === "record" ? `${each.specialization?.template} ${each.binding?.name}` : [],
    ),
  );
  const givesWay = (each: Declaration) => taken.has(`${each.id} ${each.binding?.name ?? each.name}`);
  for (const members of [ir.declarations, ...index.all.filter(isScope).map((scope) => scope.members)]) {
    const visible = flattened(members).filter(
      (each) =>
        (isPublic(each) || each.binding?.expose) &&
        !each.binding?.exclude &&
        each.kind !== "constructor" &&
        each.kind !== "using" &&
        !each.binding?.member &&
        !givesWay(each) &&
        each.name !== "",
    );
    if (visible.some(({ binding }) => binding?.name !== undefined)) requireDistinct(visible.map(named), undefined);
    for (const each of visible)
      if (each.kind === "enum") requireDistinct(enumerators(each), formatLocation(each.location));
  }
}
