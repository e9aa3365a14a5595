// Reads the parameter names of a function type from a declaration's text. clang's dump has none.
import type { CallbackParameter } from "../../../ir-schema/declarations.js";
import {
  findOutside,
  isIdentifier,
  skipGroup,
  splitList,
  type Token,
  tokenize,
} from "../../../ir-schema/syntax/cxx-tokens.js";

const NOT_A_LIST = /^(__attribute__|__declspec|noexcept|throw|decltype|alignas|sizeof|__asm__|asm)$/;
const TYPE_WORD =
  /^(void|bool|char|short|int|long|signed|unsigned|float|double|wchar_t|const|volatile|__restrict|restrict)$/;
const QUALIFIER = /^(const|volatile|struct|class|enum|union|typename|register)$/;

function readParameter(text: string): CallbackParameter {
  const all = tokenize(text);
  const tokens = all.slice(
    0,
    findOutside(all, (each) => each === "[" || each === "__attribute__"),
  );
  const last = tokens.at(-1);
  const isNamed =
    isIdentifier(last?.text) &&
    !TYPE_WORD.test(last?.text ?? "") &&
    tokens.at(-2)?.text !== "::" &&
    tokens.slice(0, -1).some((each) => !QUALIFIER.test(each.text));
  const written = text.slice(0, isNamed ? last?.start : undefined);
  return { name: isNamed ? (last?.text ?? "") : "", written: written.replace(/\s+/g, " ").trim() };
}

/** Where each parenthesis that is in no other one opens. */
function outerGroups(tokens: readonly Token[]): number[] {
  const groups: number[] = [];
  for (let at = 0; at < tokens.length; at = tokens[at]?.text === "(" ? skipGroup(tokens, at) : at + 1) {
    if (tokens[at]?.text === "(" && !NOT_A_LIST.test(tokens[at - 1]?.text ?? "")) groups.push(at);
  }
  return groups;
}

/** `declaration` is a whole parameter, field, variable or alias. Undefined if it spells no function type. */
export function readCallbackParameters(declaration: string): CallbackParameter[] | undefined {
  const all = tokenize(declaration);
  const tokens =
    all[0]?.text === "using"
      ? all
      : all.slice(
          0,
          findOutside(all, (each) => each === "=" || each === "{"),
        );
  // A declarator such as `(*name)` comes before the list, and an initializer such as `(nullptr)` is no list.
  const open = outerGroups(tokens).findLast((at) => !/^(\*|&|nullptr|\d)/.test(tokens[at + 1]?.text ?? ""));
  if (open === undefined) return undefined;
  const list = splitList(declaration.slice(tokens[open]?.end, tokens[skipGroup(tokens, open) - 1]?.start));
  return list.length === 0 || list[0] === "void" ? undefined : list.map(readParameter);
}
