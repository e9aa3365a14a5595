// Compares two sets of declarations.
import type { Callable, Declaration, EnumDeclaration, RecordDeclaration } from "../declarations.js";
import { displayName, isCallable, isPublic, walkDeclarations } from "./declaration-queries.js";

export interface ApiChange {
  readonly kind: "added" | "removed" | "changed";
  /** Code or data that worked with the old declarations may not work with the new. */
  readonly breaking: boolean;
  readonly subject: string;
  readonly message: string;
}

type Difference = readonly [message: string, breaking: boolean];

function differs(what: string, before: unknown, after: unknown, breaking = true): Difference[] {
  const show = (value: unknown) => (typeof value === "string" ? value : (JSON.stringify(value) ?? "none"));
  return show(before) === show(after) ? [] : [[`${what} changed from ${show(before)} to ${show(after)}`, breaking]];
}

function callableDifferences(before: Callable, after: Callable): Difference[] {
  const flags = (["static", "virtual", "pure", "deleted", "explicit"] as const).flatMap((flag) =>
    differs(flag, before[flag] ?? false, after[flag] ?? false),
  );
  const parameters = before.parameters.flatMap((old, index) => {
    const now = after.parameters[index];
    return [
      // Names are keywords in Python.
      ...differs(`the name of parameter ${index}`, old.name, now?.name, old.name !== ""),
      ...differs(
        `the default of ${old.name || `parameter ${index}`}`,
        old.default?.value ?? old.default?.text,
        now?.default?.value ?? now?.default?.text,
        !now?.default,
      ),
    ];
  });
  return [
    ...differs("the result", before.result.spelling, after.result.spelling),
    ...differs("noexcept", before.noexcept ?? false, after.noexcept ?? false, before.noexcept === true),
    ...differs("the execution spaces", before.executionSpaces, after.executionSpaces),
    ...flags,
    ...parameters,
  ];
}

function recordDifferences(before: RecordDeclaration, after: RecordDeclaration): Difference[] {
  const bases = (record: RecordDeclaration) => record.bases?.map(({ type }) => type.spelling).join(", ");
  const known = before.layout !== undefined;
  const traits = (["copyable", "movable", "assignable", "defaultConstructible", "triviallyCopyable"] as const).flatMap(
    (trait) =>
      differs(trait, before.traits?.[trait] ?? false, after.traits?.[trait] ?? false, before.traits?.[trait] === true),
  );
  return [
    ...differs("the size", before.layout?.size, after.layout?.size, known),
    ...differs("the alignment", before.layout?.align, after.layout?.align, known),
    ...differs("the bases", bases(before), bases(after), known),
    ...traits,
  ];
}

function enumDifferences(before: EnumDeclaration, after: EnumDeclaration): Difference[] {
  const [old, now] = [before, after].map(
    ({ enumerators }) => new Map(enumerators.map(({ name, value }) => [name, value])),
  );
  const names = [...new Set([...before.enumerators, ...after.enumerators].map(({ name }) => name))];
  return [
    ...differs("the underlying type", before.underlying.spelling, after.underlying.spelling),
    ...names.flatMap((name): Difference[] => {
      if (!old?.has(name)) return [[`enumerator ${name} added`, false]];
      return now?.has(name)
        ? differs(`the value of ${name}`, old.get(name), now.get(name))
        : [[`enumerator ${name} removed`, true]];
    }),
  ];
}

function differences(before: Declaration, after: Declaration): Difference[] {
  const own = [
    ...differs("the access", before.access ?? "public", after.access ?? "public", !isPublic(after)),
    ...differs("the Python name", before.binding?.name ?? before.name, after.binding?.name ?? after.name),
  ];
  if (isCallable(before) && isCallable(after)) return [...own, ...callableDifferences(before, after)];
  if (before.kind === "record" && after.kind === "record") return [...own, ...recordDifferences(before, after)];
  if (before.kind === "enum" && after.kind === "enum") return [...own, ...enumDifferences(before, after)];
  if ("type" in before && "type" in after)
    own.push(...differs("the type", before.type?.spelling, after.type?.spelling));
  if (before.kind === "field" && after.kind === "field")
    own.push(...differs("the offset", before.offset, after.offset), ...differs("the bits", before.bits, after.bits));
  if ("value" in before) own.push(...differs("the value", before.value, "value" in after ? after.value : undefined));
  return own;
}

/** What changed in the interface and the layouts. Locations, comments and private functions do not count. */
export function apiChanges(before: readonly Declaration[], after: readonly Declaration[]): ApiChange[] {
  const visible = (each: Declaration) =>
    each.kind !== "namespace" &&
    (each.access !== "private" || each.kind === "field" || (isCallable(each) && each.virtual));
  const [old, now] = [before, after].map(
    (list) => new Map(Array.from(walkDeclarations(list), ([each]) => [each.id, each])),
  ) as [Map<string, Declaration>, Map<string, Declaration>];
  const changes: ApiChange[] = [];
  for (const declaration of [...old.values()].filter(visible)) {
    const subject = displayName(declaration);
    const counterpart = now.get(declaration.id);
    if (!counterpart) changes.push({ kind: "removed", breaking: true, subject, message: "removed" });
    else
      for (const [message, breaking] of differences(declaration, counterpart))
        changes.push({ kind: "changed", breaking, subject, message });
  }
  for (const [declaration, parent] of walkDeclarations(after)) {
    if (old.has(declaration.id) || !visible(declaration)) continue;
    // A new virtual method moves the entries of an existing class's table.
    const breaking = isCallable(declaration) && declaration.virtual === true && old.has(parent?.id ?? "");
    changes.push({
      kind: "added",
      breaking,
      subject: displayName(declaration),
      message: breaking ? "added, and it is virtual" : "added",
    });
  }
  return changes;
}
