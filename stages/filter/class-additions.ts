// Adds the config's properties and method sets to classes.
import type { ExtraMethod, Property } from "../../ir-schema/bindings.js";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import type { MethodDeclaration, RecordDeclaration } from "../../ir-schema/declarations.js";
import { isVoid } from "../../ir-schema/queries/builtins.js";
import { isPublic, signatureOf } from "../../ir-schema/queries/declaration-queries.js";
import { typesWithin } from "../../ir-schema/queries/type-queries.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import type { Type } from "../../ir-schema/types.js";
import { bind, type Filtering } from "./filtering.js";
import type { Matcher } from "./matching.js";
import { snakeCase } from "./name-words.js";

function methodsOf({ index }: Filtering, record: RecordDeclaration): MethodDeclaration[] {
  return [record, ...index.ancestors(record)].flatMap(({ members }) =>
    members.filter((member) => member.kind === "method"),
  );
}

function withProperties(record: RecordDeclaration, added: readonly Property[]): void {
  const all = [...(record.binding?.properties ?? []), ...added];
  if (added.length > 0) bind(record, { properties: [...new Map(all.map((each) => [each.name, each])).values()] });
}

/** Checks that each accessor exists, and notes the properties on the class. */
export function addProperties(
  filtering: Filtering,
  record: RecordDeclaration,
  properties: readonly Property[],
  path: ConfigPath,
): void {
  const methods = methodsOf(filtering, record).filter((method) => isPublic(method) && !method.deleted);
  properties.forEach((property, position) => {
    for (const role of ["getter", "setter"] as const) {
      const name = property[role];
      if (name === undefined || name.trimStart().startsWith("[")) continue;
      const count = role === "getter" ? 0 : 1;
      const fitting = methods.filter(
        ({ parameters }) => parameters.length >= count && parameters.slice(count).every((each) => each.default),
      );
      const found = fitting.find((method) => method.name === name);
      if (found && (!property.static || found.static)) continue;
      const wanted = count ? "one argument" : "no arguments";
      const problem = found
        ? `has "${name}", but it is not static`
        : `has no public method "${name}" that takes ${wanted}`;
      const others = fitting
        .filter((each) => each !== found && (!property.static || each.static))
        .map((each) => each.name);
      throw filtering.error(
        [...path, position, role],
        `${role} of "${property.name}": ${record.qualifiedName} ${problem}${didYouMean(name, others)}`,
      );
    }
  });
  withProperties(record, properties);
}

/** `getX` or `isX`, with `setX` if there is one, as the property `x`. */
export function pairAccessors({ config, index }: Filtering): void {
  for (const record of config["Pair Accessors"] ? index.all.filter((each) => each.kind === "record") : []) {
    const visible = record.members.filter((member) => isPublic(member) && !member.binding?.exclude);
    const methods = visible.filter((member) => member.kind === "method").filter(({ deleted }) => !deleted);
    const taken = new Set([
      ...visible.map((member) => member.binding?.name ?? member.name),
      ...(record.binding?.properties ?? []).map(({ name }) => name),
    ]);
    const properties = methods.flatMap((getter): Property[] => {
      const rest = getter.name.match(/^(?:[gG]et|[iI]s)(_[a-zA-Z]\w*|[A-Z]\w*)$/)?.[1];
      if (!rest || getter.parameters.length > 0 || isVoid(getter.result)) return [];
      const setter = methods.find(
        (each) =>
          /^[sS]et/.test(each.name) &&
          each.name.slice(3) === rest &&
          each.parameters.length === 1 &&
          each.static === getter.static,
      );
      const bare = rest.replace(/^_/, "");
      const name =
        config.Naming === "snake_case"
          ? snakeCase(bare)
          : bare.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
      return taken.has(name)
        ? []
        : [
            {
              name,
              getter: getter.name,
              ...(setter && { setter: setter.name }),
              ...(getter.static && { static: true }),
            },
          ];
    });
    withProperties(record, properties);
  }
}

function asDeclaration(
  filtering: Filtering,
  matcher: Matcher,
  record: RecordDeclaration,
  extra: ExtraMethod,
  path: ConfigPath,
): MethodDeclaration {
  const resolve = (text: string): Type => {
    const type = matcher.types.resolve(text.replace(/\bSelf\b/g, record.qualifiedName), record);
    const missing = typesWithin(type).find(({ kind }) => kind === "unknown");
    if (missing)
      throw filtering.error(
        path,
        `"${extra.name}" names the unknown type "${missing.spelling}"${didYouMean(missing.spelling, matcher.types.names)}`,
      );
    return type;
  };
  const method: MethodDeclaration = {
    id: "",
    kind: "method",
    name: extra.name,
    qualifiedName: `${record.qualifiedName}::${extra.name}`,
    location: record.location,
    ...(extra.doc && { doc: { text: extra.doc } }),
    result: extra.cxx && !extra.returns ? { kind: "unknown", spelling: "auto" } : resolve(extra.returns ?? "void"),
    parameters: Object.entries(extra.parameters ?? {}).map(([name, type]) => ({ name, type: resolve(type) })),
    ...(extra.const && { const: true }),
    binding: { injected: extra.cxx ?? "" },
  };
  method.id = `method:${method.qualifiedName}${signatureOf(method)}`;
  return method;
}

/** An entry of a method set becomes a method in the IR, so that it is bound and overridden like any other. */
export function injectMethods(
  filtering: Filtering,
  matcher: Matcher,
  record: RecordDeclaration,
  names: readonly string[],
  path: ConfigPath,
): void {
  const sets = filtering.config["Method Sets"] ?? {};
  const hasForeignBase = [record, ...filtering.index.ancestors(record)].some(({ bases }) =>
    bases?.some(({ type }) => !filtering.index.recordOf(type)),
  );
  for (const name of names) {
    if (!Object.hasOwn(sets, name))
      throw filtering.error(path, `there is no method set "${name}"${didYouMean(name, Object.keys(sets))}`);
    for (const [position, extra] of (sets[name] ?? []).entries()) {
      const place = ["Method Sets", name, position];
      const existing = methodsOf(filtering, record);
      const own = existing.find((each) => each.name === extra.name && !each.binding?.injected);
      if (own && !extra.cxx) {
        if ((extra.virtual || extra.pure) && !own.virtual)
          throw filtering.error(
            place,
            `${own.qualifiedName} is not virtual in C++; drop \`virtual\`, or give it a \`cxx\` lambda`,
          );
        bind(own, { doc: extra.doc, ...(own.access === "protected" && { expose: true }) });
        continue;
      }
      if (!extra.cxx && !extra.pure && !hasForeignBase) {
        throw filtering.error(
          place,
          `${record.qualifiedName} has no method "${extra.name}", and the entry has no \`cxx\`${didYouMean(
            extra.name,
            existing.map((each) => each.name),
          )}`,
        );
      }
      const method = asDeclaration(filtering, matcher, record, extra, place);
      if (extra.pure) method.pure = true;
      // Only a method of a base outside the kept files has a slot in C++. Python overrides any other by itself.
      if ((extra.virtual || extra.pure) && !extra.cxx && hasForeignBase) method.virtual = true;
      record.members = [...record.members.filter(({ id }) => id !== method.id), method];
    }
  }
}
