// Prints a declaration for people to read.
import type { Callable, Declaration, TemplateParameter } from "../declarations.js";
import type { Type } from "../types.js";
import { isCallable, patternOf } from "./declaration-queries.js";

const asWritten = (type: Type) => type.written ?? type.spelling;

function declare(type: Type, name: string): string {
  const spelled = asWritten(type);
  if (type.kind === "array" && spelled.includes("[")) return spelled.replace(/ ?\[/, ` ${name}[`);
  return name === "" || /[*&]$/.test(spelled) ? spelled + name : `${spelled} ${name}`;
}

function describeCallable(callable: Callable): string {
  const parameters = callable.parameters.map(
    (each) => declare(each.type, each.name) + (each.default ? ` = ${each.default.text}` : ""),
  );
  const call = `${callable.name}(${[...parameters, ...(callable.variadic ? ["..."] : [])].join(", ")})`;
  const spaces = callable.executionSpaces?.map((space) => `__${space}__`) ?? [];
  const before = [
    ...spaces,
    ...(["static", "virtual", "explicit", "constexpr"] as const).filter((word) => callable[word]),
  ];
  const after = [
    callable.const && "const",
    callable.refQualifier,
    callable.noexcept && callable.kind !== "destructor" && "noexcept",
    callable.pure && "= 0",
    callable.deleted && "= delete",
  ];
  return [
    ...before,
    callable.kind === "function" || callable.kind === "method" ? declare(callable.result, call) : call,
    ...after,
  ]
    .filter(Boolean)
    .join(" ");
}

function describeParameter({ kind, name, pack, type, default: value }: TemplateParameter): string {
  const keywords: Partial<Record<typeof kind, string>> = { template: "template <...> class", type: "class" };
  const introducer = type ? asWritten(type) : (keywords[kind] ?? "?");
  return `${introducer}${pack ? "..." : ""} ${name}`.trimEnd() + (value === undefined ? "" : ` = ${value}`);
}

/** A declaration on one line, much as a header would have it. */
export function describeDeclaration(declaration: Declaration): string {
  if (isCallable(declaration)) return describeCallable(declaration);
  const value =
    "value" in declaration
      ? ` = ${declaration.type?.kind === "builtin" || declaration.type?.kind === "enum" ? declaration.value : JSON.stringify(declaration.value)}`
      : "";
  switch (declaration.kind) {
    case "namespace":
      return `${declaration.inline ? "inline " : ""}namespace ${declaration.name}`;
    case "record": {
      const bases = declaration.bases?.map(({ type, access, virtual }) =>
        [virtual && "virtual", access, asWritten(type)].filter(Boolean).join(" "),
      );
      return `${declaration.tag} ${declaration.name}${bases ? ` : ${bases.join(", ")}` : ""}`;
    }
    case "field":
      return declare(declaration.type, declaration.name) + (declaration.bits ? ` : ${declaration.bits.width}` : "");
    case "enum":
      return `enum ${declaration.scoped ? "class " : ""}${declaration.name} : ${declaration.underlying.spelling}`;
    case "alias":
      return `using ${declaration.name} = ${asWritten(declaration.type)}`;
    case "variable":
      return declare(declaration.type, declaration.name) + value;
    case "macro":
      return `#define ${declaration.name}${declaration.parameters ? `(${declaration.parameters.join(", ")})` : ""} ${declaration.text}`;
    case "template":
      return `template <${declaration.parameters.map(describeParameter).join(", ")}> ${describeDeclaration(patternOf(declaration))}${declaration.partial ? `<${declaration.partial.arguments}>` : ""}`;
    case "using":
      if (declaration.namespace === "directive") return `using namespace ${declaration.name}`;
      if (declaration.namespace)
        return `namespace ${declaration.name} = ${declaration.targets[0]?.replace(/^\w+:/, "")}`;
      return `using ${declaration.from ? `${declaration.from.spelling}::` : ""}${declaration.name}`;
  }
}

/** What kind of thing it is, such as "an enum" or "a method template". */
export function kindWords(declaration: Declaration): string {
  const pattern = patternOf(declaration);
  const own = pattern.kind === "record" ? pattern.tag : pattern.kind.replace("using", "using-declaration");
  return `${/^[ae]/.test(own) ? "an" : "a"} ${own}${pattern === declaration ? "" : " template"}`;
}
