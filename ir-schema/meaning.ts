// What a header leaves unsaid: the questions that `filter` answers, and the form of an answer.

/**
 * What an answer rests on, the strongest first. `name` is a name that says it plainly. `weak` is a position or a vague
 * name: it may keep an object alive, but does not refuse a call or decide how far to read.
 */
export type Evidence = "attribute" | "type" | "comment" | "name" | "weak";

export interface Answer<T> {
  /** The answer. */
  value: T;
  /** What it rests on. */
  evidence: Evidence;
  /** The evidence in words. */
  because: string;
}

/** In a callback: the position of a text or another pointer, and that of the parameter that holds its length. */
export interface TextLength {
  /**
   * The first parameter is 0.
   * @asType integer
   */
  text: number;
  /**
   * Counted in the same way.
   * @asType integer
   */
  length: number;
}

/**
 * A parameter's name or its 0-based index, or a word such as `self`.
 * @minLength 1
 */
export type Referent = string;

/**
 * An `array` is a list, which is returned if C++ can change it. `elements` is one struct or a list, changed in place. An
 * `output` is returned, in a further form of the call if it is a number and no rule says so. `user-data` is any Python object, which the library only hands back. A `path` is a file's name.
 */
export type Role = "single" | "array" | "elements" | "output" | "user-data" | "path";

/** The members by which a class counts the references to an object. */
export interface References {
  /** The method that adds one, or a free function that takes the object's address. */
  add: Referent;
  /** The method or function that drops one, and deletes the object with the last. */
  drop: Referent;
  /** The field that holds the count. Without it, a new object is taken to start at zero. */
  count?: Referent;
}

/** C++ may copy the pointers that one object of a call holds into another. */
export interface PointerCopy {
  /** `self` or a parameter. */
  from: Referent;
  /** `self`, a parameter, `return` or `library`. */
  to: Referent;
}

/** The questions about a parameter. */
export interface ParameterMeaning {
  /** The parameter that holds the number of elements behind this pointer, or `false` for none. */
  count?: Referent | false;
  /** What `count` is multiplied by: parameters, and numbers. A rule may write `count: rows * cols` for both. */
  times?: (Referent | number)[];
  /** What `count` counts. */
  unit?: "elements" | "bytes";
  /** What a pointer leads to. */
  role?: Role;
  /** For an output: the parameter that the number of its elements is written to. */
  countedBy?: Referent | false;
  /** Whether it takes a `str`. A `char *` is given a copy. */
  text?: boolean;
  /** What goes on pointing to the argument after the call: `self`, a parameter, `library`, or `false` for nothing. */
  keptBy?: Referent | false;
  /** For a callback: which of the texts that it is given come with a length. */
  textLengths?: TextLength[];
  /** Whether this overload declines a callable whose signature suits a later one better. */
  bySignature?: boolean;
  /** Whether C++ takes over the object, and will delete it. */
  taken?: boolean;
  /** `true`: it may be null whatever its count is. `false`: it is never null. */
  nullable?: boolean;
  /** Whether the memory passes through its keeper, which then holds only the latest that it was given. */
  streamed?: boolean;
  /** Whether read-only bytes will do for a pointer that lacks `const`. It is given a copy, and a change of that raises. */
  copied?: boolean;
  /** Whether a list will do for a pointer to numbers. */
  lists?: boolean;
  /** For a callback that ends in a text and a `va_list`: whether that is a printf format. */
  format?: boolean;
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
  /** The method that gives the text of an exception with no `what()`. */
  message?: Referent | false;
  /** Whether `size()` bounds the index of the class's `operator[]`. */
  sequence?: boolean;
  /** The field that counts a pointer field's elements, or the parameter that a function writes its result's length to. */
  countedBy?: Referent | false;
  /** What a pointer field leads to. */
  role?: Role;
  /** The function that frees the result. Python then frees it once. */
  freedBy?: Referent | false;
  /** Whether a variadic function's last fixed parameter is a printf format, or the text before a stored callback's `va_list`. */
  format?: boolean;
  /** Whether the library goes on pointing to the variable arguments. */
  keepsRest?: boolean;
  /** Whether the enumerators are bits to combine. */
  flags?: boolean;
  /** For a virtual method, or a field or variable that holds a callback: which of the texts that it is given come with a length. */
  textLengths?: TextLength[];
  /** The C structs whose fields this one starts with, and for which a pointer to it will do. */
  startsAs?: string[];
  /** Whether `int()` tries the class's `operator int` when this conversion to a wider integer throws. */
  fallsBack?: boolean;
  /** Whether the characters or bytes behind a result or a field are text. With `false`, they are a `Pointer` that is never read as text. */
  text?: boolean;
  /** Whether a callback's exception is thrown through the function, only to a `catch` inside it, or not at all. */
  callbacksThrow?: boolean | "inside";
  /** Whether the class, or one of its methods, is safe for threads by itself, and so waits for no other call. */
  synchronized?: boolean;
  /** Whether Python may copy an object of the class. */
  copies?: boolean;
  /** How the class counts the references to its objects. Python then holds one. */
  references?: References | false;
  /** Whether C++ takes over the object that an override of this method returns a pointer to. */
  resultTaken?: boolean;
  /** Whether the function frees the handle that it is given, which then needs nothing that it has kept. */
  endsHandle?: boolean;
  /** Whether an object of the class may hold more than its header shows, and so keep what it is given. */
  hidesState?: boolean;
  /** Whether a list or tuple of its fields, or of its constructor's numbers, stands for an object of the class. */
  fromSequence?: boolean;
  /** Whether a field that points to bytes and lacks `const` can be assigned read-only ones, of which it gets a copy. */
  copied?: boolean;
  /** Whether the function, or the making and destroying of the class's objects, uses Python's API. */
  usesPython?: boolean;
  /** Whether the method may move the numbers that its class's `buffer` shows. */
  movesBuffer?: boolean;
  /** Which of a call's objects may get the pointers that another holds, and so keep alive what those lead to. */
  pointerCopies?: PointerCopy[];
  /** The struct that a macro in braces initializes. `dump` answers this. */
  initializes?: Referent | false;
  /** Whether calls of a function template are tried in advance. `dump` answers this. */
  deduce?: boolean;
}

/** Each question's answer with its evidence. The two below spell it out, which gives the schema readable names. */
export type Answered<Meaning> = { [Question in keyof Meaning]?: Answer<Exclude<Meaning[Question], undefined>> };

export interface ParameterAnswers {
  count?: Answer<Referent | false>;
  times?: Answer<(Referent | number)[]>;
  unit?: Answer<"elements" | "bytes">;
  role?: Answer<Role>;
  countedBy?: Answer<Referent | false>;
  text?: Answer<boolean>;
  keptBy?: Answer<Referent | false>;
  textLengths?: Answer<TextLength[]>;
  bySignature?: Answer<boolean>;
  taken?: Answer<boolean>;
  nullable?: Answer<boolean>;
  streamed?: Answer<boolean>;
  copied?: Answer<boolean>;
  lists?: Answer<boolean>;
  format?: Answer<boolean>;
}

export interface DeclarationAnswers {
  pointsInto?: Answer<string[]>;
  borrows?: Answer<boolean>;
  lasting?: Answer<boolean>;
  exception?: Answer<"class" | "thrown" | false>;
  message?: Answer<Referent | false>;
  sequence?: Answer<boolean>;
  flags?: Answer<boolean>;
  countedBy?: Answer<Referent | false>;
  role?: Answer<Role>;
  freedBy?: Answer<Referent | false>;
  format?: Answer<boolean>;
  keepsRest?: Answer<boolean>;
  startsAs?: Answer<string[]>;
  fallsBack?: Answer<boolean>;
  text?: Answer<boolean>;
  callbacksThrow?: Answer<boolean | "inside">;
  synchronized?: Answer<boolean>;
  copies?: Answer<boolean>;
  references?: Answer<References | false>;
  resultTaken?: Answer<boolean>;
  endsHandle?: Answer<boolean>;
  hidesState?: Answer<boolean>;
  fromSequence?: Answer<boolean>;
  copied?: Answer<boolean>;
  usesPython?: Answer<boolean>;
  movesBuffer?: Answer<boolean>;
  pointerCopies?: Answer<PointerCopy[]>;
  initializes?: Answer<Referent | false>;
  deduce?: Answer<boolean>;
  textLengths?: Answer<TextLength[]>;
}
