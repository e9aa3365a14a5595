// Reads the C++ types that a config spells.
import type { Declaration } from "../../ir-schema/declarations.js";
import { declaredType, typesOf } from "../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { builtinType, canonicalType, typesWithin, unqualifiedType } from "../../ir-schema/queries/type-queries.js";
import { makeType, spellArguments } from "../../ir-schema/syntax/type-spelling.js";
import { parseType, type WrittenName } from "../../ir-schema/syntax/type-syntax.js";
import type { TemplateArgument, Type } from "../../ir-schema/types.js";

const STRING: Type = makeType({
  kind: "record",
  name: "std::basic_string<char>",
  template: "std::basic_string",
  arguments: [{ kind: "type", type: builtinType("char") }],
});
const STANDARD_INTEGERS: ReadonlyMap<string, string> = new Map([
  ["int8_t", "signed char"],
  ["int16_t", "short"],
  ["int32_t", "int"],
  ["int64_t", "long"],
  ["uint8_t", "unsigned char"],
  ["uint16_t", "unsigned short"],
  ["uint32_t", "unsigned int"],
  ["uint64_t", "unsigned long"],
  ["size_t", "unsigned long"],
]);

function standardAlias(name: string): Type | undefined {
  if (name === "std::string") return STRING;
  const integer = STANDARD_INTEGERS.get(name.replace(/^std::/, ""));
  return integer === undefined ? undefined : builtinType(integer);
}

/** Reads a C++ type that a config spells, with the IR's own names. */
export class ConfigTypes {
  private readonly known = new Map<string, Type>();

  constructor(private readonly index: IrIndex) {
    for (const type of index.all.flatMap(typesOf).flatMap(typesWithin)) {
      if (type.kind === "record" || type.kind === "enum")
        this.known.set(type.name, canonicalType(unqualifiedType(type)));
    }
    for (const each of index.all) {
      if (each.kind === "alias") this.known.set(each.qualifiedName, canonicalType(each.type));
      if ((each.kind === "record" || each.kind === "enum") && !this.known.has(each.qualifiedName))
        this.known.set(each.qualifiedName, declaredType(each));
    }
  }

  get names(): Iterable<string> {
    return this.known.keys();
  }

  /** `near` is a declaration whose scopes are searched first. A name that is not found gives an `unknown` type. */
  resolve(text: string, near?: Declaration): Type {
    return parseType(text, (name) => this.named(name, near));
  }

  private named({ segments, text }: WrittenName, near: Declaration | undefined): Type {
    const read = (each: string): TemplateArgument =>
      /^(-?\d+|true|false)$/.test(each)
        ? { kind: "value", spelling: each }
        : { kind: "type", type: this.resolve(each, near) };
    const spelled = segments.map(
      (each) => each.name + (each.arguments ? `<${spellArguments(each.arguments.map(read))}>` : ""),
    );
    const name = spelled.join("::");
    const scopes = near ? [near, ...this.index.scopesOf(near)].map(({ qualifiedName }) => `${qualifiedName}::`) : [];
    const found = [...scopes, ""].map((prefix) => this.known.get(prefix + name)).find(Boolean) ?? standardAlias(name);
    const last = segments.at(-1);
    if (found || !last?.arguments || segments[0]?.name !== "std") return found ?? { kind: "unknown", spelling: text };
    return makeType({
      kind: "record",
      name,
      template: segments.map((each) => each.name).join("::"),
      arguments: last.arguments.map(read),
    });
  }
}
