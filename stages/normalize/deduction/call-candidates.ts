// The argument types to try a function template with.

import { isBuiltinName } from "../../../ir-schema/queries/builtins.js";
import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import { cxxName, type Entity, isNamespace } from "../symbols/entities.js";
import { type Bindings, type CallPattern, type PatternParameter, substitute } from "./call-patterns.js";
import type { NearClass } from "./nearest-classes.js";

/** Python's `bool`, `int`, `float` and `str`. The second spelling of each is for a template that refuses the first. */
const PYTHON_TYPES: readonly Spellings[] = [
  ["bool", "bool"],
  ["long", "int"],
  ["double", "float"],
  ["::std::string", "const char *"],
];
const STRING: Spellings = ["::std::string", "::std::string"];
/** What a freely deduced parameter is tried with, besides a class. */
const TYPES_BY_FORM = {
  value: PYTHON_TYPES,
  written: [...PYTHON_TYPES.slice(0, -1), STRING],
  mutable: [STRING],
  text: [],
} as const;
const TEXT = ["char", "::std::char_traits<char>", "::std::allocator<char>"];
/** The arguments with which a standard template is the type of a Python value. */
const STANDARD_ARGUMENTS: ReadonlyMap<string, readonly string[]> = new Map([
  ["duration", ["long", "::std::micro"]],
  ["time_point", ["::std::chrono::system_clock", "::std::chrono::system_clock::duration"]],
  ["complex", ["double"]],
  ...["basic_string", "basic_string_view", "basic_ostream", "basic_istream"].map((name) => [name, TEXT] as const),
]);
const SEQUENCES = /^(vector|deque|list|forward_list)$/;
/** How many specializations are tried for a parameter that the others leave open. */
const MOST_PARTNERS = 4;

type Spellings = readonly [first: string, second: string];

export interface Candidate {
  readonly pattern: CallPattern;
  /** The parameter types, and those to try if the call does not compile with them. */
  readonly types: readonly string[];
  readonly otherwise?: readonly string[];
  /** The template's arguments that give `types`. */
  readonly bindings: Bindings;
  /** Its arguments are of unlike types. */
  readonly mixed: boolean;
}

interface Choice {
  readonly bindings: Bindings;
  /** The class of each parameter that takes a specialization. */
  readonly classes: ReadonlyMap<PatternParameter, NearClass>;
  readonly mixed: boolean;
}

const plain = (text: string) => text.replace(/^\(.*\)|::|(?<=\d)[UL]+$/g, "");

function unify(wanted: readonly string[], given: NearClass, open: ReadonlySet<string>, known: Bindings) {
  const bindings = new Map(known);
  const fits = wanted.every((text, position) => {
    const argument = given.arguments[position];
    if (argument === undefined) return text.endsWith("...");
    if (open.has(text) && !bindings.has(text)) bindings.set(text, argument);
    const own = plain(bindings.get(text) ?? text);
    // Whether any other text names the argument is left to the compiler.
    return own === plain(argument) || !(open.has(text) || isBuiltinName(own) || /^-?\d+$/.test(own));
  });
  return fits ? bindings : undefined;
}

/** The first parameter that takes a specialization gets `anchor`, and the others what goes with that. */
function chooseClasses(pattern: CallPattern, classesOf: ClassesOf, anchor?: NearClass, owner?: NearClass): Choice[] {
  const own = new Set([...pattern.open, ...pattern.template.parameters.map(({ name }) => name)]);
  let choices: Choice[] = [{ bindings: new Map(), classes: new Map(), mixed: false }];
  for (const parameter of pattern.parameters) {
    const { core } = parameter;
    if (core.kind !== "class") continue;
    const near = anchor ?? owner;
    const alike = near?.entity.template === core.template ? [near] : [];
    choices = choices.flatMap((choice) => {
      const found: Choice[] = [];
      for (const each of anchor && choice.classes.size === 0
        ? alike
        : new Set([...alike, ...classesOf(core.template)])) {
        const bindings = unify(core.arguments, each, own, choice.bindings);
        const mixed = choice.mixed || found.length > 0;
        if (bindings) found.push({ bindings, classes: new Map(choice.classes).set(parameter, each), mixed });
        if (found.length === (choice.mixed ? 1 : MOST_PARTNERS)) break;
      }
      return found;
    });
  }
  return choices;
}

/** Settles what only one type can be, and gives the names that are left with the types that each may take. */
function freeNames(
  pattern: CallPattern,
  bindings: Map<string, string>,
  self: string | undefined,
  elements: readonly string[],
) {
  const free = new Map<string, readonly Spellings[]>();
  const itself: Spellings[] = self === undefined ? [] : [[self, self]];
  const isOpen = (name: string) =>
    !bindings.has(name) && pattern.template.parameters.some((each) => each.name === name);
  const isUsedOnce = (name: string) =>
    pattern.parameters.filter(({ core }) => core.kind === "free" && core.name === name).length === 1;
  for (const { core } of pattern.parameters) {
    if (core.kind === "free" && core.form === "text" && isOpen(core.name) && isUsedOnce(core.name))
      bindings.set(core.name, "char");
    for (const [position, name] of core.kind === "standard" ? core.arguments.entries() : []) {
      if (core.kind !== "standard" || !isOpen(name)) continue;
      const known = STANDARD_ARGUMENTS.get(core.template)?.[position];
      if (known) bindings.set(name, known);
      else if (position === 1 && SEQUENCES.test(core.template))
        bindings.set(name, `::std::allocator<${core.arguments[0]}>`);
      else if (pattern.template.parameters.some((each) => each.name === name && each.kind === "type"))
        free.set(name, [
          ...PYTHON_TYPES,
          ...itself,
          ...elements.filter((each) => each !== self).map((each) => [each, each] as const),
        ]);
    }
  }
  for (const { core } of pattern.parameters)
    if (core.kind === "free") free.set(core.name, [...TYPES_BY_FORM[core.form], ...itself]);
  return [...free].filter(([name]) => !bindings.has(name));
}

/** One type for all the names, and for two names every pair. */
function assignments(free: readonly (readonly [string, readonly Spellings[]])[]): Spellings[][] {
  const [first, second] = free.map(([, types]) => types);
  if (!first) return [[]];
  if (second && free.length === 2) return first.flatMap((one) => second.map((other) => [one, other]));
  const common = first.filter(([type]) => free.every(([, types]) => types.some(([each]) => each === type)));
  return common.map((each) => free.map(() => each));
}

export type ClassesOf = (template: Entity) => readonly NearClass[];

/**
 * `anchor` is for the first parameter that takes a specialization, and `owner` is the one that has the template. A free
 * function has no class of its own, and is tried with `general`. A standard container is also tried with `elements`.
 */
export function candidatesFor(
  pattern: CallPattern,
  classesOf: ClassesOf,
  {
    anchor,
    owner,
    general,
    elements = [],
  }: { anchor?: NearClass; owner?: NearClass; general?: string; elements?: readonly string[] },
): Candidate[] {
  const { entity, parameters, callable } = pattern;
  const holder = entity.friendOf ?? entity.parent;
  const wouldCopy =
    callable.kind === "constructor" && parameters.filter(({ declared }) => !declared.default).length === 1;
  const own = holder && !wouldCopy ? cxxName(holder) : undefined;
  const self = holder && isNamespace(holder) ? general : own;
  return chooseClasses(pattern, classesOf, anchor, owner).flatMap(({ bindings, classes, mixed }) => {
    const settled = new Map(bindings);
    const free = freeNames(pattern, settled, self, elements);
    const isSettled = (name: string) => settled.has(name) || free.some(([each]) => each === name);
    // What lies deeper in a specialization's arguments is the compiler's to deduce.
    const inner = [...classes.keys()].flatMap(({ text }) => tokenize(text).map((token) => token.text));
    if (![...pattern.open].every((name) => isSettled(name) || inner.includes(name))) return [];
    return assignments(free).map((chosen) => {
      const bindingsFor = (spelling: number) => {
        const values = new Map(free.map(([name], position) => [name, chosen[position]?.[spelling] ?? ""]));
        return new Map([...values, ...[...settled].map(([name, type]) => [name, substitute(type, values)] as const)]);
      };
      const [types = [], otherwise] = [0, 1].map((spelling) => {
        const all = bindingsFor(spelling);
        return parameters.map((each) => {
          const { core, text } = each;
          if (core.kind === "class") return text.replace(core.text, () => classes.get(each)?.cxx ?? "");
          return core.kind === "free" && all.get(core.name) === "const char *" ? "const char *" : substitute(text, all);
        });
      });
      // Two pointers may be taken for the ends of a range, and one with a number for an array.
      const isRisky =
        parameters.length > 1 &&
        otherwise?.some((type, position) => type === "const char *" && types[position] !== type);
      const isAlike = new Set(chosen.map(([type]) => type)).size <= 1;
      return {
        pattern,
        types,
        bindings: bindingsFor(0),
        otherwise: isRisky || String(otherwise) === String(types) ? undefined : otherwise,
        mixed: mixed || !isAlike,
      };
    });
  });
}
