// For C headers that are no valid C++: a C++ header that declares the same things, and a C source for what they define.

import type {
  Declaration,
  EnumDeclaration,
  FieldDeclaration,
  FunctionDeclaration,
  RecordDeclaration,
} from "../../../ir-schema/declarations.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import {
  fieldsOf,
  macroPlaceholder,
  typesOf,
  walkDeclarations,
} from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { arrayShape, isNameable, isNamed, pointerTo, referenceTo } from "../../../ir-schema/queries/type-queries.js";
import { includeLine } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cxxIdentifier, globalName, makeType, spellWith } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import { integerLiteral } from "../cxx/constants.js";
import { cSpelling, macroFunctionName } from "./c-spelling.js";

/** Inside these declarations a type has the name that the IR gives it. */
function declare(type: Type, name: string): string {
  return spellWith(type, name, (named) =>
    named.cxx && /^\w+ ::/.test(named.cxx) ? named.cxx : globalName(named.name),
  );
}

const functionType = ({ result, parameters, variadic }: FunctionDeclaration) =>
  makeType({ kind: "function", result, parameters: parameters.map(({ type }) => type), variadic });

class Declarations {
  readonly lines: string[] = [];
  private readonly done = new Set<string>();

  constructor(private readonly index: IrIndex) {}

  private ownName(declaration: Declaration): string {
    return cxxIdentifier(this.index.cxxName(declaration));
  }

  private enumLines(declaration: EnumDeclaration): string[] {
    const enumerators = declaration.enumerators.map(
      ({ name, value }) => `${cxxIdentifier(name)} = ${integerLiteral(value ?? 0)}`,
    );
    return [`enum ${this.ownName(declaration)} : ${declaration.underlying.spelling} { ${enumerators.join(", ")} };`];
  }

  private fieldLines(record: RecordDeclaration, field: FieldDeclaration): string[] {
    const { type, bits, offset = 0 } = field;
    const anonymous = field.name === "" ? this.index.recordOf(type) : undefined;
    if (anonymous) return [`${anonymous.tag} {`, ...this.memberLines(anonymous), "};"];
    if (bits) return [`${declare(type, this.ownName(field))} : ${bits.width};`];
    // The IR has no `_Alignas`. The largest alignment that the offset allows puts the field in the same place.
    const { align = 1, size = 0 } = record.layout ?? {};
    const placed = offset > 0 ? ` BINDLINE_ALIGNED(${Math.min(offset & -offset, align)})` : "";
    const { element } = arrayShape(type);
    const isGone = isNamed(element) && element.declaration !== undefined && !this.index.get(element.declaration);
    if (!isGone && isNameable(type)) return [`${declare(type, this.ownName(field))}${placed};`];
    // A type that is excluded, or that C++ lacks, still takes its room.
    const starts = fieldsOf(record).map((each) => each.offset ?? Math.floor((each.bits?.offset ?? 0) / 8));
    return [`char ${this.ownName(field)}[${(starts.find((start) => start > offset) ?? size) - offset}]${placed};`];
  }

  private memberLines(record: RecordDeclaration): string[] {
    const lines = record.members.flatMap((member) => {
      if (member.kind === "field") return this.fieldLines(record, member);
      if (member.kind === "enum") return this.enumLines(member);
      return member.kind === "record" && !member.anonymous ? this.recordLines(member) : [];
    });
    return lines.map((line) => `    ${line}`);
  }

  private recordLines(record: RecordDeclaration): string[] {
    const { tag, layout } = record;
    const name = this.ownName(record);
    if (!layout) return [`${tag} ${name};`];
    const offsets = fieldsOf(record).flatMap((field) =>
      field.name && field.offset !== undefined
        ? [`offsetof(${tag} ${name}, ${this.ownName(field)}) == ${field.offset}`]
        : [],
    );
    return [
      `#pragma pack(push${layout.align < 16 ? `, ${layout.align}` : ""})`,
      `${tag} ${record.packed ? "BINDLINE_PACKED " : ""}BINDLINE_ALIGNED(${layout.align}) ${name} {`,
      ...this.memberLines(record),
      "};",
      "#pragma pack(pop)",
      `static_assert(${[`sizeof(${tag} ${name}) == ${layout.size}`, ...offsets].join(" && ")}, "the layout differs from C's");`,
    ];
  }

  /** After the structs that it holds by value. */
  define(declaration: Declaration | undefined): void {
    if (!declaration || this.done.has(declaration.id)) return;
    this.done.add(declaration.id);
    if (declaration.kind === "enum") this.lines.push(...this.enumLines(declaration));
    if (declaration.kind !== "record" || !declaration.layout) return;
    for (const [member] of walkDeclarations(declaration.members)) {
      const held = member.kind === "field" ? this.index.recordOf(arrayShape(member.type).element) : undefined;
      if (held) this.define(this.index.scopesOf(held).at(-1) ?? held);
    }
    this.lines.push(...this.recordLines(declaration));
  }
}

function isCompiled(declaration: Declaration): boolean {
  return (
    !declaration.binding?.exclude &&
    !declaration.binding?.omitted &&
    !declaration.invalid &&
    typesOf(declaration).every(isNameable)
  );
}

/** The C function that runs a macro. A struct comes back through a pointer, since C and C++ may return it differently. */
function macroFunction(index: IrIndex, macro: FunctionDeclaration): { inCxx: string[]; inC: string } {
  const { parameters, result } = macro;
  const name = macroFunctionName(macro);
  // C has no references, so a struct's address is passed.
  const list = parameters.map(({ type }, position) =>
    cSpelling(index, type.kind === "reference" ? pointerTo(type.referent) : type, `p${position}`),
  );
  const body = parameters.reduce(
    (text, { type }, position) =>
      text.replaceAll(
        new RegExp(String.raw`\b${macroPlaceholder(position)}\b`, "g"),
        type.kind === "reference" ? `(*p${position})` : `p${position}`,
      ),
    macro.expansion ?? "",
  );
  if (result.kind !== "record")
    return {
      inCxx: [`extern "C" ${declare(functionType(macro), name)};`],
      inC: `${cSpelling(index, result, `${name}(${list.join(", ") || "void"})`)} { ${isVoid(result) ? "" : "return "}${body}; }`,
    };
  const own = parameters.map(({ type }, position) => declare(type, `p${position}`));
  const given = ["&made", ...parameters.map((_, position) => `p${position}`)].join(", ");
  return {
    inCxx: [
      `extern "C" void ${name}_into(${["void *", ...own].join(", ")});`,
      `inline ${declare(result, `${name}(${own.join(", ")})`)} { ${declare(result, "made")}{}; ${name}_into(${given}); return made; }`,
    ],
    inC: `void ${name}_into(${["void *bindline_to", ...list].join(", ")}) { ${cSpelling(index, result, "bindline_made")} = ${body}; __builtin_memcpy(bindline_to, &bindline_made, sizeof bindline_made); }`,
  };
}

/** `includes` are the lines that include the real headers. `source` is undefined if C has nothing to define. */
export function declarationsForCxx(
  index: IrIndex,
  includes: readonly string[],
  supportFolder: string,
): { header: string; source?: string } {
  const all = index.ir.declarations;
  const types = new Declarations(index);
  const records = all.filter((each) => each.kind === "record");
  for (const each of [...all.filter(({ kind }) => kind === "enum"), ...records]) types.define(each);
  const [declared, defined]: [string[], string[]] = [[], []];
  for (const each of all.filter(isCompiled)) {
    if (each.kind === "alias" && !index.get(`record:${each.name}`) && !index.get(`enum:${each.name}`))
      declared.push(`typedef ${declare(each.type, cxxIdentifier(each.qualifiedName))};`);
    for (const one of each.kind === "macro" ? (each.functions ?? each.parts ?? []) : []) {
      const { inCxx, inC } = macroFunction(index, one);
      declared.push(...inCxx);
      defined.push(subjectMarker(each), inC);
    }
    if ((each.kind !== "function" && each.kind !== "variable") || ("value" in each && each.value !== undefined))
      continue;
    const [type, name] = [each.kind === "function" ? functionType(each) : each.type, cxxIdentifier(each.qualifiedName)];
    const address = `bindline_address_${each.qualifiedName}`;
    if (!each.defined)
      declared.push(
        `extern "C" ${declare(type, name)} BINDLINE_SYMBOL(${cxxString(each.mangledName ?? each.qualifiedName)});`,
      );
    else {
      declared.push(
        `extern "C" void *const ${address};`,
        `static ${declare(referenceTo(type), name)} = *reinterpret_cast<${declare(pointerTo(type), "")}>(${address});`,
      );
      // Declaring an inline function `extern` gives it a definition that has an address.
      defined.push(
        subjectMarker(each),
        `extern BINDLINE_TYPEOF(${each.qualifiedName}) (${each.qualifiedName});`,
        `void *const ${address} = (void *)&(${each.qualifiedName});`,
      );
    }
  }
  const foreign = (index.ir.provenance.cOnly?.includes ?? []).map((name) => includeLine(name, true));
  const forward = records.map((each) => `${each.tag} ${cxxIdentifier(each.qualifiedName)};`);
  const header = [
    "#pragma once",
    "",
    "#include <cstddef>",
    ...foreign,
    "",
    'BINDLINE_IGNORE("-Wunused-variable")',
    ...forward,
    ...types.lines,
    ...declared,
  ];
  return {
    header: `${header.join("\n")}\n`,
    source:
      defined.length > 0
        ? `${[`#include "${supportFolder}/portability.hpp"`, ...includes, "", ...defined].join("\n")}\n`
        : undefined,
  };
}
