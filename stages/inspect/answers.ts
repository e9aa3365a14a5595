// Shows what is taken to be true of a declaration, why, and the rule that would change it.

import type { Declaration } from "../../ir-schema/declarations.js";
import type {
  Answered,
  DeclarationMeaning,
  ParameterMeaning,
  Referent,
  Role,
  TextLength,
} from "../../ir-schema/meaning.js";
import { LIBRARY, parameterReference } from "../../ir-schema/queries/answers.js";
import { displayName, functionsOf } from "../../ir-schema/queries/declaration-queries.js";

interface Wording<T> {
  /** The question's key in a rule. */
  readonly key: string;
  says(value: T): string;
  /** Another answer, as a rule would give it. */
  other(value: T): string;
}

type Wordings<Meaning> = { readonly [Question in keyof Meaning]-?: Wording<Exclude<Meaning[Question], undefined>> };

function yesOrNo(key: string, yes: string, no: string): Wording<boolean> {
  return { key, says: (value) => (value ? yes : no), other: (value) => String(!value) };
}

const TEXT_LENGTHS: Wording<TextLength[]> = {
  key: "text_lengths",
  says: (pairs) =>
    pairs.map(({ text, length }) => `gives a text at ${text} whose length is at ${length}`).join(", and ") ||
    "gives only text that ends in a zero",
  other: (pairs) => (pairs.length > 0 ? "[]" : "[{text: N, length: N}]"),
};

const ROLES: Readonly<Record<Role, string>> = {
  single: "points to one thing",
  array: "is an array",
  elements: "takes one struct or a list",
  output: "is an output",
  "user-data": "is user data",
  path: "is a file's name",
};

const ROLE: Wording<Role> = {
  key: "role",
  says: (value) => ROLES[value],
  other: (value) => (value === "single" ? "array" : "single"),
};

const COUNTED_BY: Wording<Referent | false> = {
  key: "counted_by",
  says: (value) => (value ? `has its length in ${value}` : "has no known length"),
  other: (value) => (value ? "false" : "NAME"),
};

const OF_PARAMETERS: Wordings<ParameterMeaning> = {
  count: {
    key: "count",
    says: (value) => (value ? `is counted by ${value}` : "has no count"),
    other: (value) => (value ? "false" : "NAME"),
  },
  times: {
    key: "times",
    says: (value) => `has its count multiplied by ${value.join(" and ") || "nothing"}`,
    other: (value) => (value.length > 0 ? "[]" : "[NAME]"),
  },
  unit: {
    key: "unit",
    says: (value) => `is counted in ${value}`,
    other: (value) => (value === "bytes" ? "elements" : "bytes"),
  },
  role: ROLE,
  countedBy: COUNTED_BY,
  text: yesOrNo("text", "is text", "is not text"),
  keptBy: {
    key: "kept_by",
    says: (value) => (value ? `is kept by ${value === LIBRARY ? "the library" : value}` : "is not kept"),
    other: (value) => (value ? "false" : LIBRARY),
  },
  textLengths: TEXT_LENGTHS,
  bySignature: yesOrNo("by_signature", "takes only a callable whose signature suits it best", "takes any callable"),
  taken: yesOrNo("taken", "is taken over by C++", "stays Python's"),
  nullable: yesOrNo("nullable", "may be None whatever its count is", "cannot be None"),
  copied: yesOrNo("copied", "takes read-only bytes too, as a copy", "takes only writable bytes"),
  lists: yesOrNo("lists", "takes a list too", "takes no list"),
  streamed: yesOrNo("streamed", "is kept only until more has been given", "is kept as long as its keeper"),
  format: yesOrNo("format", "is given the text that a format makes", "is given no printf format"),
};

const OF_DECLARATIONS: Wordings<DeclarationMeaning> = {
  pointsInto: {
    key: "points_into",
    says: (value) => `has a result that points into ${value.join(", ") || "no argument"}`,
    other: (value) => (value.length > 0 ? "[]" : "[NAME]"),
  },
  borrows: yesOrNo("borrows", "points into what it was made from", "owns what it points to"),
  lasting: yesOrNo("lasting", "outlives a callback that is given one", "is only lent to a callback"),
  exception: {
    key: "exception",
    says: (value) => (value ? { class: "is an exception class", thrown: "may be thrown" }[value] : "is no exception"),
    other: (value) => (value ? "false" : "class"),
  },
  message: {
    key: "message",
    says: (value) => (value ? `has its text in ${value}()` : "has no text"),
    other: (value) => (value ? "false" : "NAME"),
  },
  sequence: yesOrNo("sequence", "is a sequence", "is no sequence"),
  role: ROLE,
  countedBy: COUNTED_BY,
  freedBy: {
    key: "freed_by",
    says: (value) => (value ? `has a result that ${value} frees` : "has a result that Python does not free"),
    other: (value) => (value ? "false" : "NAME"),
  },
  format: yesOrNo("format", "takes a printf format", "takes no printf format"),
  keepsRest: yesOrNo("keeps_rest", "keeps its variable arguments", "does not keep its variable arguments"),
  flags: yesOrNo("flags", "is a set of flags", "is no set of flags"),
  textLengths: TEXT_LENGTHS,
  startsAs: {
    key: "starts_as",
    says: (value) => `will do for ${value.join(", ") || "no other struct"}`,
    other: (value) => (value.length > 0 ? "[]" : "[NAME]"),
  },
  fallsBack: yesOrNo("falls_back", "gives way to operator int when it throws", "raises what it throws"),
  text: yesOrNo("text", "gives bytes that may be text", "gives bytes that are no text"),
  callbacksThrow: {
    key: "callbacks_throw",
    says: (value) => {
      if (value === "inside") return "is thrown a callback's exception only if it catches that";
      return value ? "is thrown a callback's exception" : "is never thrown a callback's exception";
    },
    other: (value) => String(!value),
  },
  synchronized: yesOrNo(
    "synchronized",
    "synchronizes itself, and waits for no other call",
    "takes turns with other calls",
  ),
  copies: yesOrNo("copies", "can be copied", "is not offered to copy"),
  references: {
    key: "references",
    says: (value) => (value ? `counts references with ${value.add}() and ${value.drop}()` : "counts no references"),
    other: (value) => (value ? "false" : "{add: NAME, drop: NAME}"),
  },
  resultTaken: yesOrNo("result_taken", "takes over what an override returns", "only borrows what an override returns"),
  hidesState: yesOrNo("hides_state", "may hold more than its header shows", "holds only what its header shows"),
  copied: yesOrNo("copied", "takes read-only bytes too, as a copy", "takes only writable bytes"),
  fromSequence: yesOrNo("from_sequence", "may be given as a list or a tuple", "is not made from a list"),
  usesPython: yesOrNo("uses_python", "uses Python's API, and so keeps the GIL", "does not use Python's API"),
  movesBuffer: yesOrNo("moves_buffer", "may move the numbers of its object", "leaves its object's numbers in place"),
  pointerCopies: {
    key: "pointer_copies",
    says: (pairs) =>
      `may copy ${pairs.map(({ from, to }) => `the pointers in ${from} to ${to}`).join(", and ") || "no pointers"}`,
    other: (pairs) => (pairs.length > 0 ? "[]" : "[{from: NAME, to: NAME}]"),
  },
  initializes: {
    key: "initializes",
    says: (value) => `initializes ${value || "no struct"}`,
    other: () => "STRUCT",
  },
  deduce: yesOrNo("deduce", "has calls tried in advance", "has no calls tried in advance"),
  endsHandle: yesOrNo("ends_handle", "frees its handle, and so ends what that keeps", "leaves its handle alive"),
};

function describe<Meaning extends object>(
  subject: string,
  binding: (Meaning & { inferred?: Answered<Meaning> }) | undefined,
  wordings: Wordings<Meaning>,
  rule: (setting: string) => string,
): string[] {
  return (Object.keys(wordings) as (keyof Meaning)[]).flatMap((question) => {
    const { key, says, other } = wordings[question] as Wording<unknown>;
    const [given, inferred] = [binding?.[question], binding?.inferred?.[question]];
    const value = given ?? inferred?.value;
    if (value === undefined) return [];
    const why =
      given === undefined ? `${inferred?.because} [${inferred?.evidence}]` : "a rule or an edit says so [rule]";
    return [`  ${subject} ${says(value)}: ${why}`, `    to change that: ${rule(`${key}: ${other(value)}`)}`];
  });
}

/** Two lines for each answer about a declaration or one of its parameters. */
export function printAnswers(declaration: Declaration): string[] {
  const name = ["template", "macro"].includes(declaration.kind) ? declaration.qualifiedName : displayName(declaration);
  const rule = (setting: string) => `{match: ${JSON.stringify(name)}, ${setting}}`;
  const parameters = declaration.kind === "template" ? [] : (functionsOf(declaration)[0]?.parameters ?? []);
  return [
    ...parameters.flatMap((parameter) => {
      const name = parameterReference(parameters, parameter);
      return describe<ParameterMeaning>(`parameter ${name}`, parameter.binding, OF_PARAMETERS, (setting) =>
        rule(`intents: {${name}: {${setting}}}`),
      );
    }),
    ...describe<DeclarationMeaning>("it", declaration.binding, OF_DECLARATIONS, rule),
  ];
}
