// Lists the changes from one Python API to another.

import type { ApiChange } from "../../ir-schema/queries/api-changes.js";

export interface PythonParameter {
  /** With its stars, if it has any. */
  readonly name: string;
  readonly passed: "position" | "keyword" | "either";
  readonly default?: string;
}

type Form = readonly PythonParameter[];

export interface PythonMember {
  /** An `alias` in a stub may be any of the others. */
  readonly kind: "module" | "class" | "function" | "attribute" | "alias";
  /** A function's overloads. There are none if it does not tell them. */
  readonly forms?: readonly Form[];
  readonly isStatic?: boolean;
  readonly isReadOnly?: boolean;
  /** That of an enumerator or a constant. */
  readonly value?: string;
}

/** By dotted name. */
export type PythonApi = Readonly<Record<string, PythonMember>>;

const isStarred = ({ name }: PythonParameter) => name.startsWith("*");
const starsOf = ({ name }: PythonParameter) => name.replace(/\w+/, "");

/** Only literals and enumerators can be told apart. A `float` of C++ may be shown with the digits of a `double`. */
function literal(text: string | undefined): string | number | undefined {
  if (text === undefined) return undefined;
  if (!Number.isNaN(Number(text))) return Number.isInteger(Number(text)) ? Number(text) : Math.fround(Number(text));
  return /^(True|False|None|["'].*)$/.test(text)
    ? text.replaceAll('"', "'")
    : text.match(/^<?(?:\w+\.)+(\w+)(: .*>)?$/)?.[1];
}

function areUnlike(old: string | undefined, now: string | undefined): boolean {
  const [before, after] = [literal(old), literal(now)];
  return before !== undefined && after !== undefined && before !== after;
}

function keepsDefault(old: PythonParameter, now: PythonParameter): boolean {
  return old.default === undefined || (now.default !== undefined && !areUnlike(old.default, now.default));
}

function successorOf(old: PythonParameter, position: number, form: Form): PythonParameter | undefined {
  if (isStarred(old)) return form.find((each) => starsOf(each) === starsOf(old));
  const now = old.passed === "keyword" ? form.find(({ name }) => name === old.name) : form[position];
  if (!now || isStarred(now) || !keepsDefault(old, now)) return undefined;
  const isPassedAlike = now.passed === "either" || now.passed === old.passed;
  return isPassedAlike && (old.passed === "position" || now.name === old.name) ? now : undefined;
}

/** Whether every call of the old form is one of the new. */
function takesCallsOf(old: Form, form: Form): boolean {
  const successors = old.map((each, position) => successorOf(each, position, form));
  const isServed = (each: PythonParameter) =>
    successors.includes(each) || each.default !== undefined || isStarred(each);
  return !successors.includes(undefined) && form.every(isServed);
}

function spellForm(form: Form): string {
  return `(${form.map(({ name, default: value }) => (value === undefined ? name : `${name}=${value}`)).join(", ")})`;
}

function differences(old: PythonMember, now: PythonMember): string[] {
  if (old.kind !== now.kind)
    return [old.kind, now.kind].includes("alias") ? [] : [`${old.kind} has become ${now.kind}`];
  if (old.isStatic && !now.isStatic) return ["is no longer static"];
  if (old.isReadOnly === false && now.isReadOnly) return ["has become read-only"];
  if (areUnlike(old.value, now.value)) return [`${old.value} has become ${now.value}`];
  const forms = now.forms ?? [];
  const lost =
    forms.length === 0 ? [] : (old.forms ?? []).filter((each) => !forms.some((one) => takesCallsOf(each, one)));
  return [
    ...new Set(lost.map((each) => `${spellForm(each)} has become ${[...new Set(forms.map(spellForm))].join(" or ")}`)),
  ];
}

/** What one has and the other lacks, without the members of those, or of an alias. */
function onlyIn(one: PythonApi, other: PythonApi): string[] {
  const has = (name: string) => Object.hasOwn(other, name);
  return Object.keys(one).filter((name) => {
    const parent = name.replace(/\.?\w+$/u, "");
    return !has(name) && (parent === "" || (has(parent) && other[parent]?.kind === one[parent]?.kind));
  });
}

/** Types are not compared, since no two generators spell them alike. */
export function diffPython(before: PythonApi, after: PythonApi): ApiChange[] {
  const changed = Object.entries(before).flatMap(([subject, old]) => {
    const now = Object.hasOwn(after, subject) ? after[subject] : undefined;
    return (now ? differences(old, now) : []).map(
      (message): ApiChange => ({ kind: "changed", breaking: true, subject, message }),
    );
  });
  return [
    ...onlyIn(before, after).map(
      (subject): ApiChange => ({ kind: "removed", breaking: true, subject, message: "is missing" }),
    ),
    ...changed,
    ...onlyIn(after, before).map(
      (subject): ApiChange => ({ kind: "added", breaking: false, subject, message: "is new" }),
    ),
  ];
}
