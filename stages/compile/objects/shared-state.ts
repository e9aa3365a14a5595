// Lets several modules of the same headers have one copy of each variable, `static` ones included, and initialize it once.
//
// The loader joins only the variables that a module exports, and no flag exports those with internal linkage. So this
// edits the LLVM IR that clang writes before it optimizes.

import { digest } from "../../system/files.js";

const GLOBAL = /@(?:"[^"]*"|[\w.$]+)/g;
/** The names with a `$` in them are numbered anew in each source. */
const INTERNAL_VARIABLE = /^(@_Z(?![\w.]*bindline)[\w.]+) = internal global /gm;
const EXPORTED_VARIABLE = /^(@[\w.]+) = (?:weak_odr |dso_local )*global /gm;
const INITIALIZER = /^define internal void (@__cxx_global_var_init[.\d]*)\(\).*\{\n([\s\S]*?)^\}/gm;
/** It calls the initializers of the variables that have no guard of their own. */
const IN_ORDER = /^define internal void @"?_GLOBAL__(?:sub_)?I_.*\{\n[\s\S]*?^\}/gm;

/** An initializer has a name that counts those before it. What it mentions is the same in every module. */
function guardsIn(listing: string): Map<string, string> {
  const variables = new Set(Array.from(listing.matchAll(EXPORTED_VARIABLE), (match) => match[1]));
  const guards = new Map<string, string>();
  for (const [, name = "", body = ""] of listing.matchAll(INITIALIZER)) {
    const mentioned = [...new Set(body.match(GLOBAL))].filter((each) => variables.has(each));
    if (mentioned.length > 0) guards.set(name, `@bindline.initialized.${digest(...mentioned)}`);
  }
  return guards;
}

function guarded(initializer: string, guard: string, pointer: string): string {
  return `
${guard} = weak_odr global i8 0
define internal void ${initializer}.once() {
  %done = load i8, ${pointer} ${guard}
  %is_first = icmp eq i8 %done, 0
  br i1 %is_first, label %first, label %end
first:
  store i8 1, ${pointer} ${guard}
  call void ${initializer}()
  br label %end
end:
  ret void
}
`;
}

export function withSharedState(listing: string): string {
  const exported = listing.replace(INTERNAL_VARIABLE, "$1 = weak_odr global ");
  const guards = guardsIn(exported);
  // clang 14 still has typed pointers.
  const pointer = /^define .*\bptr\b/m.test(listing) ? "ptr" : "i8*";
  const added: string[] = [];
  const callOnce = (name: string) => {
    const guard = guards.get(name);
    if (guard) added.push(guarded(name, guard, pointer));
    return guard ? `${name}.once` : name;
  };
  return exported.replace(IN_ORDER, (calls) => calls.replace(GLOBAL, callOnce)) + added.join("");
}
