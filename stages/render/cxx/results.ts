// The C++ that hands a result over.

import { targetType } from "../../../ir-schema/queries/type-queries.js";
import { cxxIdentifier, cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../ir-schema/types.js";
import { cxxString } from "../common/literals.js";
import type { ResultCrossing } from "../python/model/crossing.js";
import { dtypeLiteral, gridType } from "./arrays.js";
import type { Speller } from "./header-names.js";

export interface ResultText {
  /** The type that the lambda returns. */
  readonly type: string;
  wrap(call: string): string;
}

const unchanged = (call: string) => call;

function countedText(
  { type, count, isObjects }: ResultCrossing & { kind: "counted" },
  values: readonly string[],
): ResultText {
  const element = cxxSpelling(targetType(type) ?? type);
  const pointer = (call: string) => (type.spelling === "char *" ? `const_cast<char *>(${call})` : call);
  const counter =
    count?.kind === "field"
      ? `self.${cxxIdentifier(count.field.qualifiedName.replace(/.*::/s, ""))}`
      : count && (count.isReturned ? `&${values[count.position]}` : `${values[count.position]}.data()`);
  return {
    type: `bindline::${isObjects ? "Objects" : "Counted"}<${element}>`,
    wrap: (call) => `bindline::counted(${pointer(call)}${counter ? `, ${counter}` : ""})`,
  };
}

/** The standard container that `self` derives from. Only this kind of cast reaches a private base. */
export function asContainer(container: Type): string {
  return `(${cxxSpelling(container)} &)self`;
}

/** The call itself checks an index, or adds a map's entry. */
function elementText(
  { container, at, writable }: ResultCrossing & { kind: "element" },
  values: readonly string[],
): ResultText {
  const key = { argument: values[0], first: "0", last: "-1" }[at];
  return {
    type: "auto",
    wrap: (call) => `(void)${call}, bindline::element_at<${writable}>(${asContainer(container)}, ${key})`,
  };
}

/** `values` are the call's arguments, and `self` is the C++ type of its object. */
export function printResult(
  result: ResultCrossing,
  values: readonly string[],
  self = "",
  spell: Speller = cxxSpelling,
): ResultText {
  switch (result.kind) {
    case "none":
      return { type: "void", wrap: (call) => (result.discards ? `(void)${call}` : call) };
    case "plain":
      return { type: spell(result.type), wrap: unchanged };
    case "pinned": {
      const type = `std::unique_ptr<${cxxSpelling(result.type)}>`;
      return { type, wrap: (call) => `${type}(${result.global ? "::" : ""}new ${cxxSpelling(result.type)}(${call}))` };
    }
    case "held-in-place":
      return {
        type: `std::shared_ptr<${cxxSpelling(result.held)}>`,
        wrap: (call) => `bindline::held_in_place([&] { return ${call}; })`,
      };
    case "closure": {
      const signature = cxxSpelling(result.signature);
      return { type: `bindline::Closure<${signature}>`, wrap: (call) => `bindline::closure<${signature}>(${call})` };
    }
    case "element":
      return elementText(result, values);
    case "address":
      return { type: "bindline::Address", wrap: (call) => `bindline::address(${call})` };
    case "counted":
      return countedText(result, values);
    case "pointer-pair": {
      const element = cxxSpelling(targetType(result.pointer) ?? result.pointer);
      const type = `std::pair<bindline::Counted<${element}>, ${cxxSpelling(result.number)}>`;
      return { type, wrap: (call) => `bindline::counted_pair<${result.isCount}>(${call})` };
    }
    case "pointee":
      return { type: `std::optional<${cxxSpelling(result.type)}>`, wrap: (call) => `bindline::copy_of(${call})` };
    case "span":
      return { type: `std::vector<${cxxSpelling(result.element)}>`, wrap: (call) => `bindline::vector_of(${call})` };
    case "view": {
      const element = cxxSpelling(result.element);
      return { type: `std::vector<${element}>`, wrap: (call) => `bindline::collect<${element}>(${call})` };
    }
    case "container":
      return {
        type: `bindline::Viewed<${cxxSpelling(result.type)}, ${result.writable}>`,
        wrap: (call) =>
          `bindline::viewed_${result.of}<${result.writable}>(${result.of === "field" && result.type.const ? `std::as_const(${call})` : call})`,
      };
    case "as-array": {
      const type = `bindline::AsArray<${cxxSpelling(result.type)}, ${result.size}>`;
      return { type, wrap: (call) => `${type}{${call}, ${cxxString(dtypeLiteral(result.dtype))}}` };
    }
    case "grid":
      return { type: gridType(result.element), wrap: unchanged };
    case "bytes":
      return { type: "bindline::Binary", wrap: (call) => `bindline::Binary{std::string(${call})}` };
    case "constant-text":
      return { type: "bindline::ConstantText", wrap: (call) => `bindline::ConstantText{${call}}` };
    case "clone":
      return { type: cxxSpelling(result.type), wrap: (call) => `(${call}).clone()` };
    case "self":
      return { type: self, wrap: (call) => `(void)${call}, self` };
    case "printed":
      return { type: "std::string", wrap: (call) => `bindline::printed([&](std::ostream &stream) { ${call}; })` };
    case "deduced":
      return { type: "auto", wrap: unchanged };
  }
}
