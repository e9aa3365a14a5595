// The C++ text of each kind of probe.

import { PROBE_PREFIX } from "../../../ir-schema/queries/dump-nodes.js";
import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { ProbeScope, Question } from "../../normalize/for-dump.js";
import { compilerErrors } from "../../system/compiler-messages.js";
import { defineLine, macroClosure } from "../text/macros.js";
import type { MacroDefinition } from "../text/preprocess.js";

export type Lookup = Question & { kind: "types" | "values" };
export const PROBE_FILE = "<probe>";
export const LAYOUT_PREFIX = `${PROBE_PREFIX}layout_`;

/** What a `va_list` is an array of. clang prints this name, and C++ cannot look it up. */
const VA_LIST_ELEMENT = [/(?<!:)\b__va_list_tag\b/g, "__typeof__(**(__builtin_va_list *)0)"] as const;

export const probeName = (index: number) => `${PROBE_PREFIX}${index}`;

/** Each further qualifier of a name doubles clang 22's time. One so far in is a class, and can be a template's argument. */
function withShortQualifiers(code: string): string {
  return code.replace(/(?<![\w>)]|(?:struct|class|union|enum) )(::\w+){13,}/g, (name) =>
    (name.match(/(::\w+){1,12}/g) ?? []).reduce((outer, inner) => `__bindline::same<${outer}>${inner}`),
  );
}

/** Puts a probe on line `index + 1`, so that an error's line names its question. */
export function numbered(index: number, code: string): string {
  return `#line ${index + 1} "${PROBE_FILE}"\n${withShortQualifiers(code).replaceAll("\n", " ")}`;
}

/**
 * A parameter's type is the answer. In a class, the function is declared as if it were a member: clang rejects the
 * declaration, but has by then looked its parameters up in the class, even a final one or a union.
 */
function inScope(scope: ProbeScope, index: number, type: string): string {
  const signature = `${probeName(index)}(${type});`;
  if (scope.kind === "class") return `__BINDLINE_ANYWHERE void ${scope.name}::${signature}`;
  const path = scope.kind === "namespace" ? scope.path : [];
  return `${path.map((name) => `namespace ${name} { `).join("")}__BINDLINE_ANYWHERE void ${signature}${" }".repeat(path.length)}`;
}

/** A declaration whose dump shows a canonical type, or the values of some expressions. */
export function lookupProbe(question: Lookup, index: number, isC: boolean): string {
  if (question.kind === "types") {
    return isC
      ? `typedef __typeof__(${question.type}) ${probeName(index)};`
      : inScope(question.scope, index, `__bindline_types<${question.type.replace(...VA_LIST_ELEMENT)}>`);
  }
  const words = question.expressions.map((expression) => `(unsigned long long)(${expression})`);
  if (!isC) return inScope(question.scope, index, `__bindline_values<${words.join(", ")}>`);
  return `enum ${probeName(index)} : unsigned long long { ${words.map((word, part) => `${probeName(index)}_${part} = ${word}`).join(", ")} };`;
}

/** A struct around the type, whose layout clang then prints. */
export function layoutProbe({ type, abstract }: Question & { kind: "layouts" }, index: number): string {
  const wrapper = `struct ${LAYOUT_PREFIX}${index}`;
  const body = abstract ? `: ${type.replace(/^\w+ ::/, "::")} {}` : `{ ${type} subject; }`;
  return `${wrapper} ${body}; _Static_assert(sizeof(${wrapper}) + 1, "");`;
}

/** A layout as plain values: the size, the alignment, and the offset of each field. */
export function measurements({ key, type, fields = [] }: Question & { kind: "layouts" }): Lookup {
  const expressions = [
    `sizeof(${type})`,
    `_Alignof(${type})`,
    ...fields.map((each) => `__builtin_offsetof(${type}, ${each})`),
  ];
  return { kind: "values", key, scope: { kind: "outsider" }, expressions };
}

/** An explicit instantiation is dumped where it is written, with its members, even when its template is precompiled. */
export function instanceProbe({ type, tag }: Question & { kind: "instances" }, index: number): string {
  return `void ${probeName(index)}(); extern template ${tag} ${type};`;
}

/** The code stands in a template, so that every instantiation that it causes is reported with this line. */
export function checkProbe({ subject, code }: Question & { kind: "checks" }, index: number): string {
  const name = probeName(index);
  // A call that does not depend on `T` would be instantiated before the template is.
  const dependent = code.replaceAll("__bindline::value<", "__bindline::value_in<T, ");
  return `template <class T> __BINDLINE_ANYWHERE void ${name}() { ${dependent} } __BINDLINE_ANYWHERE void ${name}_use() { ${name}<${subject}>(); }`;
}

/** The `#define` lines that the questions about macros need. */
export function macroDefinitions(
  questions: readonly Lookup[],
  definitions: ReadonlyMap<string, MacroDefinition>,
): string[] {
  const names = questions.flatMap(({ key }) =>
    tokenize(key.replace(/^macros \| ([a-z]+ )?/, "")).map(({ text }) => text),
  );
  return macroClosure(names, definitions).map(defineLine);
}

/** The first error of each probe, by the probe's index. Only those that match `wanted` count. */
export function errorsByProbe(stderr: string, wanted = /^/): Map<number, string> {
  const found = new Map<number, string>();
  for (const { message, places } of compilerErrors(stderr)) {
    const line = places.find(({ file }) => file === PROBE_FILE)?.line;
    if (line !== undefined && wanted.test(message) && !found.has(line - 1)) found.set(line - 1, message);
  }
  return found;
}
