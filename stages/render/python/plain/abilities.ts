// What a printer with no runtime can do, which is what its binding library's documented API can.

import { Refusal } from "../../common/outcomes.js";

export interface Abilities {
  /** The target that has the runtime, for the same library. */
  readonly fullTarget: string;
  /** The standard's types that the library converts: templates by their names, and `wide-text`. */
  readonly converts: ReadonlySet<string>;
  /** A class may have several bases, and one that does not lie at its start. */
  readonly hasAnyBases: boolean;
  /** One kind of smart pointer holds all objects of a class and of its relatives. */
  readonly hasHolders: boolean;
  /** A `const char *` points to a copy, which ends with the call. */
  readonly copiesText: boolean;
  /** Any `const char *` takes `None`. */
  readonly takesNullText: boolean;
  /** The text or the converted value that an override returns by address is kept for C++. */
  readonly keepsOverrideResults: boolean;
  /** A class's copy constructor is compiled as soon as the class is bound, and not when one is returned. */
  readonly compilesCopies: boolean;
  /** A parameter takes `None` only if it says so. Otherwise a pointer refuses it only if it says so. */
  readonly asksForNone: boolean;
  /** An array of another type or layout is copied, which would lose what C++ writes. */
  readonly convertsArrays: boolean;
  /** A result can keep an argument alive by an annotation. Otherwise it can only if the call has no parameters. */
  readonly tiesResults: boolean;
  /** A constructor is given the memory for its object, and returns nothing. */
  readonly constructsInPlace: boolean;
  /** A class with `==` loses its hash, as a class of Python's does. */
  readonly dropsHash: boolean;
}

/** `what` is the subject of the message, such as "a variadic call". */
export function needsRuntime({ fullTarget }: Abilities, what: string): Refusal {
  return new Refusal("needs-runtime", `${what} needs bindline's runtime, which the target ${fullTarget} has`);
}

/** Throws that refusal in a plan for a printer with no runtime. */
export function requireRuntime({ plain }: { readonly plain?: Abilities }, what: string): void {
  if (plain) throw needsRuntime(plain, what);
}
