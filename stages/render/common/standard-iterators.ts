// Names the iterators of libstdc++ through their containers, as any standard library has them.

import { splitList } from "../../../ir-schema/syntax/cxx-tokens.js";

/** Strings and comments are matched so that they are passed over. */
const START = /"(?:\\.|[^"\\\n])*"|\/\/.*|(?:::)?\b(?:__gnu_cxx::__normal|std::_(Rb_tree|List))_(const_)?iterator</g;

/** The position after the `>` that closes the list which starts at `from`. */
function endOfArguments(code: string, from: number): number {
  let at = from;
  for (let depth = 1; depth > 0 && at < code.length; at += 1)
    depth += Number(code[at] === "<") - Number(code[at] === ">");
  return at;
}

function standardName(family: string | undefined, isConst: boolean, [first = "", second = ""]: string[]): string {
  const member = isConst ? "const_iterator" : "iterator";
  if (family === "List") return `::std::list<${first}>::${member}`;
  if (family === undefined) {
    const readsOnly = /\*\s*const\s*\*$/.test(first) || /^const .*[^*\s]\s*\*$/.test(first);
    return `::${second.replace(/^::/, "")}::${readsOnly && !second.includes("std::span<") ? "const_" : ""}iterator`;
  }
  const [key = "", value] = splitList(first.match(/^(?:::)?std::pair<(.*)>$/s)?.[1] ?? "");
  return value && /\bconst\b/.test(key)
    ? `::std::map<std::remove_const_t<${key}>, ${value}>::${member}`
    : `::std::set<${first}>::${member}`;
}

export function withStandardIterators(code: string): string {
  let made = "";
  let done = 0;
  for (const { 0: text, 1: family, 2: constness, index } of code.matchAll(START)) {
    if (index < done || /^["/]/.test(text)) continue;
    const from = index + text.length;
    const end = endOfArguments(code, from);
    const list = splitList(withStandardIterators(code.slice(from, end - 1)));
    made += code.slice(done, index) + standardName(family, constness !== undefined, list);
    done = end;
  }
  return made + code.slice(done);
}
