// Reads canonical types from the dump of a C typedef.
import { makeType } from "../../../ir-schema/syntax/type-spelling.js";
import { addQualifiers, parseType } from "../../../ir-schema/syntax/type-syntax.js";
import type { Type } from "../../../ir-schema/types.js";

export interface TypeNode {
  readonly kind?: string;
  readonly type?: { readonly qualType: string };
  readonly qualifiers?: string;
  readonly size?: number;
  readonly variadic?: boolean;
  readonly decl?: { readonly name?: string };
  readonly inner?: readonly TypeNode[];
}

/** C has no templates to print a canonical type with, but a typedef's dump holds its whole tree. */
export function canonicalCType(node: TypeNode): Type {
  const spelling = node.type?.qualType ?? "";
  const children = (node.inner ?? []).filter(({ kind }) => kind?.endsWith("Type")).map(canonicalCType);
  const [first = { kind: "unknown", spelling }, ...rest] = children;
  switch (node.kind) {
    case "BuiltinType":
      return parseType(spelling, () => ({ kind: "unknown", spelling }));
    case "QualType":
      return addQualifiers(first, node.qualifiers?.includes("const") ? { const: true } : {});
    case "PointerType":
      return makeType({ kind: "pointer", pointee: first });
    case "ConstantArrayType":
    case "IncompleteArrayType":
      return makeType({ kind: "array", element: first, length: node.size });
    case "FunctionProtoType":
    case "FunctionNoProtoType":
      return makeType({ kind: "function", result: first, parameters: rest, variadic: node.variadic });
    case "RecordType":
    case "EnumType": {
      const tagless = spelling.replace(/^(struct|union|enum) /, "");
      const keyword = spelling.startsWith("union ") ? "union" : "struct";
      const tag = node.kind === "EnumType" ? "enum" : keyword;
      return makeType({ kind: "record", name: node.decl?.name ? `${tag} ${node.decl.name}` : tagless });
    }
    case "ComplexType":
      return parseType(`_Complex ${first.spelling}`, () => ({ kind: "unknown", spelling }));
    case "AtomicType":
      return { kind: "unknown", spelling: `_Atomic(${first.spelling})` };
    case "VectorType":
    case "ExtVectorType":
    case "VariableArrayType":
      return { kind: "unknown", spelling: "_Complex" };
    default:
      // Sugar: its last child is what it stands for.
      return children.at(-1) ?? first;
  }
}
