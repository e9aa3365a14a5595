// Prints declarations as a tree, or one in detail.
import type { Declaration, RecordDeclaration } from "../../ir-schema/declarations.js";
import { BindlineError } from "../../ir-schema/errors.js";
import { formatLocation, isScope, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import { describeDeclaration } from "../../ir-schema/queries/describe-declaration.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { didYouMean } from "../../ir-schema/suggestions.js";

function remarks(declaration: Declaration): string {
  const layout =
    declaration.kind === "record" &&
    (declaration.layout ? `size ${declaration.layout.size}, align ${declaration.layout.align}` : declaration.noLayout);
  const renamed = declaration.binding?.name && `as ${declaration.binding.name}`;
  const all = [
    declaration.access,
    layout,
    declaration.invalid && "invalid",
    renamed,
    declaration.binding?.exclude && "excluded",
  ].filter(Boolean);
  return all.length > 0 ? `  // ${all.join("; ")}` : "";
}

/** One line for each declaration, indented by its scope. */
export function printTree(declarations: readonly Declaration[], indent = ""): string[] {
  return declarations.flatMap((declaration) => {
    const pattern = patternOf(declaration);
    const enumerators =
      declaration.kind === "enum"
        ? declaration.enumerators.map(({ name, value }) => `${indent}  ${name} = ${value ?? "?"}`)
        : [];
    return [
      indent + describeDeclaration(declaration) + remarks(declaration),
      ...enumerators,
      ...(isScope(pattern) ? printTree(pattern.members, `${indent}  `) : []),
    ];
  });
}

/** The declarations with this id or qualified name, or else those whose name ends with it. */
export function findDeclarations(index: IrIndex, name: string): Declaration[] {
  const wanted = name.replace(/\s+|^::/g, "");
  const matching = (test: (qualified: string) => boolean) =>
    index.all.filter((each) => each.id === name || test(each.qualifiedName.replace(/\s+/g, "")));
  const exact = matching((qualified) => qualified === wanted);
  const found =
    exact.length > 0
      ? exact
      : matching((qualified) => qualified.endsWith(`::${wanted}`)).filter(({ kind }) => kind !== "constructor");
  if (found.length > 0) return found;
  throw new BindlineError(
    `the IR has no declaration "${name}"${didYouMean(
      name,
      index.all.map((each) => each.qualifiedName),
    )}`,
  );
}

function layoutTable(index: IrIndex, record: RecordDeclaration): string[] {
  const row = (offset: string, size: string, text: string) => `  ${offset.padStart(6)} ${size.padStart(7)}  ${text}`;
  const bases = (record.bases ?? []).map(({ type, offset }) =>
    row(String(offset ?? "?"), String(index.layoutOf(type)?.size ?? "?"), `base ${type.spelling}`),
  );
  const fields = record.members
    .filter((member) => member.kind === "field")
    .map((field) => {
      const { bits } = field;
      if (bits?.offset === undefined)
        return row(
          String(field.offset ?? "?"),
          String(index.layoutOf(field.type)?.size ?? "?"),
          describeDeclaration(field),
        );
      return row(`${Math.floor(bits.offset / 8)}.${bits.offset % 8}`, `${bits.width} bits`, describeDeclaration(field));
    });
  return [row("offset", "size", ""), ...bases, ...fields].map((line) => line.trimEnd());
}

/** One declaration with its place, its comment, and a record's layout. */
export function printDetails(index: IrIndex, declaration: Declaration): string[] {
  const [head = "", ...members] = printTree([declaration]);
  const record = declaration.kind === "record" ? declaration : undefined;
  const aliased = declaration.kind === "alias" ? index.recordOf(declaration.type) : undefined;
  const facts = [
    `id: ${declaration.id}`,
    `at: ${formatLocation(declaration.location)}`,
    declaration.doc && `doc: ${declaration.doc.text.replaceAll("\n", "\n    ")}`,
    declaration.invalid && `invalid: ${declaration.invalid}`,
    record?.traits && `traits: ${Object.keys(record.traits).join(", ") || "none"}`,
  ];
  const layout = record?.layout ? layoutTable(index, record) : [];
  return [
    head,
    ...facts.filter(Boolean).map((fact) => `  ${fact}`),
    ...layout,
    ...(members.length > 0 ? ["  members:", ...members.map((line) => `  ${line}`)] : []),
    ...(aliased ? printDetails(index, aliased) : []),
  ];
}
