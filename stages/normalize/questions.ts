// The questions that the reader has for the compiler.
import type { Answers, AstNode, LayoutAnswer } from "../../ir-schema/dump.js";

/** Where a question's names are looked up. */
export type ProbeScope =
  | { readonly kind: "namespace"; readonly path: readonly string[] }
  | { readonly kind: "class"; readonly name: string }
  /** The global scope, with the header's macros defined. */
  | { readonly kind: "macros" }
  /** The global scope, for a question whose answer depends on access. */
  | { readonly kind: "outsider" };

export const GLOBAL: ProbeScope = { kind: "namespace", path: [] };

/** Something that clang's dump does not tell. `key` names its answer in a stored dump, so it must never change. */
export type Question = { readonly key: string } & (
  | { readonly kind: "types"; readonly scope: ProbeScope; readonly type: string; readonly isMangled?: boolean }
  | { readonly kind: "values"; readonly scope: ProbeScope; readonly expressions: readonly string[] }
  /** `fields` are the names of all its fields, if `offsetof` can tell all there is to know. */
  | {
      readonly kind: "layouts";
      readonly type: string;
      readonly abstract: boolean;
      readonly fields?: readonly string[];
      readonly wantsNames?: boolean;
    }
  /** With no `tag`, the type is no specialization, and its definition is wanted. A foreign one may be an explicit specialization. */
  | { readonly kind: "instances"; readonly type: string; readonly tag?: string; readonly isForeign?: boolean }
  | { readonly kind: "templates"; readonly name: string }
  /** Whether `code` compiles, with `T` standing for `subject`. */
  | { readonly kind: "checks"; readonly subject: string; readonly code: string }
);

/** The answer to a check that could not be settled within the limits. */
export const UNCHECKED = "(not checked)";

export function emptyAnswers(): Answers {
  return { types: {}, values: {}, layouts: {}, instances: {}, templates: {}, checks: {} };
}

/** The type that a key of `instances` stands for. */
export const instanceIn = (key: string) => key.slice("| ".length);

function scopeKey(scope: ProbeScope): string {
  if (scope.kind === "namespace") return `${scope.path.join("::")}::`;
  return scope.kind === "class" ? `class ${scope.name}` : scope.kind;
}

/**
 * The reader's line to the compiler. A question with no answer yet gives `undefined` and is noted: `dump` reads,
 * asks clang what was noted, and reads again until nothing is open. `normalize` reads once with the stored answers.
 */
export class Probes {
  private readonly unanswered = new Map<string, Question>();
  private waiting = false;
  /** How often a question has had no answer. */
  misses = 0;

  constructor(private readonly answers: Answers) {}

  get open(): Question[] {
    return [...this.unanswered.values()];
  }

  /** Whether everything asked so far has its answer, so that a failure is real and not a wait. */
  get settled(): boolean {
    return !this.waiting;
  }

  private ask<K extends keyof Answers>(question: Question & { kind: K }): Answers[K][string] | undefined {
    const { kind, key } = question;
    const answer = this.answers[kind][key] as Answers[K][string] | undefined;
    if (answer !== undefined) return answer;
    this.unanswered.set(`${kind} ${key}`, question);
    this.misses += 1;
    // Checks are put off to the end, and no type depends on them.
    if (kind !== "checks") this.waiting = true;
    return undefined;
  }

  /** Asks what no other type depends on, and what a dump of an earlier release may have no answer to. */
  aside<T>(ask: () => T): T {
    const { waiting } = this;
    const answer = ask();
    this.waiting = waiting;
    return answer;
  }

  /** Does the work, and gives what repeats it: its result, with its questions counted as missed again. */
  repeatable<T>(work: () => T): () => T {
    const before = { misses: this.misses, waiting: this.waiting };
    this.waiting = false;
    const result = work();
    const own = { misses: this.misses - before.misses, waiting: this.waiting };
    Object.assign(this, before);
    return () => {
      this.misses += own.misses;
      this.waiting ||= own.waiting;
      return result;
    };
  }

  /** The canonical spelling of a type. */
  type(scope: ProbeScope, type: string): string | null | undefined {
    return this.ask<"types">({ kind: "types", key: `${scopeKey(scope)} | ${type}`, scope, type });
  }

  /** The mangled name of a type, which tells apart what clang prints alike. */
  symbol(type: string): string | null | undefined {
    return this.ask<"types">({ kind: "types", key: `mangled | ${type}`, scope: GLOBAL, type, isMangled: true });
  }

  /** Integer constant expressions, each converted to 64 unsigned bits. `label` stands for them in the key. */
  values(scope: ProbeScope, label: string, expressions: readonly string[]): bigint[] | null | undefined {
    const answer = this.ask<"values">({ kind: "values", key: `${scopeKey(scope)} | ${label}`, scope, expressions });
    return answer ? answer.map((each) => (/^-?\d+$/.test(each) ? BigInt(each) : 0n)) : answer;
  }

  layout(type: string, abstract: boolean, fields?: readonly string[]): LayoutAnswer | null | undefined {
    return this.ask<"layouts">({ kind: "layouts", key: `| ${type}`, type, abstract, fields });
  }

  /** The fields of a struct from outside the kept files, with those of its anonymous members. */
  fieldNames(type: string): string[] | undefined {
    return this.ask<"layouts">({ kind: "layouts", key: `names | ${type}`, type, abstract: false, wantsNames: true })
      ?.names;
  }

  instance(type: string, tag: string, isForeign?: boolean): AstNode | string | undefined {
    return this.ask<"instances">({ kind: "instances", key: `| ${type}`, type, tag, isForeign });
  }

  /** The definition of a class or an enum from outside the kept files, or why there is none. */
  definition(name: string): AstNode | string | undefined {
    return this.ask<"instances">({ kind: "instances", key: `| ${name}`, type: name });
  }

  /** The parameters of a class template from outside the kept files. */
  templateParameters(name: string): AstNode[] | undefined {
    return this.ask<"templates">({ kind: "templates", key: `| ${name}`, name });
  }

  check(subject: string, code: string): string | undefined {
    return this.ask<"checks">({ kind: "checks", key: `${subject} | ${code}`, subject, code });
  }
}
