// Applies the rules under `Declarations`.

import type { Binding } from "../../ir-schema/bindings.js";
import type { Rule } from "../../ir-schema/config.js";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import type { Callable, Declaration } from "../../ir-schema/declarations.js";
import { freeFunctionParameter, LIBRARY } from "../../ir-schema/queries/answers.js";
import { canBroadcast } from "../../ir-schema/queries/array-types.js";
import { isInteger } from "../../ir-schema/queries/builtins.js";
import { fieldsOf, functionsOf, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import { targetType } from "../../ir-schema/queries/type-queries.js";
import { EARLY_KEYS } from "../../ir-schema/rule-patterns.js";
import { didYouMean } from "../../ir-schema/suggestions.js";
import { isIdentifier } from "../../ir-schema/syntax/cxx-tokens.js";
import { applyClassRule, mayConvert } from "./api/class-rules.js";
import { placeInClasses } from "./api/members.js";
import { applyEnumStrings } from "./api/parameter-rules.js";
import { addProperties, injectMethods } from "./class-additions.js";
import { bind, type Filtering } from "./filtering.js";
import { applyIntents, applyWhereSuited, callablesOf, inPatterns, isKnownObject } from "./intents.js";
import type { Matcher } from "./matching.js";

type Suits = readonly [description: string, test: (declaration: Declaration) => boolean];

const FUNCTION: Suits = ["a function or method", (each) => functionsOf(each).length > 0];
const CLASS: Suits = ["a class", (each) => each.kind === "record"];
const ENUM: Suits = ["an enum", (each) => each.kind === "enum"];
const DATA: Suits = ["a field or variable", (each) => each.kind === "field" || each.kind === "variable"];
const FUNCTION_OR_DATA: Suits = ["a function, field or variable", (each) => FUNCTION[1](each) || DATA[1](each)];

const CLASS_OR_FUNCTION: Suits = ["a class or a function", (each) => CLASS[1](each) || FUNCTION[1](each)];

/** What each setting needs to be matched with. The others suit any declaration. */
const NEEDS: Partial<Record<keyof Rule, Suits>> = {
  readonly: DATA,
  return_policy: FUNCTION,
  keep_alive: FUNCTION,
  release_gil: FUNCTION,
  points_into: FUNCTION,
  borrows: CLASS,
  lasting: CLASS,
  exception: CLASS,
  message: CLASS,
  sequence: CLASS,
  flags: ENUM,
  counted_by: FUNCTION_OR_DATA,
  role: DATA,
  freed_by: FUNCTION,
  format: FUNCTION_OR_DATA,
  keeps_rest: FUNCTION,
  text_lengths: FUNCTION_OR_DATA,
  starts_as: CLASS,
  falls_back: FUNCTION,
  text: FUNCTION_OR_DATA,
  callbacks_throw: FUNCTION,
  synchronized: CLASS_OR_FUNCTION,
  copies: CLASS,
  references: CLASS,
  result_taken: FUNCTION,
  ends_handle: FUNCTION,
  hides_state: CLASS,
  from_sequence: CLASS,
  copied: DATA,
  uses_python: CLASS_OR_FUNCTION,
  moves_buffer: FUNCTION,
  pointer_copies: FUNCTION,
  initializes: ["a macro", (each) => each.kind === "macro"],
  deduce: ["a function template", (each) => each.kind === "template" && FUNCTION[1](each)],
  as: [
    "a free function or a static method",
    (each) => functionsOf(each).some((one) => one.kind === "function" || one.static),
  ],
  implicit: ["a class, a constructor or a conversion operator", (each) => CLASS[1](each) || mayConvert(each)],
  without: CLASS,
  identity: CLASS,
  attributes: CLASS,
  buffer: CLASS,
  strings: ENUM,
  as_array: FUNCTION,
  broadcast: ["a function from numbers to a number", (each) => functionsOf(each).some(canBroadcast)],
  intents: FUNCTION,
  boxed: FUNCTION,
  arrays: FUNCTION,
  bytes: FUNCTION_OR_DATA,
  share_memory: FUNCTION_OR_DATA,
  export_values: ENUM,
  expose_protected: ["a class or a protected member", (each) => each.kind === "record" || each.access === "protected"],
  properties: CLASS,
  method_sets: CLASS,
  code: CLASS,
  stub: CLASS,
};

/** The keys of a rule that go onto a binding as they are, with their names there. */
const PLAIN_SETTINGS: readonly (readonly [keyof Rule, keyof Binding])[] = [
  ["readonly", "readonly"],
  ["return_policy", "returnPolicy"],
  ["keep_alive", "keepAlive"],
  ["release_gil", "releaseGil"],
  ["bytes", "bytes"],
  ["share_memory", "shareMemory"],
  ["export_values", "exportValues"],
  ["points_into", "pointsInto"],
  ["borrows", "borrows"],
  ["lasting", "lasting"],
  ["exception", "exception"],
  ["message", "message"],
  ["sequence", "sequence"],
  ["flags", "flags"],
  ["counted_by", "countedBy"],
  ["role", "role"],
  ["freed_by", "freedBy"],
  ["format", "format"],
  ["keeps_rest", "keepsRest"],
  ["text_lengths", "textLengths"],
  ["starts_as", "startsAs"],
  ["falls_back", "fallsBack"],
  ["text", "text"],
  ["callbacks_throw", "callbacksThrow"],
  ["synchronized", "synchronized"],
  ["copies", "copies"],
  ["references", "references"],
  ["result_taken", "resultTaken"],
  ["ends_handle", "endsHandle"],
  ["hides_state", "hidesState"],
  ["from_sequence", "fromSequence"],
  ["copied", "copied"],
  ["uses_python", "usesPython"],
  ["moves_buffer", "movesBuffer"],
  ["pointer_copies", "pointerCopies"],
  ["attributes", "attributes"],
  ["as_array", "asArray"],
  ["broadcast", "broadcast"],
];

function checkLifetimes(filtering: Filtering, callables: readonly Callable[], rule: Rule, path: ConfigPath): void {
  const names = [
    "return",
    ...callables.flatMap((each) => [
      ...(each.kind === "function" || each.static ? [] : ["self"]),
      ...each.parameters.map(({ name }) => name),
    ]),
  ];
  for (const name of (rule.keep_alive ?? []).flatMap(({ nurse, patient }) => [nurse, patient])) {
    if (!names.includes(name))
      throw filtering.error(
        [...path, "keep_alive"],
        `${rule.match} has no "${name}" to keep alive${didYouMean(name, names)}`,
      );
  }
  const stray = rule.points_into?.find((name) => !callables.some((each) => isKnownObject(each, name)));
  if (stray !== undefined)
    throw filtering.error(
      [...path, "points_into"],
      `${rule.match} has no "${stray}" to point into${didYouMean(stray, names)}`,
    );
  const unknown = rule.pointer_copies
    ?.flatMap(({ from, to }) => (to === "return" || to === LIBRARY ? [from] : [from, to]))
    .find(
      (name) =>
        !callables.some((each) => isKnownObject(each, name) || (name === "self" && each.kind === "constructor")),
    );
  if (unknown !== undefined)
    throw filtering.error(
      [...path, "pointer_copies"],
      `${rule.match} has no "${unknown}"${didYouMean(unknown, names)}`,
    );
  const policy = rule.return_policy;
  if (policy && policy !== "copy" && policy !== "move" && !callables.some(({ result }) => targetType(result))) {
    throw filtering.error(
      [...path, "return_policy"],
      `${rule.match} returns by value, so "${policy}" is not valid; did you mean "move"?`,
    );
  }
}

function checkPointers(filtering: Filtering, matched: readonly Declaration[], rule: Rule, path: ConfigPath): void {
  const { index } = filtering;
  const { freed_by: freer, counted_by: counter, match } = rule;
  if (freer && !freeFunctionParameter(index, freer)) {
    const names = index.all.filter(({ kind }) => kind === "function").map(({ qualifiedName }) => qualifiedName);
    throw filtering.error(
      [...path, "freed_by"],
      `"${freer}" is no function that takes one pointer${didYouMean(freer, names)}`,
    );
  }
  const counters = matched.flatMap((each) => {
    const owner = each.kind === "field" ? index.ownerOf(each) : undefined;
    const written = functionsOf(each)
      .flatMap(({ parameters }) => parameters)
      .filter(({ type }) => type.kind === "pointer" && isInteger(type.pointee));
    return [...written, ...(owner ? fieldsOf(owner).filter(({ type }) => isInteger(type)) : [])].map(
      ({ name }) => name,
    );
  });
  if (counter && !counters.includes(counter) && !/^\d+$/.test(counter))
    throw filtering.error(
      [...path, "counted_by"],
      `${match} has no integer "${counter}" to count by${didYouMean(counter, counters)}`,
    );
}

/** Checks the structs and the members that a rule for a class names. */
function checkClassNames(filtering: Filtering, matched: readonly Declaration[], rule: Rule, path: ConfigPath): void {
  const { index } = filtering;
  const require = (key: keyof Rule, wanted: readonly string[], known: readonly string[], problem: string) => {
    const stray = wanted.find((name) => !known.includes(name));
    if (stray !== undefined) throw filtering.error([...path, key], `"${stray}" ${problem}${didYouMean(stray, known)}`);
  };
  if (rule.starts_as) {
    const structs = index.all.filter(({ kind }) => kind === "record").map(({ qualifiedName }) => qualifiedName);
    require("starts_as", rule.starts_as, structs, "is no struct");
  }
  if (rule.references) {
    const classes = matched.flatMap((each) => (each.kind === "record" ? [each, ...index.ancestors(each)] : []));
    const members = classes.flatMap((each) => each.members).map(({ name }) => name);
    require("references", Object.values(rule.references), members, `is no member of ${rule.match}`);
  }
}

function appended(existing: readonly string[] | undefined, text: string | undefined): string[] | undefined {
  return text === undefined ? undefined : [...new Set([...(existing ?? []), text])];
}

function applyRule(
  filtering: Filtering,
  matcher: Matcher,
  rule: Rule,
  matched: readonly Declaration[],
  path: ConfigPath,
): void {
  const suited = (key: keyof Rule): Declaration[] => {
    const [description, test] = NEEDS[key] ?? ["", () => true];
    const found = rule[key] === undefined ? [] : matched.filter(test);
    if (rule[key] === undefined || found.length > 0) return found;
    const nearest = didYouMean(
      rule.match,
      filtering.index.all.filter(test).map(({ qualifiedName }) => qualifiedName),
    );
    throw filtering.error(
      [...path, key],
      `${key} needs ${description}, and "${rule.match}" is a ${matched[0]?.kind}${nearest}`,
    );
  };
  for (const each of matched) bind(each, { exclude: rule.exclude, doc: rule.doc });
  // A template's name goes to its specializations with their arguments appended.
  for (const each of matched)
    if (!("specialization" in each && matched.some(({ id }) => id === each.specialization?.template)))
      bind(each, { name: rule.name });
  for (const [key, setting] of PLAIN_SETTINGS) for (const each of suited(key)) bind(each, { [setting]: rule[key] });
  for (const each of suited("expose_protected").flatMap((one) => (one.kind === "record" ? one.members : [one]))) {
    if (each.access === "protected" && (each.kind === "method" || DATA[1](each)))
      bind(each, { expose: rule.expose_protected });
  }
  for (const key of EARLY_KEYS)
    if (rule[key] !== undefined && suited(key).every(({ binding }) => binding?.[key] === undefined))
      throw filtering.error(
        [...path, key],
        `${key} is read by dump, which must be given this config too, and takes a qualified name with no parameters`,
      );
  for (const each of suited("initializes"))
    if (rule.initializes && each.binding?.initializes === rule.initializes && functionsOf(each).length === 0)
      throw filtering.error([...path, "initializes"], `${each.name} does not initialize a "${rule.initializes}"`);
  checkLifetimes(filtering, callablesOf(matched), rule, path);
  checkPointers(filtering, matched, rule, path);
  checkClassNames(filtering, matched, rule, path);
  for (const [key, intent] of [
    ["boxed", "boxed"],
    ["arrays", "array"],
  ] as const) {
    if (rule[key] && !applyWhereSuited(callablesOf(suited(key)), intent))
      throw filtering.error([...path, key], `no parameter of "${rule.match}" suits ${key}; name one under \`intents\``);
  }
  for (const each of suited("implicit").flatMap((one) => (one.kind === "record" ? one.members : [one])))
    if (mayConvert(patternOf(each))) bind(each, { implicit: rule.implicit });
  for (const each of suited("strings").filter((one) => one.kind === "enum")) {
    const problem = applyEnumStrings(filtering.index, each, rule.strings ?? false);
    if (problem) throw filtering.error([...path, "strings"], problem);
  }
  placeInClasses(filtering, matcher, callablesOf(suited("as")), rule, path);
  if (rule.intents) applyIntents(filtering, callablesOf(suited("intents")), rule.intents, [...path, "intents"]);
  const classes = (key: keyof Rule) => suited(key).filter((each) => each.kind === "record");
  for (const each of new Set((["without", "identity", "buffer"] as const).flatMap(classes)))
    applyClassRule(filtering, each, rule, path);
  for (const each of classes("method_sets"))
    injectMethods(filtering, matcher, each, rule.method_sets ?? [], [...path, "method_sets"]);
  for (const each of classes("properties"))
    addProperties(filtering, each, rule.properties ?? [], [...path, "properties"]);
  for (const each of classes("code")) bind(each, { code: appended(each.binding?.code, rule.code) });
  for (const each of classes("stub")) bind(each, { stub: appended(each.binding?.stub, rule.stub) });
}

/** Applies `Declarations` in order. Returns what a rule has named. */
export function applyRules(filtering: Filtering, matcher: Matcher): Set<object> {
  const named = new Set<object>();
  (filtering.config.Declarations ?? []).forEach((rule, position) => {
    const path = ["Declarations", position];
    if (rule.name !== undefined && !isIdentifier(rule.name))
      throw filtering.error(
        [...path, "name"],
        `"${rule.name}" is no Python name; did you mean "${rule.name.replace(/\W/g, "_").replace(/^\d/, "_$&")}"?`,
      );
    const matched = matcher.declarations(rule.match, [...path, "match"]);
    const enumerators = matched.length > 0 ? [] : matcher.enumerators(rule.match, [...path, "match"]);
    for (const each of enumerators) bind(each, { name: rule.name, exclude: rule.exclude, doc: rule.doc });
    const later = rule.intents ? inPatterns(filtering, rule.match) : [];
    if (later.length > 0) applyIntents(filtering, later, rule.intents ?? {}, [...path, "intents"]);
    if (matched.length > 0) applyRule(filtering, matcher, rule, matched, path);
    else if (enumerators.length + later.length === 0)
      filtering.warnUnmatched([...path, "match"], rule.match, matcher.candidates(rule.match));
    for (const each of rule.name === undefined ? [] : matched) named.add(each);
  });
  return named;
}
