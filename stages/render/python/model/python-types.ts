// Python's type annotations, as data.

/** A type annotation. A stub spells it so that no name in its scope hides a part of it. */
export type PyType =
  | { readonly kind: "name"; readonly module: string; readonly name: string; readonly arguments: readonly PyType[] }
  | { readonly kind: "union"; readonly options: readonly PyType[] }
  | { readonly kind: "list"; readonly items: readonly PyType[] }
  | { readonly kind: "text"; readonly text: string };

/** A name from a module, with the arguments in its brackets. */
export function named(module: string, name: string, ...list: PyType[]): PyType {
  return { kind: "name", module, name, arguments: list };
}

export function builtin(name: string, ...list: PyType[]): PyType {
  return named("builtins", name, ...list);
}

/** Text that a stub shows as it stands. */
export function verbatim(text: string): PyType {
  return { kind: "text", text };
}

export const NONE = verbatim("None");
export const ANY = named("typing", "Any");

/** The union of the options, flat and without repeats. */
export function union(...options: PyType[]): PyType {
  const flat = options.flatMap((option) => (option.kind === "union" ? option.options : [option]));
  const distinct = [...new Map(flat.map((option) => [typeKey(option), option])).values()];
  return distinct.length === 1 ? (distinct[0] as PyType) : { kind: "union", options: distinct };
}

export function tupleOf(items: readonly PyType[]): PyType {
  return builtin("tuple", ...(items.length > 0 ? items : [verbatim("()")]));
}

export function ndarray(dtype: string | undefined): PyType {
  return named("numpy.typing", "NDArray", dtype ? named("numpy", dtype === "bool" ? "bool_" : dtype) : ANY);
}

export type Qualifier = (module: string, name: string) => string;

/** The annotation as text. `qualify` says how each name is reached. */
export function spellType(type: PyType, qualify: Qualifier = (_, name) => name): string {
  const spell = (list: readonly PyType[], separator: string) =>
    list.map((each) => spellType(each, qualify)).join(separator);
  switch (type.kind) {
    case "name":
      return qualify(type.module, type.name) + (type.arguments.length > 0 ? `[${spell(type.arguments, ", ")}]` : "");
    case "union":
      return spell(type.options, " | ");
    case "list":
      return `[${spell(type.items, ", ")}]`;
    case "text":
      return type.text;
  }
}

/** Tells types apart, which their spellings do not: two modules may each have a class of one name. */
export function typeKey(type: PyType): string {
  return spellType(type, (module, name) => `${module}.${name}`);
}

export function optionsOf(type: PyType): readonly PyType[] {
  return type.kind === "union" ? type.options : [type];
}
