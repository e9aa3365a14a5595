// The parameter types with which to try a call, given the types of Python's values.

import { childrenOfKind, hasFlag, isTemplateParameterNode } from "../../../ir-schema/queries/dump-nodes.js";
import { isStandardContainer } from "../../../ir-schema/queries/standard-types.js";
import { tokenize } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { Reading } from "../reading.js";
import { type Entity, probeScope } from "../symbols/entities.js";
import { siteOf } from "../types/type-sites.js";

/** Stands for a value that has no C++ type of its own, such as a dict. Only a declared parameter can take it. */
const UNTYPED = "auto";
/** A callable with no annotations, and the types that it may be passed as, whose results differ. */
const CALLABLE = "callable";
const FUNCTORS = ["::bindline::CallResult", "double", "std::string"].map((result) => `::bindline::Functor<${result}>`);
/** A file object that can be read and written, and the types that it may be passed as. */
const FILE = "std::iostream &";
const STREAMS = ["std::istream &", "std::ostream &"];
/** A numpy array, as in `const double[][]`. */
const ARRAY = /^(const )?(.*?)((?:\[\])+)$/;
/** A list of one length, as in `double[3]`. */
const FIXED = /^(.*)(\[\d+\])$/;
/** With more overloads than this, the types in their declarations say too little to be worth asking about. */
const MOST_OVERLOADS = 12;

/** One parameter of an overload. */
interface Declared {
  readonly name: string;
  readonly text: string;
  /** Its canonical type, unless that depends on a template's parameter. */
  readonly type?: string;
}

const isObject = (given: string) => given.endsWith("&");

const isForwarding = ({ text, type }: Declared) => !type && /^[\w:-]+ ?&&$/.test(text);

/** Objects and arrays come as they are, and other values by const reference. */
function byReference(given: string): string {
  if (given === CALLABLE) return FUNCTORS[0] ?? "";
  if (FIXED.test(given)) return given.replace(FIXED, "const $1 (&)$2");
  if (ARRAY.test(given)) return given.replace(ARRAY, "$1$2 *");
  return given === UNTYPED || /[*&]$/.test(given) ? given : `const ${given} &`;
}

/** Undefined for anything but an array of one or two dimensions. */
function asEigen(given: string, template: string): string | undefined {
  const [, , element, shape = ""] = given.match(ARRAY) ?? [];
  const columns = { "[]": 1, "[][]": -1 }[shape];
  return columns === undefined ? undefined : `const ::Eigen::${template}<${element}, -1, ${columns}> &`;
}

/** Python's object is moved from only if it cannot be copied. */
const asRvalue = (type: string) => type.replace(/^(?:const )?(?!std::\w*stream )(.*[^&])&$/s, "$1&&");

/** A tuple of two like values may be meant as a short list. */
function asVector(type: string): string {
  return type
    .replace(/^const std::pair<(.*), \1> &$/s, "const std::vector<$1> &")
    .replace(/^const std::pair<(long, double|double, long)> &$/, "const std::vector<double> &");
}

/** An annotation does not say whether a list is an output. A functor is given it as C++ has it. */
function asWritingFunctor(type: string): string | undefined {
  const result = type.match(/^const std::function<(.*?) \(.*std::vector</s)?.[1];
  return result && `::bindline::Functor<${result}>`;
}

const NUMBER_ARGUMENT =
  /(?<=<|, )(float|(long )?double|(un)?signed char|(unsigned )?(short|int|long( long)?))(?=[,>])/g;

/** The types that Python's numbers may be meant as: that of the elements beside them, as in `Vec<float>() * 2`. */
function numbersAmong(given: readonly string[]): string[] {
  const elements = given.flatMap((type) => type.match(NUMBER_ARGUMENT) ?? []);
  return [...new Set([...elements, ...given.filter((type) => type === "double")])];
}

/** A `float` never converts to an integer. */
function asNumber(type: string, number: string): string {
  const converts = type === byReference("long") || (type === byReference("double") && /float|double/.test(number));
  return converts ? byReference(number) : type;
}

function parameterNodes({ pattern, node }: Entity) {
  return childrenOfKind(pattern?.node ?? node, "ParmVarDecl");
}

function takesAsMany(overload: Entity, count: number): boolean {
  const nodes = parameterNodes(overload);
  const isPack = (text = "") => text.endsWith("...");
  const required = nodes.filter(
    (each) => !hasFlag(each, "hasInit") && each.initializer === undefined && !isPack(each.type),
  );
  return count >= required.length && (count <= nodes.length || nodes.some(({ type }) => isPack(type)));
}

/** A pack stands for as many parameters as are left of `count`. */
function declaredBy({ probes }: Reading, overload: Entity, count: number, asksTypes: boolean): Declared[] {
  const own = (overload.pattern ? (overload.node.inner ?? []) : []).filter(isTemplateParameterNode);
  const isOwn = (word: string) => word === "auto" || own.some(({ name }) => name === word);
  const declared = parameterNodes(overload).flatMap(({ name = "", type: text = "" }, at): Declared[] => {
    if (text.endsWith("...")) return Array.from({ length: count - at }, () => ({ name: "", text: text.slice(0, -3) }));
    const depends = text.includes("type-parameter-") || tokenize(text).some((each) => isOwn(each.text));
    const type = depends || !asksTypes ? undefined : probes.type(probeScope(siteOf(overload).scope), text);
    return [{ name, text, type: type ?? undefined }];
  });
  return declared.slice(0, count);
}

/** A value goes as a variable, by its address or in a smart pointer, where the parameter is of that form. */
function inFormOf(given: string, { text }: Declared): string {
  const value = given.replace(/ ?&$/, "");
  const holder = text.match(/\bstd::(shared|unique)_ptr\b/)?.[0];
  if (holder && isObject(given)) return `${holder}<${value}>`;
  const [, isConst, form] = text.match(/^(const )?.*[^&]([*&])$/s) ?? [];
  const hasOneForm = given === UNTYPED || given === CALLABLE || given.endsWith("*") || given.endsWith("]");
  if (form === undefined || hasOneForm) return byReference(given);
  if (form === "*" && given === "std::string") return "const char *";
  if (form === "&" && isConst) return byReference(given);
  return `${isConst ? value.replace(/^(const )?/, "const ") : value} ${form}`;
}

const isFunction = (given: string) => given === CALLABLE || given.startsWith("std::function<");
/** Python's callable can be that as it is. */
const takesFunction = (declared: string) => /^(const )?std::function<|\([*&]\)/.test(declared);

/** An object or a callable keeps its own class, which may convert to the declared one in a way that only C++ knows. */
function nearestForm(given: string, declared: Declared | undefined): string {
  if (!declared) return byReference(given);
  if (declared.type && isFunction(given) && !takesFunction(declared.type)) return byReference(given);
  return declared.type && !isObject(given) ? declared.type : inFormOf(given, declared);
}

function agreedAmong<T>(values: readonly T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

export interface UseForms {
  /** In the order in which to try them. */
  readonly lists: readonly (readonly string[])[];
  /** The first of them with Python's values as constants, if that differs. A result may be a view of those. */
  readonly constant?: readonly string[];
  /** Whether a list makes an object of a number, for another overload than C++ would choose. */
  convertsNumber(types: readonly string[]): boolean;
  /** Empty where the overloads differ. */
  readonly names: readonly string[];
  /** Whether the argument there is a container that an overload takes as `T &&`. */
  readonly forwarded: readonly boolean[];
}

/** Where the overloads agree on a parameter's type, Python's value is checked against that, as in any other call. */
export function formsFor(
  reading: Reading,
  given: readonly string[],
  overloads: readonly Entity[],
  assigns: boolean,
): UseForms {
  const count = given.length - Number(assigns);
  const fitting = overloads.filter((each) => takesAsMany(each, count));
  const declared = fitting.map((each) => declaredBy(reading, each, count, fitting.length <= MOST_OVERLOADS));
  const nearest = declared.map((list) => given.map((type, at) => nearestForm(type, list[at])));
  const agreed = given.map((type, at) => agreedAmong(nearest.map((list) => list[at])) ?? byReference(type));
  const replacing = (from: string, to: string) => agreed.map((type) => (type === byReference(from) ? to : type));
  const forwarded = given.map(
    (type, at) => isStandardContainer(type) && declared.some((list) => list[at] && isForwarding(list[at])),
  );
  const all = [
    ...STREAMS.map((stream) => replacing(FILE, stream)),
    agreed,
    agreed.map(asVector),
    ...numbersAmong(given).map((number) => agreed.map((type) => asNumber(type, number))),
    replacing("long", "const int &"),
    replacing("std::string", "const char *"),
    ...FUNCTORS.map((functor) => replacing(CALLABLE, functor)),
    ...["Matrix", "Array"].map((template) =>
      agreed.map((type, at) => (type === byReference(given[at] ?? "") && asEigen(given[at] ?? "", template)) || type),
    ),
    ...nearest,
    ...declared.map((list) => given.map((type, at) => list[at]?.type ?? nearestForm(type, list[at]))),
    given.map(byReference),
    agreed.map((type, at) => (forwarded[at] ? `${given[at]} &` : type)),
    ...given.map((_, moved) => agreed.map((type, at) => (at === moved ? asRvalue(type) : type))),
    agreed.map(asRvalue),
  ];
  const withFunctors = (list: readonly string[]) =>
    list.map((type, at) => (type === byReference(given[at] ?? "") && asWritingFunctor(type)) || type);
  const ordered = [...all.map(withFunctors), ...all];
  const isWritten = (type: string, at: number) => !isObject(given[at] ?? "") && type === `${given[at]} &`;
  return {
    constant: agreed.some(isWritten)
      ? agreed.map((type, at) => (isWritten(type, at) ? `const ${type}` : type))
      : undefined,
    lists: [...new Map(ordered.map((list) => [String(list), list])).values()].filter((list) => !list.includes(UNTYPED)),
    convertsNumber: (types) =>
      types.some((type, at) => /^(long|double)$/.test(given[at] ?? "") && type !== agreed[at] && /::|</.test(type)),
    names: given.map((_, at) => agreedAmong(declared.map((list) => list[at]?.name)) ?? ""),
    forwarded,
  };
}
