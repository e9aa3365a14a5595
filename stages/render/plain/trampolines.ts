// The classes that forward to Python's overrides, and those that make protected members public.

import { subjectMarker } from "../../system/build-recipe.js";
import { cxxString } from "../common/literals.js";
import { exposingClasses, type HelperClass, qualifiersOf } from "../cxx/derived-classes.js";
import type { OverrideSlot, PyScope } from "../python/model/scopes.js";
import { marked, type Printing } from "./printing.js";

/** The libraries' macros have these variables. */
const OF_MACROS = /^(gil|override|o|nb_\w+|)$/;

function overrideText(printing: Printing, base: string, slot: OverrideSlot, hiding: readonly string[]): string {
  const { method, pythonName, isNameable, isUnbound } = slot;
  const { dialect, index } = printing;
  const names = method.parameters.map(({ name }, at) => (OF_MACROS.test(name) ? `arg${at}` : name));
  const values = method.parameters.map(({ type }, at) => {
    const isMoved = type.kind === "record" || (type.kind === "reference" && type.rvalue);
    // The library would give Python a copy.
    const isReferred = type.kind === "reference" && index.recordOf(type.referent);
    if (isMoved || !isReferred) return isMoved ? `std::move(${names[at]})` : `${names[at]}`;
    return printing.using(`${dialect.words.reference}(${names[at]})`, "reference");
  });
  const list = method.parameters.map(({ type }, at) => printing.spelled(type, method, type, pythonName && names[at]));
  const name = printing.speller.memberName(method);
  const call = `${name}(${list.join(", ")})${qualifiersOf(method)}`;
  const head = method.kind === "conversion" ? call : printing.spelled(method.result, method, method.result, call);
  const unusable = method.noexcept
    ? "std::terminate();"
    : `throw std::logic_error(${cxxString(`Python cannot implement ${method.qualifiedName}`)});`;
  const result = printing.spelled(method.result, method);
  const forwarded = { result, base, name, values, isPure: method.pure === true, isNameable, isUnbound };
  const body = pythonName === undefined ? unusable : dialect.override({ ...forwarded, pythonName });
  const text = printing.tidy(`${head} override { ${body} }`, [...hiding, ...names]);
  return text.length <= 116 ? text : text.replace(" override { ", " override\n    { ");
}

export function helperClasses(printing: Printing, scope: PyScope): Omit<HelperClass, "methods">[] {
  const { record, overrides, forwarded } = scope;
  const exposing = exposingClasses(printing, scope);
  if (!record || !overrides) return exposing;
  const [own, name] = [printing.scopeName(record), printing.overriding(record)];
  const members = [record, ...printing.index.allBases(record)].flatMap((each) => each.members);
  const hiding = members.filter(({ kind }) => kind !== "constructor").map((each) => each.name);
  // A macro cannot take a name with a comma.
  const base = own.includes("<") ? "Bound" : own;
  const constructors = forwarded?.map((each) => {
    const list = each.parameters.map(({ type }, at) => printing.spelled(type, each, type, `arg${at}`));
    const values = each.parameters.map((_, at) => `std::forward<decltype(arg${at})>(arg${at})`);
    return printing.tidy(`${name}(${list.join(", ")}) : ${base}(${values.join(", ")}) {}`, hiding);
  });
  const subject = { id: record.id, part: "overrides" as const };
  const declarations = [
    ...(base === own ? [] : [`using Bound = ${own};`]),
    printing.using(printing.dialect.trampoline(base, overrides.length), "trampoline"),
    ...(constructors
      ? [`template <class... A> ${name}(A &&...values) : ${base}(std::forward<A>(values)...) {}`, ...constructors]
      : []),
    ...overrides.map((slot) =>
      marked({
        text: overrideText(printing, base, slot, hiding),
        subject: slot.pythonName ? { ...subject, id: slot.method.id } : subject,
      }),
    ),
  ];
  return [{ marker: subjectMarker(subject), name, bases: [own], declarations }, ...exposing];
}
