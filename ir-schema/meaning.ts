// What a header leaves unsaid: the questions that `filter` answers, and the form of an answer.

/**
 * What an answer rests on, the strongest first. `name` is a name that says it plainly. `weak` is a position or a vague
 * name: it may keep an object alive, but does not refuse a call or decide how far to read.
 */
export type Evidence = "attribute" | "type" | "comment" | "name" | "weak";

export interface Answer<T> {
  value: T;
  evidence: Evidence;
  /** The evidence in words. */
  because: string;
}

/** In a callback: the position of a text, and that of the parameter that holds its length. */
export interface TextLength {
  /** @asType integer */
  text: number;
  /** @asType integer */
  length: number;
}

/**
 * A parameter's name or its 0-based index, or a word such as `self`.
 * @minLength 1
 */
export type Referent = string;

/** The questions about a parameter. */
export interface ParameterMeaning {
  /** The parameter that holds the number of elements behind this pointer, or `false` for none. */
  count?: Referent | false;
  /** What `count` counts. */
  unit?: "elements" | "bytes";
  /** Whether a pointer leads to one thing, to several, or to a place for C++ to write a result. */
  role?: "single" | "array" | "output";
  /** Whether a `const char *` is text, and not just bytes. */
  text?: boolean;
  /** What goes on pointing to the argument after the call: `self`, a parameter, `library`, or `false` for nothing. */
  keptBy?: Referent | false;
  /** For a callback: which of the texts that it is given come with a length. */
  textLengths?: TextLength[];
}

/** The questions about a declaration. */
export interface DeclarationMeaning {
  /** What the result of a function may point into: `self` and parameters. */
  pointsInto?: string[];
  /** Whether an object of the class points into the objects that it was made from, as an iterator does. */
  borrows?: boolean;
  /** Whether an object of the class that C++ gives to a callback outlives the callback. */
  lasting?: boolean;
  /** `class`: it is an exception class in Python. `thrown`: an ordinary class that may be thrown. */
  exception?: "class" | "thrown" | false;
  /** Whether `size()` bounds the index of the class's `operator[]`. */
  sequence?: boolean;
  /** Whether the enumerators are bits to combine. */
  flags?: boolean;
  /** For a virtual method, or a field or variable that holds a callback: which of the texts that it is given come with a length. */
  textLengths?: TextLength[];
}

/** Each question's answer with its evidence. The two below spell it out, which gives the schema readable names. */
export type Answered<Meaning> = { [Question in keyof Meaning]?: Answer<Exclude<Meaning[Question], undefined>> };

export interface ParameterAnswers {
  count?: Answer<Referent | false>;
  unit?: Answer<"elements" | "bytes">;
  role?: Answer<"single" | "array" | "output">;
  text?: Answer<boolean>;
  keptBy?: Answer<Referent | false>;
  textLengths?: Answer<TextLength[]>;
}

export interface DeclarationAnswers {
  pointsInto?: Answer<string[]>;
  borrows?: Answer<boolean>;
  lasting?: Answer<boolean>;
  exception?: Answer<"class" | "thrown" | false>;
  sequence?: Answer<boolean>;
  flags?: Answer<boolean>;
  textLengths?: Answer<TextLength[]>;
}
