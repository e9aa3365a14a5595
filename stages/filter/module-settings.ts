// Applies the config's opaque containers and Numba settings.
import { typesWithin } from "../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { bind, type Filtering } from "./filtering.js";
import type { Matcher } from "./matching.js";
import { configKind } from "./selection.js";

const CONTAINERS = ["std::vector", "std::map", "std::unordered_map"];

/** Puts the types of `Opaque Containers` into the IR. */
export function resolveOpaqueContainers(filtering: Filtering, matcher: Matcher): void {
  const containers = filtering.config["Opaque Containers"]?.map(({ cxx, name, local }, position) => {
    const type = matcher.types.resolve(cxx);
    if (
      type.kind === "record" &&
      CONTAINERS.includes(type.template ?? "") &&
      typesWithin(type).every(({ kind }) => kind !== "unknown")
    ) {
      return { type, name, ...(local !== undefined && { local }) };
    }
    const used = [...matcher.types.names].filter((each) =>
      CONTAINERS.some((template) => each.startsWith(`${template}<`)),
    );
    throw filtering.error(
      ["Opaque Containers", position],
      `"${cxx}" is no std::vector, std::map or std::unordered_map of known types${didYouMean(cxx, used)}`,
    );
  });
  if (containers) filtering.ir.opaqueContainers = containers;
}

/** `Types`, `Data Models` and the cooperative-launch patterns. */
export function applyNumbaSettings(filtering: Filtering, matcher: Matcher): void {
  const { config, index } = filtering;
  const records = index.all.filter((each) => each.kind === "record");
  const structs = (key: string, name: string) => {
    const aliased = matcher.types.resolve(name);
    const found = records.filter(
      (each) =>
        each.qualifiedName === aliased.spelling ||
        matcher.namesOf(each).includes(name) ||
        matcher.ownName(each) === name,
    );
    if (found.length === 0)
      filtering.warnUnmatched(
        [key, name],
        name,
        records.map((each) => each.name),
      );
    return found;
  };
  for (const [name, numbaBase] of Object.entries(config.Types ?? {}))
    for (const each of structs("Types", name)) bind(each, { numbaBase });
  for (const [name, dataModel] of Object.entries(config["Data Models"] ?? {}))
    for (const each of structs("Data Models", name)) bind(each, { dataModel });
  const key = "Cooperative Launch Required Functions Regex";
  for (const [position, source] of (config[key] ?? []).entries()) {
    const regex = filtering.regex([key, position], source);
    const functions = index.all.filter((each) => configKind(each) === "Function");
    const found = functions.filter((each) => regex.test(matcher.ownName(each)));
    if (found.length === 0)
      filtering.warnUnmatched(
        [key, position],
        source,
        functions.map(({ name }) => name),
      );
    for (const each of found) bind(each, { cooperative: true });
  }
}
