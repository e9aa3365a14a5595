// The names that declarations have in Python.

import type {
  Declaration,
  EnumDeclaration,
  Enumerator,
  Parameter,
  RecordDeclaration,
} from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import type { Ir } from "../../../ir-schema/ir.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { isStandardString } from "../../../ir-schema/queries/standard-types.js";
import { didYouMean } from "../../../ir-schema/suggestions.js";
import { flattenArguments } from "../../../ir-schema/syntax/type-spelling.js";
import type { TemplateArgument, Type } from "../../../ir-schema/types.js";
import { basename } from "../../system/platform/paths.js";

const KEYWORDS: ReadonlySet<string> = new Set(
  "False None True and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield".split(
    " ",
  ),
);

/** A valid Python name. A keyword gets a trailing `_`. */
export function pythonIdentifier(name: string): string {
  // Python reads the names in its source in this normal form.
  const valid = name
    .normalize("NFKC")
    .replace(/[^\p{ID_Continue}]/gu, "_")
    .replace(/^\d|^$/, "_$&");
  return KEYWORDS.has(valid) ? `${valid}_` : valid;
}

/** `name`, with underscores added until it is free. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  return taken.has(name) ? freeName(`${name}_`, taken) : name;
}

/** `Module Name`, or else the output file's or the first header's name up to its first dot. */
export function moduleNameOf({ config, provenance }: Pick<Ir, "config" | "provenance">): string {
  const first = config["Output Name"] ?? provenance.headers[0]?.path ?? "bindings";
  const stem = basename(first).split(".")[0]?.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/g, "_");
  return config["Module Name"] ?? pythonIdentifier(stem || "bindings");
}

function typeWords(index: IrIndex, type: Type): string {
  const inner = (target: Type, word: string) => `${typeWords(index, target)}_${word}`;
  const declaration = type.kind === "record" || type.kind === "enum" ? index.get(type.declaration) : undefined;
  let words = type.spelling.replace(/^const /, "");
  if (type.kind === "pointer") words = inner(type.pointee, "ptr");
  else if (type.kind === "reference") words = inner(type.referent, "ref");
  else if (declaration) words = pythonName(index, declaration);
  else if (isStandardString(type)) words = "string";
  else if (type.kind === "record" || type.kind === "enum") {
    const own = ((type.kind === "record" && type.template) || type.name).split("::").at(-1);
    words = [own, ...(type.kind === "record" ? argumentWords(index, type.arguments ?? []) : [])].join("_");
  }
  return type.const ? `const_${words}` : words;
}

function argumentWords(index: IrIndex, list: readonly TemplateArgument[]): string[] {
  const words = flattenArguments(list).map((each) =>
    each.kind === "type"
      ? typeWords(index, each.type)
      : each.spelling
          .replace(/^\(.*\)|.*::/s, "")
          .replace(/^-/, "minus")
          .replace(/^(\w*\d)[UL]+$/, "$1"),
  );
  return words.map((word) => word.replace(/[^\p{ID_Continue}]+/gu, "_").replace(/^_+|_+$/g, ""));
}

/** The name of a specialization's template in Python. */
export function templateName(index: IrIndex, declaration: Declaration): string {
  const template = index.templateOf(declaration);
  return template?.binding?.name ?? template?.name ?? declaration.name.replace(/<.*/s, "");
}

/** The name that the config or an edit gives it. A deduced call has that of its template. */
export function givenName(index: IrIndex, declaration: Declaration): string | undefined {
  return (
    declaration.binding?.name ?? ("deduced" in declaration ? index.templateOf(declaration)?.binding?.name : undefined)
  );
}

/** A declaration's own name in Python. `Vec3<float>` is `Vec3_float`. */
export function pythonName(index: IrIndex, declaration: Declaration): string {
  const specialization = "specialization" in declaration ? declaration.specialization : undefined;
  if (declaration.binding?.name !== undefined || !specialization || !declaration.name.endsWith(">"))
    return pythonIdentifier(givenName(index, declaration) ?? declaration.name);
  // A class's name leaves out the arguments that have their default.
  const all = argumentWords(index, specialization.arguments);
  const shown =
    declaration.kind === "record" ? all.slice(0, shownArguments(declaration.name, specialization.arguments)) : all;
  return pythonIdentifier([templateName(index, declaration), ...shown].join("_"));
}

/** How many of a specialization's arguments its name shows. The rest have their default. */
export function shownArguments(name: string, list: readonly TemplateArgument[]): number {
  const spelled = flattenArguments(list).map((each) => (each.kind === "type" ? each.type.spelling : each.spelling));
  const count = spelled.findIndex((_, length) => name.endsWith(`<${spelled.slice(0, length).join(", ")}>`));
  return count < 0 ? spelled.length : count;
}

/** `enum` keeps `mro`, `_sunder_` and `__dunder__` names for itself. */
export function enumeratorName({ name, binding }: Enumerator): string {
  const valid = pythonIdentifier(binding?.name ?? name);
  if (/^__.+__$/.test(valid)) return valid.slice(2);
  return valid === "mro" || /^_[^_](.*[^_])?_$/.test(valid) ? `${valid}_` : valid;
}

/** Distinct keyword names for a callable's parameters. */
export function parameterNames(
  { parameters }: { readonly parameters: readonly Parameter[] },
  reserved: readonly string[] = [],
): string[] {
  const taken = new Set(reserved);
  return parameters.map(({ name, binding }, position) => {
    // A leading `__` would be mangled inside a class, and means positional-only in a stub. A pack repeats its name.
    const wanted = pythonIdentifier((binding?.name ?? name).replace(/^__+/, "") || `arg${position}`);
    const repeated = parameters.filter((each) => each.name === name).length > 1 && name !== "";
    const own = freeName(repeated ? `${wanted}${position}` : wanted, taken);
    taken.add(own);
    return own;
  });
}

/** Whether a namespace's members belong to the scope around it, or to the module itself. */
export function namespaceRole(
  index: IrIndex,
  namespace: Declaration & { kind: "namespace" },
  module: string,
): "transparent" | "root" | "submodule" {
  if (namespace.inline || namespace.qualifiedName.endsWith("(anonymous namespace)")) return "transparent";
  const root = index.ir.config["Root Namespace"]?.replace(/^::/, "");
  const isRoot =
    namespace.qualifiedName === root || (!index.parentOf(namespace) && pythonName(index, namespace) === module);
  return isRoot ? "root" : "submodule";
}

/** Throws if `Root Namespace` names no namespace. */
export function checkRootNamespace({ all, ir }: IrIndex): void {
  const root = ir.config["Root Namespace"]?.replace(/^::/, "");
  const namespaces = all.filter(({ kind }) => kind === "namespace").map(({ qualifiedName }) => qualifiedName);
  if (root !== undefined && !namespaces.includes(root))
    throw new BindlineError(
      `Root Namespace: there is no namespace "${root}"${didYouMean(root, namespaces)}`,
      ir.configLines?.["/Root Namespace"],
    );
}

/** A function or variable of the same name hides a C tag, and keeps the name. */
export function hiddenSuffix({ cxx, binding }: RecordDeclaration | EnumDeclaration): string {
  return /^(struct|class|union|enum) /.test(cxx ?? "") && !binding?.name ? "_t" : "";
}
